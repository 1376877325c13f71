from playwright.sync_api import expect

from cataloguing.operations.delete_units import delete_units
from core.accounts.rights import SYSTEM
from tests.makers import make_unit
from tests.scans import attach, original_of


def test_an_administrator_deletes_a_file_for_good(page, login, make_user, collection, assert_accessible):
    letter = make_unit(collection, "Brief")
    gone, kept = (attach(letter, name.encode(), name)[0].file for name in ("Irrtum.txt", "Entwurf.txt"))
    delete_units([letter], by=SYSTEM)
    login(make_user("administrator")).goto("/verwaltung/")
    page.get_by_role("link", name="Unbenutzte Dateien").click()
    page.get_by_label("Irrtum.txt").check()
    assert_accessible(page)
    page.get_by_role("button", name="Auswahl endgültig löschen").click()
    expect(page.locator("main h2")).to_contain_text("Eine Datei")
    assert_accessible(page)
    page.get_by_role("button", name="Endgültig löschen").click()
    expect(page.locator("main")).to_contain_text("Endgültig gelöschte Dateien: 1")
    assert (original_of(gone).exists(), original_of(kept).exists()) == (False, True)
