"""GND proposals as MARCXML and as a sheet: valid, read back, and without anything internal. All are fictional."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from lxml import etree

from authority.models import Record
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from authority.store.records import reloaded
from cataloguing.models import GndProposal
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.track_gnd_proposals import note_state
from core.accounts.rights import SYSTEM
from core.models import Institution
from tests.gnd import GOETHE, WEIMAR
from tests.gnd_proposals import Letters, confirm, dossier_of, export, fields_in, propose
from tests.installation import Installation
from tests.makers import flag_records, link, make_record, make_unit

pytestmark = pytest.mark.database
SECRET = "Geheim"


@pytest.fixture
def letters(collection):
    return Letters(collection)


@pytest.fixture
def file_of_three(letters, institution, tmp_path):
    """A person with facts from the letters, one with her own, and a body."""
    added = {"occupations": ["Malerin", "Wirtin"], "sources": ["Adressbuch <1805>, https://example.org/ab?a=1&b=2"]}
    propose(letters.writer, institution, countries=["XA-DE", "XA-AT"], biography="Malte & schrieb.", **added)
    elements = {"variant_names": [{"text": "Minze, Mia", "kind": "Pseudonym"}], "history": "<p>Lebte in Gotha.</p>"}
    karla = make_record("Kerbel, Karla", dates="19.5.1710-26.1.1772", elements=elements)
    add_relation(karla, "acquaintance", letters.goethe, by=SYSTEM)
    body = make_record('Verlag "Quendel & Söhne"', "body", dates="1790-1850")
    letters.write("Brief", [link(body, "Verfasser"), link(letters.writer, "Adressat")], dates="1805")
    for record in (karla, body):
        propose(record, institution)
    call_command("export_gnd_proposals", "-o", path := tmp_path / "vorschlaege.xml", stderr=io.StringIO())
    return path


def test_the_file_is_valid_and_has_the_fields_of_the_gnd(file_of_three, letters, shared):
    etree.XMLSchema(file=shared / "schemas/marc/MARC21slim.xsd").assertValid(tree := etree.parse(file_of_three))
    assert {len(field.text) for field in tree.iterfind(".//{*}controlfield[@tag='008']")} == {40}
    karla, klara, body = fields_in(file_of_three.read_text(encoding="utf-8"))
    assert {
        r"043  \\$cXA-DE$cXA-AT",
        r"075  \\$bpiz$2gndspec",
        r"100  1\$aQuendel, Klara",
        r"400  0\$aClara Qvendel",
        rf"500  1\$0(DE-588){GOETHE}$aGoethe, Johann Wolfgang von$d1749-1832$4korr$wr$iKorrespondenzpartner",
        r"548  \\$a1801-1809$4datw$wr$iWirkungsdaten",
        r"550  \\$aMalerin$4berc$wr$iCharakteristischer Beruf",
        r"550  \\$aWirtin$4beru$wr$iBeruf",
        rf"551  \\$0(DE-588){WEIMAR}$aWeimar$4ortw$wr$iWirkungsort",
        r"670  \\$aAdressbuch <1805>$uhttps://example.org/ab?a=1&b=2",
        r"670  \\$aMusterarchiv, Nachlass Erna Muster, NL 1/1: Brief an Goethe, 3.4.1801",
        r"678  \\$bMalte & schrieb.",
    } <= set(klara)
    assert {r"100  1\$aKerbel, Karla$d1710-1772", r"548  \\$a1710-1772$4datl$wr$iLebensdaten"} <= set(karla)
    assert {r'110  2\$aVerlag "Quendel & Söhne"', r"075  \\$bkiz$2gndspec"} <= set(body)


def test_read_back_here_it_makes_no_twin_and_loses_nothing(file_of_three):
    before = {record.pk: record.description for record in Record.objects.all()}
    out = io.StringIO()
    call_command("import_marc_authority", file_of_three, stdout=out, stderr=io.StringIO())
    assert set(out.getvalue().split()) == {row.record.identifier for row in GndProposal.objects.all()}
    after = {record.pk: record.description for record in Record.objects.all()}
    assert after.keys() == before.keys()
    for pk, description in before.items():
        assert all(one in after[pk][name] for name, statements in description.items() for one in statements)


def test_a_record_from_the_institutions_former_system_keeps_what_its_proposal_leaves_out(institution, tmp_path):
    def read(xml):
        (tmp_path / "file.xml").write_text(xml, encoding="utf-8")
        call_command("import_marc_authority", tmp_path / "file.xml", stdout=io.StringIO(), stderr=io.StringIO())
        return Record.objects.get()

    fields = {"100": "Kerbel, Karla", "548": "1750-1820", "667": "Aus der Kartei"}
    former = read(
        f'<record><controlfield tag="001">P7</controlfield><controlfield tag="003">{institution.isil}</controlfield>'
        + "".join(
            f'<datafield tag="{t}"><subfield code="a">{text}</subfield></datafield>' for t, text in fields.items()
        )
        + "</record>"
    )
    assert "maintenance_notes" in former.description
    assert read(export(former)[0]).description == former.description


def test_an_empty_installation_writes_an_empty_file_and_reads_ours_whole(file_of_three, letters, tmp_path):
    other = Installation(tmp_path / "other")
    assert fields_in(other.run("export_gnd_proposals")) == []
    identifiers = other.run("import_marc_authority", file_of_three).split()
    assert (len(identifiers), identifiers[1]) == (3, letters.writer.identifier)
    klara = other.run("export_eac", identifiers[1])
    for said in ("Clara Qvendel", "1801", "Malerin", "Wirtin", "Weimar", "Jena", GOETHE, "Adressbuch", "NL 1/1"):
        assert said in klara
    assert "Quendel &amp; Söhne" in klara


def test_a_record_that_nobody_prepared_has_its_own_facts_and_warnings(letters):
    xml, warnings = export(letters.writer, letters.writer)
    (fields,) = fields_in(xml)
    assert {field[:3] for field in fields if field >= "100"} == {"100", "670"}
    assert f"{letters.writer.identifier} (Quendel, Klara): Es fehlt das Land." in warnings
    assert not GndProposal.objects.exists()


def test_the_command_refuses_an_unknown_name_and_a_file_without_any(letters, tmp_path):
    for name, cause in (("N-0", "N-0"), (GOETHE, "keine Datei"), (letters.jena.identifier, "keine Datei")):
        with pytest.raises(CommandError, match=cause):
            call_command("export_gnd_proposals", name, "-o", tmp_path / "file.xml", stderr=io.StringIO())
    assert not (tmp_path / "file.xml").exists()


def test_a_name_is_in_the_file_once_and_not_if_another_institution_has_sent_it(letters, institution):
    ours = propose(letters.writer, institution)
    propose(letters.writer, Institution.objects.create(isil="DE-2", name="Anderes Archiv"))
    xml, warnings = export()
    assert (len(fields_in(xml)), "einen anderen GND-Vorschlag" in warnings) == (1, True)
    note_state(ours, "sent", by=SYSTEM)
    xml, warnings = export()
    assert (fields_in(xml), "Musterarchiv hat zu diesem Namen" in warnings) == ([], True)
    assert "schon einmal versandt" in export(letters.writer)[1]


def outputs(client, row):
    """The sheet, the download and the command's files."""
    sheet = client.get(reverse("cataloguing:gnd_proposal_sheet", args=[row.pk]))
    file = client.get(reverse("exports:export_gnd_proposals"), {"vorschlag": row.pk})
    assert (sheet.status_code, file.status_code) == (200, 200)
    return [sheet.text, file.getvalue().decode(), export()[0], export(row.record)[0]]


