from django.urls import reverse
from playwright.sync_api import expect

from authority.store.records import reloaded
from cataloguing.models import GndProposal
from tests.gnd import HAMANN
from tests.gnd_proposals import Letters, fields_in
from tests.makers import link, make_record


def test_a_trainee_prepares_a_name_and_an_archivist_sends_it_and_links_its_number(
    page, new_page, login, make_user, archivist, collection, gnd, assert_accessible
):
    """The letter is undated, so its writer may be alive. The service is away until the name has been sent."""
    letters, name = Letters(collection), make_record("Hamann, Johann Georg")
    actors = [link(name, "Verfasser"), link(letters.goethe, "Adressat")]
    letters.write("Brief aus Weimar", actors, places=[link(letters.weimar)])
    gnd.fault(status=500, times=99)

    login(make_user("trainee")).goto(f"{reverse('cataloguing:matching')}?record={name.pk}")
    page.get_by_role("button", name="Nicht in der GND").click()
    expect(page.locator("#twins")).to_contain_text("Die Suche ist unvollständig")
    expect(page.locator("#estimate")).to_contain_text("Es fehlt das Land.")
    page.get_by_label("Weimar Wirkungsort").check()
    page.get_by_label("Goethe, Johann Wolfgang von (1749-1832)").check()
    page.get_by_label("Land", exact=True).select_option(label="Deutschland")
    expect(page.locator("#estimate .notice")).to_have_text("Reicht wahrscheinlich")
    page.get_by_role("button", name="GND-Vorschlag speichern").click()
    expect(page.get_by_text("Die nächsten Schritte übernimmt")).to_be_visible()
    assert_accessible(page)

    desk = login(archivist, new_page(permissions=["clipboard-read", "clipboard-write"]))
    desk.goto(reverse("cataloguing:gnd_proposals"))
    desk.get_by_role("link", name="vorbereitet 1").click()
    expect(desk.get_by_text("Bestätigung nötig")).to_be_visible()
    assert_accessible(desk)
    desk.get_by_role("link", name=name.name).click()
    desk.get_by_role("button", name="Bestätigen").click()
    desk.get_by_label("Die Person lebt möglicherweise noch.").check()
    desk.get_by_role("dialog").get_by_role("button", name="Bestätigen").click()
    with desk.expect_download() as download:
        desk.get_by_role("link", name="MARCXML").click()
    assert r"043  \\$cXA-DE" in fields_in(download.value.path().read_text(encoding="utf-8"))[0]
    desk.get_by_role("link", name="Blatt zum Kopieren").click()
    desk.get_by_role("button", name=name.name).click()
    expect(desk.locator("#toasts")).to_contain_text("kopiert")
    assert desk.evaluate("navigator.clipboard.readText()") == name.name
    assert_accessible(desk)
    desk.get_by_role("button", name="Als versandt vermerken").click()
    desk.get_by_role("dialog").get_by_role("button", name="Speichern").click()

    desk.get_by_text("Noch nicht in der GND gesucht.").wait_for()
    gnd.reset()
    desk.get_by_role("main").get_by_role("link", name="GND-Vorschläge").click()
    desk.get_by_role("button", name="Versandte Namen in der GND suchen").click()
    expect(desk.get_by_text("Mit einer möglichen neuen Nummer: 1.")).to_be_visible()
    desk.goto(reverse("cataloguing:matching"))
    expect(desk.locator(".candidate").first).to_contain_text("Nach dem Versand des GND-Vorschlags")
    desk.keyboard.press("a")
    expect(desk.locator("#toasts")).to_contain_text(HAMANN)
    row = GndProposal.objects.get()
    assert (reloaded(name).gnd_id, row.state, row.confirmation["user"]) == (HAMANN, "accepted", archivist.pk)
