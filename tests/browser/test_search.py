from playwright.sync_api import expect

from tests.makers import link, make_record, make_unit


def test_a_misspelt_search_for_letters_is_mended_saved_and_downloaded(
    page, login, archivist, collection, assert_accessible
):
    writer, addressee = make_record("Quellmann, Ida"), make_record("Bach, Udo")
    make_unit(collection, "Gruß", dates="1921", actors=[link(writer, "Verfasser"), link(addressee, "Adressat")])
    login(archivist).goto("/suche/?modus=briefe")
    page.get_by_label("Briefe an").fill("bac")
    expect(page.locator("datalist option")).to_have_attribute("value", "Bach, Udo")
    page.get_by_label("Briefe von").fill("Quelmann")
    page.keyboard.press("Enter")
    expect(page.locator(".did-you-mean")).to_contain_text("Meinten Sie")
    assert_accessible(page)
    page.get_by_role("link", name="Quellmann", exact=True).click()
    expect(page.locator(".hit-title")).to_have_text(["Gruß"])

    page.get_by_role("link", name="Suche speichern").click()
    page.get_by_role("dialog").get_by_label("Name").fill("Idas Briefe")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.goto("/suche/?facette=personen")
    page.get_by_text("Gespeicherte Suchen").click()
    assert_accessible(page)
    page.get_by_role("link", name="Idas Briefe").click()
    expect(page.get_by_label("Briefe von")).to_have_value("Quellmann")

    page.get_by_text("Liste herunterladen").click()
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "Quellmann, Ida" in download.value.path().read_text(encoding="utf-8-sig")


def test_the_picker_offers_the_name_that_was_misspelt(page, login, archivist, collection):
    make_record("Quellmann, Ida")
    login(archivist).goto("/bestaende/neu/")
    field = page.locator(".picker [role=combobox]").first
    field.fill("Quelmann")
    page.get_by_role("group", name="Meinten Sie").get_by_role("option").click()
    expect(field).to_have_value("Quellmann, Ida")
