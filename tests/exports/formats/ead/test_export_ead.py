import io

import pytest
from django.core.management import CommandError, call_command
from lxml import etree

from authority.models import Record
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_unit
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM
from core.models import Institution
from exports.formats.ead.mapping import Profile
from exports.formats.ead.validation import faults_of
from exports.formats.ead.writing import document
from exports.formats.ead.writing.document import unit_document
from exports.formats.xml.schemas import ead_schema, schema_faults
from tests.exports.finding_aids import ISIL, c, finding_aid
from tests.makers import described, link, make_record, make_unit


def texts(path, tag):
    return ["".join(node.itertext()) for node in etree.parse(path).iter(f"{{*}}{tag}")]


@pytest.mark.parametrize("isil", ["DE-1a", "DE-Frei129/1", "RS-1:2", "ZDB-1-X"])
def test_x1_special_characters_in_settings(ead, passes, isil):
    institution = Institution.objects.create(isil=isil, name='Müller & Söhne "Archiv"')
    add_collection(institution, described("Nachlass", shelfmark="A&B <1>"), by=SYSTEM, audience="external")
    for profile, checked_as in (("kalliope", "kalliope"), ("full", "ead")):
        path = ead.export("A&B <1>", profile)
        passes("check-ead", path, "--profile", checked_as)
        assert (texts(path, "corpname"), texts(path, "unitid")) == ([institution.name], ["A&B <1>"])


def test_x2_typed_markup(ead, collection):
    make_unit(collection, "</did> ]]>", extent="3 Bl. <i>beschädigt")
    for profile in Profile:
        path = ead.export("NL 1", profile)
        assert texts(path, "extent") == ["3 Bl. <i>beschädigt"] and texts(path, "unittitle")[1] == "</did> ]]>"


def everything(enclosed):
    details = {"as_found": "Dein Alfred [K.]", "remark": "ermittelt", "note": "Nachtrag", "dates": "1920"}
    records = {kind: make_record(f"Ein {kind}", kind) for kind in ("family", "body", "place", "event", "genre", "work")}
    prose = '<p>Eins <em>zwei</em><br><a href="https://example.org/a">drei</a></p><ol><li>vier<ul><li>fünf</li></ul></li></ol>'
    description = {
        name: [{"text": prose, "heading": "Steuerfelder"} if "heading" in element.by_name else {"text": name}]
        for name, element in ELEMENTS.items()
        if element.main.name == "text" and not element.read_only and name != "not_applicable"
    }
    return description | {
        "title": [{"text": "Titel [sic]", "kind": "Incipit", "remark": "ermittelt"}],
        "further_titles": [{"text": "Ohne Art"}, {"text": "Mit Art", "kind": "Drucktitel"}],
        "identifiers": [{"text": "1", "kind": "Signatur"}, {"text": "2"}],
        "containers": [{"text": "3", "kind": "Kasten"}],
        "holder": [{"text": "Anderes Archiv", "isil": "DE-2", "gnd_id": "2154836-5"}],
        "dates": [
            {"text": "ab 1920", "kind": "Entstehung", "remark": "vermutlich"},
            {"text": "o. D."},
            {"text": "1921", "normal": "-"},
        ],
        "languages": [{"text": "Deutsch"}, {"text": "etwas Rotwelsch"}],
        "scripts": [{"text": "Lateinisch"}, {"text": "Kurrent"}],
        "tectonics": [{"text": "Nachlässe", "id": "t1"}],
        "actors": [
            link(
                make_record("Kubin, Alfred", dates="1877-1959", gnd_id="118567365"),
                "Verfasser",
                "Illustrator",
                **details,
            ),
            link(records["family"]),
            link(records["body"], "Adressat"),
        ],
        "places": [link(records["place"], "Zielort", remark="vermutlich")],
        "subjects": [link(records["event"], "Anlass")],
        "resource_types": [link(records["genre"])],
        "genres": [link(records["genre"])],
        "works": [link(records["work"], author="Kubin, Alfred", author_gnd_id="118567365")],
        "enclosures": [{"unit": enclosed.identifier}],
        "related_units": [{"relation": "accompanies", "unit": enclosed.identifier}],
        "closure": [{"until": "2950"}],
        "digital_copies": [
            {
                "url": "https://example.org/1",
                "kind": "Digitalisat",
                "text": "Seite 1",
                "rights": "https://example.org/r",
                "digitised_by": "uns",
            }
        ],
    }


def spelt(identifier):
    unit = describe_one(Unit.objects.get(identifier=identifier), Edition.FULL)
    return {
        name: [
            {
                part: unit.headings[value][2:] if part == "record" else value
                for part, value in s.items()
                if part != "origin"
            }
            for s in statements
        ]
        for name, statements in unit.description.items()
    }


def test_x4_nearly_empty_and_very_full_units(ead, passes, institution):
    with ead.empty_home():
        collection = add_collection(institution, {}, by=SYSTEM, audience="external")
        full_unit = add_unit(collection, "item", everything(make_unit(collection, None)), by=SYSTEM)
        delivery, full = ead.export(collection.identifier), ead.export(collection.identifier, "full")
        wanted = spelt(full_unit.identifier)
    assert wanted.keys() == {name for name, element in ELEMENTS.items() if not element.read_only} - {"not_applicable"}
    passes("check-ead", delivery, "--strict")
    passes("check-ead", full, "--profile", "ead")
    assert not etree.parse(delivery).xpath("//*[local-name()='controlaccess'][count(*) < 2]")
    assert "location" not in delivery.read_text() and "Gesperrt bis 31.12.2950" in texts(delivery, "p")
    ead.load(full)
    assert spelt(full_unit.identifier) == wanted


