from playwright.sync_api import expect

from tests.exports.ead.made import c, finding_aid


def upload(page, content):
    page.goto("/import/")
    page.get_by_label("EAD-Dateien").set_input_files(
        {"name": "muster.xml", "mimeType": "text/xml", "buffer": content.encode()}
    )
    page.get_by_role("button", name="Dateien importieren").click()
    expect(page.locator("#job-state")).to_be_visible(timeout=30_000)


def test_import_then_update_after_a_preview(page, login, archivist, assert_accessible):
    login(archivist)
    upload(page, finding_aid(c("a", "Briefe", did="<unitdate>1960-1931</unitdate>"), c("b", "Fotos"))[:-30])
    expect(page.get_by_role("alert").filter(has_text="muster.xml")).to_contain_text("Zeile 5")

    upload(page, finding_aid(c("a", "Briefe", did="<unitdate>1960-1931</unitdate>"), c("b", "Fotos")))
    expect(page.get_by_text("Zeile 4: 1960-1931")).to_be_visible()

    upload(page, finding_aid(c("a", "Briefe an Erna"), c("n", "Tagebücher")))
    expect(page.get_by_role("listitem").filter(has_text="Fotos")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Wie gezeigt aktualisieren").click()
    expect(page.get_by_text("Aktualisiert", exact=True)).to_be_visible(timeout=30_000)
    page.get_by_role("link", name="Bestand öffnen").click()
    expect(page.get_by_text("Tagebücher").first).to_be_visible()
    page.goto("/import/")
    assert_accessible(page)
