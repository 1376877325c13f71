"""An archivist and a trainee tell each other about their work."""

from playwright.sync_api import expect

from cataloguing.models import Comment, Unit
from tests.browser.editor import SlowLine, drafts, expect_state, field, save
from tests.makers import make_record, make_unit


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def test_a_unit_goes_from_trainee_to_archivist_and_back(
    page, new_page, login, make_user, archivist, collection, assert_accessible
):
    letter = make_unit(collection, "Brief an Max", audience="internal")
    login(make_user("trainee")).goto(letter.get_absolute_url())
    row, dialog = page.locator(f"#tree-{letter.pk}"), page.get_by_role("dialog")

    field(page, "title").fill("Karte an Max")
    expect(button(page, "fertig")).to_be_disabled()
    button(page, "zu prüfen").click()
    expect(row).to_contain_text("zu prüfen")
    expect(button(page, "zu prüfen")).to_have_attribute("aria-pressed", "true")
    expect(button(page, "zu prüfen")).to_be_focused()
    page.keyboard.press("k")
    dialog.get_by_label("Kommentar", exact=True).fill("Ist das Datum richtig?")
    dialog.get_by_label("Für").select_option(label="archivist")
    assert_accessible(page)
    page.keyboard.press("Escape")
    expect(page.locator(".pane-side [data-drafts-of]")).to_contain_text("Ist das Datum richtig?")
    button(page, "Kommentar schreiben").click()
    expect(dialog.get_by_label("Kommentar", exact=True)).to_have_value("Ist das Datum richtig?")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".pane-side .thread")).to_contain_text("für archivist")
    expect(row.get_by_role("img", name="Hat offene Kommentare")).to_be_visible()
    expect(field(page, "title")).to_have_value("Karte an Max")
    expect_state(page, "unsaved")
    assert Unit.objects.get(pk=letter.pk).title == "Brief an Max"
    save(page)
    assert drafts(page) == []
    assert_accessible(page)

    other = login(archivist, new_page())
    other.goto("/")
    assert_accessible(other)
    button(other, "Antworten").click()
    other.get_by_label("Ihre Antwort").fill("Ja, laut Poststempel.")
    button(other.get_by_role("dialog"), "Speichern").click()
    expect(other.locator("#comments-waiting")).to_contain_text("Ja, laut Poststempel.")
    other.get_by_role("link", name="1 Einheit ist als „zu prüfen“ markiert.").click()
    other.wait_for_url("**/tabelle/suche/*")
    other.get_by_label("Diese Zeile markieren").check()
    button(other, "Bearbeitungsstand …").click()
    other.get_by_role("radio", name="fertig").check()
    button(other.get_by_role("dialog"), "Speichern").click()
    expect(other.locator("#grid .work-marks")).to_have_text("fertig")
    assert_accessible(other)

    page.goto("/")
    expect(page.locator("#comments-waiting")).to_contain_text("Ja, laut Poststempel.")
    button(page, "Abhaken").click()
    expect(page.locator("#comments-waiting")).to_be_hidden()
    page.goto(letter.get_absolute_url())
    expect(row).to_contain_text("fertig")
    field(page, "title").fill("Postkarte an Max")
    save(page)
    expect(row).to_contain_text("zu prüfen")
    page.locator(f"#tree-{collection.pk}").press("Home")
    page.keyboard.press("s")
    dialog.get_by_role("radio", name="Entwurf").check()
    dialog.get_by_label("Mit allen Einheiten darunter").check()
    button(dialog, "Speichern").click()
    expect(page.locator("#tree .stage")).to_have_text(["Entwurf", "Entwurf"])


def test_a_comment_survives_a_bad_line_and_is_saved_once(page, login, archivist, console_errors, assert_accessible):
    record = make_record("Muster, Erna")
    login(archivist).goto(record.get_absolute_url())
    dialog, line = page.get_by_role("dialog"), SlowLine(page)
    text = dialog.get_by_label("Kommentar", exact=True)
    button(page, "Kommentar schreiben").click()
    text.fill("Schon da")
    page.keyboard.press("Control+Enter")
    line.next().reach_server().lose()
    expect(page.locator(".toast.danger")).to_be_visible()
    page.keyboard.press("Control+Enter")
    line.next().deliver()
    expect(page.locator(".teamwork .thread")).to_have_count(1)

    button(page, "Kommentar schreiben").click()
    text.fill("Lebensdaten")
    page.keyboard.press("Control+Enter")
    slow = line.next()
    page.keyboard.type(" fehlen")
    line.mend()
    slow.deliver()
    expect(page.locator(".teamwork .thread")).to_have_count(2)
    expect(text).to_have_value("Lebensdaten fehlen")

    page.reload()
    page.locator("[data-drafts-of] a").click()
    expect(page.get_by_label("Kommentar", exact=True)).to_have_value("Lebensdaten fehlen")
    button(page, "Speichern").click()
    page.wait_for_url(f"**{record.get_absolute_url()}")
    expect(page.locator(".teamwork")).to_contain_text("Lebensdaten fehlen")
    button(page, "Kommentar schreiben").click()
    text.fill("Doch nicht")
    button(dialog, "Abbrechen").click()
    expect(dialog).to_be_hidden()
    assert drafts(page) == []
    assert list(Comment.objects.order_by("pk").values_list("text", flat=True)) == ["Schon da", "Lebensdaten fehlen"]
    page.goto("/kommentare/")
    assert_accessible(page)
    console_errors[:] = [error for error in console_errors if "ERR_FAILED" not in error]
