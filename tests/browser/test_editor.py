"""The workspace: the unit form, fast entry, drafts and two people at one unit."""

import re

import pytest
from playwright.sync_api import expect

from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.load_demo import load_demo
from core.accounts.rights import SYSTEM
from tests.browser.editor import drafts, field, save
from tests.makers import described, link, make_record, make_unit, titles_in


@pytest.fixture
def file(transactional_db, collection):
    return make_unit(collection, "Briefe", "file", shelfmark="NL 1/1")


def test_describing_a_unit(page, login, archivist, collection, file, assert_accessible):
    erna, photo = make_record("Muster, Erna"), make_unit(collection, "Fotografie am See")
    login(archivist).goto(collection.get_absolute_url())
    page.get_by_role("treeitem", name="Briefe").click()
    expect(page.locator("h1")).to_have_text("Briefe")
    keys, reading = page.keyboard, page.locator("#element-dates output")

    field(page, "actors", "record").press_sequentially("Muster")
    expect(page.get_by_role("option", name="Muster, Erna")).to_be_visible()
    keys.type("\nverfasser,Kuvertmalerin\n")
    expect(page.locator("#element-actors .term-chip")).to_have_text(["Verfasser×", "Kuvertmalerinhauseigen×"])

    field(page, "dates").fill("Kirmes")
    expect(reading).to_contain_text("Nicht als Datum verstanden")
    field(page, "dates").fill("1960-1931")
    keys.press("Control+s")
    page.locator("[data-summary] a").click()
    expect(field(page, "dates")).to_be_focused()
    assert_accessible(page)
    field(page, "dates").fill("3.4.[19]21")
    expect(reading).to_have_text("1921-04-03")
    reading.click()
    keys.type("1921-04")

    field(page, "extent").fill("2 Bl.")
    keys.press("Shift+Enter")
    keys.type("1 Brief")
    keys.press("Alt+ArrowUp")

    keys.press("Alt+w")
    keys.type("Darin (V\nFotografie")
    page.locator("#picker-list [role=option]").click()

    field(page, "notes").click()
    expect(page.locator("#element-notes .ProseMirror")).to_be_focused()
    keys.type("*1920 <Tübingen> ")
    keys.press("Control+i")
    keys.type("sic")
    page.locator("#element-notes [data-row=open]").click()
    page.locator("#element-notes").get_by_label("intern").check()

    field(page, "title").fill("Briefe von Erna")
    keys.press("ArrowLeft")
    save(page)
    expect(field(page, "title")).to_be_focused()
    assert field(page, "title").evaluate("field => field.selectionStart") == len("Briefe von Ern")
    expect(page.get_by_role("treeitem", name="Briefe von Erna")).to_be_visible()
    assert Unit.objects.get(pk=file.pk).description == described(
        "Briefe von Erna",
        shelfmark="NL 1/1",
        actors=[link(erna, "Verfasser", "Kuvertmalerin")],
        dates=[{"text": "3.4.[19]21", "normal": "1921-04"}],
        extent=[{"text": "1 Brief"}, {"text": "2 Bl."}],
        enclosures=[{"unit": photo.identifier}],
        notes=[{"text": "<p>*1920 &lt;Tübingen&gt; <em>sic</em></p>", "internal": True}],
    )
    assert not drafts(page)

    page.locator("#element-languages .element-label").click()
    keys.type("Deutsch")
    keys.press("Alt+p")
    keys.press("Control+Enter")
    expect(page.locator("h1")).to_have_text("Neu: Konvolut")
    expect(field(page, "languages")).to_have_value("Deutsch")
    field(page, "title").fill("Karten")
    save(page)
    assert titles_in(collection) == ["Briefe von Erna", "Karten", "Fotografie am See"]

    page.locator("summary[aria-label='Weitere Aktionen']").click()
    page.locator("#workspace [data-tree-action=delete]").click()
    page.locator("#dialog .primary").click()
    expect(page.locator("h1")).to_have_text("Nachlass Erna Muster")
    assert titles_in(collection) == ["Briefe von Erna", "Fotografie am See"]


