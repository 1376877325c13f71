"""Kalliope's profile, rule by rule: what goes out, what comes back, and that every way out agrees."""

import io
import random

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from authority.models import Record
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import levels_within
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.elements.declaration import Value
from core.errors import Invalid, Refused
from core.models import Institution
from exports.formats.ead.mapping import Profile
from exports.formats.ead.validation import faults_of
from tests.exports.finding_aids import ISIL, c, finding_aid, said, terms, unit
from tests.makers import described, link, make_record, make_unit
from tests.targets import found, give_settings, made, pdf_text, select

GOETHE, KUBIN = "118540238", "118567365"


@pytest.fixture
def delivered(ead, passes):
    """Exports a collection, has the checker pass it, and gives a function that looks up paths in it."""

    def deliver(identifier):
        passes("check-ead", path := ead.export(identifier), "--strict")
        return lambda xpath: select(path.read_bytes(), xpath)

    return deliver


def advice(collection):
    return {rule: [finding.detail for finding in listed] for rule, listed in found("kalliope", collection).items()}


def test_the_production_technique_goes_back_where_it_came_from(ead, delivered):
    ead.load(finding_aid(c("a", more="<phystech><head>Objekteigenschaften</head><p>Handschrift</p></phystech>")))
    at = delivered("nl1")
    assert at("//e:c/e:phystech/*/text()") == ["Objekteigenschaften", "Handschrift"] and not at("//e:physfacet")


def test_what_may_not_repeat_is_joined_with_the_closure_first(collection, delivered):
    dates = [{"text": "1921"}, {"text": "3.4.1923"}, {"text": "1930", "kind": "Eingang"}]
    repeated = {"extent": [{"text": "1 Brief"}, {"text": "2 Bl."}], "custody": "Bei den Erben", "acquisition": "Kauf"}
    make_unit(collection, "Brief", dates=dates, access="Auf Antrag", closure=[{"until": "2952"}], **repeated)
    at = delivered(collection.identifier)
    assert at("//e:c/e:accessrestrict/e:p/text()") == ["Gesperrt bis 31.12.2952", "Auf Antrag"]
    assert at("//e:c/e:custodhist/*/text()") == ["Erwerbung", "Bei den Erben", "Kauf"]
    assert at("//e:c//e:unitdate/@* | //e:c//e:unitdate/text()") == [
        "Entstehungsdatum",
        "1921/19230403",
        "1921; 3.4.1923",
    ]
    assert at("//e:c//e:extent/text() | //e:c//e:note/e:p/text()") == ["Eingang: 1930", "1 Brief; 2 Bl."]


def test_our_roles_go_out_under_kalliopes_names(collection, delivered):
    person, place = make_record("Muster, Max"), make_record("Wien", "place")
    edit_unit(collection, {"actors": [link(person, "Nachlasser", "Sammler")]}, by=SYSTEM)
    make_unit(collection, "Brief", actors=[link(person, "Absender", "Gärtner")], places=[link(place, "Absendeort")])
    at = delivered(collection.identifier)
    assert at("//e:archdesc/e:did/e:origination/*/@role") == ["Bestandsbildner"]
    assert at("//e:c/e:controlaccess/*/@role") == ["Verfasser", "Gärtner", "Entstehungsort"]
    assert (advice(collection)["unlisted_role"], advice(collection)["creator_without_gnd"]) == (
        ["Gärtner"],
        ["Muster, Max"],
    )


def test_imported_ids_get_the_isil_in_deliveries_only(ead, delivered, client):
    refers = '<abstract type="Darin"><ref target="ref20"/></abstract>'
    ead.load(finding_aid(c("ref20"), c(f"{ISIL}-ref20", did=refers), c("DE-611-HS-1")))
    give_settings()
    at = delivered("nl1")
    assert at("//@id") == [f"{ISIL}-nl1", f"{ISIL}-ref20", f"{ISIL}-ref20_", "DE-611-HS-1"]
    assert select(ead.export("nl1", "full").read_bytes(), "//@id") == ["nl1", "ref20", f"{ISIL}-ref20", "DE-611-HS-1"]
    assert select(made("ddb", unit("nl1")), "//e:eadid/text() | //e:dsc/e:c/@id") == [f"{ISIL}-nl1"] * 2
    assert select(made("ddb-tectonics", unit("nl1")), "//e:c[@level='file']/@id") == [f"{ISIL}-nl1"]
    for name in ("nl1", f"{ISIL}-nl1"):
        reply = client.get("/sru", {"query": f'ead.id="{name}"', "recordSchema": "ead"})
        assert select(reply.content, "//e:archdesc/@id") == [f"{ISIL}-nl1"]


