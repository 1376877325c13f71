from playwright.sync_api import expect

from authority.models import Record
from authority.operations.relate_records import add_relation
from core.accounts.rights import SYSTEM
from tests.browser.editor import field, save
from tests.makers import cited_by, link, make_record, make_unit


def test_a_new_work_with_its_author_from_the_unit_to_the_catalogue(
    page, login, archivist, collection, assert_accessible
):
    other = make_record("Faust", "work")
    add_relation(other, "author", make_record("Lenau, Nikolaus"), by=SYSTEM)
    unit = make_unit(collection, "Abschrift", works=[link(other, "Fassung")], stage="Entwurf")
    login(archivist).goto(unit.get_absolute_url())
    field(page, "works", "record").fill("Faust")
    expect(page.get_by_role("option", name="Faust Lenau, Nikolaus")).to_be_visible()
    page.get_by_role("option", name="Werk mit Verfasser").click()
    page.keyboard.type("Muster, Erna")
    expect(page.get_by_role("option", name="Person")).to_be_visible()
    assert_accessible(page)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Werk anlegen").click()
    expect(page.locator("[data-new-work]")).to_have_count(0)
    save(page)
    assert cited_by(unit) == [[("Muster, Erna", "")]]

    work = Record.objects.filter(kind="work").latest("pk")
    page.goto(f"/normdaten/{work.pk}/bearbeiten/")
    page.get_by_role("button", name="Weiterer Verfasser").click()
    page.keyboard.type("Lenau, Nikolaus")
    page.keyboard.press("Enter")
    field(page, "existence").fill("31.2.1836")
    page.keyboard.press("Control+s")
    expect(page.get_by_text("Nicht gespeichert. Ihr Text")).to_be_visible()
    page.reload()
    expect(page.get_by_role("combobox", name="Verfasser des Werks").last).to_have_value("Lenau, Nikolaus")
    field(page, "existence").fill("1836")
    page.get_by_role("radio", name="Öffentlich Steht im Katalog").check()
    assert_accessible(page)
    page.keyboard.press("Control+s")
    expect(page.get_by_role("row", name="Entwurf Abschrift")).to_be_visible()
    assert cited_by(unit) == [[("Muster, Erna", ""), ("Lenau, Nikolaus", "")]]
    assert_accessible(page)
    page.get_by_role("link", name="Öffentliche Seite").click()
    expect(page.get_by_role("heading", name="Entwurf")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Muster, Erna").click()
    expect(page.locator("#werke")).to_contain_text("Faust")


def test_a_record_with_relations_fits_a_phone(page, login, make_user, collection):
    erna, work = make_record("Muster, Erna"), make_record("Wolkenatlas", "work")
    add_relation(work, "author", erna, by=SYSTEM)
    add_relation(
        erna,
        "business_partner",
        make_record("Donaudampfschifffahrtsgesellschaft", "body"),
        by=SYSTEM,
        dates="1920-1931",
    )
    make_unit(collection, "Abschrift", actors=[link(erna, "Korrespondenzpartner")], works=[link(work)])
    login(make_user("authority_editor")).set_viewport_size({"width": 390, "height": 800})
    for address in (erna.get_absolute_url(), work.get_absolute_url(), f"/normdaten/{erna.pk}/bearbeiten/"):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") == 390
