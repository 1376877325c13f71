"""An entry as the cells of a spreadsheet's row."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from authority.resolving.written import names_nobody
from cataloguing.cells.columns import AUDIENCE, column_named
from cataloguing.cells.text import separator_of
from cataloguing.description.letters import in_running_text, names_listed, pieces_named
from core.dates import overall
from core.dates.reading import span_of
from exports.formats.documents.lines import Document, Line
from exports.imports.documents.fields.amounts import CONTAINER, without_full_stop
from exports.imports.documents.fields.dates import is_date, retyped
from exports.imports.documents.fields.labels import KEYS, key_named, label_of
from exports.imports.documents.fields.marks import Wrapped
from exports.imports.documents.fields.names import without_article
from exports.imports.documents.fields.republican import in_gregorian
from exports.imports.documents.fields.restrictions import remark_at_the_end, restriction_of
from exports.imports.documents.fields.wrapping import joint
from exports.imports.documents.outline import Entry, Field, Marked

_BETWEEN = {Field.CONTAINS: "\n", Field.TITLE: " – ", Field.SHELFMARK: " ", Field.NOTATION: " "}
"""In these fields, all that no label parts is one statement."""
_IN_ONE_PIECE = (Field.TITLE, Field.SHELFMARK, Field.NOTATION)
_VERMERKE = {Field.CONTAINS: "Enthält", Field.ALSO_CONTAINS: "Darin"}
_QUALIFIED = re.compile(r"(?:nur|[uv]\. ?a\.|unter anderem|vor allem) ?:")
"""“Enthält nur:” says how complete the list is, and so stays a whole phrase."""
_MOST_CITED_DATES = 3
NO_TITLE = "[Ohne Titel]"
"""It becomes part of a description, and so is German whatever the interface speaks."""


class _Words(NamedTuple):
    text: str
    line: Line
    mark: Marked
    label: str
    """The label or head that stands before them."""


def cells_of(document: Document, entry: Entry) -> dict[str, str]:
    """By the keys of the spreadsheet's columns. There is always a title."""
    cells: dict[str, list[str]] = defaultdict(list)
    for field, words in _by_field(document, entry).items():
        for label, text in _statements(field, words):
            key, text = _as_note(label, text) if field == Field.NOTE else (KEYS[field], _tidied(field, text))
            cells[key] += [text] if text else []
    cells["title"] = cells["title"] or [_title_from(cells)]
    _keep_only_names(cells)
    if restriction_of(document, entry):
        cells[AUDIENCE.key] = ["intern"]
    dates = list(dict.fromkeys(cells["dates"]))
    are_cited = all(mark.is_cited for mark in entry.marks if mark.field == Field.DATES)
    cells["dates"] = _summed(dates) if are_cited and len(dates) > _MOST_CITED_DATES else [*map(_readable, dates)]
    cells["notes"] += [f"Datierung: {date}" for date in dates if not are_cited and _readable(date) != retyped(date)]
    return {key: _separator(key).join(dict.fromkeys(texts)) for key, texts in cells.items() if texts}


def _keep_only_names(cells: dict[str, list[str]]) -> None:
    """“den Insel-Verlag” names a body. “die Mutter” names nobody, and is a note unless the title has it."""
    for key in (KEYS[Field.WRITER], KEYS[Field.ADDRESSEE]):
        names = [(text, without_article(text)) for text in cells.get(key, ())]
        cells[key] = [name for _text, name in names if name]
        role, title = key.partition(":")[2], " ".join(cells["title"])
        cells["notes"] += [f"{role}: {text}" for text, name in names if not name and text not in title]


def _by_field(document: Document, entry: Entry) -> dict[Field, list[_Words]]:
    found: dict[Field, list[_Words]] = defaultdict(list)
    label = ""
    for mark in entry.marks:
        line = document.lines[mark.span.line]
        text = " ".join(line.text[mark.span.start : mark.span.end].split())
        if mark.field == Field.LABEL:
            label = text if mark.is_cited else ":" * any(map(str.isalpha, text))
        elif text:
            found[mark.field].append(_Words(text, line, mark, label))
            label = ""
    return found


