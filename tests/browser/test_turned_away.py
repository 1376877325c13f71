from playwright.sync_api import expect

from tests.conftest import PASSWORD


def test_a_form_without_a_draft_can_be_sent_again(page, archivist, monkeypatch, console_errors):
    page.goto("/anmelden/")
    page.get_by_label("Benutzername").fill(archivist.username)
    page.get_by_label("Passwort").fill(PASSWORD)
    with monkeypatch.context() as patch:
        patch.setattr("core.web.lanes.TURNED_AWAY", "ORIGIN")  # a header that comes with every POST
        page.keyboard.press("Enter")
        expect(page.get_by_text("nicht verloren")).to_be_visible()
        page.wait_for_load_state()
    assert PASSWORD not in page.content()
    page.get_by_role("button", name="Noch einmal senden").click()
    expect(page.get_by_role("navigation", name="Hauptnavigation")).to_be_visible()
    console_errors[:] = [error for error in console_errors if "503" not in error]
