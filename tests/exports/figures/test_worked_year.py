"""Two small years of work, whose figures were counted from the story and not by the program."""

import csv
import datetime
import io
from contextlib import contextmanager
from zoneinfo import ZoneInfo

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone, translation
from lxml import html

from cataloguing.accessions.reading import year_received
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.models.stacks import Box
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_files import delete_files
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import delete_accession, save_accession
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.tracked.boxes import BOXES
from core.accounts.rights import SYSTEM, Right
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from exports.figures.report import report_of
from exports.figures.years import Year, this_year
from exports.models.deliveries import Delivery, Handover
from tests.importing import import_ead
from tests.makers import described, link, make_record, make_unit
from tests.scans import attach, pdf, scan

pytestmark = pytest.mark.database

FINDING_AID = """<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>alt</eadid></eadheader>
<archdesc level="collection"><did><unitid>NL 2</unitid><unittitle>Altbestand</unittitle></did><dsc>
<c level="file"><did><unittitle>Mappe</unittitle></did>
<controlaccess><persname source="GND" authfilenumber="118540238">Goethe, Johann Wolfgang von</persname></controlaccess>
<c level="item"><did><unittitle>Blatt</unittitle></did></c></c></dsc></archdesc></ead>"""


@pytest.fixture(autouse=True)
def _home(settings, tmp_path):
    settings.KONVOLUT_HOME, settings.TIME_ZONE = tmp_path, "Europe/Berlin"


def in_berlin(moment):
    return datetime.datetime.fromisoformat(moment).replace(tzinfo=ZoneInfo("Europe/Berlin"))


@contextmanager
def on(moment):
    """What is done inside goes into the history with this time."""
    earlier = list(ChangeSet.objects.values_list("pk", flat=True))
    yield
    ChangeSet.objects.exclude(pk__in=earlier).update(at=in_berlin(moment))


def last_change():
    return ChangeSet.objects.first()


def figures(year, *institutions, by=SYSTEM):
    with translation.override("en"):
        rows = report_of(Year(year), institutions, by=by).rows()
        return {
            (row.table, row.figure): " ".join(str(v) for v in ((row.today,) if row.counted == "today" else row[4:6]))
            for row in rows
        }


def table(found, title):
    return {figure: values for (name, figure), values in found.items() if name == title}


def add_box(collection, number, width, since):
    box = Box(institution=collection.institution, collection=collection.pk, kind="Kasten", number=number, width=width)
    box.since = since and datetime.date.fromisoformat(since)
    with changing(SYSTEM, "Added", Right.DESCRIBE) as log:
        BOXES.save(log, box)
    return box


def add_delivery(institution, target, made, **days):
    delivery = Delivery.objects.create(target=target, institution=institution, size=1, unit_count=1)
    Delivery.objects.filter(pk=delivery.pk).update(made_at=in_berlin(made))
    Handover.objects.create(delivery=delivery, **days)


