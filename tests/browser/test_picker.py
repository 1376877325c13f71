from django.urls import reverse
from playwright.sync_api import expect

from authority.models import Record
from tests.gnd import GOETHE
from tests.makers import make_record, make_unit


def test_names_are_picked_taken_from_the_gnd_and_made_by_keyboard(
    page, login, archivist, collection, gnd, assert_accessible
):
    make_record("Kubach, Anna")
    kubin = make_record("Kubin, Alfred", dates="1877-1959")
    make_record("Zwickledt", "place")
    unit = make_unit(collection, "Brief")
    login(archivist).goto(unit.get_absolute_url())
    actor, place = (page.locator(f"#element-{name} .picker [role=combobox]").first for name in ("actors", "places"))
    selected, keys = page.locator("#picker-list [aria-selected=true]"), page.keyboard

    def type_in(field, text, *then):
        field.fill("")
        keys.type(text)
        for key in then:
            keys.press(key)

    type_in(actor, "ku")
    expect(selected).to_contain_text("Kubach")
    keys.press("ArrowDown")
    with page.expect_response(f"**{reverse('authority:pick')}"):
        keys.press("Enter")
    expect(actor).to_have_value(str(kubin))

    # Tab comes before the server's answer, which has the last pick on top.
    held = []
    page.route("**/auswahl/?q=ku&*", lambda route: held.append(route))
    with page.expect_request("**/auswahl/?q=ku&*"):
        type_in(actor, "ku", "Tab")
    expect(actor).to_have_attribute("aria-busy", "true")
    page.unroute_all()
    expect(actor).to_have_value(str(kubin))

    type_in(actor, "Goethe, Johann Wolfgang")
    expect(page.get_by_role("option", name=GOETHE)).to_contain_text("Weimar")
    expect(selected).to_contain_text(GOETHE)
    assert_accessible(page)
    keys.press("Enter")
    expect(actor).to_have_value("Goethe, Johann Wolfgang von (1749-1832)")

    gnd.fault(status=500, times=2)
    type_in(actor, "Verein der Freunde (1901-1933)")
    expect(page.locator(".picker-notice")).to_contain_text("nicht erreichbar")
    for key in ("ArrowLeft", "ArrowRight", "Enter"):
        keys.press(key)
    expect(page.locator("#element-actors .picker > [type=hidden]").first).to_have_attribute("data-kind", "body")

    # Text that is linked to nothing holds the form back.
    type_in(place, "nirgend", "Control+s")
    expect(page.locator("#element-places .picker .error")).to_contain_text("Noch nicht verknüpft")
    type_in(place, "", "Alt+ArrowDown")
    page.get_by_role("dialog").get_by_role("button", name="Zwickledt").click()
    expect(place).to_have_value("Zwickledt")
    type_in(place, "Wernstein", "Enter", "Control+s")
    expect(page.locator("#save-state .text-ok")).to_be_visible()
    assert sorted(str(link.record) for link in unit.links.all()) == ["Verein der Freunde (1901-1933)", "Wernstein"]
    assert Record.objects.count() == 6
