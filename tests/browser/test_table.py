import pytest
from django.urls import reverse
from playwright.sync_api import expect

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_units
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from tests.makers import described, make_record, titles_in

SHELFMARK, TITLE, DATES, EXTENT = range(4)


@pytest.fixture
def letters(collection):
    return add_units(collection, "item", [described(f"Brief {name}") for name in "ABC"], by=SYSTEM)


def cell(page, unit, column):
    return page.locator(f"tr[data-pk='{unit.pk}'] td").nth(column)


def expect_saved(page):
    expect(page.locator("[data-typed], #grid textarea")).to_have_count(0)


def stored(unit, element):
    return [statement["text"] for statement in Unit.objects.get(pk=unit.pk).description.get(element, ())]


def test_editing_filling_and_pasting(page, login, archivist, collection, letters, assert_accessible):
    a, b, c = letters
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    login(archivist).goto(reverse("cataloguing:table", args=[collection.pk]))
    cell(page, a, EXTENT).click()
    page.keyboard.type("1 Bl.\n")
    for key in ("ArrowUp", "Shift+ArrowDown", "Shift+ArrowDown", "Control+d"):
        page.keyboard.press(key)
    expect_saved(page)
    assert [stored(unit, "extent") for unit in letters] == [["1 Bl."]] * 3

    cell(page, b, TITLE).click()
    page.evaluate(
        "text => navigator.clipboard.writeText(text)", '"Karte ""B"""\t3.4.1921\r\n"Zwei\nZeilen"\t31.2.1921\r\n'
    )
    page.keyboard.press("Control+v")
    expect(cell(page, c, DATES)).to_have_attribute("aria-invalid", "true")
    assert titles_in(collection) == ["Brief A", "Brief B", "Brief C"]
    assert_accessible(page)
    cell(page, c, DATES).click()
    page.keyboard.type("1922\n")
    expect_saved(page)
    assert (titles_in(collection), stored(c, "dates")) == (["Brief A", 'Karte "B"', "Zwei Zeilen"], ["1922"])

    edit_unit(a, described("Von anderer Hand"), by=SYSTEM)
    cell(page, a, TITLE).click()
    page.keyboard.type("Meins\n")
    expect(page.locator("#unsaved")).to_contain_text("Von anderer Hand")
    expect(cell(page, a, TITLE)).to_have_text("Meins")
    assert stored(a, "title") == ["Von anderer Hand"]
    page.click("#save-again")
    expect_saved(page)

    page.click("th[data-column=dates] a")
    expect(page.locator("#grid tbody tr").first).to_contain_text("Karte")
    page.fill("[name='t_filter.title']", "meins")
    page.keyboard.press("Enter")
    expect(page.locator("#grid tbody tr")).to_have_count(1)


def test_a_bulk_change_its_history_and_the_trash(page, login, archivist, collection, letters, assert_accessible):
    kubin = make_record("Kubin, Alfred")
    login(archivist).goto(reverse("cataloguing:overview", args=[collection.pk]))
    assert_accessible(page)
    page.click("a[href$='t_missing=dates']")
    page.wait_for_url("**t_missing=dates")
    for unit in letters[:2]:
        page.check(f"tr[data-pk='{unit.pk}'] input")
    page.click("#bulk-link")
    page.wait_for_url("**/sammelaenderung/**")
    page.select_option("[name=element]", "actors")
    page.locator("#value-element-actors [role=combobox]").first.fill("Kubin")
    page.get_by_role("option", name="Kubin, Alfred").first.click()
    page.click("#bulk-preview")
    expect(page.locator("#bulk ins")).to_have_text(["Kubin, Alfred"] * 2)
    assert_accessible(page)
    page.click("[name=apply]")
    expect(page).to_have_url(letters[0].get_absolute_url())
    assert kubin.links.count() == 2

    page.goto(reverse("cataloguing:collection_history", args=[collection.pk]))
    page.locator(".event button").first.click()
    expect(page.locator(".event .badge.warn")).to_have_count(1)
    assert kubin.links.count() == 0
    assert_accessible(page)

    delete_units(letters[1:2], by=SYSTEM)
    page.goto(reverse("core:trash"))
    assert_accessible(page)
    page.click("td.actions button")
    expect(page).to_have_url(letters[1].get_absolute_url())
    assert titles_in(collection) == ["Brief A", "Brief B", "Brief C"]
