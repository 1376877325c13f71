from django.urls import reverse
from playwright.sync_api import expect

from authority.store.records import reloaded
from tests.gnd import load, number, person
from tests.makers import link, make_record, make_unit


def test_a_match_is_rejected_skipped_accepted_and_undone_with_one_key_each(
    page, login, archivist, collection, tmp_path, assert_accessible
):
    lives = [("1950", None), ("1880", "1944"), (None, None)]
    painter = {"professionOrOccupation": [{"label": "Maler"}], "placeOfBirth": [{"label": "Linz"}]}
    load(tmp_path, *(person(serial, "Muster, Hans", *life, **painter) for serial, life in enumerate(lives)))
    writer, other = make_record("Muster, Hans"), make_record("Unbekannt, Ute")
    make_unit(collection, "Brief an Erna Muster", actors=[link(writer, "Verfasser")], dates="3.4.1921")
    login(archivist).goto(reverse("cataloguing:matching"))
    candidates, heading = page.locator(".candidate"), page.locator("#match-heading")

    expect(candidates.first).to_contain_text("1880-1944")
    expect(candidates.last).to_contain_text("Wer 1950 geboren wurde, schrieb 1921 nichts.")
    assert_accessible(page)
    page.keyboard.type("3x")
    expect(candidates).to_have_count(2)
    page.keyboard.press("s")
    expect(page.get_by_text("Kein Vorschlag gefunden")).to_be_visible()
    expect(heading).to_contain_text(other.name)
    page.keyboard.press("z")
    expect(candidates).to_have_count(2)
    assert reloaded(writer).gnd_id is None
    page.keyboard.press("a")
    expect(page.get_by_text("Nichts abzugleichen")).to_be_visible()
    assert (reloaded(writer).gnd_id, reloaded(writer).dates) == (number(1), "1880-1944")
    page.get_by_role("button", name="Rückgängig").click()
    expect(heading).to_contain_text(writer.name)

    page.goto(writer.get_absolute_url())
    page.get_by_label("GND-Nummer oder ihre Adresse").fill(f"(DE-588){number(0)}")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Nummer entfernen")).to_be_visible()
    page.goto(reverse("authority:gnd"))
    assert_accessible(page)
    load(tmp_path, person(0, "Muster, Hans", "1950", "2020", **painter))
    page.get_by_role("button", name="Alle aktualisieren").click()
    expect(page.locator("ins")).to_have_text("+ 1950–2020")
    assert_accessible(page)