@pytest.mark.parametrize("names", [("ref1", f"{ISIL}-ref1"), (f"{ISIL}-ref1", "ref1")])
def test_two_collections_deliver_no_id_twice(ead, delivered, names):
    (first,) = ead.load(finding_aid(c(names[0])))
    (second,) = ead.load(finding_aid(c(names[1])).replace("nl1", "nl2").replace("Muster", "Zweit"))
    assert delivered(first)("//e:c/@id") == [f"{ISIL}-ref1"]
    assert delivered(second)("//e:c/@id") == [f"{ISIL}-nl2--{names[1]}"]
    assert select(ead.export(second, "full").read_bytes(), "//e:c/@id") == [names[1]]


def test_our_own_delivery_is_recognised_and_takes_nothing_away(ead):
    ead.load(finding_aid(c("ref1", "Briefe", c("ref2", "Brief", level="item"))))
    dates = [{"text": "1921"}, {"text": "1930", "kind": "Eingang"}]
    edit_unit(unit("ref2"), {"dates": dates, "actors": [link(make_record("Muster, Max"), "Absender")]}, by=SYSTEM)
    before, delivery = dict(Unit.objects.values_list("identifier", "description")), ead.export("nl1").read_bytes()
    with pytest.raises(CommandError):
        ead.load(delivery)
    assert ead.load(delivery, "--update") == ["nl1"]
    assert dict(Unit.objects.values_list("identifier", "description")) == before
    ead.load(delivery.replace(b">Brief<", b">Karte<"), "--update")
    assert unit("ref2").description == before["ref2"] | {"title": said("ref2", "title")}
    assert (unit("ref2").title, Unit.objects.count(), Record.objects.count()) == ("Karte", 3, 1)


def test_kinds_outside_the_closed_lists_move_into_the_text(collection, delivered):
    links = [{"url": "https://example.org/1", "kind": "Transkription"}, {"url": "https://example.org/2"}]
    kinded = {
        "identifiers": [{"text": "X 1", "kind": "ISCI"}, {"text": "A 2", "kind": "Altsignatur"}],
        "containers": [{"text": "3", "kind": "Box"}, {"text": "4", "kind": "Rolle"}],
        "further_titles": [{"text": "Nachtlied", "kind": "Arbeitstitel"}],
    }
    make_unit(collection, "Gedicht", digital_copies=links, **kinded)
    at = delivered(collection.identifier)
    assert [(node.get("label"), "".join(node.itertext())) for node in at("//e:c/e:did/*[@label]")] == [
        *(("weitere Signaturen", "ISCI: X 1"), ("Frühere Signatur", "A 2"), ("Kasten", "3"), ("Titel", "Gedicht")),
        *(("Weitere Titel", "Arbeitstitel: Nachtlied"), ("Bemerkung", "Rolle: 4")),
    ]
    assert at("//e:dao/@*[local-name()='title']") == ["Transkript", "Digitalisat"]
    assert advice(collection)["link_without_kind"] == ["https://example.org/2"]


def test_a_listed_kind_is_known_however_it_is_typed(collection, delivered):
    kinded = {
        "actors": [link(make_record("Muster, Max"), "verfasser")],
        "dates": [{"text": "1921", "kind": "Entstehungsjahr"}, {"text": "1922", "kind": "Entstehung:"}],
        "digital_copies": [{"url": "https://example.org", "kind": kind} for kind in ("Digitalisat:", "Transkripte")],
        "physical_details": [{"text": kind, "kind": kind} for kind in ("material", "Umfang", "Objekteigenschaften")],
    }
    make_unit(collection, "Brief", material="Papier", **kinded)
    at = delivered(collection.identifier)
    assert at("//e:persname/@role | //e:unitdate/@normal") == ["1921/1922", "Verfasser"]
    assert at("//e:dao/@xlink:title") == ["Digitalisat", "Transkript"]
    assert (at("//e:extent/text()"), at("//e:physfacet/text()")) == (["Umfang"], ["Papier; material"])
    assert at("//e:phystech/e:p/text()") == ["Objekteigenschaften"]


