from playwright.sync_api import expect

from tests.makers import make_unit
from tests.stacks import boxes_around, contradictions, in_box, make_box


def test_units_go_into_a_box_from_the_tree_the_table_and_the_list(
    page, login, archivist, collection, assert_accessible
):
    make_box(collection, 1, location="Magazin 2, Regal 5")
    files = [make_unit(collection, f"Heft {n}", "file", shelfmark=f"NL 1/{n}") for n in range(1, 6)]
    dialog = page.get_by_role("dialog")

    def put_into(number):
        dialog.get_by_label("Nummer").fill(number)
        assert_accessible(page)
        dialog.get_by_role("button", name="Einlegen").click()
        expect(page.get_by_text(f"in Kasten {number} gelegt")).to_be_visible()

    login(archivist).goto(files[0].get_absolute_url())
    page.get_by_role("treeitem", name="Heft 1").click()
    page.get_by_role("treeitem", name="Heft 2").click(modifiers=["Shift"])
    page.locator("#tree-menu-button").click()
    page.locator("#tree-menu").get_by_role("button", name="In einen Kasten legen").click()
    put_into("1")
    expect(page.locator("#whereabouts")).to_contain_text("Magazin 2, Regal 5")
    assert_accessible(page)

    page.goto(f"/tabelle/{collection.pk}/")
    page.locator(f"tr[data-pk='{files[2].pk}'] input").check()
    page.get_by_role("button", name="In einen Kasten legen").click()
    put_into("2")

    page.goto("/magazin/ohne-kasten/")
    page.get_by_role("checkbox", name="Alle auf dieser Seite").check()
    assert_accessible(page)
    page.get_by_role("button", name="Angehakte").click()
    put_into("3")
    assert [boxes_around(unit)[0].number for unit in files] == ["1", "1", "2", "3", "3"]
    page.get_by_role("button", name="Rückgängig").click()
    expect(page.locator(".box-list tbody tr")).to_have_count(2)


def test_a_contradiction_is_settled_on_its_list(page, login, archivist, collection, assert_accessible):
    make_box(collection, 1, location="Regal 5")
    make_unit(collection, "Tagebuch", containers=in_box(1), location="Tresor")
    login(archivist).goto("/magazin/widersprueche/")
    assert_accessible(page)
    page.get_by_role("button", name="Kasten dorthin stellen").click()
    expect(page.get_by_role("heading", name="Es gibt keinen Widerspruch")).to_be_visible()
    assert contradictions() == []
