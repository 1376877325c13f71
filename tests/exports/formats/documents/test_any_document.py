import io
import json
import zipfile
from collections import Counter
from contextlib import suppress
from html import escape

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.accounts.rights import SYSTEM
from core.errors import Refused
from exports.formats.documents import limits
from exports.formats.documents.reading import is_mainly_table, read_document, read_pasted
from exports.formats.documents.sheets import sheets_in
from exports.formats.documents.storing import from_json, to_json
from exports.imports.tables.plan import Choices
from exports.imports.tables.planning import make_plan
from tests.documents.as_word import docx, zipped
from tests.documents.lists import made_list
from tests.documents.small import odt, paragraph, pdf, run, table

WORD = docx(paragraph("Briefe") + table(["1", "Werke"]))
OLD_OFFICE = b"\xd0\xcf\x11\xe0" + bytes(600)


def locked_pdf():
    writer, file = pypdf.PdfWriter(clone_from=io.BytesIO(pdf("Briefe"))), io.BytesIO()
    writer.encrypt("secret")
    writer.write(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (lambda: OLD_OFFICE + "WordDocument\0".encode("utf-16-le"), "save it as DOCX or ODT"),
        (lambda: rb"{\rtf1 Briefe}", "save it as DOCX or ODT"),
        (lambda: OLD_OFFICE + "EncryptedPackage\0".encode("utf-16-le"), "password"),
        (lambda: odt("", **{"META-INF/manifest.xml": "<m><encryption-data/></m>"}), "password"),
        (locked_pdf, "password"),
        (lambda: pdf("#rect()"), "OCR"),
        (lambda: b"\xff\xd8\xff\xe0", "OCR"),
        (lambda: zipped({"xl/workbook.xml": ""}), "import of tables"),
        (lambda: b"<?xml version='1.0'?><ead/>", "import of EAD"),
        (lambda: WORD[:400], "damaged"),
        (lambda: docx("<w:p>"), "damaged"),
        (lambda: b"%PDF-1.4 Briefe", "damaged"),
        (lambda: b"Briefe", "damaged"),
        (lambda: b"", "no text"),
        (lambda: docx(paragraph(" ")), "no text"),
    ],
)
def test_a_file_that_cannot_be_read_gets_advice(content, advice):
    with pytest.raises(Refused, match=advice):
        read_document(content(), "list.docx")


@pytest.mark.parametrize(
    ("limit", "advice"),
    [
        ("LARGEST_FILE", "A document may be at most"),
        ("LARGEST_UNPACKED", "Unpacked"),
        ("MOST_PAGES", "pages"),
        ("MOST_LINES", "lines"),
        ("MOST_CHARACTERS", "characters"),
    ],
)
def test_each_limit_is_named(monkeypatch, limit, advice):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(Refused, match=advice):
        read_document(WORD, "list.docx")


@given(st.lists(st.text("abÄ1.-&– \t\n", max_size=30), min_size=1, max_size=8))
def test_no_word_vanishes(parts):
    words = Counter(" ".join(["Liste", *parts]).split())
    files = (
        docx("".join(paragraph(run(escape(part))) for part in ["Liste", *parts])),
        docx(table(["Liste"], list(map(escape, parts)))),
        odt("".join(f"<text:p>{escape(part)}</text:p>" for part in ["Liste", *parts])),
    )
    for document in (read_pasted("\f".join(["Liste", *parts])), *(read_document(file, "") for file in files)):
        assert Counter(word for line in document.lines for word in line.text.split()) == words


@given(st.sampled_from(["outline.docx", "styles.docx"]), st.data())
def test_a_word_file_with_wrong_values_is_read_or_refused(shared, name, data):
    with zipfile.ZipFile(io.BytesIO(made_list(shared, name, entries=4).content)) as archive:
        members = {member: archive.read(member).decode().split('"') for member in archive.namelist()}
    for _change in range(12):
        parts = members[data.draw(st.sampled_from([member for member in members if "word/" in member]))]
        wrong = st.sampled_from(["", "-1", "0", "9" * 30, "999999999", "²", "1e999", "nan", "x"])
        parts[data.draw(st.integers(0, len(parts) // 2 - 1)) * 2 + 1] = data.draw(wrong)
    with suppress(Refused):
        assert read_document(zipped({member: '"'.join(parts) for member, parts in members.items()}), name).lines


@pytest.mark.parametrize("name", ["margin.pdf", "outline.docx"])
def test_a_document_comes_back_whole_from_json(shared, name):
    document = made_list(shared, name, entries=120).read()
    assert from_json(json.loads(json.dumps(to_json(document)))) == document


def rows_of(content):
    (sheet,) = sheets_in(content, bool, "")
    return [(row.cells, row.is_banner) for row in sheet.rows], [remark.message for remark in sheet.remarks]


def test_the_tables_of_all_chapters_are_one_sheet():
    header = ["Signatur", "Titel des Schriftstücks"]
    rows, remarks = rows_of(
        docx(
            paragraph("Stand: Mai.")
            + paragraph("Werke")
            + table(header, [("1", '<w:vMerge w:val="restart"/>'), "Gedichte"], [("", "<w:vMerge/>"), "Dramen"])
            + paragraph("Briefe")
            + table(header, [("An Verlage", '<w:gridSpan w:val="2"/>')])
        )
    )
    assert rows == [
        (header, False),
        (["Werke"], True),
        (["1", "Gedichte"], False),
        (["1", "Dramen"], False),
        (["Briefe"], True),
        (header, False),
        (["An Verlage"], True),
    ]
    assert remarks[0] == "“Stand: Mai.” stands outside the tables, and is left out."


def test_the_import_of_tables_plans_a_table_in_a_word_file(collection):
    content = docx(table(["Signatur", "Titel"], ["A 1", "Gedichte"], ["A 2", "Dramen"]))
    plan = make_plan(content, collection, Choices(), by=SYSTEM)
    assert (len(plan.lines), plan.errors) == (2, [])


def test_a_table_of_odt_is_a_sheet():
    cell = "<table:table-cell><text:p>{}</text:p></table:table-cell>".format
    wide = '<table:table-cell table:number-columns-spanned="2"><text:p>Werke</text:p></table:table-cell>'
    content = odt(
        f"<table:table><table:table-header-rows><table:table-row>{cell('Nr.')}{cell('Titel')}</table:table-row>"
        f"</table:table-header-rows><table:table-row>{wide}<table:covered-table-cell/></table:table-row></table:table>"
    )
    assert is_mainly_table(read_document(content, "list.odt"))
    assert rows_of(content) == ([(["Nr.", "Titel"], False), (["Werke"], True)], [])


@pytest.mark.parametrize(
    "content", [docx(paragraph("Briefe")), docx(table(["Briefe"], ["Werke"])), b"%PDF-1.4", rb"{\rtf1 Briefe}"], ids=len
)
def test_the_import_of_tables_sends_a_document_to_its_own_import(content):
    with pytest.raises(Refused, match="Import an old finding aid"):
        sheets_in(content, bool, "")