def test_nothing_internal_or_closed_is_offered_or_written(letters, institution, archivist_client):
    hidden = {"text": f"{SECRET}, Gerda", "internal": True}
    elements = {name: [hidden] for name in ("variant_names", "occupations", "places", "history", "sources")}
    record = make_record("Kerbel, Karla", dates="1750-1820", elements=elements | {"maintenance_notes": SECRET})
    as_writer, place = link(record, "Verfasser"), link(make_record(f"{SECRET}stadt", "place"))
    withdrawn = make_record(f"{SECRET}, Gustav", dates="1750-1820", is_publishable=False)
    unpublished = make_record(f"{SECRET}, Gisela", dates="1750-1820", is_incidental=True)
    for other in (withdrawn, unpublished):
        add_relation(record, "sibling", other, by=SYSTEM)
    telling = {"actors": [as_writer | {"as_found": SECRET}, link(unpublished, "Adressat")], "places": [place]}
    make_unit(make_unit(letters.collection, "Mappe", "file", audience="internal"), SECRET, dates="1777", **telling)
    closure = [{"until": "2999"}]
    letters.write(SECRET, [as_writer | {"as_found": SECRET}], dates="1777", places=[place], closure=closure)
    letters.write("Brief", [as_writer | {"as_found": SECRET, "internal": True}], dates="1777")
    letters.write(
        "Offener Brief",
        [as_writer, link(withdrawn, "Adressat"), link(unpublished, "Adressat", internal=True)],
        dates=[{"text": "1800"}, {"text": "1777", "internal": True}],
        places=[place | {"internal": True}],
        shelfmark=[{"text": SECRET, "internal": True}],
    )
    row = propose(record, institution)
    note_state(row, "prepared", by=SYSTEM, note=SECRET)
    for output in outputs(archivist_client, row):
        assert ("Offener Brief" in output, SECRET in output) == (True, False)
    assert "1777" not in str(row.chosen)
    assert "1 gesperrte Einheit bleibt unberücksichtigt" in archivist_client.get(row.get_absolute_url()).text