def test_a_further_letter_takes_at_most_25_keystrokes(page, login, archivist, file, assert_accessible):
    for name in ("Kubin, Alfred", "Kubin, Hedwig", "Piper, Reinhard"):
        make_record(name)
    make_record("Zwickledt", "place")
    login(archivist).goto(file.get_absolute_url())
    page.keyboard.press("b")
    expect(field(page, "writers", "record")).to_be_focused()
    page.keyboard.type("Kubin, A\nPiper\nZwickledt\n3.4.1921\n3 Briefe, 5 Bl.")
    expect(field(page, "title")).to_have_value("3 Briefe von Alfred Kubin an Reinhard Piper")
    assert_accessible(page)
    page.keyboard.press("Control+Enter")
    expect(field(page, "shelfmark")).to_have_value("NL 1/1/2")

    page.evaluate("window.keys = 0; addEventListener('keydown', () => keys++, true)")
    date = "9.4.1921"
    page.keyboard.type(f"pip\nkub\nzwi\n{date}\n2 Bl.")
    page.keyboard.press("Control+Enter")
    expect(field(page, "shelfmark")).to_have_value("NL 1/1/3")
    assert page.evaluate("keys") - len(date) <= 25
    letter = Unit.objects.get(shelfmark="NL 1/1/2")
    assert (letter.title, letter.date_text) == ("Brief von Reinhard Piper an Alfred Kubin", date)
    assert (letter.missing, len(letter.description["places"])) == ("languages", 1)
    assert not drafts(page)

    # What is typed before the server has answered belongs to the next letter.
    held = []
    page.route(re.compile(r"/brief/\?"), lambda route: held.append(route))
    page.keyboard.type("\n\n\n1922")
    page.keyboard.press("Control+Enter")
    page.keyboard.type("pip\n")
    while not held:
        page.wait_for_timeout(10)
    held[0].continue_()
    expect(field(page, "shelfmark")).to_have_value("NL 1/1/4")
    expect(field(page, "writers", "record")).to_have_value("Piper, Reinhard")
    expect(field(page, "addressees", "record")).to_be_focused()
    assert Unit.objects.get(shelfmark="NL 1/1/3").date_text == "1922"


def test_typed_text_survives(page, login, archivist, make_user, file, console_errors):
    login(archivist).goto(file.get_absolute_url())
    field(page, "title").fill("Mein Titel")
    page.context.set_offline(True)
    page.keyboard.press("Control+s")
    expect(page.get_by_role("button", name="Erneut versuchen")).to_be_visible()
    page.context.set_offline(False)
    console_errors.clear()

    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Erneut versuchen").click()
    expect(page.locator("#toasts a")).to_be_visible()
    expect(field(page, "title")).to_have_value("Mein Titel")

    tab = page.context.new_page()
    page.close()
    login(make_user("archivist", "kollegin"), tab).goto(file.get_absolute_url())
    expect(tab.locator("[data-arrived]:not([data-unsaved])")).to_be_attached()
    expect(field(tab, "title")).to_have_value("Briefe")

    # T3: meanwhile somebody has changed the same element, and another.
    edit_unit(file, described("Ihr Titel", extent="3 Bl."), by=SYSTEM)
    login(archivist, tab).goto("/bestaende/")
    tab.locator("[data-drafts-of] a").click()
    expect(field(tab, "title")).to_have_value("Mein Titel")
    assert Unit.objects.get(pk=file.pk).title == "Ihr Titel"
    tab.keyboard.press("Control+s")
    expect(tab.locator("[data-summary]")).to_be_visible()
    expect(tab.locator(".element-clash")).to_contain_text("Ihr Titel")
    save(tab)
    assert Unit.objects.get(pk=file.pk).description == described("Mein Titel", shelfmark="NL 1/1", extent="3 Bl.")
    assert not drafts(tab)


