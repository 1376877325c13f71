import pytest

from exports.formats.documents.lines import Furniture
from exports.formats.documents.reading import read_document
from exports.formats.documents.word_processing.counting import Counting, Level
from tests.documents.as_word import docx
from tests.documents.small import odt, paragraph, run, table, texts

TAB, PAGE, RENDERED = (f"<w:r><w:{sign}/></w:r>" for sign in ("tab", 'br w:type="page"', "lastRenderedPageBreak"))


def word(*body, **parts):
    return read_document(docx("".join(body), **parts), "list.docx")


def writer(text, automatic="", styles=""):
    return read_document(odt(text, automatic, styles), "list.odt")


def test_a_style_inherits_and_a_run_overrules_it():
    styles = (
        '<w:style w:styleId="A"><w:name w:val="heading 2"/><w:pPr><w:ind w:left="400"/></w:pPr>'
        '<w:rPr><w:b/><w:sz w:val="28"/></w:rPr></w:style>'
        '<w:style w:styleId="B"><w:name w:val="Gruppe"/><w:basedOn w:val="A"/>'
        '<w:pPr><w:outlineLvl w:val="2"/></w:pPr></w:style>'
        '<w:style w:styleId="C"><w:basedOn w:val="C"/></w:style>'
    )
    content = run("Brie") + run("fe ") + run("1920", '<w:b w:val="0"/>')
    first, second = word(
        paragraph(content, '<w:pStyle w:val="B"/>'), paragraph("x", '<w:pStyle w:val="C"/>'), styles=styles
    ).lines
    assert (first.text, first.style, first.outline_level, first.size, first.left) == (
        "Briefe 1920",
        "Gruppe",
        3,
        14,
        20,
    )
    assert (first.bold, second.bold) == (((0, 6),), ())


def test_tabs_blanks_and_line_breaks_give_columns():
    setting = '<w:tabs><w:tab w:val="left" w:pos="7000"/></w:tabs><w:ind w:left="1000" w:hanging="1000"/>'
    content = run("12") + TAB + run("Tagebuch " * 30) + TAB + run("1920") + "<w:r><w:br/></w:r>" + run("Darin: Foto")
    entry, note, typed = word(paragraph(content, setting), paragraph(run("13  ") + run("  Briefe,  lose"))).lines
    assert [piece.left for piece in entry.pieces] == [0, 50, 350]
    assert (note.text, note.left, note.follows_break) == ("Darin: Foto", 50, True)
    assert typed.text == "13\tBriefe, lose"


def test_word_numbers_go_on_start_again_and_come_from_styles():
    levels = (
        '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="upperRoman"/><w:lvlText w:val="%1."/></w:lvl>'
        '<w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="decimalZero"/><w:pStyle w:val="E"/>'
        '<w:lvlText w:val="%1/%2"/></w:lvl>'
    )
    numbering = (
        f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="0"/>'
        '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride></w:num>'
    )
    styles = '<w:style w:styleId="E"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'
    first, second = (paragraph("x", f'<w:numPr><w:numId w:val="{key}"/></w:numPr>') for key in (1, 2))
    entry = paragraph("x", '<w:pStyle w:val="E"/>')
    deleted = paragraph("", '<w:pStyle w:val="E"/><w:rPr><w:del/></w:rPr>')
    document = word(first, entry, deleted, entry, first, entry, second, second, styles=styles, numbering=numbering)
    assert [line.numbering for line in document.lines] == ["I.", "I/01", "I/02", "II.", "II/01", "IX.", "X."]


@pytest.mark.parametrize(("repeats", "wanted"), [(True, "bb"), (False, "ab")])
def test_letters_go_on_beyond_the_alphabet(repeats, wanted):
    assert Counting().following({0: Level("%1", "a", start=28, repeats_letters=repeats)}, 0) == wanted


def test_a_page_break_counts_once_however_often_word_notes_it():
    document = word(
        paragraph(run("a") + PAGE),
        paragraph(RENDERED + run("b") + RENDERED + run("c")),
        table([RENDERED + run("d"), RENDERED + run("e")]),
        paragraph("f", "<w:pageBreakBefore/><w:sectPr/>"),
        paragraph("g"),
        "<w:sectPr/>",
    )
    assert [line.page for line in document.lines] == [1, 2, 4, 5, 6]


