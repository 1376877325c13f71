import io
import struct
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import pypdf
import pytest
import pyvips

from core.errors import Refused
from core.errors.faults import explain
from core.files import examining, pyramids
from core.files.cutting import Region, cut
from core.files.originals import take_in
from core.files.scaling import Size
from core.models import Picture, StoredFile
from tests.installation import ROOT
from tests.scans import original_of, pdf, scan, stored

pytestmark = pytest.mark.django_db
RED, WHITE, BLACK = [200, 30, 30], [255] * 3, [0] * 3


def plain(colour, interpretation="srgb", width=600, height=400, depth="uchar"):
    return pyvips.Image.black(width, height).cast(depth).new_from_image(colour).copy(interpretation=interpretation)


def noise(side=700):
    return pyvips.Image.gaussnoise(side, side).cast("uchar").copy(interpretation="b-w")


def tiff(*pages, order="<"):
    """Each page is its width, its height, its grey and its further tags."""
    content = bytearray(struct.pack(f"{order}2sHI", b"II" if order == "<" else b"MM", 42, 0))
    link = 4
    for width, height, grey, further in pages:
        tags = {256: width, 257: height, 258: 8, 259: 1, 262: 1, 273: len(content), 279: width * height} | further
        content += bytes([grey]) * (width * height)
        struct.pack_into(f"{order}I", content, link, len(content))
        content += struct.pack(f"{order}H", len(tags))
        content += b"".join(struct.pack(f"{order}HHII", tag, 4, 1, tags[tag]) for tag in sorted(tags))
        link = len(content)
        content += bytes(4)
    return bytes(content)


def png_claiming(width, height, *, is_interlaced=False):
    content = scan(suffix=".png")
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, is_interlaced)
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def rewritten_pdf(change, pages=1):
    writer, written = pypdf.PdfWriter(), io.BytesIO()
    for _page in range(pages):
        writer.add_blank_page(595, 842)
    change(writer)
    writer.write(written)
    return written.getvalue()


def pictures_of(content, name):
    return list(stored(content, name).file.pictures.select_related("file").order_by("number"))