def test_a_script_that_no_code_carries_is_delivered_in_the_note(collection, delivered):
    make_unit(collection, "Brief", languages="Deutsch", scripts=[{"text": "Kurrent"}, {"text": "Lateinisch"}])
    at = delivered(collection.identifier)
    assert (at("//@scriptcode"), at("//e:note/e:p/text()")) == (["Latn"], ["Schrift: Kurrent"])
    assert not at("//e:physfacet")


def test_what_kalliope_will_not_understand_is_advised_on(collection):
    person, other, place = make_record("Muster, Max"), make_record("Ott, Otto"), make_record("Wien", "place")
    unclear = {
        "actors": [link(person, "Autor"), link(other, "Verfasserin")],
        "places": [link(place)],
        "dates": [{"text": "o. D."}, {"text": "1921", "kind": "Poststempel"}],
        "digital_copies": [{"url": "https://example.org", "kind": kind} for kind in ("Digitalisat (PDF)", "Edition")],
    }
    make_unit(collection, "Brief", **unclear)
    wanted = {
        "no_creator": [""],
        "unlisted_role": ["Autor"],
        "no_role": ["Wien"],
        "no_date_of_creation": ["Poststempel: 1921"],
        "copy_not_offered": ["Digitalisat (PDF)"],
    }
    assert wanted.items() <= advice(collection).items()
    edit_unit(collection, {"actors": [link(person, "Nachlasserin")]}, by=SYSTEM)
    assert "no_creator" not in advice(collection)


def test_the_numbers_of_a_holder_and_of_authors_are_checked_when_typed(collection):
    work = make_record("Faust", "work")
    for wrong in (
        {"holder": [{"text": "Museum", "isil": "Berlin"}]},
        {"holder": [{"text": "Museum", "gnd_id": "12"}]},
        {"works": [link(work, author_gnd_id="118540239")]},
        {"works": [link(work, further_authors=["Craig, E.", "Kubin, Alfred (GND 1)"])]},
    ):
        with pytest.raises(Invalid, match=r"ISIL|GND"):
            edit_unit(collection, wrong, by=SYSTEM)
    typed = link(work, author_gnd_id=f"https://d-nb.info/gnd/{GOETHE}", further_authors=[f"Kubin(gnd: {KUBIN})"])
    stored = make_unit(collection, "Abschrift", holder=[{"isil": "de – 1a"}], works=[typed]).description
    assert stored["holder"] == [{"isil": "DE-1a"}]
    assert stored["works"] == [
        {"record": work.pk, "author_gnd_id": GOETHE, "further_authors": [f"Kubin (GND {KUBIN})"]}
    ]


def test_numbers_that_were_stored_unchecked_are_delivered_right_or_not_at_all(collection, delivered):
    copy = make_unit(collection, "Abschrift", works=[link(make_record("Faust", "work"), author="Goethe")])
    copy.description["works"][0]["author_gnd_id"] = "123"
    copy.description["holder"] = [{"text": "Museum", "isil": "de – 1a"}]
    Unit.objects.filter(pk=copy.pk).update(description=copy.description)
    at = delivered(collection.identifier)
    assert (at("//e:c//@authfilenumber"), at("string(//e:bibref)")) == (["DE-1a"], "Goethe: Faust")


