from playwright.sync_api import expect

from tests.browser.editor import field, save
from tests.makers import make_unit


def test_a_reply_is_entered_once_and_followed_from_both_sides(page, login, archivist, collection, assert_accessible):
    make_unit(collection, "Frage nach den Wolken", shelfmark="NL 1/1", dates="14.2.1921")
    reply = make_unit(collection, "Erwiderung")
    login(archivist).goto(f"{reply.get_absolute_url()}#element-related_units")
    field(page, "related_units", "relation").select_option(label="Antwort auf")
    field(page, "related_units", "unit").fill("Wolken")
    page.locator("#picker-list [role=option]").click()
    save(page)
    listed = page.locator(".side-references")
    expect(listed).to_contain_text("Antwort auf")
    assert_accessible(page)
    listed.get_by_role("link", name="Frage nach den Wolken").click()
    expect(listed).to_contain_text("Beantwortet durch")

    page.goto(f"/katalog/einheit/{reply.identifier}/")
    page.locator("#beziehungen").get_by_role("link").click()
    expect(page.locator("#beziehungen")).to_contain_text("Beantwortet durch")
    assert_accessible(page)
