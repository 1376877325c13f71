"""Reads a document in the format that its content shows, since its name often lies."""

import io
from zipfile import ZipFile

from core.text.encodings import decode
from exports.formats.documents.furniture.marking import with_furniture
from exports.formats.documents.hyphenation import with_hyphenation
from exports.formats.documents.limits import check_size
from exports.formats.documents.lines import Document
from exports.formats.documents.pdf.reading import read_pdf
from exports.formats.documents.text import read_text
from exports.formats.documents.word_processing.docx import read_docx
from exports.formats.documents.word_processing.odt import read_odt
from exports.formats.documents.word_processing.package import Package
from exports.formats.documents.word_processing.setting import set_lines


def read_document(content: bytes, name: str) -> Document:
    return _finished(_read(content))


def _finished(document: Document) -> Document:
    document.lines = with_hyphenation(with_furniture(document.lines))
    return document


def _read(content: bytes) -> Document:
    check_size(len(content))
    if b"%PDF-" in content[:1024]:
        return read_pdf(content)
    if content.startswith(b"PK"):
        package = Package(ZipFile(io.BytesIO(content)))
        return set_lines(read_odt(package) if "content.xml" in package else read_docx(package))
    return read_text(decode(content).text)


def read_pasted(text: str) -> Document:
    return _finished(read_text(text))


def is_mainly_table(document: Document) -> bool:
    """Whether its real tables hold most of its text, so that the import of tables reads it better."""
    in_tables = sum(len(document.lines[number].text) for rows in document.tables for number in rows)
    return in_tables * 2 > sum(len(line.text) for line in document.lines if not line.furniture)
