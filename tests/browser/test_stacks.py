from playwright.sync_api import expect

from tests.conftest import PASSWORD
from tests.stacks import make_box, make_place, where


def test_shelves_are_added_and_boxes_moved_sized_and_labelled(page, login, archivist, collection, assert_accessible):
    boxes = [make_box(collection, number) for number in (1, 2, 3)]
    login(archivist).goto("/")
    dialog = page.get_by_role("dialog")
    page.get_by_role("link", name="Magazin", exact=True).click()
    page.get_by_role("button", name="Standorte anlegen").click()
    dialog.get_by_label("Namen", exact=True).fill("Regal 1-3")
    dialog.get_by_role("button", name="Standorte anlegen").click()
    expect(page.get_by_role("link", name="Regal 3")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Kästen ohne Standort").click()
    page.get_by_role("button", name="Größe").click()
    dialog.get_by_label("in cm").fill("12,5")
    dialog.get_by_role("button", name="Speichern").click()
    expect(page.get_by_text("0,38 laufende Meter")).to_be_visible()
    for number in (1, 3):
        page.get_by_role("checkbox", name=f"Kasten {number}").check()
    page.get_by_role("button", name="Kastenetiketten").click()
    with page.expect_download() as download:
        dialog.get_by_role("link", name="2 Etiketten als PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Umstellen").click()
    dialog.get_by_label("Neuer Standort").select_option(label="Regal 2")
    assert_accessible(page)
    dialog.get_by_role("button", name="Umstellen").click()
    expect(page.locator(".box-list tbody tr")).to_have_count(1)
    assert [where(box) for box in boxes] == ["Regal 2", "", "Regal 2"]
    page.get_by_role("button", name="Rückgängig").click()
    expect(page.locator(".box-list tbody tr")).to_have_count(3)


def test_a_phone_opens_a_box_after_the_login_and_moves_it_by_two_scans(
    new_page, archivist, collection, assert_accessible
):
    old, new = (make_place(collection.institution, "Außenmagazin am Güterbahnhof", f"Regal {n}") for n in (1, 2))
    box = make_box(collection, 3, old, "Briefe an die Schwester" + "n" * 60, shelfmark="NL 1/7")
    phone = new_page(viewport={"width": 375, "height": 667}, is_mobile=True, has_touch=True)

    def assert_fits():
        assert phone.evaluate("document.documentElement.scrollWidth") == 375
        targets = phone.locator("main :is(button, select, .box-contents a):visible").all()
        assert min(target.bounding_box()["height"] for target in targets) >= 44
        assert_accessible(phone)

    phone.goto(f"/magazin/kasten/{box.pk}/")
    phone.fill("[name=username]", archivist.username)
    phone.fill("[name=password]", PASSWORD)
    phone.get_by_role("button", name="Anmelden").tap()
    expect(phone.get_by_role("link", name="Briefe an die Schwester")).to_be_visible()
    assert_fits()

    phone.goto(f"/magazin/ort/{new.pk}/")
    phone.get_by_role("button", name="Hierher stellen").tap()
    expect(phone.get_by_role("link", name="Kasten 3")).to_be_visible()
    assert where(box).endswith("Regal 2")
    assert_fits()

    phone.goto(f"/magazin/kasten/{box.pk}/")
    phone.get_by_label("Neuer Standort").select_option(str(old.pk))
    phone.get_by_role("button", name="Umstellen").tap()
    expect(phone.locator(".box-stands")).to_contain_text("Regal 1")
