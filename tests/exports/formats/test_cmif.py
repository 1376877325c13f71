import pytest

from tests.makers import link, make_record, make_unit
from tests.targets import found, give_settings, made, select

pytestmark = pytest.mark.database


def test_each_letter_has_its_parties_place_and_date(collection):
    kubin, firm = make_record("Kubin, Alfred", gnd_id="118567365"), make_record("Piper-Verlag", "body")
    vienna = make_record("Wien", "place", elements={"identifiers": [{"text": "2761369", "kind": "GeoNames"}]})
    file = make_unit(collection, "Briefe an Piper", "file")
    actors = [link(kubin, "Verfasser"), link(firm, "Adressat", remark="vermutlich")]
    make_unit(file, "Eins", actors=actors, places=[link(vienna, "Absendeort")], dates="[3.4.1921]")
    make_unit(file, "Brief an Unbekannt", dates="nach 1945")
    make_unit(collection, "Tagebuch", actors=[link(kubin, "Verfasser")])
    first, second = select(made("cmif", collection), "//t:correspDesc")
    assert [[(node.tag.partition("}")[2], node.text, dict(node.attrib)) for node in action] for action in first] == [
        [
            ("persName", "Kubin, Alfred", {"ref": "https://d-nb.info/gnd/118567365"}),
            ("placeName", "Wien", {"ref": "https://www.geonames.org/2761369"}),
            ("date", None, {"when": "1921-04-03", "evidence": "conjecture"}),
        ],
        [("orgName", "Piper-Verlag", {"evidence": "conjecture", "cert": "low"})],
    ]
    assert [action[0].text for action in second] == ["Unknown", "Unknown"]
    assert "notBefore" in second[0][1].attrib


def test_the_licence_is_one_of_the_two_that_cmif_allows(collection):
    give_settings(metadata_licence="http://creativecommons.org/publicdomain/zero/1.0")
    assert select(made("cmif", collection), "//t:licence/@target") == [
        "https://creativecommons.org/publicdomain/zero/1.0/"
    ]
    give_settings(metadata_licence="https://creativecommons.org/licenses/by-nc/4.0/")
    assert found("cmif", collection)["other_licence"][0].rule.is_error


def test_a_bundle_without_correspondents_is_left_out_and_reported(collection):
    mails = [link(make_record("E-Mail", "genre"))]
    bundles = [
        make_unit(collection, "Postfach", "file", resource_types=mails, extent="8.200 E-Mails"),
        make_unit(collection, "Export", resource_types=mails, extent="ca. 300 Mails, 2 GB"),
        make_unit(collection, "Briefe von Lesern", "file", extent="2 Mappen"),
    ]
    make_unit(collection, "Einer", "file", shelfmark="1", resource_types=mails, extent="1 E-Mail")
    addressee = link(make_record("Piper, Reinhard"), "Adressat")
    make_unit(collection, "An Piper", "file", shelfmark="2", actors=[addressee], extent="9 Briefe")
    assert select(made("cmif", collection), "//t:correspDesc/@key") == ["1", "2"]
    reported = found("cmif", collection)["nameless_bundle"]
    assert [finding.unit.identifier for finding in reported] == [bundle.identifier for bundle in bundles]
