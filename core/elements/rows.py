"""Converts a statement to the fields of a row in a form, and back."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from django.http import QueryDict

from core.elements.cleaning import PRESET, as_typed
from core.elements.declaration import (
    INTERNAL,
    ORIGIN,
    Element,
    Part,
    Statement,
    Value,
    as_statement,
)
from core.elements.statements import without
from core.text.checksums import short_checksum
from core.vocabularies.lists import stored_term

Fields: TypeAlias = dict[str, str | list[str]]
"""The fields that are not empty, by the name of their part."""

# Browsers drop or respell line breaks in a field, which must not count as a change.
_BLANKS = re.compile(r"[ \t\r\n\f\0]+")
_KEY = re.compile(r"[a-z0-9-]{1,40}")


class FormRow(NamedTuple):
    """The key of a stored statement's row starts with that statement's digest, so it finds it wherever it stands."""

    key: str
    fields: Fields


def digest(value: object) -> str:
    return short_checksum(json.dumps(value, sort_keys=True))  # drafts in browsers hold it, and orjson writes otherwise


def rows_of(element: Element, statements: Iterable[Statement]) -> list[FormRow]:
    return [
        FormRow(f"{digest(s)}-{number}{_origin_mark(s)}", _fields_of(element, s)) for number, s in enumerate(statements)
    ]


def posted_rows(element: Element, data: QueryDict, prefix: str, stored: Sequence[Statement]) -> list[FormRow]:
    """The rows that say something, in the order in which they stand on the page."""
    if element.read_only:
        known, keys = {digest(statement): statement for statement in stored}, _posted_keys(element, data, prefix)
        return [FormRow(key, _fields_of(element, known[_source(key)])) for key in keys if _source(key) in known]
    return [row for row in _all_posted(element, data, prefix) if not is_blank(element, row.fields)]


def preset_rows(element: Element, data: QueryDict, prefix: str) -> list[FormRow]:
    """The rows that hold only a preset, such as a role without a name. They are not saved, but shown again."""
    return [row for row in _all_posted(element, data, prefix) if row.fields and is_blank(element, row.fields)]


def is_blank(element: Element, fields: Fields) -> bool:
    """Nothing is filled in but what a form may preset, such as a role."""
    given = (part for part in element.parts if part.name in fields)
    return all(part.value in PRESET and not part.essential and not part.minor for part in given)


def statements_of(element: Element, rows: Iterable[FormRow], stored: Sequence[Statement]) -> list[Statement]:
    """An untouched row gives the very statement that it was made from."""
    known = {digest(statement): statement for statement in stored}
    by_origin = {_origin_mark(statement): statement for statement in stored if ORIGIN in statement}
    statements = [_statement(element, row.fields, _source_of(row.key, known, by_origin)) for row in rows]
    return statements if element.asked_parts == element.parts else _with_unasked_parts(element, statements, stored)


def _with_unasked_parts(element: Element, statements: list[Statement], stored: Sequence[Statement]) -> list[Statement]:
    """An edited row takes them from a statement with the same main part. Its key may be that of an earlier wording."""
    unasked, main = [part.name for part in element.parts if not part.is_asked], element.main.name
    edited: dict[str, list[Statement]] = {}
    for old in (old for old in stored if old not in statements):
        edited.setdefault(str(old.get(main)), []).append(old)

    def completed(statement: Statement) -> Statement:
        if statement in stored or not (former := edited.get(str(statement.get(main)))):
            return statement
        alike = [old for old in former if (INTERNAL in old) == (INTERNAL in statement)]
        former.remove(source := (alike or former)[0])
        return as_statement(statement | {name: value for name, value in source.items() if name in unasked})

    return list(map(completed, statements))


def _statement(element: Element, fields: Fields, source: Statement | None) -> Statement:
    if source is None:
        return as_statement(dict(fields))
    if (shown := _fields_of(element, source)) == fields:
        return source
    statement = as_statement(dict(fields))
    for part in element.parts:
        # What overruled the old text must not outlive it: the normal form of 1931 is wrong for 1932.
        is_untouched = fields.get(part.name) == shown.get(part.name)
        if part.derive and is_untouched and part.derived(as_statement(fields)) not in ("", part.derived(source)):
            statement = without(statement, part.name)
    return statement | Statement(origin=source[ORIGIN]) if ORIGIN in source else statement


def _posted_keys(element: Element, data: QueryDict, prefix: str) -> list[str]:
    return [key for key in dict.fromkeys(data.getlist(f"{prefix}{element.name}.rows")) if _KEY.fullmatch(key)]


def _all_posted(element: Element, data: QueryDict, prefix: str) -> list[FormRow]:
    keys = _posted_keys(element, data, prefix)
    return [FormRow(key, _posted_fields(element, data, f"{prefix}{element.name}.{key}.")) for key in keys]


def _origin_mark(statement: Statement) -> str:
    return f"-{digest(statement[ORIGIN])}" if ORIGIN in statement else ""


def _source_of(key: str, known: Mapping[str, Statement], by_origin: Mapping[str, Statement]) -> Statement | None:
    """A row that stayed on the page through a save has the key of an earlier wording, but the same origin."""
    return known.get(_source(key)) or by_origin.get(key[key.rfind("-") :])


def _source(key: str) -> str:
    return key.partition("-")[0]


def _squeezed(value: object) -> str:
    return _BLANKS.sub(" ", str(value)).strip(" ")


def _field(part: Part, values: Iterable[object]) -> str | list[str]:
    texts = [text for value in values if value and (text := _squeezed(value))]
    if part.value is Value.TERMS:
        return texts
    return "" if not texts else "1" if part.value is Value.FLAG else texts[0]


def _fields_of(element: Element, statement: Statement) -> Fields:
    typed = as_typed(element, statement)
    values = ((part, typed.get(part.name)) for part in element.asked_parts)
    fields = {part.name: _field(part, value if isinstance(value, list) else [value]) for part, value in values}
    return _filled(fields, statement.get(INTERNAL))


def _posted_fields(element: Element, data: QueryDict, prefix: str) -> Fields:
    posted = ((part, data.getlist(prefix + part.name)) for part in element.asked_parts)
    fields = {part.name: _field(part, [stored_term(part.vocabulary, text) for text in texts]) for part, texts in posted}
    return _filled(fields, data.get(prefix + INTERNAL))


def _filled(fields: Fields, internal: object) -> Fields:
    return {name: value for name, value in fields.items() if value} | ({INTERNAL: "1"} if internal else {})
