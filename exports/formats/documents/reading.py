"""Reads a document in the format that its content shows, since its name often lies."""

from dataclasses import replace
from pathlib import PurePath

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.encodings import NoText, decode
from exports.formats.documents import limits
from exports.formats.documents.furniture.marking import with_furniture
from exports.formats.documents.hyphenation import with_hyphenation
from exports.formats.documents.kinds import Kind, kind_of, refusal_of
from exports.formats.documents.lines import Document, Furniture
from exports.formats.documents.pdf.reading import no_text_layer, read_pdf
from exports.formats.documents.text import read_text
from exports.formats.documents.word_processing.reading import read_body
from exports.formats.documents.word_processing.setting import set_lines

_BYTES_OF_A_CHARACTER = 4


def read_document(content: bytes, name: str) -> Document:
    limits.check_size(len(content))
    match kind_of(content):
        case Kind.PDF:
            document = _finished(read_pdf(content))
            # A scanner or a copy shop may have stamped each picture with a line of text.
            if all(line.furniture in (Furniture.RUNNING_HEAD, Furniture.PAGE_NUMBER) for line in document.lines):
                raise no_text_layer()
            return document
        case Kind.DOCX | Kind.ODT:
            return _finished(set_lines(read_body(content)))
        case Kind.UNKNOWN if content and PurePath(name).suffix.lower() in (".pdf", ".docx", ".odt"):
            raise limits.damaged()
        case Kind.UNKNOWN:
            return _finished(_read_text_file(content))
        case kind:
            raise refusal_of(kind)


def read_pasted(text: str) -> Document:
    return _finished(read_text(text))


def is_mainly_table(document: Document) -> bool:
    """Whether its real tables hold most of its text, so that the import of tables reads it better."""
    tables = (document.lines[rows.start : rows.stop] for rows in document.tables)
    in_tables = sum(len(row.text) for rows in tables if any(len(row.pieces) > 1 for row in rows) for row in rows)
    return in_tables * 2 > sum(len(line.text) for line in document.lines if not line.furniture)


def _read_text_file(content: bytes) -> Document:
    limits.check_length(characters=len(content) // _BYTES_OF_A_CHARACTER)
    try:
        text, encoding = decode(content) if content else ("", None)
    except NoText as error:
        raise limits.damaged() from error
    document = read_text(text)
    if encoding and encoding.is_code_page:
        message = _("The file was read as %(encoding)s. If letters are wrong, save it as UTF-8, or paste its text.")
        document.remarks.append(message % {"encoding": encoding.label})
    return document


def _finished(document: Document) -> Document:
    if not document.lines:
        message = _("The document has no text. If it holds pictures of pages, have their text recognised (OCR) first.")
        raise Refused(message)
    return replace(document, lines=with_hyphenation(with_furniture(document.lines)))
