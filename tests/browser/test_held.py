from playwright.sync_api import expect
from pyroaring import BitMap

from core.history import holds
from core.models import ChangeSet
from tests.makers import make_unit


def test_the_notice_of_a_long_write_tells_when_it_has_ended(page, login, archivist, collection):
    login(archivist)
    unit = make_unit(collection, "Brief")
    holds.save(change_set := ChangeSet.objects.first(), "unit", BitMap([unit.pk]))
    page.goto(unit.get_absolute_url())
    expect(page.get_by_text("Ein langer Auftrag")).to_be_visible()
    title = page.locator("#element-title textarea")
    title.fill("Karte")
    change_set.holds.all().delete()
    expect(page.get_by_text("können wieder speichern")).to_be_visible()
    expect(title).to_be_focused()
    expect(title).to_have_value("Karte")
    assert page.url.endswith(unit.get_absolute_url())
