"""The links to a unit's own files in each delivery, and what becomes of them when a delivery is imported again."""

from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.models import Unit
from cataloguing.operations.change_files import delete_files, release_files, set_captions, withdraw_files
from cataloguing.operations.delete_units import delete_units
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from core.operations.site import change_site
from exports.deliveries.targets import TARGETS
from exports.formats.common.addresses import public_address
from exports.formats.common.findings import Obstructed
from tests.makers import link, make_record, make_unit
from tests.publishing import CC_BY, IN_COPYRIGHT, address_of, change, film, release_scan, sound
from tests.scans import attach, picture_in
from tests.targets import ADDRESS, CC0, assert_valid, found, give_settings, made, marc_records, select

pytestmark = pytest.mark.database
ELSEWHERE = "https://example.org/kopie.jpg"
LINKING = [name for name, target in TARGETS.items() if target.links_to_files]


@pytest.fixture
def letter(collection):
    give_settings()
    letter = make_unit(collection, "Brief", shelfmark="NL 1/1", digital_copies=[{"url": ELSEWHERE}])
    letter.small, letter.large = release_scan(letter, 300, 200), release_scan(letter, rights=CC_BY)
    attach(letter)
    return letter


def links_of(letter):
    preview = f"{ADDRESS}/katalog/datei/{letter.large.pk}/bild/full/900,1200/0/default.jpg"
    viewer, manifest, mets = (ADDRESS + address_of(letter, p) for p in ("#scans", "manifest.json", "mets.xml"))
    return viewer, preview, manifest, mets


def test_kalliope_offers_the_viewer_as_the_copy_and_the_rest_as_links(letter, collection, ead, passes):
    passes("check-ead", ead.file(content := made("kalliope", collection)), "--strict")
    assert select(content, "//e:dao/@xlink:href") == [ELSEWHERE, *links_of(letter)]
    kinds = ["Digitalisat", "Digitalisat", "Vorschaubild", "IIIF-Manifest", "METS"]
    assert select(content, "//e:dao/@xlink:title") == kinds
    assert select(content, "//e:daodesc/e:p/text()") == ["2 Seiten", f"Rechte: {CC0} {CC_BY}"]


def test_the_ddb_gets_a_group_for_each_media_type(letter, collection, shared):
    attach(letter, sound(), "a.wav", is_public=True), attach(letter, film(), "b.mp4", is_public=True)
    photograph = make_unit(collection, "Bildnis", resource_types=[link(make_record("Fotografie", "genre"))])
    release_scan(photograph, 799, 2000)
    assert_valid("ddb", content := made("ddb", collection), shared)
    viewer, preview, _manifest, mets = links_of(letter)
    assert select(content, "//e:daogrp//e:genreform/text()") == ["BILD", "TEXT", "AUDIO", "SONSTIGES", "BILD"]
    assert select(content, "(//e:daogrp)[2]/e:daoloc/@xlink:role") == ["image_full", "externer_viewer", "METS"]
    assert select(content, "(//e:daogrp)[2]/e:daoloc/@xlink:href") == [preview, viewer, mets]
    assert select(content, "(//e:daogrp)[5]/e:daoloc/@xlink:role") == ["externer_viewer", "METS"]
    assert select(content, "//e:c/e:userestrict[@type='dao']//@xlink:href") == [CC0, CC_BY]
    assert [finding.unit.pk for finding in found("ddb", collection)["small_preview"]] == [photograph.pk]


@pytest.mark.parametrize("size", [(800, 600), (801, 1999), (3000, 700), (810, 4100)])
def test_a_preview_has_at_least_800_by_600_pixels(collection, client, size):
    give_settings()
    release_scan(make_unit(collection, "Plan"), *size)
    (url,) = select(made("ddb", collection), "//e:daoloc[@xlink:role='image_full']/@xlink:href")
    picture = picture_in(client.get(url))
    assert picture.width >= 800 and picture.height >= 600
    assert not picture.get_typeof("icc-profile-data")


def test_the_check_names_files_that_the_ddb_cannot_show_and_rights_that_nobody_chose(letter, collection, shared):
    give_settings(copy_licence="")
    release_scan(collection)
    findings = found("ddb", collection)
    assert [[f.unit.pk for f in findings[rule]] for rule in ("files_above_file", "files_not_evaluated")] == [
        [collection.pk],
        [letter.pk],
    ]
    assert_valid("ddb", made("ddb", collection), shared)