def test_a_work_keeps_all_its_authors_but_for_those_held_back(ead, delivered):
    authors = (
        f'<persname source="GND" authfilenumber="{GOETHE}">Goethe, J. W.</persname><persname>Craig, E.</persname>'
        f'<persname source="GND" authfilenumber="{KUBIN}">Kubin, Alfred</persname>'
        '<persname audience="internal">Geheim, Gerda</persname>'
    )
    ead.load(finding_aid(c("a", more=terms(f"<p><bibref>{authors}<title>Faust</title></bibref></p>"))))
    assert said("a", "works")[0]["further_authors"] == ["Craig, E.", f"Kubin, Alfred (GND {KUBIN})"]
    at = delivered("nl1")
    assert at("string(//e:bibref)") == "Goethe, J. W.; Craig, E.; Kubin, Alfred: Faust"
    assert at("//e:bibref/*/@authfilenumber") == [GOETHE, KUBIN]
    assert select(ead.export("nl1", "full").read_bytes(), "count(//e:bibref/e:persname)") == 3
    Record.objects.filter(gnd_id=KUBIN).update(is_publishable=False)
    assert delivered("nl1")("string(//e:bibref)") == "Goethe, J. W.; Craig, E.: Faust"


def test_literature_stands_under_its_subhead(collection, delivered):
    make_unit(collection, "Brief", literature="Aufsatz", editions="Ausgabe")
    texts = delivered(collection.identifier)("//e:bibliography//text()")
    assert texts == ["Bibliography", "Literaturhinweise", "Aufsatz", "Editionshinweise", "Ausgabe"]


def test_an_imported_holder_without_an_isil_is_advised_on(ead, delivered):
    ead.load(finding_aid(c("a", did="<repository><corpname>Stadtmuseum</corpname></repository>")))
    assert advice(unit("nl1"))["holder_without_isil"] == ["Stadtmuseum"]
    assert delivered("nl1")("//e:repository/*/@authfilenumber") == [ISIL, ISIL]


def test_what_the_header_and_a_shelfmark_say_is_imported_and_delivered(ead, delivered):
    header = (
        "<filedesc><titlestmt><titleproper>Verzeichnis</titleproper><author>Erna Ernst</author></titlestmt></filedesc>"
        '<profiledesc><langusage><language langcode="ger">Deutsch</language></langusage></profiledesc></eadheader>'
    )
    own, other = (f'<unitid repositorycode="{code}" identifier="4711">A 1</unitid>' for code in (ISIL, "DE-1a"))
    source = finding_aid(c("a", did=other), c("b", did='<unitid repositorycode="hu">B</unitid>'), did=own)
    wanted = ["Verzeichnis", "Erna Ernst", "ger", "Deutsch", ISIL, "4711", "DE-1a", "4711", ISIL]
    fields = "//e:titlestmt/*/text() | //e:langusage/*/@* | //e:langusage/*/text() | //e:unitid/@*[name() != 'label']"
    with ead.empty_home():
        ead.load(source.replace("</eadheader>", header))
        assert "no ISIL" in ead.report and not said("nl1", "unmapped")
        assert said("nl1", "shelfmark") == [{"text": "A 1", "source_id": "4711"}]
        assert delivered("nl1")(fields) == wanted
        files = ead.export("nl1", "full"), ead.export("nl1")
    for file in files:
        with ead.empty_home():
            assert delivered(ead.load(file)[0])(fields) == wanted


def test_the_header_can_be_entered_and_keeps_internal_statements_back(collection, delivered):
    authors = [{"text": "Erna Ernst"}, {"text": "Geheim", "internal": True}, {"text": "Otto Ott"}]
    edit_unit(collection, described(finding_aid_title="Verzeichnis", finding_aid_authors=authors), by=SYSTEM)
    at = delivered(collection.identifier)
    assert at("//e:titlestmt/*/text()") == ["Verzeichnis", "Erna Ernst; Otto Ott"]
    assert at("//e:odd//e:date[@type='Lieferdatum']/@normal") == [f"{timezone.localdate():%Y%m%d}"]
    with pytest.raises(Invalid, match="ISIL"):
        edit_unit(collection, {"shelfmark": [{"text": "A 1", "isil": "Berlin"}]}, by=SYSTEM)


def test_a_number_without_a_name_gets_no_made_up_name_on_its_way_out(ead, delivered):
    nameless = '<genreform source="GND" authfilenumber="4121208-3"/><subject source="GND" authfilenumber="4050479-7"/>'
    ead.load(finding_aid(c("a", more=terms(nameless))))
    give_settings()
    assert delivered("nl1")("//e:controlaccess/*[not(text())]/@authfilenumber") == ["4050479-7", "4121208-3"]
    assert len(advice(unit("nl1"))["nameless"]) == 2
    texts = [made(name, unit("nl1")).decode() for name in ("kalliope", "ddb", "marc")]
    assert "Ohne Benennung" not in "".join([*texts, pdf_text(made("pdf", unit("nl1")))])


