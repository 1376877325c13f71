from django.urls import reverse
from lxml import etree
from playwright.sync_api import expect

from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from exports.models.documents import ListCorrection, ListLayout
from tests.makers import link, make_record
from tests.old_lists import LIST, PREFACE, word_file

WITH_PLACES = [
    f"{line}\t{place}" if "\t" in line else line for line, place in zip(LIST, ["Jena", "Gera"] * 5, strict=True)
]


def upload(page, paragraphs):
    file = {"name": "Findbuch.docx", "mimeType": "application/octet-stream", "buffer": word_file(paragraphs)}
    page.get_by_label("Datei", exact=True).set_input_files(file)
    page.get_by_role("button", name="Liste einlesen").click()
    expect(page.get_by_role("application")).to_be_focused()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_from_a_word_file_to_a_kalliope_file(page, login, archivist, collection, assert_accessible, tool, tmp_path):
    creator = link(make_record("Muster, Erna"), "Bestandsbildner")
    edit_unit(collection, {"actors": [creator]}, by=SYSTEM)
    login(archivist).goto(reverse("exports:import_table", args=[collection.pk]))
    page.get_by_role("link", name="Altes Findbuch importieren").click()
    assert_accessible(page)
    upload(page, WITH_PLACES)

    press(page, "ArrowDown", "ArrowLeft")
    expect(page.locator(".is-chosen")).to_have_text("Gera")
    press(page, "o")
    expect(page.locator("#bench-message")).to_contain_text("6 Zeilen haben sich geändert.")
    expect(page.locator(".marked[data-name=Ort]")).to_have_count(6)
    assert_accessible(page)
    page.get_by_role("link", name="Layout speichern").click()
    page.get_by_role("dialog").get_by_label("Name").fill("Hausliste")
    press(page, "Enter")
    expect(page.locator(".toast")).to_contain_text("Hausliste")
    assert ListLayout.objects.get().layout

    page.get_by_role("button", name="Weiter zur Vorschau").click()
    expect(page.locator(".import-actions")).to_contain_text("bleiben intern")
    assert_accessible(page)
    page.get_by_label("sofort im öffentlichen Katalog").check()
    page.get_by_role("button", name="Vorschau aktualisieren").click()
    expect(page.locator(".import-actions")).to_contain_text("sofort öffentlich")
    page.get_by_role("button", name="Jetzt importieren").click()
    page.get_by_role("link", name="Lieferung vorbereiten").click()
    page.get_by_role("button", name="EAD für Kalliope").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Herunterladen").first.click()
    download.value.save_as(file := tmp_path / "kalliope.xml")

    checked = tool("check-ead", file, "--profile", "kalliope", "--strict")
    assert checked.returncode == 0, checked.stdout
    files = etree.parse(file).findall(".//{*}c[@level='class']/{*}c[@level='file']")
    said = [files[1].findtext(f".//{{*}}{name}") for name in ("unitid", "unittitle", "unitdate", "geogname")]
    assert (len(files), said) == (6, ["A 2", "Roman einer Reise", "1912", "Jena"])
    assert (PREFACE in file.read_text(), "Findbuch.docx" in file.read_text()) == (True, False)


def test_no_correction_is_lost_on_a_bad_line(page, login, archivist, collection, console_errors):
    login(archivist).goto(f"{reverse('exports:import_document')}?einheit={collection.pk}")
    pasted = page.locator("[name=text]")
    pasted.fill("1 Oden")
    page.reload()
    expect(pasted).to_have_value("1 Oden")
    pasted.clear()
    upload(page, [*LIST, *(f"A {number}\tAkte Nummer {number}\t1930" for number in range(7, 400))])
    current, left_out = page.locator(".bench-line[aria-current]"), page.locator("[data-is=left_out]")
    press(page, "End")
    expect(current).to_contain_text("Akte Nummer 399")

    page.route("**/korrektur/", lambda route: route.abort())
    press(page, "h", "0", "0", "ArrowUp", "0")
    expect(page.locator("#bench-state")).to_contain_text("Noch nicht gespeichert")
    page.wait_for_url("**?zeile=402")
    page.reload()
    page.unroute("**/korrektur/")
    expect(left_out).to_have_count(2)
    expect(page.locator("#bench-state")).to_have_text("Gespeichert")
    assert ListCorrection.objects.count() == 2
    console_errors.clear()

    press(page, "Control+z", "Control+z", "Control+z")
    expect(page.locator("#bench-message")).to_contain_text("keine Korrektur")
    expect(left_out).to_have_count(0)
    page.get_by_role("application").evaluate("pane => pane.scrollTo(0, 0)")
    expect(page.locator("#line-300")).to_be_attached()
