import zipfile

from playwright.sync_api import expect

from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from exports.deliveries.archive import deliver
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from tests.browser.editor import field
from tests.makers import described, make_unit


def test_the_start_page_leads_back_to_the_last_unit_and_to_a_draft(
    page, login, archivist, collection, assert_accessible
):
    make_unit(collection, "Nur gelesen")
    edited = make_unit(collection, "Bearbeitet", by=archivist)
    login(archivist).goto("/")
    expect(page.locator("#place")).to_contain_text("Bearbeitet")
    expect(page.get_by_text("Im Moment steht nichts an.")).to_be_visible()
    page.get_by_role("link", name="Weiterarbeiten").click()
    expect(page).to_have_url(edited.get_absolute_url())
    assert page.locator(".desk-bar").evaluate("bar => bar.getBoundingClientRect().bottom") <= 70

    page.get_by_role("treeitem", name="Nur gelesen").click()
    expect(page.locator("h1")).to_have_text("Nur gelesen")
    field(page, "title").press_sequentially("Halb ")
    page.wait_for_function("() => Object.keys(localStorage).some((key) => key.startsWith('konvolut-draft'))")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("link", name="Start", exact=True).click()
    expect(page.locator("#place")).to_contain_text("Nur gelesen")
    expect(page.locator("[data-drafts-of]")).to_contain_text("Halb")
    expect(page.get_by_text("Im Moment steht nichts an.")).to_be_hidden()
    assert_accessible(page)


def test_changes_go_out_as_one_zip_and_are_noted_as_sent_and_accepted(
    page, login, archivist, collection, assert_accessible
):
    first = deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    make_unit(collection, "Nachtrag")
    add_collection(collection.institution, described("Zweiter Bestand"), by=SYSTEM)
    login(archivist).goto("/")
    page.get_by_role("link", name="1 Bestand hat sich seit seiner Lieferung geändert").click()
    expect(page.get_by_role("link", name="1 neu")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Alle Änderungen als ein ZIP liefern").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Herunterladen").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        assert b"Nachtrag" in archive.read(first.file_name)
    page.get_by_role("button", name="Als versandt vermerken").click()
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_text("Bei 1 Lieferung vermerkt.")).to_be_visible()

    page.get_by_role("link", name="Zurück zu den Lieferungen").click()
    page.get_by_label("Alle auf dieser Seite ankreuzen").check()
    page.get_by_role("button", name="Angenommen am").click()
    page.get_by_role("button", name="Speichern").click()
    page.get_by_role("link", name="angenommen am").click()
    page.get_by_label("Angenommen am").fill("")
    assert_accessible(page)
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_role("link", name="Annahme offen")).to_be_visible()
    page.get_by_role("button", name="Rückgängig").click()
    expect(page.get_by_role("link", name="angenommen am")).to_be_visible()
