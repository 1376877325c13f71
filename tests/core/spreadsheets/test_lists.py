"""Each list is downloaded by the button on its page. All people here are fictional."""

import csv
import io
from urllib.parse import urljoin

import openpyxl
import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from lxml import html

from authority.duplicates.search import search_duplicates
from cataloguing.models.accessions import Accession
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import ChangeSet, Institution
from core.spreadsheets import lists
from exports.deliveries.archive import deliver
from exports.deliveries.counting import count_all
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.operations.note_handover import edit_handover
from tests.jobs import run_pending
from tests.makers import described, flag_records, link, make_record, make_unit

pytestmark = pytest.mark.database
FORMULA = '=HYPERLINK("https://example.org")'


def fetched(client, page, kind):
    (address,) = html.fromstring(client.get(page).text).xpath(f"//a[contains(@href, 'tabelle={kind}')]/@href")
    return client.get(urljoin(page, address)).getvalue()


def downloaded(client, page):
    """Each row by its headings."""
    sheet = openpyxl.load_workbook(io.BytesIO(fetched(client, page, "xlsx"))).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} <= {"s", "n"}
    header, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def column(client, page, heading):
    return [row[heading] for row in downloaded(client, page)]


@pytest.fixture
def staff(make_user):
    client = Client()
    client.force_login(make_user("administrator"))
    return client


@pytest.fixture
def ida(collection):
    ida, udo = make_record("Quell, Ida", dates="1880-1950"), make_record("Geheim, Udo", is_publishable=False)
    actors = [link(ida, "Verfasser"), link(udo, "Adressat")]
    contents = [{"text": "Dank"}, {"text": "Geheimnis", "internal": True}]
    make_unit(collection, "Brief A", shelfmark="007", dates="3.4.1921", actors=actors, contents=contents)
    make_unit(collection, "Brief B", dates="1935", actors=[link(ida, "Adressat")], closure=[{"until": "2090-12-31"}])
    make_unit(collection, "Brief geheim", audience="internal", actors=[link(ida, "Verfasser")])
    make_unit(collection, FORMULA)
    return ida


def test_staff_get_the_hits_in_their_order_with_what_is_internal_marked(staff, ida):
    rows = downloaded(staff, "/suche/?q=Brief&folge=newest&seite=2")
    assert [(row["Titel"], row["Sichtbarkeit"], row["Gesperrt"]) for row in rows] == [
        ("Brief B", "öffentlich", "ja"),
        ("Brief A", "öffentlich", None),
        ("Brief geheim", "intern", None),
    ]
    letter = rows[1]
    assert (letter["Signatur"], letter["Zeitangabe"], letter["Datum in ISO-Form"]) == ("007", "3.4.1921", "1921-04-03")
    assert (letter["Verfasser oder Absender"], letter["Adressat"]) == ("Quell, Ida (1880-1950)", "Geheim, Udo")
    assert "Dank; Geheimnis [intern]" in letter.values()


@pytest.mark.parametrize("page", ["suche/", "suche/?facette=personen", "namen/", "bestaende/"])
def test_the_catalogue_gives_nothing_internal_even_to_staff(staff, ida, page):
    for client in (Client(), staff):
        rows = downloaded(client, f"/katalog/{page}")
        assert rows
        assert "geheim" not in str(rows).lower()


def test_a_visitor_gets_the_units_of_a_search_and_of_their_list(client, ida):
    (row,) = downloaded(client, "/katalog/suche/?name=Quell&rolle=verfasser")
    assert (row["Titel"], row["Adressat"]) == ("Brief A", None)
    assert row["Webadresse"].endswith(f"/katalog/einheit/{row['Identifikator']}/")
    client.post("/katalog/merkliste/aendern/", {"merken": row["Identifikator"]})
    assert downloaded(client, "/katalog/merkliste/") == [row]
    assert column(client, "/katalog/namen/?q=quell", "Einheiten") == [2]


def test_a_list_that_is_cut_short_says_so(client, staff, ida, monkeypatch):
    monkeypatch.setattr(lists, "MOST_PUBLIC_ROWS", 2)
    *rows, last = column(client, "/katalog/suche/", "Signatur")
    assert len(rows) == 2
    assert "ihre ersten 2 Zeilen" in last
    assert len(downloaded(client, "/katalog/suche/?q=Brief")) == 2
    assert len(downloaded(staff, "/suche/")) == 5


def test_a_formula_stays_text(client, ida):
    assert column(client, "/katalog/suche/?q=hyperlink", "Titel") == [FORMULA]
    text = fetched(client, "/katalog/suche/?q=hyperlink", "csv").decode("utf-8-sig")
    assert [row["Titel"] for row in csv.DictReader(io.StringIO(text), delimiter=";")] == [f"'{FORMULA}"]


def test_the_table_view_gives_its_columns_filters_and_order(staff, collection, ida):
    options = "t_column=title&t_column=actors:Adressat&t_filter.title=brief&t_sort=-title"
    rows = downloaded(staff, f"/tabelle/{collection.pk}/?{options}")
    assert list(rows[0]) == ["Titel", "Adressat", "Identifikator"]
    assert [row["Titel"] for row in rows] == ["Brief geheim", "Brief B", "Brief A"]
    assert column(staff, f"/tabelle/suche/?von=1930&{options}", "Adressat") == ["Quell, Ida (1880-1950)"]


