"""Damage is noted beside a unit and reaches the list and the catalogue; the year's figures are read."""

from django.utils import timezone
from playwright.sync_api import expect

from tests.makers import make_unit


def test_damage_is_noted_beside_an_open_form_and_mended_in_the_list(
    login, archivist, collection, new_page, assert_accessible
):
    letter = make_unit(collection, "Notizbuch")
    page = login(archivist)
    page.goto(letter.get_absolute_url())
    title = page.locator("#element-title").get_by_role("textbox").first
    title.fill("Notizbuch, ungespeichert")
    page.get_by_label("Weitere Aktionen").last.click()
    page.get_by_role("button", name="Schaden vermerken").click()
    dialog = page.locator("#dialog")
    dialog.get_by_label("Schaden").fill("Schimmel am Rücken")
    dialog.get_by_label("Nicht vorlegen").check()
    assert_accessible(page)
    dialog.get_by_role("button", name="Speichern").click()
    expect(page.locator("#not-to-be-issued")).to_contain_text("Schimmel am Rücken")
    expect(page.locator("#conservation")).to_contain_text("Nicht vorlegen")
    expect(title).to_have_value("Notizbuch, ungespeichert")
    title.press("Control+s")
    expect(page.locator("h1")).to_contain_text("ungespeichert")

    visitor = new_page()
    visitor.goto(f"/katalog/einheit/{letter.identifier}/")
    expect(visitor.locator("main")).to_contain_text("zurzeit nicht bestellt werden")

    page.goto("/magazin/erhaltung/")
    assert_accessible(page)
    page.get_by_role("button", name="Bearbeiten").click()
    dialog.get_by_label("Erledigt am").fill(timezone.localdate().isoformat())
    dialog.get_by_role("button", name="Speichern").click()
    expect(page.locator("#conservation")).to_contain_text("Keine Erhaltungsarbeit ist offen")
    visitor.reload()
    expect(visitor.locator("main")).not_to_contain_text("bestellt")

    page.goto("/magazin/erhaltung/?stand=erledigt")
    page.get_by_role("button", name="Bearbeiten").click()
    dialog.get_by_role("button", name="Löschen").click()
    expect(page.locator("#conservation")).to_contain_text("Kein Erhaltungsvermerk passt")


def test_the_figures_of_this_year_and_of_the_one_before(login, archivist, collection, assert_accessible):
    make_unit(collection, "Brief")
    page, year = login(archivist), timezone.localdate().year
    page.goto("/jahreszahlen/")
    total = page.get_by_role("table", name="Hier verzeichnet, nach Stufe").get_by_role("row", name="Insgesamt")
    expect(total.locator(".number")).to_have_text(["0", "2"])
    assert_accessible(page)
    page.get_by_label("Jahr", exact=True).fill(str(year - 1))
    page.get_by_role("button", name="Anzeigen").click()
    expect(page.locator("h1")).to_have_text(f"Jahreszahlen {year - 1}")
    expect(total.locator(".number")).to_have_text(["0", "0"])