def test_the_ddb_gets_the_number_of_a_heading_as_its_unitid(collection):
    give_settings()
    make_unit(collection, "Briefe", "class", notation="1.2")
    findbuch = made("ddb", collection)
    assert select(findbuch, "//e:c[@level='class']/e:did/e:unitid/text()") == ["1.2"] and not select(
        findbuch, "//e:odd"
    )


def goes_through(*arguments):
    try:
        call_command(*arguments, stdout=io.StringIO(), stderr=io.StringIO())
    except CommandError:
        return False
    return True


@pytest.mark.parametrize(("isil", "is_delivered"), [("SS-1", True), ("DE--1", True), ("kein ISIL", False)])
def test_every_way_out_agrees(ead, passes, client, shared, isil, is_delivered):
    top = add_collection(Institution.objects.create(isil=isil, name="Archiv"), {}, by=SYSTEM, audience="external")
    name, path = top.identifier, ead.file(b"")
    harvest = {"metadataPrefix": "ead", "verb": "ListRecords"}
    outcomes = {
        "check": goes_through("check_delivery", name),
        "command": goes_through("export_ead", name, "-o", path),
        "keep": goes_through("export_ead", name, "--keep", "-o", path),
        "download": client.get(f"/katalog/einheit/{name}/ead.xml").status_code == 200,
        "oai": b"<archdesc" in client.get("/oai", harvest).content,
        "sru": b"<archdesc" in client.get("/sru", {"query": "cql.allRecords=1", "recordSchema": "ead"}).content,
    }
    assert outcomes == dict.fromkeys(outcomes, is_delivered)
    if is_delivered:
        passes("check-ead", path, "--strict")
        assert ("isil_respelt" in advice(top)) == (isil == "SS-1")
    else:
        with pytest.raises(Refused, match="ISIL"):
            made("kalliope", top)
        assert b"noRecordsMatch" in client.get("/oai", harvest).content


def test_the_check_refuses_a_file_that_would_turn_out_invalid(collection, monkeypatch):
    monkeypatch.setattr("exports.formats.ead.writing.kalliope_did.title_of", lambda _unit: "")
    assert not goes_through("export_ead", collection.identifier)
    assert not goes_through("check_delivery", collection.identifier)


BREACHES = [
    (f'id="{ISIL}-a"', 'id="a"'),
    ("</scopecontent>", "</scopecontent><scopecontent><head>Inhalt</head><p>Mehr</p></scopecontent>"),
    ("</unitdate>", "</unitdate><unitdate>1930</unitdate>"),
    ("</extent>", "</extent><extent>3 Bl.</extent>"),
    ("</extent>", '</extent><physfacet label="Herstellungstechnik">Druck</physfacet>'),
    ("</container>", '</container><container label="Kasten">2</container>'),
    ('label="Kasten"', 'label="Rolle"'),
    ('label="Signatur"', 'label="ISCI"'),
    ('label="Titel"', 'label="Arbeitstitel"'),
    ('"Transkript"', '"Transkription"'),
    ('role="Verfasser"', 'role="Absender"'),
    ('normal="1921"', 'normal="19210231"'),
    ("<head>Inhalt", "<head>Enthält"),
    ("<head>Personen", "<head>Orte"),
    (' countrycode="DE"', ""),
    ('countrycode="DE"', 'countrycode="SS"'),
    (f'mainagencycode="{ISIL}"', 'mainagencycode="SS-1"'),
    (f'repositorycode="{ISIL}"', 'repositorycode="SS-1"'),
    ("</physdesc>", '</physdesc><langmaterial><language langcode="gsw"/></langmaterial>'),
    ("</physdesc>", '</physdesc><langmaterial><language scriptcode="Adlm"/></langmaterial>'),
    ('<eadheader audience="external"', '<eadheader audience="internal"'),
    ("<titleproper>", '<titleproper audience="internal">'),
    ("<dsc>", '<dsc audience="internal">'),
    ("</dsc>", "</dsc><dsc><c01><did><unittitle>Mehr</unittitle></did></c01></dsc>"),
    ("<p>Text", '<p><persname authfilenumber="N1">Muster</persname>'),
    ("<p>Text", '<p><persname role="Absender">Muster</persname>'),
    ("<p>Text", '<p><persname source="GND">Muster</persname>'),
]


