"""The IIIF manifest, against the official schema and the rules of the specification that the schema lets through."""

import json

import jsonschema
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from tests.makers import described, link, make_record, make_unit
from tests.publishing import CC_BY, IN_COPYRIGHT, SITE, address_of, change, film, release_scan, sound
from tests.scans import attach, pdf, picture_in

pytestmark = pytest.mark.database


@pytest.fixture
def letter(collection):
    kubin = make_record("Kubin, Alfred", dates="1877-1959")
    return make_unit(collection, "Brief", shelfmark="NL 1/1", dates="1921", actors=[link(kubin, "Verfasser")])


@pytest.fixture
def manifest_of(client, shared):
    schema = json.loads((shared / "schemas/iiif/iiif_3_0.json").read_text(encoding="utf-8"))

    def fetch(unit):
        answer = client.get(address_of(unit, "manifest.json"))
        assert answer["Content-Type"].endswith('profile="http://iiif.io/api/presentation/3/context.json"')
        assert answer["Access-Control-Allow-Origin"] == "*"
        jsonschema.validate(manifest := answer.json(), schema, jsonschema.Draft7Validator)
        assert manifest["id"] == SITE + address_of(unit, "manifest.json")
        assert manifest["items"]
        assert next(iter(manifest)) == "@context"
        own_ids = [node["id"] for node in nodes_in(manifest) if node["type"].startswith(("Canvas", "Annotation"))]
        assert len(own_ids) == len(set(own_ids))
        for canvas in manifest["items"]:
            (painting,) = canvas["items"][0]["items"]
            assert (painting["target"], painting["motivation"]) == (canvas["id"], "painting")
            assert painting["body"].keys() & {"width", "height", "duration"} <= canvas.keys()
        for node in nodes_in(manifest):
            if "format" in node and "id" in node:
                linked = client.get(node["id"])
                assert linked.status_code == 200, node
                if node["type"] == "Image" and "width" in node:
                    assert (picture_in(linked).width, picture_in(linked).height) == (node["width"], node["height"])
        return manifest

    return fetch


def nodes_in(value):
    if isinstance(value, dict):
        yield from [value] if "type" in value else ()
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from nodes_in(inner)


def bodies_in(manifest):
    return [canvas["items"][0]["items"][0]["body"] for canvas in manifest["items"]]


def test_it_has_the_public_pages_in_order_with_description_and_rights(letter, manifest_of):
    first, _internal = release_scan(letter, 5000, 50, rights=CC_BY), attach(letter)
    second, third = attach(letter, pdf(2), "a.pdf", is_public=True, rights=CC_BY)
    change(third, label="Umschlag", position=0)
    manifest = manifest_of(letter)
    services = [body["service"][0]["id"] for body in bodies_in(manifest)]
    assert services == [f"{SITE}/katalog/datei/{page.pk}/bild" for page in (third, first, second)]
    assert [canvas["label"] for canvas in manifest["items"]] == [{"de": ["Umschlag"]}, {"none": ["2"]}, {"none": ["3"]}]
    assert (manifest["items"][1]["width"], bodies_in(manifest)[1]["width"]) == (5000, 4096)
    facts = {pair["label"]["de"][0]: pair["value"]["de"] for pair in manifest["metadata"]}
    assert (facts["Signatur"], facts["Verfasser"]) == (["NL 1/1"], ["Kubin, Alfred (1877-1959)"])
    assert manifest["rights"] == "http://creativecommons.org/licenses/by/4.0/"
    assert [download["format"] for download in manifest["rendering"]] == ["application/pdf"]
    change(third, is_public=False)
    assert "rendering" not in manifest_of(letter)


def test_unlike_rights_stand_on_each_canvas_and_unlisted_ones_as_text(letter, manifest_of):
    for rights in (IN_COPYRIGHT, "https://example.org/bedingungen"):
        release_scan(letter, 300, 400, rights=rights)
    manifest = manifest_of(letter)
    assert [node.get("rights") for node in (manifest, *manifest["items"])] == [None, IN_COPYRIGHT, None]
    assert "https://example.org/bedingungen" in manifest["items"][1]["requiredStatement"]["value"]["de"]


def test_sound_and_film_play_for_their_length_and_the_rest_is_a_download(letter, manifest_of):
    files = {"a.wav": sound(2), "b.mp4": film(3), "c.wav": sound(0), "d.txt": b"Notizen"}
    for name, content in files.items():
        attach(letter, content, name, is_public=True)
    manifest = manifest_of(letter)
    played = [(body["type"], body["duration"], body.get("width")) for body in bodies_in(manifest)]
    assert played == [("Sound", 2, None), ("Video", 3, 16)]
    assert [download["type"] for download in manifest["rendering"]] == ["Sound", "Video", "Sound", "Dataset"]


def test_a_unit_with_nothing_but_downloads_has_a_manifest_and_no_mets(letter, manifest_of, client):
    attach(letter, b"Notizen", "d.txt", is_public=True)
    assert [body["type"] for body in bodies_in(manifest_of(letter))] == ["TextualBody"]
    assert client.get(address_of(letter, "mets.xml")).status_code == 404


def test_typed_markup_stays_text_and_the_language_is_always_german(letter, manifest_of, client):
    edit_unit(letter, described(extent="<b>3 Bl.</b>"), by=SYSTEM)
    release_scan(letter, 300, 400)
    german = manifest_of(letter)
    assert {"de": ["<span>&lt;b&gt;3 Bl.&lt;/b&gt;</span>"]} in [pair["value"] for pair in german["metadata"]]
    client.cookies["django_language"] = "en"
    assert manifest_of(letter) == german


@pytest.mark.parametrize("name", ["manifest.json", "mets.xml"])
def test_there_is_none_without_a_public_file_and_its_queries_do_not_grow(letter, collection, client, name):
    attach(letter)
    assert client.get(address_of(letter, name)).status_code == 404
    counts = []
    for pages in (2, 2000):
        attach(unit := make_unit(collection, "Band"), pdf(pages), "a.pdf", is_public=True)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address_of(unit, name)).text.count("/default.jpg") >= 2 * pages
        counts.append(len(queries))
    assert counts[0] == counts[1]
