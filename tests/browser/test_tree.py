import pytest
from playwright.sync_api import expect

from cataloguing.operations.add_units import add_collection, add_units
from core.accounts.rights import SYSTEM
from tests.makers import described, make_unit, titles_in


@pytest.fixture
def letters(collection):
    series = make_unit(collection, "Briefe", "class")
    make_unit(collection, "Werke", "class")
    dated = (described(title, dates=str(1925 - number)) for number, title in enumerate("ABCDE"))
    return add_units(series, "item", list(dated), by=SYSTEM)


def row(page, title):
    return page.locator(f"#tree [role=treeitem]:has(.tree-title:text-is('{title}'))")


def expect_tree(page, titles):
    expect(page.locator("#tree .tree-title")).to_have_text(["Nachlass Erna Muster", *titles.split()])


def from_menu(page, action):
    page.click("#tree-menu summary")
    page.click(f"#tree-menu [data-tree-action={action}]")
    expect(page.locator("#dialog h2")).to_be_visible()


def test_rearranging_by_drag_keys_and_dialogs(page, login, archivist, institution, letters, assert_accessible):
    other = add_collection(institution, described("Sammlung"), by=SYSTEM)
    login(archivist).goto(letters[2].get_absolute_url())
    expect_tree(page, "Briefe A B C D E Werke")

    row(page, "A").click()
    expect(page).to_have_url(letters[0].get_absolute_url())
    row(page, "B").click(modifiers=["Shift"])
    row(page, "A").drag_to(row(page, "D"), target_position={"x": 100, "y": 25})
    expect_tree(page, "Briefe C D A B E Werke")  # T1
    page.reload()
    expect_tree(page, "Briefe C D A B E Werke")

    row(page, "A").focus()
    for key in ("Shift+ArrowDown", "Alt+ArrowUp", "Alt+ArrowUp"):
        page.keyboard.press(key)
    expect_tree(page, "Briefe A B C D E Werke")
    expect(row(page, "B")).to_be_focused()
    page.keyboard.press("Alt+ArrowLeft")
    expect_tree(page, "Briefe C D E A B Werke")
    page.keyboard.press("Alt+ArrowRight")
    expect(row(page, "B")).to_have_attribute("aria-level", "3")

    page.keyboard.press("g")
    page.fill("#dialog [name=title]", "Mappe")
    assert_accessible(page)
    page.keyboard.press("Enter")
    expect_tree(page, "Briefe C D E Mappe A B Werke")
    expect(row(page, "Mappe")).to_be_focused()

    row(page, "Briefe").click()
    from_menu(page, "sort")
    page.click("#dialog .primary")
    expect_tree(page, "Briefe E D C Mappe A B Werke")

    from_menu(page, "renumber")
    page.fill("#dialog [name=pattern]", "B ##")
    expect(page.locator("#renumbering")).to_contain_text("B 06")
    assert_accessible(page)
    page.click("#dialog .primary")
    expect(row(page, "E").locator(".tree-mark")).to_have_text("01")

    row(page, "E").click()
    page.keyboard.press("Control+x")
    page.keyboard.press("End")
    page.keyboard.press("Control+Shift+v")
    expect_tree(page, "Briefe D C Mappe A B Werke E")

    row(page, "A").click()
    expect(page).to_have_url(letters[0].get_absolute_url())
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Delete")
    page.click("#dialog .primary")
    expect_tree(page, "Briefe D C Werke E")
    expect(page).to_have_url(letters[0].parent.get_absolute_url())
    page.locator(".toast", has_text="Papierkorb").get_by_role("button", name="Rückgängig").click()
    expect_tree(page, "Briefe D C Mappe Werke E")

    row(page, "D").click()
    expect(page).to_have_url(letters[3].get_absolute_url())
    page.keyboard.press("m")
    page.locator("#dialog .trail button").first.click()
    page.locator("#dialog button", has_text="Sammlung").click()
    expect(page.locator("#dialog .trail strong")).to_have_text("Sammlung")
    assert_accessible(page)
    page.click("#dialog .primary")
    expect(page.locator("#tree .tree-title")).to_have_text(["Sammlung", "D"])
    expect(page.locator(".desk-name")).to_have_text("Sammlung")
    assert titles_in(other) == ["D"]


def test_many_siblings_load_in_slices_that_a_save_leaves_open(page, login, archivist, collection, assert_accessible):
    units = add_units(collection, "item", [described(f"Nr{number}") for number in range(1, 501)], by=SYSTEM)
    login(archivist).goto(units[249].get_absolute_url())
    expect(page.locator("#tree [role=treeitem]")).to_have_count(22)
    assert_accessible(page)
    page.locator(".tree-gap").first.press("Enter")
    expect(row(page, "Nr4")).to_be_focused()
    page.evaluate("document.getElementById('tree').scrollTop = 300")

    title = page.locator("#element-title").locator("input[type=text], textarea").first
    title.fill("Umbenannt")
    title.press("Control+s")
    expect(row(page, "Umbenannt")).to_have_attribute("aria-current", "page")
    expect(page.locator("#tree [role=treeitem]")).to_have_count(72)
    assert page.evaluate("document.getElementById('tree').scrollTop") == 300

    row(page, "Nr53").click()
    row(page, "Nr244").click(modifiers=["Shift"])
    page.keyboard.press("Delete")
    expect(page.locator("#dialog h2")).to_contain_text("192")


def test_a_long_shelfmark_leaves_room_for_the_title(page, login, archivist, collection):
    letter = make_unit(collection, "Brief", shelfmark="Musterarchiv-Nachlass-Muster-Korrespondenz-001", dates="1921")
    login(archivist).goto(letter.get_absolute_url())
    row, title = (page.locator(f"#tree-{letter.pk} {part}").bounding_box() for part in ("> a", ".tree-title"))
    assert title["x"] + title["width"] < row["x"] + row["width"]