def test_all_that_word_does_not_print_is_told():
    content = (
        run("Briefe ")
        + "<w:del><w:r><w:delText>alt</w:delText></w:r></w:del>"
        + f"<w:ins>{run('1920')}</w:ins>"
        + run("vertraulich", "<w:vanish/>")
        + '<w:r><w:commentReference w:id="1"/><w:footnoteReference w:id="2"/><w:drawing/></w:r>'
    )
    box = f"<w:txbxContent>{paragraph('Kasten 3')}</w:txbxContent>"
    twice = (
        f'<w:r><AlternateContent xmlns="mc"><Choice>{box}</Choice><Fallback>{box}</Fallback></AlternateContent></w:r>'
    )
    document = word(
        paragraph(content + twice),
        comments=f'<w:comment w:id="1">{paragraph("prüfen")}</w:comment>',
        footnotes=f'<w:footnote w:id="2">{paragraph("Poststempel")}</w:footnote>',
        header=paragraph("Archiv"),
    )
    assert [(line.text, line.furniture) for line in document.lines] == [
        ("Archiv", Furniture.RUNNING_HEAD),
        ("Briefe 1920", None),
        ("1 Poststempel", Furniture.FOOTNOTE),
        ("Kasten 3", None),
    ]
    assert document.remarks == [
        "Page 1: text that a tracked change deletes is left out: “alt”",
        "Page 1: hidden text is left out: “vertraulich”",
        "Page 1: a comment is left out: “prüfen”",
        "Page 1: a picture or an embedded object is left out.",
    ]


def test_the_contents_that_a_field_makes_end_with_it():
    begin, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "end"))
    opening = paragraph("Inhalt") + paragraph(f"{begin}<w:r><w:instrText> TOC \\o</w:instrText></w:r>{run('Werke 3')}")
    assert texts(word(opening, paragraph("Briefe 4"), paragraph(end + run("Werke")))) == ["Werke"]
    assert texts(word(opening, paragraph("Werke"))) == ["Inhalt", "Werke 3", "Werke"]


def test_the_rows_of_a_table_are_lines_whose_empty_cells_keep_their_place():
    document = word(paragraph("Liste"), table(["1", "Briefe", "1920"], ["", "", "1921"]))
    assert (texts(document), document.tables) == (["Liste", "1\tBriefe\t1920", "1921"], [range(1, 3)])
    assert document.lines[2].left == document.lines[1].pieces[2].left


def test_an_automatic_style_of_odt_counts_as_its_parent():
    styles = (
        '<style:style style:family="paragraph" style:name="A_20_B" style:display-name="A B">'
        '<style:text-properties fo:font-weight="bold" fo:font-size="10pt"/></style:style>'
    )
    automatic = (
        '<style:style style:family="paragraph" style:name="P7" style:parent-style-name="A_20_B">'
        '<style:paragraph-properties fo:margin-left="1in"/><style:text-properties fo:font-size="150%"/></style:style>'
    )
    text = '<text:p>a</text:p><text:soft-page-break/><text:p text:style-name="P7">1<text:tab/>Briefe</text:p>'
    line = writer(text, automatic, styles).lines[1]
    assert (line.text, line.style, line.size, line.left, line.page) == ("1\tBriefe", "A B", 15, 72, 2)
    assert line.pieces[1].is_bold


def test_odt_numbers_headings_and_lists():
    def level(kind, depth, more=""):
        return f'<text:{kind} text:level="{depth}" style:num-format="1" text:display-levels="{depth}" {more}/>'

    suffix = 'style:num-suffix=")"'
    styles = (
        f"<text:outline-style>{level('outline-level-style', 1)}{level('outline-level-style', 2)}</text:outline-style>"
        f'<text:list-style style:name="L">{level("list-level-style-number", 1, suffix)}</text:list-style>'
    )
    item = "<text:list-item><text:p>x</text:p><text:p>y</text:p></text:list-item>"
    text = '<text:h text:outline-level="1">A</text:h><text:h text:outline-level="2">B</text:h>' + "".join(
        f'<text:list text:style-name="L" text:continue-numbering="{goes_on}">{item}</text:list>'
        for goes_on in ("false", "true", "false")
    )
    assert texts(writer(text, styles=styles)) == ["1\tA", "1.1\tB", "1)\tx", "y", "2)\tx", "y", "1)\tx", "y"]


def test_all_that_odt_does_not_print_is_told():
    document = writer(
        '<text:tracked-changes><text:changed-region text:id="c"><text:deletion><text:p>alt</text:p></text:deletion>'
        "</text:changed-region></text:tracked-changes>"
        "<text:table-of-content><text:index-body><text:p>Werke 3</text:p></text:index-body></text:table-of-content>"
        '<text:p>Brie<text:change text:change-id="c"/><office:annotation><text:p>prüfen</text:p></office:annotation>fe'
        "<draw:frame><draw:text-box><text:p>Kasten 3</text:p></draw:text-box></draw:frame></text:p>"
        '<text:section text:display="none"><text:p>vertraulich</text:p></text:section>'
    )
    assert texts(document) == ["Briefe", "Kasten 3"]
    assert [remark.partition("“")[2] for remark in document.remarks] == ["alt”", "prüfen”", "vertraulich”"]
