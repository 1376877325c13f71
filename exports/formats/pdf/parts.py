"""Typesets a large finding aid in parts, so that it needs no more memory than one of them."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import orjson

from core.db.bulk import chunks
from exports.formats.pdf.binding import Bookmark, bind, look_into
from exports.formats.pdf.typesetting import typeset

Data: TypeAlias = dict[str, Any]

PART_BYTES, PART_ROWS = 600_000, 4000
"""Of the inventory as JSON, and of an index: about a hundred pages, and about thirty."""
_LISTED_LEVELS = 5


def weight(data: object) -> int:
    return len(orjson.dumps(data, default=list))


def typeset_in_parts(frame: Data, contents: Data) -> bytes:
    """The title page and the table of contents come last, when the page numbers are known."""
    parts, page = [], 1
    bookmarks: list[Bookmark] = []
    for data, levels in _parts(contents, frame["words"]["inventory"]):
        parts.append(typeset("finding_aid", frame | data | {"first_page": page}, tagged=False))
        pages, found = look_into(parts[-1], levels, page)
        page, bookmarks = page + pages, bookmarks + found
    listed = [bookmark for bookmark in bookmarks if bookmark.level <= _LISTED_LEVELS]
    return bind(typeset("finding_aid", frame | {"front": True, "listed": listed}, tagged=False), parts, bookmarks)


def _parts(contents: Data, chapter: str) -> Iterator[tuple[Data, list[int]]]:
    """Each with the levels of its headings. `chapter` is the running head until the inventory has a heading."""
    introduction = contents["introduction"]
    yield {"introduction": introduction}, [1, *(2 for section in introduction["sections"] if section["title"])]
    for number, entries in enumerate(_stretches(contents["inventory"])):
        levels = [entry["level"] + 1 for entry in entries if entry.get("level")]
        yield {"inventory": entries, "chapter": chapter if number else ""}, levels if number else [1, *levels]
        chapter = next((entry["short_title"] for entry in reversed(entries) if entry.get("level") == 1), chapter)
    for register in contents["registers"]:
        for number, rows in enumerate(chunks(register["rows"], PART_ROWS)):
            data = {"registers": [register | {"rows": rows}], "chapter": register["title"] if number else ""}
            yield data, [] if number else [1]


def _stretches(entries: Sequence[Data]) -> Iterator[list[Data]]:
    """A part ends its page, so it ends before a heading if one comes in time."""
    stretch: list[Data] = []
    size, section = 0, ""
    for entry in entries:
        is_heading = entry.get("level") != 0
        room = PART_BYTES // 2 if entry.get("level") == 1 else PART_BYTES * 3 // 4 if is_heading else PART_BYTES
        if size > room and (stretch[-1].get("level") == 0 or size > PART_BYTES * 2):
            yield stretch
            stretch, size = [{"resumes": section}] if section and not is_heading else [], 0
        if is_heading:
            section = entry.get("resumes") or entry["short_title"]
        stretch.append(entry)
        size += weight(entry)
    if stretch:
        yield stretch