def test_what_does_not_apply_travels_only_in_the_full_file(ead, passes, institution):
    with ead.empty_home():
        collection = add_collection(institution, described("Nachlass"), by=SYSTEM, audience="external")
        stone = make_unit(collection, "Stein", not_applicable=[{"text": "actors"}, {"text": "languages"}])
        delivery, full = ead.export(collection.identifier), ead.export(collection.identifier, "full")
    passes("check-ead", full, "--profile", "ead")
    assert "languages" not in delivery.read_text()
    ead.load(full)
    loaded = Unit.objects.get(identifier=stone.identifier)
    assert loaded.description["not_applicable"] == [{"text": "actors"}, {"text": "languages"}]


def test_l2_hidden_person_in_an_export(ead, passes, institution):
    with ead.empty_home():
        collection = add_collection(institution, described("Nachlass"), by=SYSTEM, audience="external")
        person = make_record("Geheim, Gerda", gnd_id="118567365", is_publishable=False)
        make_unit(collection, "Brief", actors=[link(person, "Verfasser", as_found="Geheimname")])
        delivery, full = ead.export(collection.identifier), ead.export(collection.identifier, "full")
    passes("check-ead", delivery, "--strict")
    assert b"Geheim" not in delivery.read_bytes() and b"118567365" not in delivery.read_bytes()
    assert etree.parse(full).xpath("//*[@authfilenumber='118567365']/@audience") == ["internal"]
    ead.load(full)
    assert not Record.objects.get().is_publishable and not gate.public_records().exists()
    assert b"Geheim" not in ead.export(collection.identifier).read_bytes()


def test_a_code_that_the_older_schema_lacks_is_left_out(ead, passes, institution):
    with ead.empty_home():
        codes = {"languages": [{"text": "ohne Worte", "code": "zxx"}], "scripts": [{"text": "Zmth"}]}
        identifier = add_collection(institution, codes, by=SYSTEM, audience="external").identifier
        delivery, full, wanted = ead.export(identifier), ead.export(identifier, "full"), spelt(identifier)
    passes("check-ead", delivery, "--strict")
    passes("check-ead", full, "--profile", "ead")
    ead.load(full)
    assert spelt(identifier) == wanted


def test_markup_is_given_back_only_while_its_text_stands(ead):
    ead.load(finding_aid(c("a", "Brief an <persname>Berg</persname>")))
    unit = Unit.objects.get(identifier="a")
    edit_unit(unit, {"title": [unit.description["title"][0] | {"text": "Karte aus Bern"}]}, by=SYSTEM)
    full = ead.export("nl1", "full")
    assert texts(full, "unittitle")[1] == "Karte aus Bern" and texts(full, "persname") == []


def test_an_internal_collection_is_not_delivered(ead, institution):
    collection = add_collection(institution, described("Geheim"), by=SYSTEM)
    with pytest.raises(CommandError, match="not public"):
        ead.export(collection.identifier)


def test_a_branch_names_an_enclosure_that_lies_outside_it(ead, passes, collection):
    branch = make_unit(collection, "Mappe", "file", enclosures=[{"unit": make_unit(collection, "Draußen").identifier}])
    passes("check-ead", path := ead.export(branch.identifier), "--strict")
    assert texts(path, "abstract") == ["Draußen"]


def test_the_ddb_profile_is_written_too(ead, passes, institution):
    Institution.objects.update(sector="Sonstige")
    ead.load(finding_aid(c("a", did="<unitid>1</unitid>"), did="<unitid>NL 1</unitid>"))
    passes("check-ead", ead.export("NL 1", "ddb"), "--profile", "ead")


def test_one_unit_alone_is_valid(ead, collection):
    unit = describe_one(make_unit(collection, "Brief"), Edition.PUBLIC)
    root = unit_document(unit, "https://example.org")
    assert schema_faults(ead_schema(), root) == []
    assert (root[1].get("level"), root.findtext(".//{*}archref/{*}unittitle")) == ("item", "Nachlass Erna Muster")


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        (
            b'<unittitle label="Titel">a<',
            b'<unittitle colour="red">a<',
            "Record a: Element 'unittitle', attribute 'colour'",
        ),
        (b'"Titel">a<', b'"Titel"><', "Record a: it has no title"),
        (b'1-b" level', b'1-a" level', "Record a: its identifier is missing or not unique"),
        (b'level="item"', b'level="class"', "Record b: its level is not allowed"),
        (b'"Titel">b', b'"Titel" audience="internal">b', "Record b: it holds something internal"),
        (b'type="In"', b'type="Bei"', "Record a: it refers to a unit"),
    ],
)
def test_validation_names_the_record(ead, right, wrong, fault):
    ead.load(finding_aid(c("a", None, c("b", level="item"), did='<abstract type="Darin"><ref target="b"/></abstract>')))
    content = ead.export("nl1").read_bytes()
    faults = faults_of(io.BytesIO(content.replace(right, wrong)), Profile.KALLIOPE)
    assert faults[0].startswith(fault.replace("Record ", f"Record {ISIL}-"))


def test_an_invalid_file_is_not_handed_out(ead, collection, monkeypatch, tmp_path):
    monkeypatch.setattr(document, "write_finding_aid", lambda _units, file, *_rest: file.write(b"<ead/>"))
    with pytest.raises(CommandError, match="not handed out"):
        call_command("export_ead", "NL 1", "-o", tmp_path / "delivery.xml")
    assert list(tmp_path.iterdir()) == []