def test_what_is_withdrawn_after_it_was_chosen_leaves_every_sheet_and_file(letters, institution, archivist_client):
    record = make_record("Kerbel, Karla", dates="1750-1820", elements={"occupations": f"{SECRET}agentin"})
    place, partner = make_record(f"{SECRET}stadt", "place"), make_record(f"{SECRET}, Gustav", dates="1750-1820")
    letters.write("Brief", [link(record, "Verfasser"), link(partner, "Adressat")], places=[link(place)])
    unit = letters.write(f"{SECRET}brief", [link(record, "Verfasser", as_found=f"K. {SECRET}")], dates="1777")
    row = propose(record, institution)
    assert all(output.count(SECRET) >= 5 for output in outputs(archivist_client, row))
    flag_records([place.pk, partner.pk], {"is_publishable": False}, by=SYSTEM)
    edit_unit(unit, {}, by=SYSTEM, audience="internal")
    edit_record(record, {"occupations": [{"text": f"{SECRET}agentin", "internal": True}]}, by=SYSTEM)
    assert not any(SECRET in output for output in outputs(archivist_client, row))
    assert "nicht mehr öffentlich sind oder sich geändert haben: 6" in export()[1]

    flag_records([record.pk], {"is_publishable": False}, by=SYSTEM)
    xml, warnings = export()
    assert ("Kerbel" in xml + warnings, "zurückgezogen" in warnings) == (False, True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"dates": "1970-"}, "lebt möglicherweise"), ({"dates": "1750-1820", "is_incidental": True}, "nicht öffentlich")],
)
def test_a_living_or_unpublished_person_leaves_only_once_confirmed(
    letters, institution, archivist, archivist_client, options, cause
):
    record = make_record(f"{SECRET}, Gerda", **options)
    xml, warnings = export(record, letters.writer)
    assert (SECRET in xml, f"{record.identifier} wird ausgelassen" in warnings, cause in warnings) == (
        False,
        True,
        True,
    )
    row = propose(record, institution)
    assert SECRET not in export()[0]
    sheet = archivist_client.get(reverse("cataloguing:gnd_proposal_sheet", args=[row.pk]))
    file = archivist_client.get(reverse("exports:export_gnd_proposals"), {"vorschlag": row.pk})
    assert all(refusal.status_code >= 400 and cause in refusal.text for refusal in (sheet, file))
    confirm(row, by=archivist)
    assert all(SECRET in output for output in outputs(archivist_client, row))


def test_a_living_person_is_not_named_in_the_proposal_of_another(letters, institution, archivist_client):
    record, living = make_record("Alt, Albert", dates="1900-1990"), make_record(f"{SECRET}, Gerda")
    add_relation(record, "spouse", living, by=SYSTEM)
    actors = [link(record, "Verfasser"), link(living, "Adressat")]
    letters.write(f"Brief an Gerda {SECRET}", actors, dates="1985", shelfmark="NL 1/9")
    for output in outputs(archivist_client, row := propose(record, institution)):
        assert ("NL 1/9" in output, SECRET in output) == (True, False)
    assert "1 Korrespondenzpartner ohne GND-Nummer lebt" in archivist_client.get(row.get_absolute_url()).text


def test_what_a_trainee_prepares_is_in_no_public_output(letters, institution, client, make_user):
    propose(letters.writer, institution, by=make_user("trainee"), occupations=[SECRET], biography=SECRET)
    assert SECRET in str(dossier_of(letters.writer).facts)
    identifier, eac = reloaded(letters.writer).identifier, io.StringIO()
    call_command("export_eac", identifier, stdout=eac)
    page = client.get(reverse("portal:record", args=[identifier]))
    assert all("Quendel" in output and SECRET not in output for output in (eac.getvalue(), page.text))