@pytest.fixture
def worked(institution, archivist, tmp_path):
    kubin, mia = make_record("Kubin, Alfred", gnd_id="118567365"), make_record("Muster, Mia")
    firm, bern = make_record("Verlag Muster", "body"), make_record("Bern", "place", gnd_id="4005762-8")
    with on("2023-03-01"):
        papers = add_collection(institution, described("Nachlass Muster", shelfmark="NL 1"), by=archivist)
        folder = make_unit(papers, "Mappe", "file", by=archivist, actors=[link(mia, "Verfasser")])
        dropped_later = make_unit(folder, "Wird 2024 gelöscht")
        restored = make_unit(folder, "Kommt wieder")
        attach(dropped_later, scan((1, 2, 3)))
        add_box(papers, "1", 120, "2023-03-01")
        given_up = add_box(papers, "2", 100, "2023-03-01")
    with on("2023-12-31 23:59"):
        make_unit(folder, "Silvester")
        delete_units([restored], by=SYSTEM)
    with on("2024-01-01 00:30"):  # still 2023 in UTC
        letter = make_unit(folder, "Neujahr", actors=[link(kubin, "Verfasser"), link(mia, "Adressat")])
    with on("2024-05-01"):
        restore(trash_for(SYSTEM).get(), by=SYSTEM)
        delete_units([dropped_later], by=SYSTEM)
        delete_units([make_unit(folder, "Gleich gelöscht")], by=SYSTEM)
        actors = [link(kubin, "Verfasser"), link(firm, "Adressat")]
        card = make_unit(papers, "Karte", actors=actors, places=[link(bern)])
        make_unit(papers, "Interne Gruppe", "class", audience="internal")
        make_unit(papers, "Wiederholt")
        undo(repeated := last_change(), by=SYSTEM)
        make_unit(papers, "Irrtum")
        mistake = last_change()
        attach(letter, content := scan())
        attach(card, content)
        pages = attach(card, pdf(3), "Heft.pdf")
        (tmp_path / "alt.xml").write_text(FINDING_AID, encoding="utf-8")
        call_command("import_ead", tmp_path / "alt.xml", "--isil", institution.isil, stdout=io.StringIO())
        (tmp_path / "liste.csv").write_text("Titel;Stufe\nAus der Liste;Einzeldokument\n", encoding="utf-8")
        call_command("import_table", tmp_path / "liste.csv", "--into", "NL 1", stdout=io.StringIO())
        edit_unit(Unit.objects.get(title="Blatt"), described("Blatt, neu verzeichnet"), by=archivist)
        add_box(papers, "3", 255, "2024-05-01")
        add_box(papers, "4", None, "2024-05-01")
        add_box(papers, "5", 80, None)
        with changing(SYSTEM, "Deleted", Right.DESCRIBE) as log:
            BOXES.remove(log, [given_up.pk])
        other = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
        attach(make_unit(add_collection(other, described("Fremder Nachlass"), by=SYSTEM), "Fremd"), scan((9, 9, 9)))
    with on("2025-01-02"):
        undo(mistake, by=SYSTEM)
        redo(repeated, by=SYSTEM)
        delete_files(papers, [page.pk for page in pages], by=SYSTEM)
        make_unit(papers, "Zu spät")
        add_box(papers, "6", 500, "2025-01-02")
    for date, mode in (
        *(("12.3.2023", "gift"), ("Mai 2024", "gift"), ("2024", "purchase"), ("31.12.2024", "")),
        *(("um 2024", "gift"), ("2023-2024", "gift"), ("", "gift")),
    ):
        save_accession(Accession(institution=institution), {"content": "Kiste", "date": date, "mode": mode}, by=SYSTEM)
    wrong = save_accession(Accession(institution=institution), {"content": "Falsch", "date": "2024"}, by=SYSTEM)
    delete_accession(wrong, by=SYSTEM)
    add_delivery(institution, "kalliope", "2023-12-20", sent_on="2023-12-21", accepted_on="2024-01-10")
    add_delivery(institution, "kalliope", "2024-01-01 00:10")
    add_delivery(institution, "ddb", "2024-06-01", sent_on="2024-06-02")
    for holder, target in ((institution, "full"), (institution, "pdf"), (other, "kalliope"), (None, "beacon")):
        add_delivery(holder, target, "2024-06-01")
    return papers, other


def test_the_figures_are_those_of_the_story(worked, institution):
    found = figures(2024, institution)
    assert table(found, "Described here, by level") == {
        "In all": "5 4",
        "Collection": "1 0",
        "Heading": "0 1",
        "File": "1 0",
        "Item": "3 3",
    }
    assert table(found, "Imported, by level") == {"In all": "0 4", "Collection": "0 1", "File": "0 1", "Item": "0 2"}
    assert table(found, "Described here, by collection") == {"In all": "5 4", "NL 1 · Nachlass Muster": "5 4"}
    assert table(found, "Imported, by collection") == {
        "In all": "0 4",
        "NL 1 · Nachlass Muster": "0 1",
        "NL 2 · Altbestand": "0 3",
    }
    assert table(found, "All units") == {"Units": "5 12"}

    assert [*table(found, "In the units described here").values()] == ["1 3", "0 1", "0.0 33.3"]
    assert [*table(found, "In the imported units").values()] == ["0 1", "0 1", "None 100.0"]
    assert [*table(found, "In all units").values()] == ["4", "2", "50.0"]

    assert (found["Files added", "Files"], found["Files added", "Pages"]) == ("1 2", "1 5")
    assert (found["All files", "Files"], found["All files", "Pages"]) == ("1 2", "1 5")

    assert [*table(found, "Boxes taken into use").values()] == ["0.22 0.26", "2 2", "0 1"]
    assert [*table(found, "All boxes").values()] == ["0.30 0.46", "3 4", "0 1"]
    assert [*table(found, "Boxes without a size")] == ["NL 1 · Nachlass Muster: Kasten 4"]

    modes = {"In all": "1 3", "Gift": "1 1", "Purchase": "0 1", "Not stated": "0 1"}
    assert table(found, "By mode of acquisition") == modes
    unplaced = [name.partition(" (")[2] for name in table(found, "Accessions that count in no year")]
    assert unplaced == ["um 2024)", "2023-2024)", "no date)"]

    assert table(found, "Deliveries made") == {"In all": "1 2", "Kalliope": "1 1", "DDB and Archivportal-D": "0 1"}
    assert (found["Noted as sent", "In all"], found["Noted as accepted", "In all"]) == ("1 1", "0 1")

    together = figures(2024, institution, worked[1])
    assert (together["All units", "Units"], together["Deliveries made", "In all"]) == ("5 14", "1 4")
    assert figures(2022, institution)["All boxes", "Shelf metres"] == "None None"
    assert figures(2025, institution)["All files", "Pages"] == "5 2"


