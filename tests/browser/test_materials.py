import pytest
from playwright.sync_api import expect

from cataloguing.models import Unit
from cataloguing.operations.add_letter import resource_type
from core.accounts.rights import SYSTEM
from tests.browser.editor import field, save
from tests.makers import link, make_record, make_unit


def typed_as(label):
    return [{"record": resource_type(label, by=SYSTEM).pk}]


def shown(page):
    return page.locator("#unit-form .element:visible").evaluate_all("all => all.map(one => one.dataset.element)")


@pytest.mark.parametrize("kind", ["Brief", "Manuskript"])
def test_a_usual_document_shows_without_scrolling(page, login, archivist, collection, assert_accessible, kind):
    actors = [link(make_record("Kubin, Alfred"), "Verfasser")]
    texts = {"dates": "3.4.1921", "extent": "2 Bl.", "languages": "Deutsch", "contents": "<p>Dank.</p>"}
    unit = make_unit(collection, "Titel", actors=actors, resource_types=typed_as(kind), **texts)
    page.set_viewport_size({"width": 1366, "height": 768})
    login(archivist).goto(unit.get_absolute_url())
    assert len(shown(page)) >= 12
    assert page.locator(".record-body").evaluate("body => body.scrollHeight <= body.clientHeight")
    assert field(page, "box").bounding_box()["width"] < 120
    assert_accessible(page)


def test_a_manuscript_has_room_for_its_relation_and_for_a_refusal(page, login, archivist, collection):
    works = [link(make_record("Die andere Seite", "work"), "Übersetzung")]
    unit = make_unit(collection, "Titel", works=works, resource_types=typed_as("Manuskript"))
    page.set_viewport_size({"width": 1366, "height": 768})
    login(archivist).goto(unit.get_absolute_url())
    assert page.locator("#element-works [data-chips]").bounding_box()["height"] < 40

    field(page, "origins", "record").press_sequentially("Eilig")
    expect(page.locator("#picker-list")).to_be_visible()
    page.keyboard.press("Control+s")
    reason = page.locator("#element-origins .error").bounding_box()
    assert page.locator("#picker-list").bounding_box()["y"] >= reason["y"] + reason["height"]


def test_the_form_follows_a_change_of_material_and_doubles_no_link(page, login, archivist, collection):
    resource_type("Brief", by=SYSTEM)
    kubin = make_record("Kubin, Alfred")
    unit = make_unit(collection, "Gruß", actors=[link(kubin, "Verfasser")])
    login(archivist).goto(unit.get_absolute_url())
    field(page, "resource_types", "record").press_sequentially("Brief\n")
    field(page, "actors", "record").focus()
    save(page)
    expect(field(page, "writers", "record")).to_have_value("Kubin, Alfred")
    assert shown(page)[:4] == ["title", "shelfmark", "writers", "addressees"]
    assert "actors" not in shown(page)

    field(page, "resource_types", "record").fill("")
    field(page, "extent").fill("1 Bl.")
    save(page)
    expect(field(page, "actors", "record")).to_have_value("Kubin, Alfred")
    expect(field(page, "extent")).to_be_focused()
    assert "writers" not in shown(page)
    field(page, "extent").fill("2 Bl.")
    page.get_by_role("button", name="Orte: trifft nicht zu").click()
    expect(field(page, "not_applicable")).to_have_value("places")
    after = Unit.objects.get(pk=unit.pk).description
    assert (after["actors"], after["extent"]) == ([link(kubin, "Verfasser")], [{"text": "2 Bl."}])