def _statements(field: Field, words: list[_Words]) -> list[tuple[str, str]]:
    """The field's words with their lines joined, each statement with the head of its column."""
    statements = [(words[0].label, [words[0].text])]
    for last, each in pairwise(words):
        texts = statements[-1][1]
        if isinstance(each.mark, Wrapped) or (field in _IN_ONE_PIECE and not each.mark.is_cited):
            texts[-1:] = _joined(last, each)
        elif field in _BETWEEN and not each.label:
            texts += [_BETWEEN[field], each.text]
        else:
            statements.append((each.label, [each.text]))
    return [(label.strip(":"), "".join(texts)) for label, texts in statements]


def _joined(last: _Words, each: _Words) -> list[str]:
    if each.line is last.line:
        return [last.text, "" if each.mark.span.start == last.mark.span.end else " ", each.text]
    ends_line = last.mark.span.end == len(last.line.text)
    dropped, between = joint(last.text, each.text, last.line.is_hyphenated if ends_line else None)
    return [last.text[: len(last.text) - dropped], between, each.text]


def _tidied(field: Field, text: str) -> str:
    if field in (Field.BOX, Field.FOLDER) and (container := CONTAINER.fullmatch(text.rstrip(".:"))):
        return container["number"]
    if field in (Field.SHELFMARK, Field.NOTATION, Field.BOX, Field.FOLDER):
        return text.rstrip(".:" if "(" in text else ".:)").strip() or text
    if field == Field.EXTENT:
        return without_full_stop(text)
    if field in (Field.WRITER, Field.ADDRESSEE):
        return text.rstrip(" :,;") or text
    if field in _VERMERKE and _QUALIFIED.match(text):
        return f"{_VERMERKE[field]} {text}"
    return text


def _as_note(head: str, text: str) -> tuple[str, str]:
    """A label such as “Altsignatur” or “Standort” leads to its own element, where the spreadsheets know it."""
    label = None if head else label_of(text)
    name, value = (text[: label.end].strip("#:= "), text[label.end :]) if label else (head, text)
    key = key_named(name)
    if not key and not head and remark_at_the_end(text) == 0:
        return "access", text
    if key == "closure" and not is_date(value):
        key = "access"
    if not key or key.startswith(("actors", "places", "dates", "digital_copies", "resource_types", "genres")):
        return "notes", f"{head}: {text}" if head else text
    if key == "access" and name == "Sperrvermerk" and "gesperrt" in value.lower():  # the element has that name itself
        return key, value
    return key, f"{name}: {value}" if key in ("!notes", "access") else value


def _readable(date: str) -> str:
    """A date of the Republic is given in our calendar, and in brackets since it was worked out."""
    date = retyped(date)
    converted = in_gregorian(date)
    span = span_of(converted) if converted != date else None
    return f"[{span.display()}]" if span else date


def _summed(dates: list[str]) -> list[str]:
    """The many dates within a description, which keeps their words, as the time that they cover."""
    spans = (span_of(in_gregorian(retyped(date))) for date in dates)
    span = overall(span for span in spans if span and span.is_closed)
    return [span.display()] if span else dates


def _title_from(cells: dict[str, list[str]]) -> str:
    writers, addressees = (cells.get(KEYS[field], []) for field in (Field.WRITER, Field.ADDRESSEE))
    if not writers and not addressees:
        keys = ("dates", "extent", "shelfmark", "notation")
        return next((", ".join(cells[key]) for key in keys if cells.get(key)), NO_TITLE)
    what = pieces_named([{"text": text} for text in cells.get("extent", ())])
    sides = ((word, names) for word, names in (("von", writers), ("an", addressees)) if names)
    return " ".join([what, *(f"{word} {_named(names)}" for word, names in sides)])


def _named(names: list[str]) -> str:
    known = (name for name in names if name.strip("? ") and not names_nobody(name))
    return names_listed([name if "(" in name else in_running_text(name, "") for name in known])


def _separator(key: str) -> str:
    column = column_named(key)
    return separator_of(column) if column and column.is_element and column.element.repeatable else " "
