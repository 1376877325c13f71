"""Joins parts that were typeset one by one into one PDF. Typst needs over a megabyte for each page that it sets."""

import io
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from pypdf import PdfReader


class Bookmark(NamedTuple):
    level: int
    title: str
    page: int
    """Counted from 1, after the front matter."""


def look_into(part: bytes, levels: Sequence[int], first_page: int) -> tuple[int, list[Bookmark]]:
    """Its number of pages and its bookmarks. A part can begin deep in the arrangement, so it cannot tell `levels`."""
    reader = _reader(part)
    bookmarks = [
        Bookmark(level, entry.title, first_page + (reader.get_destination_page_number(entry) or 0))
        for level, entry in zip(levels, _flattened(reader.outline), strict=True)
    ]
    return len(reader.pages), bookmarks


def bind(first: bytes, others: Iterable[bytes], bookmarks: Iterable[Bookmark] = ()) -> bytes:
    """The first part gives the title and the language. With bookmarks, it is front matter with Roman numbers."""
    from pypdf import PdfWriter
    from pypdf.constants import PageLabelStyle

    book = PdfWriter(clone_from=_reader(first))
    front = len(book.pages)
    for part in others:
        reader = _reader(part)
        for page in reader.pages:
            book.add_page(page)
        book.reset_translation(reader)  # or the writer would hold on to every reader
    above: list[tuple[int, Any]] = [(0, None)]
    for level, title, number in bookmarks:
        while above[-1][0] >= level:
            above.pop()
        item = book.add_outline_item(title=title, page_number=front + number - 1, parent=above[-1][1], is_open=False)
        above.append((level, item))
    if len(above) > 1:
        book.set_page_label(front, len(book.pages) - 1, PageLabelStyle.DECIMAL)
    file = io.BytesIO()
    book.write(file)
    return file.getvalue()


def _reader(part: bytes) -> "PdfReader":
    from pypdf import PdfReader  # loaded here, as few processes ever need it

    return PdfReader(io.BytesIO(part))


def _flattened(outline: list[Any]) -> Iterator[Any]:
    for entry in outline:
        yield from _flattened(entry) if isinstance(entry, list) else [entry]
