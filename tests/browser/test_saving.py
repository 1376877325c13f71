"""Saving on a slow or broken line, case by case, and drafts."""

import re

import pytest
from playwright.sync_api import expect

from authority.operations.delete_records import delete_records
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.operations.delete_units import delete_units
from core.accounts.rights import SYSTEM
from portal.models import ApiToken
from tests.browser.editor import SlowLine, drafts, expect_state, field, paste, save
from tests.makers import make_record, make_unit, titles_in


@pytest.fixture
def file(transactional_db, collection):
    return make_unit(collection, "Briefe", "file", shelfmark="NL 1/1")


def is_save(request):
    return request.method == "POST" and request.headers.get("hx-target") == "workspace"


def test_a_late_reply_leaves_alone_what_was_typed_pasted_and_opened(page, login, archivist, collection, file):
    other = make_unit(collection, "Fotos", "file")
    login(archivist).goto(file.get_absolute_url())
    line = SlowLine(page, is_save)
    field(page, "title").fill("Erster Satz.")
    page.keyboard.press("Control+s")
    held = line.next().reach_server()
    expect_state(page, "saving")
    page.keyboard.type(" Zweiter")
    paste(page, " Satz.")
    field(page, "dates").fill("Insel")
    page.keyboard.press("Enter")
    field(page, "extent").press_sequentially("Lond")
    held.deliver()
    expect_state(page, "unsaved")
    page.keyboard.type("on")
    for element, text in {"title": "Erster Satz. Zweiter Satz.", "dates": "Insel", "extent": "London"}.items():
        expect(field(page, element)).to_have_value(text)
    assert (len(drafts(page)), titles_in(collection)[0]) == (1, "Erster Satz.")

    page.keyboard.press("Control+s")
    held = line.next()
    page.get_by_role("treeitem", name="Fotos").click()
    expect(page.locator("h1")).to_have_text("Fotos")
    held.deliver()
    expect(page.get_by_role("treeitem", name="Zweiter Satz")).to_be_visible()
    expect(page.locator("h1")).to_have_text("Fotos")
    expect(page).to_have_url(re.compile(f"{other.get_absolute_url()}$"))
    assert not drafts(page)

    # Typing on while another unit is loading means staying.
    line.holds = lambda request: request.url.endswith(file.get_absolute_url())
    page.get_by_role("treeitem", name="Zweiter Satz").click()
    held = line.next()
    field(page, "title").press("End")
    page.keyboard.type(" vom")
    held.deliver()
    page.keyboard.type(" See")
    save(page)
    assert titles_in(collection)[1] == "Fotos vom See"


def test_a_refusal_leaves_the_focus_with_whoever_types_on(page, login, archivist, file):
    login(archivist).goto(file.get_absolute_url())
    line = SlowLine(page, is_save)
    field(page, "dates").fill("31.2.1921")
    page.keyboard.press("Control+s")
    held = line.next()
    field(page, "title").fill("Erster")
    held.deliver()
    expect(page.locator("[data-summary]")).to_be_attached()
    page.keyboard.type(" Satz")
    assert field(page, "title").input_value() == "Erster Satz"


@pytest.mark.parametrize(("writer", "date"), [("Müller, Anna", "1901"), ("feder", "31.2.1901")])
def test_a_refused_letter_never_gets_the_keys_meant_for_the_next(page, login, archivist, file, writer, date):
    make_record("Müller, Annabella"), make_record("Federlein, Kasimir")
    login(archivist).goto(f"{file.get_absolute_url()}brief/")
    field(page, "writers", "record").press_sequentially(f"{writer}\n\n\n{date}\n3 Bl.")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#left-unsaved")).to_contain_text("nicht gespeichert")
    page.keyboard.type("feder\n\n\n1902\n1 Bl.")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#save-state .text-ok")).to_be_visible()
    page.locator("#left-unsaved").get_by_role("button", name="Öffnen").click()
    expect_state(page, "refused")
    assert [field(page, name).input_value() for name in ("dates", "extent")] == [date, "3 Bl."]
    saved = Unit.objects.filter(parent=file).values_list("title", "date_text")
    assert list(saved) == [("Brief von Kasimir Federlein an Unbekannt", "1902")]


def test_an_enclosure_that_was_not_chosen_is_refused_like_a_name(page, login, archivist, file):
    login(archivist).goto(f"{file.get_absolute_url()}brief/#element-enclosures")
    field(page, "enclosures", "unit").fill("Beilage")
    field(page, "dates").fill("1901")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#left-unsaved")).to_be_visible()
    page.keyboard.press("Control+s")
    expect(field(page, "enclosures", "unit")).to_be_focused()
    assert (field(page, "dates").input_value(), titles_in(file)) == ("1901", [])


