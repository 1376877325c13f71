import re
from urllib.parse import urlencode

from django.urls import reverse
from playwright.sync_api import expect

from authority.models import Record
from cataloguing.store.units import reloaded
from tests.browser.editor import expect_state, field, save
from tests.gnd import GOETHE, HAMANN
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


def test_enter_takes_what_was_typed_however_the_replies_come(page, login, archivist, collection, console_errors):
    for name in ("Müllerschön, Anna", "Kubach, Anna", "Kubin, Alfred"):
        make_record(name)
    older, _younger = (make_record("Meier, Hans", dates=dates) for dates in ("1801-1870", "1900-1980"))
    login(archivist).goto(make_unit(collection, "Brief").get_absolute_url())
    picker, keys = page.locator("#element-actors .picker").first, page.keyboard
    field, linked = picker.get_by_role("combobox"), picker.locator("[type=hidden]")
    held = []

    def type_unanswered(text, *then):
        """Gives the search for the text, whose reply is still out."""
        with page.expect_request(lambda request: f"?{urlencode({'q': text})}&" in request.url) as asked:
            field.fill(text)
        for key in then:
            keys.press(key)
        while not (routes := [route for route in held if route.request == asked.value]):
            page.wait_for_timeout(10)
        return routes[0]

    # The reply for the first letters comes after that for the whole name.
    page.route(re.compile(r"/auswahl/\?q=[Mk]"), lambda route: held.append(route))
    early, late = type_unanswered("Mü", "Enter"), type_unanswered("Müller, Anna", "Enter")
    late.continue_()
    expect(linked).to_have_attribute("data-name", "Müller, Anna")
    early.continue_()

    type_unanswered("Meier, Hans", "Enter").continue_()
    expect(picker.locator(".error")).to_contain_text("vielleicht schon bekannt")
    type_unanswered("ku", "ArrowDown", "Enter").continue_()
    expect(picker.locator(".error")).to_be_visible()
    expect(field).to_have_value("ku")

    type_unanswered("Meier, Hans", "Tab").abort()
    expect(picker.locator(".error")).to_contain_text("Noch nicht verknüpft")
    page.unroute_all()
    field.focus()
    expect(page.locator(".picker-notice")).to_contain_text("Wählen Sie mit ↓")
    for key in ("ArrowDown", "Enter"):
        keys.press(key)
    expect(field).to_have_value(str(older))

    # The record is made, but the reply is lost.
    page.route(f"**{reverse('authority:pick')}", lambda route: (route.fetch(), route.abort()))
    field.fill("Neu, Nora")
    keys.press("Enter")
    expect(picker.locator(".error")).to_contain_text("Noch nicht verknüpft")
    page.unroute_all()
    field.press("Enter")
    expect(linked).to_have_attribute("data-name", "Neu, Nora")
    assert Record.objects.count() == 7
    assert all("ERR_FAILED" in error for error in console_errors)
    console_errors.clear()


def test_a_name_typed_into_a_new_record_is_taken_from_the_gnd(page, login, archivist, gnd, assert_accessible):
    login(archivist).goto(reverse("authority:add_record", args=["person"]))
    page.keyboard.type("Hamann")
    expect(page.locator("#gnd-hits")).to_contain_text("Hamann, Johann Georg (1730-1788)")
    assert_accessible(page)
    page.locator("#gnd-hits").get_by_role("button", name="Übernehmen").click()
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Hamann, Johann Georg")
    assert (Record.objects.get().gnd_id, Record.objects.get().description) == (HAMANN, {})


def test_a_unit_is_picked_by_keyboard_or_pointer_and_unpicked_text_is_not_lost(
    page, login, archivist, collection, assert_accessible
):
    first, second = (make_unit(collection, title) for title in ("Foto am See", "Foto im Garten"))
    unit = make_unit(collection, "Brief")
    login(archivist).goto(f"{unit.get_absolute_url()}#element-enclosures")
    enclosed, options = field(page, "enclosures", "unit"), page.locator("#picker-list [role=option]")

    def enclosures():
        save(page)
        return [statement["unit"] for statement in reloaded(unit).description["enclosures"]]

    enclosed.fill("Nirgends")
    expect(page.locator(".picker-notice")).to_contain_text("Keine")
    page.keyboard.press("Control+s")
    assert "Liste" in enclosed.evaluate("input => input.validationMessage")
    assert "enclosures" not in reloaded(unit).description

    enclosed.fill("Foto")
    expect(options).to_have_count(2)
    assert_accessible(page)
    lower, upper = (second, first) if second.title in options.last.inner_text() else (first, second)
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(enclosed).to_have_value(str(lower))
    assert enclosures() == [lower.identifier]

    enclosed.fill(upper.title)
    options.filter(has_text=upper.title).click()
    expect(options).to_have_count(0)
    expect_state(page, "unsaved")
    assert enclosures() == [upper.identifier]


def test_the_unit_picker_says_that_the_login_has_expired(page, login, archivist, collection):
    login(archivist).goto(f"{make_unit(collection, 'Brief').get_absolute_url()}#element-enclosures")
    page.context.clear_cookies(name="sessionid")
    field(page, "enclosures", "unit").fill("Foto")
    expect(page.locator("#toasts")).to_contain_text("Anmeldung ist abgelaufen")
    expect(field(page, "enclosures", "unit")).to_have_value("Foto")
