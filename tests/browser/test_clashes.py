from django.urls import reverse
from playwright.sync_api import expect

from authority.models import Relation
from authority.operations.relate_records import add_relation
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from tests.browser.editor import SlowLine
from tests.makers import make_record, make_unit


def test_a_draft_of_an_accession_meets_a_colleagues_change(page, login, archivist, institution, assert_accessible):
    accession = save_accession(Accession(institution=institution), {"content": "Briefe"}, by=SYSTEM)
    login(archivist).goto(accession.get_absolute_url())
    page.fill("[name=terms]", "Geschenkt")
    expect(page.locator("form[data-unsaved]")).to_be_visible()
    save_accession(accession, {"terms": "Neu verhandelt", "extent": "3 Kästen"}, by=SYSTEM)
    page.reload()
    expect(page.locator("[name=terms]")).to_have_value("Geschenkt")
    page.keyboard.press("Control+s")
    expect(page.locator(".element-clash")).to_contain_text("Neu verhandelt")
    expect(page.locator("[name=terms]")).to_have_value("Geschenkt")
    assert_accessible(page)
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    assert Accession.objects.values_list("terms", "extent").get() == ("Geschenkt", "3 Kästen")


def test_a_relation_in_a_records_form_clashes(page, login, archivist):
    erna, karl = make_record("Muster, Erna"), make_record("Muster, Karl")
    relation = add_relation(erna, "parent", karl, by=SYSTEM)
    login(archivist).goto(reverse("authority:edit_record", args=[erna.pk]))
    add_relation(erna, "parent", karl, by=SYSTEM, note="Stiefvater", dates="ab 1921", replacing=relation)
    page.fill(f"[name=relation-{relation.pk}-note]", "Vormund")
    page.keyboard.press("Control+s")
    expect(page.locator(".element-clash")).to_contain_text("Stiefvater")
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    assert Relation.objects.values_list("note", "dates").get() == ("Vormund", "ab 1921")


def test_typing_on_in_a_relation_during_its_save_keeps_a_colleagues_change(page, login, archivist):
    erna, karl = make_record("Muster, Erna"), make_record("Muster, Karl")
    relation = add_relation(erna, "parent", karl, by=SYSTEM)
    login(archivist).goto(reverse("authority:edit_record", args=[erna.pk]))
    add_relation(erna, "parent", karl, by=SYSTEM, dates="ab 1921", replacing=relation)
    line, note = SlowLine(page), page.locator(f"[name=relation-{relation.pk}-note]")
    note.fill("Vormund ")
    page.keyboard.press("Control+s")
    save = line.next()
    note.fill("Vormund und Onkel")
    save.deliver()
    line.mend()
    expect(page.locator("#toasts")).to_contain_text("noch nicht gespeichert")
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    assert Relation.objects.values_list("note", "dates").get() == ("Vormund und Onkel", "ab 1921")


def test_a_level_clashes_in_the_workspace(page, login, archivist, collection):
    unit = make_unit(collection, "Brief")
    login(archivist).goto(unit.get_absolute_url())
    edit_unit(unit, {}, by=SYSTEM, level="file", audience="internal")
    page.select_option("#level", "class")
    page.keyboard.press("Control+s")
    expect(page.locator("#element-level .element-clash")).to_be_visible()
    expect(page.locator("#audience")).to_have_value("internal")
    page.keyboard.press("Control+s")
    expect(page.locator(".element-clash")).to_have_count(0)
    assert Unit.objects.values_list("level", "audience").get(pk=unit.pk) == ("class", "internal")