def test_a_shared_computer_and_the_keys_of_every_page(page, login, archivist, file, assert_accessible):
    login(archivist).goto(file.get_absolute_url())
    field(page, "places", "record").press("Enter")
    expect(field(page, "extent")).to_be_focused()
    page.keyboard.type("vertraulich")
    page.goto("/bestaende/neu/")
    expect(field(page, "title")).to_be_focused()
    page.goto("/sperrfristen/")
    page.keyboard.press("?")
    expect(page.locator("#dialog")).to_contain_text("Tastenkürzel")
    page.keyboard.press("Escape")
    page.keyboard.press("/")
    expect(page.locator("#site-search")).to_be_focused()

    page.locator("summary[aria-label^=Konto]").click()
    page.get_by_role("button", name="Abmelden").click()
    expect(page.locator("#dialog li")).to_contain_text("Briefe")
    assert_accessible(page)
    page.get_by_role("button", name="Löschen und abmelden").click()
    expect(page).to_have_url(re.compile("/anmelden/"))
    assert not drafts(page)


def test_panes_and_the_other_screens(page, login, make_user, assert_accessible):
    demo = load_demo()
    login(make_user("archivist", at=demo.institution)).goto(demo.get_absolute_url())
    page.get_by_text("Weitere Elemente").click()
    assert_accessible(page)
    version = demo.version
    save(page)
    demo.refresh_from_db()
    assert demo.version == version

    expect(page.locator("#level")).to_be_hidden()
    page.locator(".pane-side").get_by_role("button", name="Umfang").click()
    expect(field(page, "extent")).to_be_focused()
    expect(field(page, "extent")).to_have_value(re.compile("22 Briefe"))
    page.reload()
    page.get_by_role("button", name="Verwerfen").click()
    expect(field(page, "extent")).to_have_value("3 Kästen")

    page.locator("#add-menu summary").click()
    page.get_by_role("button", name="Mehrere auf einmal").click()
    page.locator("#dialog").get_by_label("Titel").fill("Kladde #")
    assert_accessible(page)
    page.keyboard.press("Enter")
    expect(page.get_by_role("treeitem", name="Kladde 10")).to_be_visible()
    page.locator("summary[aria-label='Weitere Aktionen']").click()
    page.get_by_role("button", name="Als Vorlage speichern").click()
    page.get_by_label("Name der Vorlage").fill("Wie der Bestand")
    page.keyboard.press("Enter")
    expect(page.locator("#add-choices")).to_contain_text("Wie der Bestand")
    page.locator("summary[aria-label='Weitere Aktionen']").click()
    page.get_by_role("button", name="Als Vorlage speichern").click()
    page.get_by_role("button", name="Entfernen: Wie der Bestand").click()
    expect(page.locator("#add-choices")).not_to_contain_text("Wie der Bestand")
    page.keyboard.press("Escape")

    page.locator("[data-splitter=tree]").press("ArrowRight")
    assert page.locator(".pane-tree").bounding_box()["width"] == 336
    page.keyboard.press("]")
    expect(page.locator(".pane-side")).to_be_hidden()
    page.keyboard.press("?")
    page.get_by_label("Diese Einzeltasten verwenden").uncheck()
    page.keyboard.press("Escape")
    page.keyboard.press("[")
    expect(page.locator(".pane-tree")).to_be_visible()
    page.set_viewport_size({"width": 400, "height": 700})
    expect(page.locator(".pane-tree")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 400

    page.set_viewport_size({"width": 1366, "height": 800})
    for address in ("/bestaende/", "/bestaende/neu/", "/sperrfristen/?ansicht=laufend"):
        page.goto(address)
        assert_accessible(page)
    login(make_user("reader", at=demo.institution)).goto(demo.get_absolute_url())
    expect(page.locator(".shown-elements")).to_contain_text("Seekiste")
    assert_accessible(page)


def test_a_term_is_completed_unless_the_completion_is_overruled(page, login, archivist, file):
    edit_unit(file, {"actors": [link(make_record("Muster, Erna"))]}, by=SYSTEM)
    login(archivist).goto(file.get_absolute_url())
    field(page, "actors", "roles").press_sequentially("verf,Verleih,Zeich")
    page.keyboard.press("Delete")
    page.keyboard.press("Enter")
    field(page, "languages").press_sequentially("franz\n")
    save(page)
    description = Unit.objects.get(pk=file.pk).description
    assert description["actors"][0]["roles"] == ["Verfasser", "Verleih", "Zeich"]
    assert description["languages"] == [{"text": "Französisch", "code": "fre"}]
