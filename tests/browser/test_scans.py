"""The viewer beside the form, the pile, arranging pages, and the viewer on a phone."""

import io
import re
import wave

import pytest
import pyvips
from playwright.sync_api import expect

from cataloguing.attachments.order import in_order
from cataloguing.models import Attachment, Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.arrange_pages import move_pages
from cataloguing.operations.edit_accessions import save_accession
from core.accounts.rights import SYSTEM
from tests.browser.editor import SlowLine, field, save
from tests.makers import make_unit
from tests.scans import attach, pdf, scan

RED, GREEN, BLUE, WHITE = (220, 0, 0), (0, 160, 0), (0, 0, 220), (255, 255, 255)


@pytest.fixture
def folder(collection):
    return make_unit(collection, "Mappe", "file")


def keys_of(unit):
    return list(in_order(unit.attachments.all()).values_list("pk", flat=True))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def expect_page(page, number, total):
    expect(page.locator("input[data-number]")).to_have_value(str(number))
    expect(page.locator(".viewer [data-total]")).to_have_text(str(total))


def expect_note(page, text):
    expect(page.locator("[data-pile-note]")).to_contain_text(text)


def quartered():
    """A scan of several tiles with a colour in each quarter."""
    parts = [pyvips.Image.new_from_buffer(scan(c, width=650, height=900), "") for c in (RED, GREEN, BLUE, WHITE)]
    return bytes(pyvips.Image.arrayjoin(parts, across=2).write_to_buffer(".png"))


