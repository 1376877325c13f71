"""The table and the tree while answers are late or lost."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from authority.models import Record
from cataloguing.operations.add_units import add_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from tests.browser.editor import SlowLine, paste
from tests.makers import described, link, make_record, titles_in

COLUMNS = ("title", "dates", "closure", "actors:Verfasser")


@pytest.fixture
def letters(collection, console_errors):
    yield add_units(collection, "item", [described(name) for name in "ABCD"], by=SYSTEM)
    console_errors[:] = [error for error in console_errors if "ERR_FAILED" not in error]


def open_table(page, collection):
    page.goto(reverse("cataloguing:table", args=[collection.pk], query={"t_column": COLUMNS}))
    return lambda unit, column: page.locator(f"tr[data-pk='{unit.pk}'] td").nth(COLUMNS.index(column))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def asks_before_leaving(page):
    return page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def test_cells_are_saved_once_and_no_answer_replaces_what_came_since(page, login, archivist, collection, letters):
    a, b, c, d = letters
    cell, line, changes = open_table(login(archivist), collection), SlowLine(page), ChangeSet.objects.count()
    cell(a, "title").click()
    page.keyboard.type("Erst\n")
    late = line.next().reach_server()
    press(page, "ArrowUp")
    page.keyboard.type("Dann")
    press(page, "Tab")
    paste(page, "1921")
    cell(a, "title").click()
    press(page, "F2")
    page.keyboard.type(" mehr")
    late.deliver()
    lost = line.next().reach_server()
    expect(page.locator("#grid textarea")).to_have_value("Dann mehr")
    expect(page.locator("[data-typed]")).to_have_count(2)
    lost.lose()
    expect(page.locator("#unsaved")).to_contain_text("nicht geantwortet")
    assert asks_before_leaving(page)
    line.mend()
    press(page, "Enter")
    expect(page.locator("[data-typed], #unsaved:visible")).to_have_count(0)
    assert (reloaded(a).title, reloaded(a).date_text, ChangeSet.objects.count() - changes) == ("Dann mehr", "1921", 4)
    assert not asks_before_leaving(page)

    cell(b, "dates").click()
    page.keyboard.type("31.2.1921\n1930\n")
    expect(page.locator("[data-typed]")).to_have_text(["31.2.1921"])
    assert [reloaded(unit).date_text for unit in (b, c, d)] == ["", "1930", ""]


def test_copies_carry_everything_and_names_are_asked_about(
    page, login, archivist, collection, letters, assert_accessible
):
    a, b, c, d = letters
    kubin = make_record("Kubin, Alfred", dates="1877-1959")
    writer = link(kubin, "Verfasser", "Illustrator", remark="ermittelt")
    edit_unit(a, {"closure": [{"until": "2999", "hides": True}], "actors": [writer]}, by=SYSTEM)
    cell = open_table(login(archivist), collection)
    cell(a, "closure").click()
    press(page, "Shift+ArrowRight", "Control+c", "Shift+ArrowDown", "Control+d")
    cell(c, "closure").click()
    press(page, "Control+v")
    expect(page.locator("#grid .restriction")).to_have_text(["verborgen"] * 3)
    for name in ("closure", "actors"):
        assert [reloaded(unit).description[name] for unit in (b, c)] == [reloaded(a).description[name]] * 2

    cell(d, "actors:Verfasser").click()
    page.keyboard.type("Kubin; Neu, Nora\n")
    expect(page.locator("#questions legend")).to_have_text("Was ist mit „Kubin“ gemeint?")
    assert_accessible(page)
    press(page, "F4", "Enter")
    expect(cell(d, "actors:Verfasser")).to_have_text("Kubin, Alfred (1877-1959); Neu, Noraneu")
    expect(cell(d, "actors:Verfasser")).to_be_focused()
    assert Record.objects.count() == 2


def test_a_move_is_made_once_and_its_answer_leaves_the_user_alone(page, login, archivist, collection, letters):
    login(archivist).goto(letters[0].get_absolute_url())
    line, titles = SlowLine(page), page.locator("#tree [aria-level='2'] .tree-title")

    def lose_a_step_down():
        press(page, "Alt+ArrowDown")
        line.next().reach_server().lose()
        expect(page.locator(".toast[data-failure]")).to_be_visible()

    def step(key, order):
        press(page, key)
        line.next().deliver()
        expect(titles).to_have_text(list(order))
        expect(page.locator(".toast[data-failure]")).to_have_count(0)
        assert titles_in(collection) == list(order)

    page.locator("#tree [aria-current]").focus()
    lose_a_step_down()
    step("Alt+ArrowDown", "BACD")
    lose_a_step_down()
    step("Alt+ArrowUp", "BACD")
    step("Alt+ArrowDown", "BCAD")

    press(page, "Alt+ArrowDown")
    late = line.next()
    assert asks_before_leaving(page)
    titles.first.click()
    expect(page).to_have_url(letters[1].get_absolute_url())
    press(page, "Control+x")
    late.deliver()
    expect(titles).to_have_text(list("BCDA"))
    expect(page.locator("#tree .is-cut[aria-selected=true][aria-current] .tree-title")).to_have_text("B")
