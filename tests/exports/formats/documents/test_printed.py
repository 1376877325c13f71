import io

import pypdf
import pytest
from pypdf.annotations import Text

from exports.formats.documents.lines import Furniture
from exports.formats.documents.reading import read_document, read_pasted
from tests.documents.small import pdf, texts


def printed(markup):
    return read_document(pdf(f"#set super(typographic: false)\n{markup}"), "list.pdf")


def changed(content, change):
    writer, file = pypdf.PdfWriter(clone_from=io.BytesIO(content)), io.BytesIO()
    change(writer)
    writer.write(file)
    return read_document(file.getvalue(), "list.pdf")


def test_a_line_keeps_its_columns_and_bold_type_and_loses_its_ligatures():
    (line,) = printed(
        "#set page(margin: 50pt)\n#grid(columns: (60pt, 1fr))[*12*][Schifffahrt, *offiziell*, 1920#super[3]]"
    ).lines
    assert (line.text, line.bold) == ("12\tSchifffahrt, offiziell, 1920³", ((0, 2), (16, 25)))
    assert [piece.left for piece in line.pieces] == [50, 110]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_page_is_read_upright(angle):
    rows = "#grid(columns: (40pt, 99pt), row-gutter: 8pt)[1][Erste Mappe][2][Zweite Mappe]"
    assert texts(printed(f"#rotate({angle}deg, reflow: true)[{rows}]")) == ["1\tErste Mappe", "2\tZweite Mappe"]


def test_columns_of_text_are_read_in_turn_and_those_of_a_table_side_by_side():
    entries = [f"Eintrag {number} mit einem längeren Titel" for number in range(40)]
    left, right = (" \\ ".join(half) for half in (entries[:20], entries[20:]))
    document = printed(f"Kopf\n#columns(2)[{left} #colbreak() {right}]")
    assert texts(document) == ["Kopf", *entries]
    assert len({line.left for line in document.lines}) == 1
    cells = "".join(f"[{entry}]" for entry in entries)
    assert texts(printed(f"#grid(columns: (1fr, 1fr), row-gutter: 8pt){cells}"))[0] == "\t".join(entries[:2])


def test_scanned_pages_and_comments_are_told():
    picture = '#image(bytes((0, 255, 255, 0)), format: (encoding: "luma8", width: 2, height: 2), width: 100%)'
    content = pdf(f"Briefe #pagebreak() {picture} #pagebreak() {picture} Stempel #pagebreak() Werke")
    note = Text(rect=(0, 0, 9, 9), text="prüfen")
    scans, comment = changed(content, lambda writer: writer.add_annotation(3, note)).remarks
    assert "what they show is missing: 2–3." in scans
    assert comment == "Page 4: a comment is left out: “prüfen”"


def test_footnotes_are_furniture_and_small_notes_are_not():
    document = printed("Briefe#footnote[Poststempel]\n\n#text(8pt)[1 Foto]")
    assert texts(document)[1] == "1 Foto"
    assert [line.text[1:].strip() for line in document.lines if line.furniture == Furniture.FOOTNOTE] == ["Poststempel"]


def test_accents_and_low_quotation_marks_of_tex_find_their_place(shared):
    document = read_document((shared / "samples/documents/de-bev-aeltere-serie.pdf").read_bytes(), "")
    assert "[M.12]\tBestimmung der Länge und Ausdehnung der Stäbe „a“ und „H“. Ori-" in texts(document)
    assert not any("¨" in line.text for line in document.lines)


def test_text_has_columns_pages_and_space():
    first, second = read_pasted("1    Briefe.  Lose\t1920\r\n\r\n\f  Werke").lines
    assert (first.text, [piece.left for piece in first.pieces]) == ("1\tBriefe. Lose\t1920", [0, 30, 144])
    assert (second.page, second.left, second.space_before > 0) == (2, 12, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp850"])
def test_a_text_file_is_decoded_and_a_code_page_is_named(encoding):
    text = "Briefe über die Gründung der Gesellschaft für Völkerkunde, größtenteils eigenhändig"
    document = read_document(text.encode(encoding), "list.txt")
    assert (texts(document), bool(document.remarks)) == ([text], encoding.startswith("cp"))