def test_our_validation_refuses_what_the_strict_checker_refuses(ead, passes):
    did = '<unitid>A</unitid><container type="box">1</container><unitdate>1921</unitdate><physdesc>2 Bl.</physdesc>'
    more = '<scopecontent><p>Text</p></scopecontent><dao xlink:href="https://example.org" xlink:title="Transkript"/>'
    ead.load(finding_aid(c("a", did=did, more=more + terms('<persname role="Verfasser">Muster, Max</persname>'))))
    content = ead.export("nl1").read_text()
    for right, wrong in BREACHES:
        broken = content.replace(right, wrong).encode()
        assert faults_of(io.BytesIO(broken), Profile.KALLIOPE), wrong
        with pytest.raises(AssertionError):
            passes("check-ead", ead.file(broken), "--strict")


WORDS = [
    *("Signatur", "signatur", "Titel", "Kasten", "Box", "ISCI", "Transkription", "Herstellungstechnik", "Material"),
    *("Umfang", "Eingang", "Laufzeit", "Editionen", "Vorliegende Namensform", "Absender", "Empfänger", "Nachlasser"),
    *("Absendeort", "Schrift", "Deutsch", "A&B <1>", "]]>", "Ζεύς 漢字", "DE-1a", "SS-1", "DE-a/b", f"N (GND {KUBIN})"),
]
DATES = ["3.4.1921", "um 1920", "o. D.", "vor 1900", "nach 1945", "1920, 1932", "Ostern", "800", "2990–3010"]


def drawn_statement(draw, element, records, others):
    def value(part):
        match part.value:
            case Value.RECORD:
                return records[draw.choice(element.record_kinds)].pk
            case Value.UNIT:
                return draw.choice(others).identifier
            case Value.CHOICE:
                return draw.choice(part.choices)[0]
            case Value.TERMS:
                return draw.sample(WORDS, 3)
            case Value.DATE:
                return draw.choice(DATES)
            case Value.LINK:
                return draw.choice(["https://example.org/a b", "scan/1.jpg"])
        numbers = {"isil": ["DE-1a", "SS-1", "DE-a/b", "de – 1a"], "gnd_id": [KUBIN], "author_gnd_id": [GOETHE]}
        return draw.choice(numbers.get(part.name, WORDS))

    if element.name == "closure":
        return {"until": "2952"}
    typed = (part for part in element.parts if not part.derive and (part.essential or draw.random() < 0.6))
    return {part.name: value(part) for part in typed} | ({"internal": True} if draw.random() < 0.1 else {})


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_entered_gives_a_file_that_passes_the_strict_checker(collection, delivered, seed):
    draw, tree = random.Random(seed), [collection]
    kinds = sorted({kind for element in ELEMENTS.values() for kind in element.record_kinds})
    records = {
        kind: make_record(draw.choice(WORDS), kind, gnd_id=KUBIN if kind == "person" else None) for kind in kinds
    }
    for _number in range(4):
        parent = draw.choice(tree)
        tree.append(make_unit(parent, None, draw.choice(levels_within(parent.level))))
    for one in tree:
        others = [other for other in tree if other is not one]
        description = {
            name: [drawn_statement(draw, element, records, others) for _ in range(3 if element.repeatable else 1)]
            for name, element in ELEMENTS.items()
            if not element.read_only and draw.random() < 0.7
        }
        try:
            edit_unit(one, description, by=SYSTEM)
        except Invalid as refusal:
            refused = {problem.element for problem in refusal.problems}
            edit_unit(one, {name: given for name, given in description.items() if name not in refused}, by=SYSTEM)
    assert not any(findings[0].rule.is_error for findings in found("kalliope", collection).values())
    assert delivered(collection.identifier)("count(//e:did/*)") > 40
