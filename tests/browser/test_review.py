from playwright.sync_api import expect

from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.models import Proposal
from tests.browser.editor import field, save
from tests.makers import described, make_unit, titles_in


def test_a_trainee_proposes_and_a_reviewer_decides_by_keyboard(
    page, new_page, login, make_user, archivist, collection, assert_accessible
):
    trainee = make_user("trainee")
    first, second, third = (make_unit(collection, f"Brief {number}") for number in (1, 2, 3))
    login(trainee).goto(first.get_absolute_url())
    field(page, "title").fill("Brief an Kubin")
    save(page)
    expect(page.locator("#save-state")).to_contain_text("Als Vorschlag gespeichert")
    expect(page.locator(f"#tree-{first.pk}")).to_contain_text("Brief an Kubin Vorschlag")
    edit_unit(second, described("Brief an Pipper"), by=trainee)
    edit_unit(third, described("Zettel"), by=trainee)
    assert titles_in(collection) == ["Brief 1", "Brief 2", "Brief 3"]

    reviewer = login(archivist, new_page())
    reviewer.goto("/")
    reviewer.get_by_text("3 Vorschläge warten auf Prüfung").click()
    in_focus = reviewer.locator(".proposal:focus")
    expect(in_focus).to_contain_text("Brief an Kubin")
    assert_accessible(reviewer)
    reviewer.clock.set_fixed_time(1_800_000_000)
    reviewer.keyboard.press("a")
    expect(in_focus).to_contain_text("Pipper")
    reviewer.keyboard.press("a")  # by the page's clock in the same moment, as a bouncing key would
    reviewer.keyboard.press("k")
    field(reviewer, "title").fill("Brief an Piper")
    edit_unit(second, described(dates="1922"), by=trainee)
    reviewer.keyboard.press("Control+Enter")
    expect(reviewer.locator("#unit-form [role=alert] ins")).to_contain_text("1922")
    assert_accessible(reviewer)
    reviewer.keyboard.press("Control+Enter")
    expect(in_focus).to_contain_text("Zettel")
    expect(reviewer.locator("#toasts")).to_contain_text("mit Ihren Korrekturen")
    reviewer.clock.set_fixed_time(1_800_000_060)
    reviewer.keyboard.press("z")
    expect(reviewer.get_by_label("Was ist zu ändern?")).to_be_focused()
    reviewer.keyboard.type("Bitte genauer")
    reviewer.keyboard.press("Control+Enter")
    expect(reviewer.get_by_text("Hier wartet kein Vorschlag.")).to_be_visible()
    assert titles_in(collection) == ["Brief an Kubin", "Brief an Piper", "Brief 3"]

    page.goto(third.get_absolute_url())
    expect(page.locator(".record-body")).to_contain_text("Bitte genauer")
    field(page, "title").fill("Zettel mit Adressen")
    save(page)
    reviewer.reload()
    expect(in_focus).to_contain_text("Adressen")
    reviewer.keyboard.press("x")
    reviewer.keyboard.press("a")
    reviewer.get_by_role("button", name="Rückgängig").click()
    expect(in_focus).to_contain_text("Adressen")
    assert (Unit.objects.get(pk=third.pk).title, Proposal.objects.count()) == ("Brief 3", 1)