def test_records_and_their_units(staff, ida):
    assert column(staff, "/normdaten/?stand=unpublishable", "Name") == ["Geheim, Udo"]
    assert column(staff, "/normdaten/?q=quell", "Einheiten") == [3]
    assert column(staff, f"/normdaten/{ida.pk}/?rolle=verfasser", "Titel") == ["Brief geheim", "Brief A"]
    make_record("Quell, Ida", dates="1880-1950")
    search_duplicates(by=SYSTEM)
    assert column(staff, "/normdaten/dubletten/", "Normdatensatz") == ["Quell, Ida (1880-1950)"]


def test_texts_that_name_someone_withdrawn(staff, collection):
    record = make_record("Quellmann, Ida")
    make_unit(collection, "Mappe", contents="Über Ida Quellmann", actors=[link(record)])
    flag_records([record.pk], {"is_publishable": False}, by=SYSTEM)
    assert column(staff, "/normdaten/nennungen/", "Text") == ["Über Ida Quellmann"]


def test_accessions_and_contacts_take_their_right(staff, institution, make_user, client):
    for content, contact in (("Eine Kiste", "Erbin, Eva"), ("Ein Koffer", "Händler, Udo")):
        save_accession(Accession(institution=institution), {"content": content}, by=SYSTEM, new_contact=contact)
    (row,) = downloaded(staff, "/zugaenge/?q=kiste")
    assert {"Eine Kiste", "Erbin, Eva"} <= set(row.values())
    assert column(staff, "/zugaenge/kontakte/?q=handler", "Name") == ["Händler, Udo"]
    client.force_login(make_user("trainee"))
    assert client.get("/zugaenge/kontakte/?tabelle=xlsx").status_code == 403


def test_history_and_trash(staff, collection, archivist):
    unit = edit_unit(make_unit(collection, "Entwurf"), described("Übersetzung"), by=archivist)
    edit = ChangeSet.objects.first()
    for page in (f"/verlauf/aenderung/{edit.pk}/", reverse("core:object_history", args=["unit", unit.pk])):
        row = downloaded(staff, page)[0]
        assert (row["Geändert von"], row["Vorher"], row["Nachher"]) == ("archivist", "Entwurf", "Übersetzung")
    assert column(staff, f"/verlauf/bestand/{collection.pk}/", "Nummer")[0] == edit.pk
    for doomed in (unit, make_unit(collection, "Anderes")):
        delete_units([doomed], by=SYSTEM)
    assert column(staff, reverse("core:trash") + "?q=übersetzung", "Titel oder Name") == ["Übersetzung"]


def test_closures_collections_and_the_lists_of_the_administration(staff, ida):
    assert column(staff, "/sperrfristen/?ansicht=laufend", "Titel") == ["Brief B"]
    assert column(staff, "/bestaende/?q=muster", "Einheiten") == [4]
    assert column(staff, reverse("core:accounts"), "Name") == ["administrator"]
    assert column(staff, reverse("core:institutions"), "ISIL") == ["DE-MUS-000001"]
    assert "Adressat" in column(staff, reverse("core:vocabulary", args=["roles"]), "Begriff")


def test_deliveries_findings_and_jobs(staff, collection, ida, settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path
    staff.post(f"/lieferungen/bestand/{collection.pk}/full/")
    run_pending()
    assert column(staff, "/lieferungen/ablage/", "Einheiten") == [5]
    assert len(downloaded(staff, reverse("core:jobs"))) == 1
    page = html.fromstring(staff.get(f"/lieferungen/bestand/{collection.pk}/").text)
    findings = page.xpath("//a[contains(@href, '/befunde/')]/@href")[0]
    assert len(downloaded(staff, findings)) == len(html.fromstring(staff.get(findings).text).xpath("//tbody/tr"))


def test_the_lists_of_deliveries_say_what_was_sent_and_has_changed(staff, collection, ida, settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path
    today = timezone.localdate()
    edit_handover(deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM), {"sent_on": today}, by=SYSTEM)
    make_unit(collection, "Tagebuch")
    add_collection(collection.institution, described("Sammlung"), by=SYSTEM)
    count_all()
    assert len(downloaded(staff, "/lieferungen/")) == 2
    (row,) = downloaded(staff, "/lieferungen/?stand=geaendert")
    assert (row["Kalliope: Versandt am"], row["Kalliope: Angenommen am"]) == (str(today), None)
    assert "1 neu" in row["Kalliope: Seit der letzten Lieferung"]
    assert column(staff, "/lieferungen/ablage/", "Versandt am") == [str(today)]


def test_no_download_gives_another_institution_what_is_internal(ida, collection, make_user, client):
    delete_units([make_unit(collection, "Geheimer Entwurf")], by=SYSTEM)
    client.force_login(make_user("administrator", "other", Institution.objects.create(isil="DE-2", name="Anderes")))
    pages = ["/suche/", "/tabelle/suche/", "/bestaende/tabelle/", f"/normdaten/{ida.pk}/einheiten/", "/sperrfristen/"]
    for page in (*pages, reverse("core:trash"), reverse("core:history")):
        text = client.get(page, {"tabelle": "csv", "ansicht": "laufend"}).getvalue().decode()
        assert not [word for word in ("Brief", "Entwurf", "Nachlass") if word in text], page
