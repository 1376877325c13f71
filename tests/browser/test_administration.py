from django.core.management import call_command
from django.urls import reverse
from playwright.sync_api import expect

from core.accounts.rights import SYSTEM
from core.models import Institution, User
from core.operations.site import change_site
from tests import conftest

PASSWORD = "drei lange wörter"


def test_from_the_first_visit_to_a_downloaded_backup(page, gnd, assert_accessible):
    page.goto("/")
    page.get_by_label("ISIL").fill("DE-1a")
    page.get_by_label("Vorname").click()
    expect(page.locator("#holder")).to_contain_text("Staatsbibliothek")
    for label, text in {"Vorname": "Erna", "Benutzername": "erna", "Passwort": PASSWORD}.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Einrichten").click()
    page.get_by_label("Passwort wiederholen").fill(PASSWORD)
    assert_accessible(page)
    page.get_by_role("button", name="Einrichten").click()
    page.get_by_text("Mehr", exact=True).click()
    page.get_by_role("link", name="Verwaltung").click()
    assert "Staatsbibliothek" in Institution.objects.get().name

    page.get_by_role("link", name="Neues Konto").click()
    for label, text in {"Benutzername": "max", "Passwort": PASSWORD, "Passwort wiederholen": "anders"}.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_text("stimmen nicht überein")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Passwort wiederholen").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("„max“ wurde gespeichert.")
    assert_accessible(page)
    assert list(User.objects.get(username="max").roles.values()) == ["archivist"]

    for url in ("einrichtungen/", f"einrichtungen/{Institution.objects.get().pk}/", "katalog/", "sicherungen/"):
        page.goto(f"/verwaltung/{url}")
        assert_accessible(page)
    page.get_by_role("button", name="Jetzt sichern").click()
    expect(page.locator("#job-state")).to_have_text("Fertig")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Herunterladen").first.click()
    assert download.value.path().read_bytes().startswith(b"PK")


def test_a_backup_is_restored_into_an_empty_home(page, archivist, collection, tmp_path, assert_accessible):
    call_command("backup", tmp_path / "gestern.zip")
    call_command("flush", interactive=False)
    page.goto("/")
    page.get_by_role("link", name="Sicherung wiederherstellen").click()
    cut_off = {"name": "halb.zip", "mimeType": "", "buffer": (tmp_path / "gestern.zip").read_bytes()[:2000]}
    page.get_by_label("Sicherungsdatei").set_input_files(cut_off)
    page.get_by_role("button", name="Prüfen und wiederherstellen").click()
    expect(page.get_by_role("alert")).to_contain_text("„halb.zip“ ist keine Sicherung")
    assert_accessible(page)
    page.get_by_label("Sicherungsdatei").set_input_files(tmp_path / "gestern.zip")
    page.get_by_role("button", name="Prüfen und wiederherstellen").click()
    page.get_by_role("main").get_by_role("link", name="Anmelden").click()
    page.get_by_label("Benutzername").fill(archivist.username)
    page.get_by_label("Passwort").fill(conftest.PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Nachlass Erna Muster")).to_be_visible()


def test_a_dialog_keeps_its_text_through_an_outage_and_an_expired_login(
    page, login, make_user, console_errors, assert_accessible
):
    login(admin := make_user("administrator"))
    page.goto("/verwaltung/vokabulare/remarks/")
    page.get_by_role("link", name="Neuer Begriff").click()
    expect(page.get_by_label("Begriff", exact=True)).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Neuer Begriff")).to_be_focused()
    page.keyboard.press("Enter")
    page.get_by_label("Begriff", exact=True).fill("angeblich")

    page.context.set_offline(True)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Der Server hat nicht geantwortet")
    assert_accessible(page)
    page.context.set_offline(False)
    console_errors.clear()

    page.context.clear_cookies()
    page.keyboard.press("Enter")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="In einem neuen Tab anmelden").click()
    tab = opened.value
    tab.get_by_label("Benutzername").fill(admin.username)
    tab.get_by_label("Passwort").fill(conftest.PASSWORD)
    assert_accessible(tab)
    tab.get_by_role("button", name="Anmelden").click()
    tab.wait_for_url("/")
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_role("table")).to_contain_text("angeblich")


def test_the_lists_fit_a_telephone(page, login, make_user, settings, tmp_path, assert_accessible):
    settings.KONVOLUT_HOME = tmp_path
    admin = make_user("archivist", "erna.mustermann-wolkenstieg@example.org")
    User.objects.filter(pk=admin.pk).update(is_superuser=True)
    login(admin).set_viewport_size({"width": 375, "height": 700})
    page.goto(reverse("backups"))
    page.get_by_role("button", name="Jetzt sichern").click()
    expect(page.get_by_text("Die Sicherung wurde erstellt.")).to_be_visible()
    for address in (reverse("backups"), reverse("core:accounts"), reverse("core:vocabulary", args=["roles"])):
        page.goto(address)
        expect(page.get_by_role("table")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, address
    assert_accessible(page)


def test_a_logo_has_a_light_ground_in_the_dark_theme(page, collection):
    change_site(
        by=SYSTEM, logo=b'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><circle r="30"/></svg>'
    )
    page.emulate_media(color_scheme="dark")
    page.goto("/katalog/")
    expect(page.locator(".masthead-name img")).to_have_css("background-color", "rgb(255, 255, 255)")
