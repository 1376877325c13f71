from playwright.sync_api import expect

from core.models import Institution
from tests.browser.editor import field, save
from tests.exports.finding_aids import c, finding_aid


def upload(page, content):
    page.goto("/import/")
    page.get_by_label("Datei", exact=True).set_input_files(
        {"name": "muster.xml", "mimeType": "text/xml", "buffer": content.encode()}
    )
    page.get_by_role("button", name="Datei einlesen").click()
    expect(page.locator("#job-state")).to_be_visible(timeout=30_000)


def confirm(page, button="Jetzt importieren"):
    page.get_by_role("button", name=button).click()
    expect(page.get_by_text("Der Import ist gespeichert.")).to_be_visible(timeout=30_000)


def test_import_then_update_after_a_preview(page, login, archivist, assert_accessible):
    login(archivist)
    upload(page, finding_aid(c("a", "Briefe", did="<unitdate>1960-1931</unitdate>"), c("b", "Fotos"))[:-30])
    expect(page.get_by_role("region", name="Probleme")).to_contain_text("Zeile 5")

    upload(page, finding_aid(c("a", "Briefe", did="<unitdate>1960-1931</unitdate>"), c("b", "Fotos")))
    expect(page.get_by_role("region", name="Probleme")).to_contain_text("Zeile 4, „Briefe“: 1960-1931")
    confirm(page)

    upload(page, finding_aid(c("a", "Briefe an Erna"), c("n", "Tagebücher")))
    expect(page.get_by_role("row").filter(has_text="Fotos")).to_contain_text("in den Papierkorb")
    assert_accessible(page)
    confirm(page, "Diese Änderungen speichern")
    page.get_by_role("link", name="Bestand öffnen").click()
    expect(page.get_by_text("Tagebücher").first).to_be_visible()
    page.goto("/import/")
    assert_accessible(page)
    table = {"name": "liste.csv", "mimeType": "text/csv", "buffer": b"Titel\nBrief"}
    page.get_by_label("Datei", exact=True).set_input_files(table)
    page.get_by_role("button", name="Datei einlesen").click()
    expect(page.locator("h1")).to_have_text("Wohin gehört „liste.csv“?")
    assert_accessible(page)


def test_a_file_from_kalliope_is_edited_and_goes_back(page, login, make_user, shared, tool, tmp_path):
    login(make_user("archivist", at=Institution.objects.create(isil="DE-2322", name="Partnerarchiv")))
    upload(page, (shared / "samples/ead/kalliope/ead_DE-2322_70459.xml").read_text())
    confirm(page)
    page.get_by_role("link", name="Bestand öffnen").click()
    field(page, "title").fill("Berichtigter Titel")
    save(page)
    page.get_by_role("link", name="Liefern", exact=True).click()
    page.get_by_role("button", name="EAD für Kalliope").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Herunterladen").first.click()
    download.value.save_as(file := tmp_path / "kalliope.xml")
    checked = tool("check-ead", file, "--strict")
    assert checked.returncode == 0, checked.stdout
    assert ">Berichtigter Titel</unittitle>" in file.read_text() and "<p>Handschrift</p>" in file.read_text()