def test_a_letter_whose_reply_is_lost_is_saved_once_and_the_next_stays(page, login, archivist, file, console_errors):
    make_record("Kubin, Alfred"), make_record("Zwickledt", "place")
    login(archivist).goto(f"{file.get_absolute_url()}brief/")
    line = SlowLine(page, is_save)
    field(page, "dates").fill("1921")
    page.keyboard.press("Control+Enter")
    held = line.next().reach_server()
    page.keyboard.type("Kubin\n\nZwickledt\n1922")
    held.lose()
    expect(page.locator("#left-unsaved")).to_be_visible()
    line.mend()
    page.get_by_role("button", name="Erneut versuchen").click()
    expect(field(page, "shelfmark")).to_have_value("NL 1/1/2")
    expect(page.locator("#left-unsaved")).to_be_hidden()
    expect(field(page, "origins", "record")).to_have_value("Zwickledt")
    save(page)
    assert list(Unit.objects.filter(parent=file).in_order().values_list("shelfmark", "date_text", "title")) == [
        ("NL 1/1/1", "1921", "Brief von Unbekannt an Unbekannt"),
        ("NL 1/1/2", "1922", "Brief von Alfred Kubin an Unbekannt"),
    ]
    console_errors.clear()


def test_the_forms_that_are_pages(page, login, archivist, collection, console_errors):
    login(archivist).goto("/konto/api/")
    page.locator("[name=name]").fill("Skript")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("kv_")
    page.reload()
    assert ApiToken.objects.count() == 1

    Contact.objects.create(institution=collection.institution, name="Erben Muster")
    page.goto("/zugaenge/neu/")
    page.locator("[name=content]").fill("Drei Kisten")
    page.locator("[name=new_contact]").fill("Muster, Erben")
    page.reload()
    expect(page.locator("[name=content]")).to_have_value("Drei Kisten")
    page.keyboard.press("Control+s")
    page.get_by_label("Jemand anderes mit demselben Namen").check()
    line = SlowLine(page)
    page.keyboard.press("Control+s")
    line.next().reach_server().lose()
    expect(page.locator("#toasts [data-failure]")).to_be_visible()
    line.mend()
    page.keyboard.press("Control+s")
    expect(page).to_have_url(re.compile(r"/zugaenge/\d+/$"))
    assert (Accession.objects.get().content, Contact.objects.count(), drafts(page)) == ("Drei Kisten", 2, [])
    page.go_back()
    assert page.locator("[name=content]").input_value() == ""
    console_errors.clear()


def test_a_page_stays_for_whoever_types_on_and_saves_into_what_it_made(page, login, archivist, console_errors):
    login(archivist).goto("/zugaenge/neu/")
    line, note = SlowLine(page), page.locator("[name=note]")
    page.locator("[name=content]").fill("Nachlass")
    page.locator("[name=new_contact]").fill("Erben Muster")
    page.keyboard.press("Control+s")
    held = line.next()
    note.fill("Drei")
    held.deliver()
    expect(page.locator("#toasts")).to_contain_text("noch nicht gespeichert")
    page.keyboard.type(" Kisten")
    page.keyboard.press("Control+s")
    line.next().reach_server().lose()
    page.keyboard.type(" Briefe")
    line.mend()
    page.keyboard.press("Control+s")
    expect(page.locator("#toasts")).to_contain_text("wurde gespeichert")
    assert list(Accession.objects.values_list("note", "contact__name")) == [("Drei Kisten Briefe", "Erben Muster")]
    assert not drafts(page)
    console_errors.clear()


def test_a_lost_save_that_changed_nothing_leaves_no_draft(page, login, archivist, file, console_errors):
    login(archivist).goto(file.get_absolute_url())
    line = SlowLine(page)
    page.keyboard.press("Control+s")
    line.next().lose()
    expect(page.get_by_role("button", name="Erneut versuchen")).to_be_visible()
    assert drafts(page) == []
    field(page, "extent").fill("3 Bl.")
    page.wait_for_function("Object.values(localStorage).join().includes('3 Bl.')")
    console_errors.clear()


def test_a_draft_that_is_discarded_while_it_is_being_restored_stays_away(page, login, archivist, file):
    login(archivist).goto(file.get_absolute_url())
    field(page, "title").fill("Irrtum")
    line = SlowLine(page, lambda request: "restore=1" in (request.post_data or ""))
    page.reload()
    held = line.next()
    page.get_by_role("button", name="Verwerfen").click()
    with page.expect_event("requestfinished", lambda request: request == held.route.request):
        held.deliver()
    page.wait_for_timeout(200)
    assert (field(page, "title").input_value(), drafts(page)) == ("Briefe", [])


