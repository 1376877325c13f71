"""Releasing files with advice, a portrait, and the contract of an accession."""

import pytest
from playwright.sync_api import expect

from cataloguing.models.accessions import Accession
from cataloguing.operations.edit_accessions import save_accession
from core.accounts.rights import SYSTEM
from tests.makers import link, make_record, make_unit
from tests.scans import attach, pdf, scan


def upload(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def has_loaded(image):
    expect(image).to_be_visible()
    return image.evaluate("image => image.decode().then(() => image.naturalWidth > 0)")


@pytest.fixture
def staff(page, login, archivist):
    return login(archivist)


def test_files_are_released_with_advice(staff, new_page, collection, assert_accessible):
    old, young = make_record("Alt, Anna", dates="1800-1870"), make_record("Jung, Jan", dates="1930-2020")
    attach(make_unit(collection, "Alter Brief", actors=[link(old, "Verfasser")]), pdf(3), "alt.pdf")
    attach(make_unit(collection, "Neuer Brief", actors=[link(young, "Verfasser")]), name="neu.jpg")
    staff.goto(f"/einheiten/{collection.pk}/dateien/")
    dialog, row = staff.get_by_role("dialog"), staff.get_by_role("row").filter(has_text="alt.pdf")
    staff.get_by_text("Die ganze Liste (2)").click()
    staff.locator(".menu-list").get_by_role("button", name="Freigeben …").click()
    expect(dialog).to_contain_text("2 Dateien mit 4 Seiten, in 2 Einheiten")
    dialog.get_by_text("Noch geschützt, bis Ende 2090").click()
    expect(dialog.get_by_role("link", name="Jung, Jan")).to_be_visible()
    assert_accessible(staff)
    dialog.get_by_role("button", name="Abbrechen").click()

    row.get_by_role("checkbox").check()
    staff.get_by_role("button", name="Freigeben …").click()
    expect(dialog).to_contain_text("gestorben 1870, der Schutz ist also Ende 1940 abgelaufen")
    dialog.get_by_label("Rechtehinweis").select_option(label="Wie empfohlen: Public Domain Mark 1.0")
    dialog.get_by_role("button", name="Freigeben").click()
    expect(row).to_contain_text("Public Domain Mark 1.0")
    expect(row.locator(".badge")).to_have_text("öffentlich")
    assert_accessible(staff)

    visitor = new_page()
    visitor.goto("/katalog/suche/?q=Brief")
    assert has_loaded(visitor.locator(".found img"))
    staff.get_by_role("button", name="Rückgängig").click()
    expect(row).to_contain_text("nicht freigegeben")


def test_a_portrait_is_added_and_released(staff, new_page, assert_accessible):
    record, dialog = make_record("Muster, Erna"), staff.get_by_role("dialog")
    staff.goto(record.get_absolute_url())
    staff.get_by_role("button", name="Porträt hinzufügen …").click()
    dialog.get_by_label("Bild", exact=True).set_input_files(upload("erna.pdf", pdf(1)))
    dialog.get_by_label("Bildnachweis").fill("Atelier Licht, 1920")
    dialog.get_by_role("button", name="Speichern").click()
    expect(dialog).to_contain_text("„erna.pdf“ ist kein einzelnes Bild")
    assert_accessible(staff)
    dialog.get_by_label("Bild", exact=True).set_input_files(upload("erna.jpg", scan()))
    dialog.get_by_role("button", name="Speichern").click()
    section = staff.get_by_role("region", name="Porträt")
    expect(section.locator(".badge")).to_have_text("intern")
    assert has_loaded(section.get_by_role("img", name="Porträt von Muster, Erna"))

    section.get_by_role("button", name="Ändern …").click()
    dialog.get_by_label("Für die Öffentlichkeit freigeben").check()
    dialog.get_by_role("button", name="Speichern").click()
    expect(section.locator(".badge")).to_have_text("öffentlich")
    visitor = new_page()
    visitor.goto(f"/katalog/normdatensatz/{record.identifier}/")
    assert has_loaded(visitor.get_by_role("img", name="Porträt von Muster, Erna"))
    expect(visitor.get_by_role("figure")).to_contain_text("Atelier Licht, 1920")
    assert_accessible(visitor)


def test_an_accession_takes_a_contract_and_keeps_what_is_typed(staff, institution):
    staff.goto(save_accession(Accession(institution=institution), {"content": "Kiste"}, by=SYSTEM).get_absolute_url())
    staff.locator("[name=terms]").fill("Noch nicht gespeichert")
    staff.get_by_label("Dateien hinzufügen").set_input_files(upload("Vertrag.pdf", pdf(1)))
    expect(staff.get_by_role("link", name="Vertrag.pdf")).to_be_visible()
    staff.get_by_role("button", name="Löschen: Vertrag.pdf").click()
    expect(staff.get_by_role("link", name="Vertrag.pdf")).to_have_count(0)
    expect(staff.locator("[name=terms]")).to_have_value("Noch nicht gespeichert")
