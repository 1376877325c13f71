from django.urls import reverse
from playwright.sync_api import expect

from exports.models.imports import SavedMapping
from tests.exports.spreadsheets import outline, unit, xlsx
from tests.makers import make_record

ROWS = [
    ["Nachlass Erna Muster"],
    ["Nr.", "Titel", "Datum", "Von wem", "Preis"],
    ["1", "Briefe"],
    ["1.1", "Brief <b>", "03/04/1921", "Muster, Erna", "12 Mark"],
]


def test_correct_the_mapping_import_and_export(page, login, archivist, collection, assert_accessible, tmp_path):
    make_record("Muster, Max", dates="1870-1940")
    (path := tmp_path / "liste.xlsx").write_bytes(xlsx(ROWS))
    login(archivist).goto(start := reverse("exports:import_table", args=[collection.pk]))
    assert_accessible(page)
    page.locator("input[type=file]").set_input_files(path)
    page.get_by_role("button", name="Vorschau anzeigen").click()
    expect(page.get_by_role("region", name="Probleme")).to_contain_text("C (Datum)")
    expect(page.get_by_role("button", name="Jetzt importieren")).to_have_count(0)
    assert_accessible(page)
    page.get_by_label("Von wem").select_option("actors:Verfasser")
    page.get_by_label("Preis").select_option("#drop")
    page.get_by_label("03/04/1921").select_option("mdy")
    page.get_by_label("Zuordnung speichern").fill("Hausliste")
    page.get_by_role("button", name="Vorschau aktualisieren").click()
    expect(page.get_by_role("cell", name="04.03.1921")).to_be_visible()
    expect(page.locator(".toast")).to_contain_text("Hausliste")  # though the page was loaded anew when the job ended
    assert outline(collection) == []
    page.get_by_label("Sichtbarkeit neuer").select_option("internal")
    page.get_by_role("link", name="Neue Namen").click()
    page.get_by_role("button", name="Ändern …").click()
    page.get_by_role("dialog").get_by_label("Name", exact=True).fill("Muster, Erna\nMuster, Max")
    assert_accessible(page)
    page.get_by_role("button", name="Übernehmen").click()
    expect(page.get_by_text("Wird zu: Muster, Erna · Person; Muster, Max · Person")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Vorschau aktualisieren").click()
    expect(page.locator("#plan").get_by_role("row").filter(has_text="Muster, Max")).to_contain_text("intern")
    page.get_by_role("link", name="Neue Namen").click()
    page.get_by_role("button", name="Mit „Muster, Max (1870-1940)“ verknüpfen").click()
    expect(page.get_by_text("Wird mit „Muster, Max (1870-1940)“ verknüpft.")).to_be_visible()
    page.get_by_role("button", name="Vorschau aktualisieren").click()
    expect(page.get_by_role("cell", name="Muster, Max (1870-1940) Verfasser")).to_be_visible()
    page.get_by_role("button", name="Jetzt importieren").click()
    expect(page.get_by_text("Neue Normdatensätze: 1")).to_be_visible()
    assert outline(collection) == ["Briefe", "-Brief <b>"]
    assert unit("Brief <b>").description.keys() == {"title", "notation", "dates", "actors"}
    assert SavedMapping.objects.get(name="Hausliste").targets["preis"] == "#drop"
    page.goto(start)
    page.get_by_role("button", name="Excel").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Herunterladen").click()
    assert download.value.suggested_filename == "NL 1.xlsx"
