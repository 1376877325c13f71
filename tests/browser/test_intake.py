import os

from django.urls import reverse
from playwright.sync_api import expect

from cataloguing.attachments.order import in_order
from cataloguing.models import Unit
from core.text.checksums import checksum
from tests.makers import make_unit
from tests.scans import pdf, scan


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return [folder / name for name in files]


def drop(page, target, *paths):
    """As from the file manager: Chromium itself reads the files and folders."""
    box, session = target.bounding_box(), page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "data": data, **place})


def names_in(unit):
    return [row.name for row in in_order(unit.attachments.all())]


def test_a_drop_on_a_letter_takes_one_confirmation_and_keeps_what_is_typed(
    page, login, archivist, collection, assert_accessible, tmp_path
):
    letter = make_unit(collection, "Brief", shelfmark="NL 1/2")
    paths = write(tmp_path, {"IMG_10.jpg": scan(), "IMG_9.jpg": scan((0, 0, 0))})
    login(archivist).goto(letter.get_absolute_url())
    title = page.locator("#element-title textarea")
    title.fill("Brief an die Mutter")
    page.on("dialog", lambda question: question.accept())
    drop(page, title, paths[0])
    page.get_by_role("button", name="Verwerfen").click()
    expect(page.locator("#intake section")).to_have_count(0)
    drop(page, title, *paths)
    expect(page.get_by_role("dialog")).to_contain_text("IMG_9.jpg, IMG_10.jpg")
    assert_accessible(page)
    page.keyboard.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("2 Dateien wurden an „Brief“ angehängt.")
    assert names_in(letter) == ["IMG_9.jpg", "IMG_10.jpg"]
    expect(title).to_have_value("Brief an die Mutter")
    expect(page.locator("#intake section")).to_have_count(0)
    expect(page.locator(".viewer [data-total]")).to_have_text("2")


def test_a_drop_on_a_pile_adds_to_it(page, login, archivist, collection, tmp_path):
    folder = make_unit(collection, "Mappe", level="file")
    login(archivist).goto(reverse("cataloguing:pile", args=[folder.pk]))
    drop(page, page.locator(".record-body"), *write(tmp_path, {"Stapel.pdf": pdf(3)}))
    page.get_by_role("button", name="Dateien anhängen").click()
    expect(page.locator("[data-pile-note]")).to_contain_text("1 bis 3")


def test_a_folder_on_the_tree_outlasts_a_broken_line_and_a_reload(
    page, login, archivist, collection, assert_accessible, console_errors, tmp_path
):
    first, second = (make_unit(collection, f"Brief {n}", shelfmark=f"NL 1/{n}") for n in (1, 2))
    film = os.urandom(3_500_000)
    files = {"NL 1_1/2.jpg": scan(), "NL 1_1/10.jpg": scan((0, 0, 0)), "NL 1_2.dat": film, "NL 1_2b.pdf": pdf(1)}
    write(tmp_path / "Scans", files | {"Foto.jpg": scan((9, 9, 9)), "Thumbs.db": b"x", "NL 1_1_3.jpg": scan()[:2000]})
    offsets, is_broken = [], True

    def line(route):
        """The film's first piece gets through. Of its second only the answer is lost, and then nothing arrives."""
        if f"-{len(film)}&" not in route.request.url:
            return route.continue_()
        offsets.append(int(route.request.url.rpartition("=")[2]))
        if is_broken and len(offsets) == 2:
            route.fetch()
        return route.abort() if is_broken and len(offsets) > 1 else route.continue_()

    page.route("**/hochladen/?*", line)
    page.on("dialog", lambda question: question.accept())
    login(archivist).goto(first.get_absolute_url())
    drop(page, row := page.locator(f"#tree-{collection.pk}"), tmp_path / "Scans")
    expect(page.locator("#intake")).to_contain_text("Der Server antwortet nicht")
    assert_accessible(page)
    page.reload()
    is_broken, offsets[:] = False, []
    console_errors[:] = [error for error in console_errors if "ERR_FAILED" not in error]

    drop(page, row, tmp_path / "Scans")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("„Scans/NL 1_1_3.jpg“ ist beschädigt")
    assert min(offsets) > 2**20
    assert_accessible(page)
    dialog.get_by_label("Einheit für „Scans/NL 1_2b.pdf“").select_option(str(second.pk))
    dialog.get_by_label("Einheit für „Scans/Foto.jpg“").fill("Brief 1")
    page.get_by_role("option", name="Brief 1").and_(page.locator(":not(option)")).click()
    dialog.get_by_label("sofort freigeben").check()
    dialog.get_by_role("button", name="Dateien anhängen").click()
    expect(page.locator(".toast")).to_contain_text("5 Dateien wurden an 2 Einheiten angehängt.")
    assert names_in(first) == ["2.jpg", "10.jpg", "Foto.jpg"]
    assert names_in(second) == ["NL 1_2.dat", "NL 1_2b.pdf"]
    assert second.attachments.get(picture=None, is_public=True).file.checksum == checksum(film)


def test_a_chosen_folder_becomes_a_tree(page, login, archivist, collection, assert_accessible, tmp_path):
    write(tmp_path / "Diskette", {"Texte/Roman.txt": b"Es war einmal"})
    login(archivist).goto(reverse("cataloguing:add_files", args=[collection.pk]))
    assert_accessible(page)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Ordner wählen").click()
    chooser.value.set_files(tmp_path / "Diskette")
    page.get_by_role("link", name="Einheiten daraus anlegen").click()
    expect(confirm := page.get_by_role("button", name="3 Einheiten anlegen")).to_be_visible()
    assert_accessible(page)
    confirm.click()
    expect(page.locator("main")).to_contain_text("Aus den Dateien wurden 3 Einheiten angelegt.")
    assert names_in(Unit.objects.get(parent__title="Texte")) == ["Roman.txt"]