def colours_on_show(page):
    """In the four quarters of the picture, as the tiles alone draw them."""
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator(".leaflet-tile:not(.leaflet-tile-loaded)")).to_have_count(0)
    thumbnail = page.locator(".leaflet-image-layer")
    box = thumbnail.bounding_box()
    thumbnail.evaluate("image => image.style.opacity = 0")
    shot = pyvips.Image.new_from_buffer(page.screenshot(clip=box), "")
    points = [shot(shot.width * x // 10, shot.height * y // 10) for y in (1, 9) for x in (1, 9)]
    return [
        next((c for c in (RED, GREEN, BLUE, WHITE) if all(abs(a - b) < 20 for a, b in zip(c, at, strict=False))), at)
        for at in points
    ]


def test_the_keys_work_while_typing_and_a_save_keeps_page_and_zoom(page, login, archivist, folder, assert_accessible):
    letter = make_unit(folder, "Brief")
    terms = {"content": "Kiste", "branch_pks": [folder.pk], "use_conditions": "Nur lesen"}
    save_accession(Accession(institution=folder.institution), terms, by=SYSTEM)
    attach(letter, name="eins.jpg")
    attach(letter, quartered(), "zwei.png")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    login(archivist).goto(folder.get_absolute_url())
    page.get_by_role("treeitem", name="Mappe").press("ArrowRight")
    expect(page.get_by_role("treeitem", name="Brief")).to_be_visible()
    assert not [url for url in asked if "leaflet" in url or "js/viewer" in url]

    page.get_by_role("treeitem", name="Brief").click()
    expect(page.locator(".viewer-name")).to_have_text("eins.jpg")
    title = field(page, "title")
    conditions = page.locator(".behind-scan")
    expect(conditions).to_be_visible()
    expect(conditions).to_contain_text("Nur lesen")
    title.click()
    page.keyboard.type(" an")
    press(page, "Alt+PageDown")
    expect(page.locator(".viewer-name")).to_have_text("zwei.png")
    assert colours_on_show(page) == [RED, GREEN, BLUE, WHITE]
    for turned in ([BLUE, RED, WHITE, GREEN], [WHITE, BLUE, GREEN, RED], [GREEN, WHITE, RED, BLUE]):
        press(page, "Alt+r")
        assert colours_on_show(page) == turned
    picture = page.locator(".leaflet-image-layer")
    whole = picture.bounding_box()
    press(page, "Alt++", "Alt+i", "Alt+i", "Alt+-")
    page.keyboard.type(" Erna +-")
    zoomed = picture.bounding_box()
    assert zoomed["width"] == pytest.approx(2 * whole["width"], abs=3)
    save(page)
    assert Unit.objects.get(pk=letter.pk).title == "Brief an Erna +-"
    expect(title).to_be_focused()
    expect_page(page, 2, 2)
    assert picture.bounding_box() == zoomed
    assert_accessible(page)

    fold = page.get_by_role("button", name="Scan ein- oder ausblenden")
    fold.click()
    expect(page.locator("#scans")).to_be_hidden()
    expect(page.locator(".pane-side")).to_be_visible()
    expect(conditions).to_be_hidden()
    fold.click()
    expect(picture).to_be_visible()
    title.press("Control+Enter")
    expect(page.locator("#save-state .text-ok")).to_contain_text("Brief an Erna")
    expect(page.locator("#scans")).to_be_hidden()


def test_a_pile_is_divided_by_keyboard(page, login, make_user, folder, assert_accessible):
    keys = [attachment.pk for attachment in attach(folder, pdf(6), "stapel.pdf")]
    login(make_user("trainee")).goto(f"/einheiten/{folder.pk}/stapel/")
    expect_note(page, "den ganzen Rest, Seite 1 bis 6")
    press(page, "Alt+PageDown", "Alt+PageDown", "Alt+m", "Alt+PageDown", "Alt+m")
    expect_note(page, "erhält Seite 1 bis 2")
    page.reload()
    expect_note(page, "erhält Seite 1 bis 2")
    assert_accessible(page)

    line = SlowLine(page)
    expect(page.locator("#element-contents")).to_be_in_viewport(ratio=1)
    field(page, "dates").fill("1921")
    press(page, "Control+Enter")
    first_save = line.next()
    expect_note(page, "erhält Seite 3.")
    expect_page(page, 3, 6)
    field(page, "dates").fill("1922")
    first_save.deliver()
    line.mend()
    expect_page(page, 1, 4)
    save(page)
    expect_page(page, 1, 1)
    press(page, "Control+Enter")
    expect_note(page, "den ganzen Rest, Seite 1 bis 3")

    page.locator(".record-head summary").click()
    page.get_by_role("link", name="Fotografie").click()
    expect(page.locator("h1")).to_contain_text("Fotografie")
    field(page, "title").fill("Drei Fotos")
    expect_note(page, "Seite 1 bis 3")
    press(page, "Control+Enter")
    expect(page.locator(".toast")).to_contain_text("Der Stapel ist aufgeteilt")
    expect(page.locator("h1")).to_have_text("Mappe")
    made = [(unit.date_text or unit.title, keys_of(unit)) for unit in Unit.objects.children_of(folder.pk)]
    assert made == [("1921", keys[:2]), ("1922", keys[2:3]), ("Drei Fotos", keys[3:])]


def test_what_was_typed_for_pages_that_a_colleague_took_gets_no_others_unasked(page, login, archivist, folder):
    keys = [attachment.pk for attachment in attach(folder, pdf(4), "stapel.pdf")]
    login(archivist).goto(f"/einheiten/{folder.pk}/stapel/")
    expect_note(page, "Seite 1 bis 4")
    press(page, "Alt+PageDown", "Alt+PageDown", "Alt+m")
    field(page, "dates").fill("1921")
    theirs = make_unit(folder, "Schneller")
    move_pages(folder, keys[:2], theirs, by=SYSTEM)
    press(page, "Control+Enter")
    page.locator("#left-unsaved").get_by_role("button", name="Öffnen").click()
    expect(page.locator("[data-summary]")).to_contain_text("inzwischen verschoben")
    expect_note(page, "nicht mehr im Stapel")
    page.reload()
    expect(field(page, "dates")).to_have_value("1921")
    expect_note(page, "nicht mehr im Stapel")

    press(page, "Alt+Shift+m")
    expect_note(page, "Seite 1 bis 2")
    save(page)
    assert [keys_of(unit) for unit in Unit.objects.children_of(folder.pk)] == [keys[:2], keys[2:]]


def test_pages_are_reordered_and_moved(page, login, archivist, collection, assert_accessible):
    hidden, letter = make_unit(collection, "Verborgen", audience="internal"), make_unit(collection, "Offener Brief")
    a, b, c, d = (attachment.pk for attachment in attach(hidden, pdf(4), "scan.pdf", is_public=True))
    login(archivist).goto(hidden.get_absolute_url())

    def expect_order(*keys):
        for number, key in enumerate(keys, 1):
            expect(page.locator(f"#thumbnail-{key}")).to_have_text(str(number))
        assert keys_of(hidden) == list(keys)

    expect_order(a, b, c, d)
    press(page, "s", "Shift+ArrowDown", "Alt+ArrowDown", "Alt+ArrowDown")
    expect_order(c, d, a, b)
    page.locator(f"#thumbnail-{a}").drag_to(page.locator(f"#thumbnail-{c}"), target_position={"x": 40, "y": 70})
    expect_order(c, a, b, d)
    press(page, "s", "Home", "Control+x", "End", "Control+v")
    expect_order(a, b, d, c)
    press(page, "Control+a")
    page.locator("#scans summary").click()
    page.get_by_role("button", name="Reihenfolge umkehren").click()
    expect_order(c, d, b, a)

    page.locator(f"#thumbnail-{c}").click()
    page.locator(f"#thumbnail-{b}").click(modifiers=["Control"])
    page.locator("#scans summary").click()
    page.get_by_role("button", name="In eine andere Einheit").click()
    page.get_by_role("combobox", name="In die Einheit").press_sequentially("Offener")
    page.get_by_role("option", name="Offener Brief").click()
    page.get_by_role("button", name="Verschieben", exact=True).click()
    expect(page.locator("#dialog")).to_contain_text("wären sie sofort öffentlich")
    assert_accessible(page)
    page.get_by_label("Auf intern setzen").check()
    page.get_by_role("button", name="Verschieben", exact=True).click()
    expect_order(d, a)
    assert list(in_order(letter.attachments.all()).values_list("pk", "is_public")) == [(c, False), (b, False)]


def silence():
    written = io.BytesIO()
    with wave.open(written, "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(1600))
    return written.getvalue()


def touch(page, places, ways):
    """Draw a finger from each place in the picture along its way."""
    session, frame = page.context.new_cdp_session(page), page.locator(".viewer-stage")
    frame.scroll_into_view_if_needed()
    box = frame.bounding_box()
    for step in range(5):
        points = [
            {"x": box["x"] + x + across * step / 4, "y": box["y"] + y + down * step / 4}
            for (x, y), (across, down) in zip(places, ways, strict=True)
        ]
        session.send("Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points})
        page.evaluate("new Promise(requestAnimationFrame)")
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_visitor_reads_the_scans_on_a_phone(new_page, folder, assert_accessible):
    (first,) = attach(folder, quartered(), "geheim.png", is_public=True)
    Attachment.objects.filter(pk=first.pk).update(label="<b>Umschlag</b>")
    attach(folder, name="intern.jpg")
    attach(folder, silence(), "geheim.wav", is_public=True)
    pages = attach(folder, pdf(300), "geheim.pdf", is_public=True)
    page = new_page(viewport={"width": 375, "height": 667}, has_touch=True, is_mobile=True)
    page.goto(f"/katalog/einheit/{folder.identifier}/#scans")
    expect_page(page, 1, 302)
    expect(page.locator(".viewer-caption")).to_have_text("<b>Umschlag</b>")
    page.get_by_role("button", name="Vollbild").tap()
    assert colours_on_show(page) == [RED, GREEN, BLUE, WHITE]
    page.get_by_role("button", name="Vollbild").tap()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert_accessible(page)

    picture = page.locator(".leaflet-image-layer")
    touch(page, [(150, 120), (220, 120)], [(-60, 0), (60, 0)])
    expect(page.locator(".viewer-picture.leaflet-touch-drag")).to_be_visible()
    pinched = picture.bounding_box()["x"]
    touch(page, [(200, 120)], [(-80, 0)])
    assert picture.bounding_box()["x"] < pinched
    expect_page(page, 1, 302)
    page.get_by_role("button", name="Ganze Seite oder").tap()
    touch(page, [(250, 120)], [(-120, 0)])
    expect_page(page, 2, 302)
    page.wait_for_function("() => document.querySelector('audio')?.duration > 0")
    page.get_by_role("textbox", name="Gehe zu Seite").fill("250")
    press(page, "Enter")
    expect(page.get_by_role("option", name="Seite 250 von 302").locator("img")).to_be_visible()
    expect(page.get_by_role("link", name="Ganzes PDF")).to_be_visible()
    expect(page).to_have_url(re.compile(rf"\?datei={pages[247].pk}#"))
    assert page.get_by_role("option").count() < 20
    assert "geheim" not in page.content()


def test_a_refused_letter_of_a_pile_is_named_and_comes_back_with_the_shelfmark_it_will_get(
    page, login, archivist, collection
):
    folder = make_unit(collection, "Mappe", "file", shelfmark="N 3/14")
    keys = [attachment.pk for attachment in attach(folder, pdf(4), "stapel.pdf")]
    login(archivist).goto(f"/einheiten/{folder.pk}/stapel/")
    expect_note(page, "Seite 1 bis 4")
    press(page, "Alt+PageDown", "Alt+PageDown", "Alt+m", "Alt+PageDown", "Alt+m")
    field(page, "dates").fill("32.1.1920")
    field(page, "extent").fill("2 Bl.")
    press(page, "Control+Enter")
    expect(page.locator("#left-unsaved")).to_contain_text("„32.1.1920 · 2 Bl.“ ist nicht gespeichert")
    expect(field(page, "shelfmark")).to_have_value("N 3/14/1")
    expect(page.locator(".record-head summary")).to_have_text("Material")
    expect(page.locator(".viewer .is-sent")).to_have_count(2)
    expect(page.locator(".viewer .is-sent.is-beginning")).to_have_count(1)

    field(page, "dates").fill("1921")
    press(page, "Control+Enter")
    expect(field(page, "shelfmark")).to_have_value("N 3/14/2")
    press(page, "Control+s")
    expect(field(page, "dates")).to_have_value("32.1.1920")
    expect(field(page, "shelfmark")).to_have_value("N 3/14/2")
    expect(page.locator("[data-summary]")).to_be_focused()
    field(page, "dates").fill("31.1.1920")
    save(page)
    made = {unit.shelfmark: (unit.date_text, keys_of(unit)) for unit in Unit.objects.children_of(folder.pk)}
    assert made == {"N 3/14/1": ("1921", keys[2:3]), "N 3/14/2": ("31.1.1920", keys[:2])}