@pytest.mark.parametrize(("name", "indicator"), [("marc", "1"), ("marc-iso2709", "1"), ("marc-ddb", "0")])
def test_marc_has_the_links_with_their_kinds_and_the_rights(letter, collection, shared, name, indicator):
    assert_valid(name, content := made(name, collection), shared)
    record = marc_records(content)[1]
    links = [(field.indicator2, field["u"], field.get("q")) for field in record.get_fields("856")]
    types = ("text/html", "image/jpeg", "application/ld+json", "application/xml")
    assert links[1:5] == list(zip(indicator + "222", links_of(letter), types, strict=True))
    assert links[0][1] == ELSEWHERE
    assert [field["u"] for field in record.get_fields("540")] == [CC0, CC_BY]


def test_own_files_alone_make_a_digitised_whole_but_only_with_an_address(collection, shared):
    release_scan(make_unit(collection, "Brief"), rights=IN_COPYRIGHT), make_unit(collection, "Ohne Scan")
    assert_valid("marc-ddb", content := made("marc-ddb", collection), shared)
    whole, part = marc_records(content)
    assert (whole["856"]["u"], whole["540"]["u"]) == (ADDRESS + address_of(collection), IN_COPYRIGHT)
    assert part["533"]["c"] == "Musterarchiv"
    assert {"no_copy", "files_without_address"} <= found("marc-ddb", collection, "").keys()
    with pytest.raises(Obstructed):
        made("marc-ddb", collection, "")


@pytest.mark.parametrize(("url", "rule"), [("", "files_without_address"), (ADDRESS, "files_switched_off")])
def test_without_a_public_address_a_delivery_is_valid_and_the_check_says_why(
    letter, collection, shared, settings, url, rule
):
    settings.KONVOLUT_URL = url
    change_site(by=SYSTEM, is_public=not url)
    for name in LINKING:
        assert_valid(name, content := made(name, collection, public_address()), shared, strictly=False)
        assert ELSEWHERE.encode() in content and b"/katalog/" not in content
        assert [finding.unit.pk for finding in found(name, collection, public_address())[rule]] == [letter.pk], name


def test_files_are_read_in_batches_and_not_at_all_where_there_are_none(collection):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            made("kalliope", collection)
        return len(captured)

    units = [make_unit(collection, f"Brief {number}") for number in range(5)]
    without = queries()
    for unit in units:
        release_scan(unit, 300, 400)
    assert queries() == without + 1


@pytest.mark.parametrize("profile", ["kalliope", "ddb", "full"])
@pytest.mark.parametrize("later_address", [ADDRESS, "https://neu.example.org", ""])
def test_an_update_from_our_own_export_takes_a_correction_and_no_link(
    letter, collection, ead, settings, profile, later_address
):
    settings.KONVOLUT_URL = ADDRESS
    content = ead.export(collection.identifier, profile).read_bytes()
    assert (b"mets.xml" in content) == (profile != "full")
    settings.KONVOLUT_URL = later_address
    change(letter.large, is_public=False)
    before, last = Unit.objects.get(pk=letter.pk).description, ChangeSet.objects.first()
    ead.load(content, "--update")
    assert ChangeSet.objects.first() == last
    ead.load(content.replace(b">Brief<", b">Karte<"), "--update")
    assert Unit.objects.get(pk=letter.pk).description == before | {"title": [{"text": "Karte"}]}


@pytest.mark.parametrize("profile", ["kalliope", "ddb"])
@pytest.mark.parametrize("is_same_site", [True, False])
def test_a_new_import_keeps_the_links_only_if_they_lead_elsewhere(
    letter, collection, ead, settings, profile, is_same_site
):
    settings.KONVOLUT_URL = ADDRESS
    path = ead.export(collection.identifier, profile)
    delete_units([collection], by=SYSTEM)
    settings.KONVOLUT_URL = ADDRESS if is_same_site else "https://anderes.example.org"
    ead.load(path)
    description = Unit.objects.get(title="Brief").description
    urls = [copy["url"] for copy in description["digital_copies"]]
    assert urls == [ELSEWHERE] if is_same_site else {ELSEWHERE, *links_of(letter)[:2]} < set(urls)
    assert "unmapped" not in description


def test_marc_005_moves_with_what_the_public_gets_of_the_files(letter, collection):
    def has_moved(deed):
        Unit.stored.update(public_changed_at=datetime(2020, 1, 2, tzinfo=UTC))
        deed()
        return not marc_records(made("marc", collection))[-1]["005"].data.startswith("2020")

    internal = [letter.attachments.get(is_public=False).pk]
    assert not has_moved(lambda: attach(letter))
    assert not has_moved(lambda: set_captions(letter, {letter.large.pk: "1r"}, by=SYSTEM))
    assert has_moved(lambda: release_files(letter, internal, by=SYSTEM))
    assert has_moved(lambda: withdraw_files(letter, internal, by=SYSTEM))
    assert has_moved(lambda: delete_files(letter, [letter.large.pk], by=SYSTEM))