def shown(picture, shrink=1):
    size = Size(picture.width // shrink, picture.height // shrink)
    return pyvips.Image.new_from_buffer(cut(picture, Region(0, 0, picture.width, picture.height), size), "")


@pytest.mark.parametrize(
    ("image", "suffix", "colour"),
    [
        (plain(RED), ".tif[bigtiff]", RED),
        (plain(RED, width=2000, height=1000), ".tif", RED),
        (plain(RED), ".tif[compression=lzw]", RED),
        (plain(RED), ".tif[compression=jpeg,tile]", RED),
        (plain([255], "b-w"), ".tif[bitdepth=1,compression=ccittfax4,miniswhite]", WHITE),
        (plain([0], "b-w"), ".tif[bitdepth=1,compression=ccittfax4]", BLACK),
        (plain([100], "b-w"), ".tif", [100] * 3),
        (plain([100 * 257], "grey16", depth="ushort"), ".tif", [100] * 3),
        (plain([value * 257 for value in RED], "rgb16", depth="ushort"), ".tif", RED),
        (plain(RED).colourspace("lab"), ".tif", RED),
        (plain([0, 0, 0, 0], "cmyk"), ".tif", WHITE),
        (plain([150, 90, 90]).icc_transform("cmyk"), ".jpg[Q=98]", [150, 90, 90]),
        (plain(RED).icc_transform("p3"), ".tif", RED),
        (plain(RED).icc_transform("p3", depth=16), ".tif", RED),
        (plain(RED), ".jpg[interlace]", RED),
        (plain([*RED, 0]), ".png", WHITE),
        (plain([0, 0], "grey16", depth="ushort"), ".png[bitdepth=16]", WHITE),
        (plain([*RED, 255]), ".png[palette]", RED),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_kind_of_scan_is_shown_in_its_colour_and_kept_unchanged(image, suffix, colour):
    content = bytes(image.write_to_buffer(suffix))
    (picture,) = pictures_of(content, "scan")
    assert shown(picture)(50, 50) == pytest.approx(colour, abs=7)
    assert original_of(picture.file).read_bytes() == content


def test_a_broken_profile_is_passed_over():
    image = plain(RED)
    image.set_type(pyvips.GValue.blob_type, "icc-profile-data", b"no profile" * 30)
    assert shown(*pictures_of(image.tiffsave_buffer(), "a.tif"))(9, 9) == pytest.approx(RED, abs=4)


@pytest.mark.parametrize("suffix", [".jpg", ".tif"])
def test_a_photograph_is_turned_upright_and_nothing_made_from_it_has_its_metadata(suffix):
    image = plain(WHITE).insert(plain(RED, width=100, height=100), 0, 0).icc_transform("p3").copy()
    image.set_type(pyvips.GValue.gint_type, "orientation", 6)
    image.set_type(pyvips.GValue.gstr_type, "exif-ifd0-Artist", "Geheimnis")
    image.set_type(pyvips.GValue.gstr_type, "image-description", "Geheimnis")
    image.set_type(pyvips.GValue.blob_type, "xmp-data", b"<x>Geheimnis</x>")
    (picture,) = pictures_of(content := image.write_to_buffer(suffix), f"a{suffix}")
    assert (picture.width, picture.height) == (400, 600)
    assert shown(picture)(380, 20) == pytest.approx(RED, abs=6)
    assert b"Geheimnis" in content
    for made in (pyramids.path_of(picture.file.checksum, 0).read_bytes(), cut(picture, Region(0, 0, 9, 9), Size(9, 9))):
        assert [mark for mark in (b"Geheimnis", b"Exif", b"acsp") if mark in made] == []


@pytest.mark.parametrize("order", "<>")
def test_thumbnails_and_masks_in_a_tiff_are_no_pages_also_when_its_pyramids_are_made_again(order):
    thumbnail = (8, 6, 0, {254: 1})
    pages = [thumbnail, (80, 60, 50, {}), (80, 60, 0, {254: 4}), (40, 30, 150, {254: 2}), (8, 6, 0, {255: 2})]
    pictures = pictures_of(tiff(*pages, order=order), "a.tif")
    for _round in range(2):
        assert [(one.width, shown(one)(5, 5)[0]) for one in pictures] == [(80, 50), (40, 150)]
        pyramids.path_of(pictures[1].file.checksum, 1).unlink()


@pytest.mark.parametrize("options", ["", ",bigtiff", ",subifd"])
def test_a_pyramid_is_one_page(options):
    assert len(pictures_of(plain(RED).write_to_buffer(f".tif[tile,pyramid{options}]"), "a.tif")) == 1


def test_the_levels_of_a_pyramid_need_not_be_marked():
    marked, unmarked = (struct.pack("<HHII", 254, 4, 1, kind) for kind in (1, 0))
    content = plain(RED).tiffsave_buffer(tile=True, pyramid=True)
    assert marked in content
    assert len(pictures_of(content.replace(marked, unmarked), "a.tif")) == 1


@pytest.mark.parametrize(
    ("content", "name", "media_type", "form"),
    [
        (scan(), "falsch.tif", "image/jpeg", "image"),
        (pdf(1), "ohne Endung", "application/pdf", "pdf"),
        (tiff((8, 6, 0, {254: 1, 50706: 1})), "a.dng", "image/x-dcraw", "other"),
        (tiff((8, 6, 0, {254: 1, 330: 8})), "a.bin", "image/x-dcraw", "other"),
        (tiff((8, 6, 0, {262: 32803})), "a.tif", "image/x-dcraw", "other"),
        (tiff((8, 6, 0, {271: 0})), "a.ARW", "image/x-dcraw", "other"),
        (b"II*\0\x10\0\0\0CR\x02\0" + bytes(40), "a.cr2", "image/x-dcraw", "other"),
        (b"RIFF\0\0\0\0WAVEfmt " + bytes(40), "a", "audio/wav", "sound"),
        (b"ID3\4\0" + bytes(40), "a.mp3", "audio/mpeg", "sound"),
        (b"\xff\xfb\x90\0" + bytes(40), "a.mp3", "audio/mpeg", "sound"),
        (b"OggS" + bytes(24) + b"OpusHead", "a.ogg", "audio/ogg", "sound"),
        (b"\0\0\0\x20ftypisom" + bytes(40), "a.m4a", "audio/mp4", "sound"),
        (b"\0\0\0\x20ftypisom" + bytes(40), "a.mp4", "video/mp4", "film"),
        (b"\x1aE\xdf\xa3\x9fB\x82\x84webm", "a.webm", "video/webm", "film"),
        (b"RIFF\0\0\0\0AVI LIST" + bytes(40), "a.avi", None, "other"),
        (b"\0\0\0\x18ftypheic" + bytes(40), "a.heic", None, "other"),
        ("Brief".encode("utf-16"), "a.txt", "text/plain", "other"),
        (b"The free text", "a.txt", "text/plain", "other"),
        (b"<html><script>1</script>", "a.mp3", None, "other"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "a.svg", "image/svg+xml", "other"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_content_decides_what_a_file_is(content, name, media_type, form):
    file = stored(content, name).file
    assert (file.media_type, file.form) == (media_type or file.media_type, form)


def halved(content):
    return content[: len(content) // 2]


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"", "leer.tif", "ist leer"),
        (b"<html>Fehler 404</html>", "seite.pdf", "keine PDF-Datei"),
        (bytes(5000), "nullen.TIF", "keine TIFF-Datei"),
        (b"II*\0", "kopf.tif", "abgeschnitten"),
        (halved(noise().tiffsave_buffer()), "halb.tif", "abgeschnitten"),
        (tiff((80, 60, 0, {273: 10**6})), "ohne Pixel.tif", "abgeschnitten"),
        (tiff((80, 60, 0, {}), (80, 60, 0, {}))[:-200], "zweite Seite.tif", "abgeschnitten"),
        (tiff((80, 60, 0, {}), (80, 60, 0, {259: 5})), "wirr.tif", "beschädigt"),
        (tiff((3000, 3000, 0, {273: 5 * 10**6})), "groß.tif", "abgeschnitten"),
        (halved(noise().jpegsave_buffer()), "halb.jpg", "abgeschnitten"),
        (halved(noise().jpegsave_buffer(interlace=True)), "progressiv.jpg", "abgeschnitten"),
        (halved(noise().pngsave_buffer()), "halb.png", "abgeschnitten"),
        (pdf(30)[:-40], "halb.pdf", "abgeschnitten"),
        (b"%PDF-1.7\nnichts\n%%EOF", "wirr.pdf", "beschädigt"),
        (rewritten_pdf(lambda writer: writer.encrypt("geheim")), "zu.pdf", "Passwort"),
        (rewritten_pdf(lambda _writer: None, pages=0), "nichts.pdf", "keine Seiten"),
        (png_claiming(40_000, 40_000), "riesig.png", "1.000 Megapixel"),
        (png_claiming(200_000, 10), "lang.png", "100.000 Pixel"),
        (png_claiming(20_000, 20_000, is_interlaced=True), "verschränkt.png", "150 Megapixel"),
        (tiff(*[(1, 2, 0, {})] * 10_001), "dick.tif", "10.000 Seiten"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause_and_leaves_nothing(content, name, cause, home):
    with pytest.raises(Refused, match=f"„{name}“.*{cause}"):
        stored(content, name)
    assert not StoredFile.objects.exists()
    assert [path for path in home.rglob("*") if path.is_file()] == []


def test_a_file_that_is_still_being_written_is_refused(tmp_path, home, monkeypatch):
    (path := tmp_path / "a.jpg").write_bytes(scan())
    monkeypatch.setattr(pyramids, "make_missing", lambda *_pages: path.write_bytes(scan() + b"more"))
    with pytest.raises(Refused, match="beim Lesen geändert"):
        take_in(path, path.name)
    assert [path for path in home.rglob("*") if path.is_file()] == []


def test_reading_through_finds_damaged_pixels_and_keeps_nothing(tmp_path, home):
    (path := tmp_path / "a.tif").write_bytes(tiff((80, 60, 0, {}), (80, 60, 0, {259: 5})))
    facts = examining.examine(path, path.name)
    with pytest.raises(Refused, match="beschädigt"):
        examining.read_through(path, path.name, facts)
    assert list(home.iterdir()) == []


def test_too_many_bytes_are_refused_unread(tmp_path):
    with (path := tmp_path / "film.mp4").open("wb") as sparse:
        sparse.truncate(examining.MOST_BYTES + 1)
    with pytest.raises(Refused, match=r"film\.mp4.*50 GB"):
        examining.examine(path, path.name)
    path.unlink()


@pytest.mark.parametrize("suffix", [".tif", ".bin"])
def test_a_full_disk_is_not_taken_for_damage(tmp_path, home, suffix):
    resource = pytest.importorskip("resource")
    (path := tmp_path / f"a{suffix}").write_bytes(noise(1500).tiffsave_buffer()[suffix == ".bin" :])
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, usual[1]))
    try:
        with pytest.raises(OSError) as fault:
            take_in(path, path.name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert "voll" in explain(fault.value)
    assert [path for path in home.rglob("*") if path.is_file()] == []


def test_the_pages_of_a_pdf_are_upright_and_bounded_and_one_that_only_forbids_printing_is_read():
    def change(writer):
        writer.pages[0].rotate(90)
        writer.add_blank_page(14_400, 14_400)
        writer.encrypt("", "only the owner's")

    turned, huge = pictures_of(rewritten_pdf(change), "a.pdf")
    assert (turned.width, turned.height, huge.width) == (3508, 2479, 6325)
    assert shown(turned, 10)(345, 240) == WHITE


def test_thumbnails_of_a_pdf_need_no_pyramid_and_tiles_asked_for_at_once_make_one(home):
    picture = pictures_of(pdf(3, width=400, height=600), "a.pdf")[1]
    assert shown(picture, 10).width == 166
    assert [path.name for path in (home / "derivatives").rglob("*.*")] == ["1-preview.tif"]
    with ThreadPoolExecutor(6) as pool:
        tiles = set(pool.map(lambda _number: cut(picture, Region(0, 0, 512, 512), Size(512, 512)), range(6)))
    assert len(tiles) == 1
    assert sorted(path.name for path in (home / "derivatives").rglob("*.*")) == ["1-preview.tif", "1.tif"]


def test_a_damaged_pyramid_is_made_again():
    (picture,) = pictures_of(scan(), "a.jpg")
    pyramids.path_of(picture.file.checksum, 0).write_bytes(b"II*\0")
    assert shown(Picture.objects.get())(9, 9) == pytest.approx(RED, abs=4)


def test_no_command_waits_for_the_libraries():
    program = (
        "import sys, django; django.setup(); import konvolut.urls; "
        "print({'pyvips', 'pypdfium2', 'puremagic', 'boto3'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.strip() == "set()", run.stderr