def test_a_dialog_that_is_corrected_after_a_lost_reply_acts_once(page, login, archivist, file, console_errors):
    login(archivist).goto(file.get_absolute_url())
    page.get_by_text("Hinzufügen").first.click()
    page.get_by_text("Mehrere auf einmal").click()
    line, title = SlowLine(page), page.locator("dialog [name=title]")
    title.fill("Heft #")
    title.press("Enter")
    line.next().reach_server().lose()
    expect(page.locator("#toasts")).to_contain_text("nicht geantwortet")
    line.mend()
    # An expired login in between says nothing about the first attempt.
    page.context.clear_cookies(name="sessionid")
    title.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("Anmeldung ist abgelaufen")
    login(archivist)
    title.fill("Hefte #")
    title.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("schon einmal gespeichert")
    assert len(titles_in(file)) == 10
    console_errors.clear()


def test_a_new_collection_keeps_its_preset_role_and_nothing_moves_under_the_pointer(page, login, archivist):
    make_record("Muster, Erna")
    login(archivist).goto("/bestaende/neu/")
    field(page, "title").fill("Nachlass Muster")
    page.reload()
    expect(field(page, "title")).to_have_value("Nachlass Muster")
    expect(page.locator(".term-chip")).to_contain_text("Bestandsbildner")
    field(page, "actors", "record").press_sequentially("Muster\n")
    expect(page.get_by_label("Gliederung für den Anfang")).to_be_focused()
    button = page.get_by_role("button", name="Bestand anlegen")
    button.hover()
    before = button.bounding_box()
    page.mouse.down()
    assert button.bounding_box() == before
    page.mouse.up()
    expect(page.locator("h1")).to_have_text("Nachlass Muster")
    assert Unit.objects.get(title="Nachlass Muster").description["actors"][0]["roles"] == ["Bestandsbildner"]


def test_a_pasted_table_keeps_cells_and_rows_apart(page, login, archivist, file):
    login(archivist).goto(f"{file.get_absolute_url()}#element-notes")
    expect(page.locator("#element-notes .ProseMirror")).to_be_focused()
    cells = "".join(f"<tr><td><p class=MsoNormal>A{n}</p></td><td><p>B{n}</p></td></tr>" for n in (1, 2))
    paste(page, "A1\tB1\nA2\tB2", f"<table class=MsoTableGrid>{cells}</table>")
    save(page)
    assert Unit.objects.get(pk=file.pk).description["notes"] == [{"text": "<p>A1 | B1</p><p>A2 | B2</p>"}]


def test_the_draft_of_what_a_colleague_deleted_is_shown_and_leads_to_the_trash(
    page, login, make_user, file, console_errors
):
    record = make_record("Muster, Erna")
    login(make_user("administrator"))
    for address, element in ((file.get_absolute_url(), "title"), (f"/normdaten/{record.pk}/bearbeiten/", "name")):
        page.goto(address)
        field(page, element).fill(f"Getippt in {element}")
        page.wait_for_function("text => Object.values(localStorage).join().includes(text)", arg=f"in {element}")
    delete_units([file], by=SYSTEM)
    delete_records([record], by=SYSTEM)
    for address, element, name in ((file.get_absolute_url(), "title", "Briefe"), ("/normdaten/", "name", "Erna")):
        page.goto("/bestaende/")
        page.locator(f"[data-drafts-of] a[href^='{address}']").click()
        expect(page.locator("main dd").first).to_contain_text(f"Getippt in {element}")
        page.get_by_role("link", name="Zum Papierkorb").click()
        expect(page.locator("tbody")).to_contain_text(name)
    console_errors.clear()


def open_without_scripts(page, address):
    """Gives the function that lets the scripts arrive."""
    held = []
    page.route("**/js/site.js", lambda route: held.append(route))
    page.goto(address, wait_until="commit")

    def let_them_arrive():
        (route,) = held
        route.continue_()
        page.wait_for_load_state()

    return let_them_arrive


def test_what_is_typed_and_saved_before_the_scripts_have_loaded_counts(page, login, archivist, file):
    erna = make_record("Muster, Erna")
    let_them_arrive = open_without_scripts(login(archivist), file.get_absolute_url())
    field(page, "title").fill("Früh getippt")
    field(page, "notes").fill("Auch das")
    field(page, "actors", "record").press_sequentially("Muster, Erna\n")
    page.keyboard.press("Control+s")
    let_them_arrive()
    expect(page.locator("#save-state .text-ok")).to_be_visible()
    file.refresh_from_db()
    assert (file.title, file.description["notes"]) == ("Früh getippt", [{"text": "<p>Auch das</p>"}])
    assert [link["record"] for link in file.description["actors"]] == [erna.pk]


def test_what_is_typed_before_the_scripts_have_loaded_has_a_draft(page, login, archivist, collection):
    let_them_arrive = open_without_scripts(login(archivist), "/zugaenge/neu/")
    page.locator("[name=content]").fill("Drei Kisten")
    let_them_arrive()
    page.unroute_all()
    assert len(drafts(page)) == 1
    page.reload()
    expect(page.locator("[name=content]")).to_have_value("Drei Kisten")