def test_a_later_deletion_leaves_a_past_year_as_it_was(worked, institution):
    before = figures(2024, institution)
    delete_units([worked[0]], by=SYSTEM)
    after = figures(2024, institution)
    for title in ("Described here, by level", "Imported, by level", "All units", "Files added", "All files"):
        assert table(after, title) == table(before, title)
    assert after["Described here, by collection", "Nachlass Muster (deleted)"] == "5 4"
    assert figures(this_year().number, institution)["All units", "Units"].endswith(" 3")


def test_a_unit_counts_for_the_collection_that_it_was_moved_to(collection, institution):
    second = add_collection(institution, described("Zweiter"), by=SYSTEM)
    move_units([make_unit(collection, "Brief")], second, by=SYSTEM)
    assert figures(this_year().number, institution)["Described here, by collection", "Zweiter"] == "0 2"


def test_what_an_authority_editor_imports_is_imported_too(institution, make_user, tmp_path):
    (tmp_path / "alt.xml").write_text(FINDING_AID, encoding="utf-8")
    import_ead([tmp_path / "alt.xml"], {"isil": institution.isil}, by=make_user("authority_editor"))
    found = figures(this_year().number, institution)
    assert (found["Imported, by level", "In all"], found["Described here, by level", "In all"]) == ("0 3", "0 0")


@pytest.mark.parametrize(
    ("date", "year"),
    [
        *(("3.4.2021", 2021), ("Frühjahr 2021", 2021), ("März bis Mai 2021", 2021), ("ca. Mai 2021", 2021)),
        *(("um 2021", None), ("vor 2021", None), ("1990er Jahre", None), ("30.2.2021", None), ("neulich", None)),
    ],
)
def test_an_accession_needs_a_year_beyond_doubt(date, year):
    assert year_received(date) == year


def test_the_queries_do_not_grow_with_the_units(worked, institution):
    def queries_after_adding(count):
        with on("2024-07-01"):
            tops = [add_collection(institution, described(f"Bestand {number}"), by=SYSTEM) for number in range(count)]
            units = [make_unit(top, "Brief") for top in tops * 3]
        delete_units(units[:count], by=SYSTEM)
        with CaptureQueriesContext(connection) as queries:
            return figures(2024, institution)["Described here, by level", "In all"], len(queries)

    _total, few = queries_after_adding(1)
    assert queries_after_adding(5) == ("5 28", few)


def exported(*arguments):
    call_command("export_statistics", *arguments, stdout=(out := io.StringIO()))
    return list(csv.reader(io.StringIO(out.getvalue())))


def test_the_command_and_the_page_agree_and_name_nobody(worked, institution, archivist, archivist_client, tmp_path):
    rows = exported("--year", "2024", "--isil", institution.isil)
    assert rows[0][4:] == ["2023", "2024", "Heute"]
    assert ["Einheiten", "Hier verzeichnet, nach Stufe", "Insgesamt", "im Jahr", "5", "4", ""] in rows
    download = archivist_client.get("/jahreszahlen/?jahr=2024&tabelle=csv").getvalue().decode("utf-8-sig")
    with_commas = [[*row[:4], *(cell.replace(".", ",") for cell in row[4:])] for row in rows]
    assert list(csv.reader(io.StringIO(download), delimiter=";")) == with_commas
    page = html.fromstring(archivist_client.get("/jahreszahlen/?jahr=2024").text).find(".//main")
    (metres,) = page.xpath("//table[caption='Alle Kästen']/tbody/tr[1]")
    assert metres.text_content().split() == ["Laufende", "Meter", "0,30", "0,46"]
    assert [bar.get("width") for bar in metres.iter("rect")] == ["652", "1000"]
    assert archivist.username not in page.text_content() + str(rows)
    exported("-o", tmp_path / "zahlen.xlsx")
    assert (tmp_path / "zahlen.xlsx").read_bytes().startswith(b"PK")


def test_the_command_works_without_data_and_refuses_what_it_cannot_count(db):
    assert exported()[0][5] == str(timezone.localdate().year)
    for arguments in (("--year", "24"), ("--year", str(this_year().number + 1)), ("--isil", "DE-0")):
        with pytest.raises(CommandError, match=arguments[1]):
            exported(*arguments)


def test_each_sees_the_own_institution_and_what_the_role_may_see(worked, client, make_user):
    client.force_login(make_user("reader"))
    page = html.fromstring(client.get("/jahreszahlen/?jahr=2024").text)
    assert page.xpath("//main//section/@id") == ["regalmeter", "einheiten", "namen", "dateien"]
    assert "Fremder Nachlass" not in page.text_content()
    for query in ("einrichtung=DE-2", "einrichtung=DE-2&tabelle=csv", "jahr=zwanzig", "jahr=9999"):
        assert client.get(f"/jahreszahlen/?{query}").status_code == 422
    client.force_login(make_user("archivist", "otto", worked[1]))
    text = client.get("/jahreszahlen/?jahr=2024").text
    assert "Fremder Nachlass" in text
    assert "Nachlass Muster" not in text
