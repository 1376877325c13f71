"""Cleans and checks typed statements before they are stored."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from core.dates import parse_date, parse_normal
from core.elements.declaration import (
    INTERNAL,
    NONE_DERIVED,
    ORIGIN,
    Description,
    Element,
    ElementTable,
    Part,
    Statement,
    Value,
    as_statement,
    parts_of,
)
from core.elements.statements import filled
from core.errors import Invalid, Problem, Refused
from core.text.folding import clean_line
from core.text.prose import clean_prose, is_safe_link
from core.web.http import whole_number

LONGEST_LINE, LONGEST_PROSE, MOST_STATEMENTS = 100_000, 2_000_000, 5_000
PRESET = (Value.TERM, Value.TERMS, Value.CHOICE)


class _Fault(Exception):
    def __init__(self, part: Part, message: str) -> None:
        self.part, self.message = part, message


def clean_description(
    elements: ElementTable, typed: Mapping[str, Sequence[Statement]], known: Description | None = None
) -> Description:
    """Clean the given elements; one that ends up empty maps to an empty list. Raises `Invalid` with every problem.

    Statements that are already stored (`known`) pass as they are, since an import keeps what a form refuses.
    """
    cleaned: Description = {}
    problems: list[Problem] = []
    for name, statements in typed.items():
        if name not in elements:
            problems.append(Problem(_("There is no element “%(name)s”.") % {"name": name}, name))
            continue
        try:
            cleaned[name] = clean_statements(elements[name], statements, (known or {}).get(name, ()))
        except Invalid as invalid:
            problems += invalid.problems
    if problems:
        raise Invalid(problems)
    return cleaned


def clean_statements(element: Element, typed: Sequence[Statement], known: Sequence[Statement] = ()) -> list[Statement]:
    if len(typed) > max(MOST_STATEMENTS, len(known)):
        raise _whole(element, _("%(element)s takes at most %(count)s entries."), count=MOST_STATEMENTS)
    stored = {_key(form): s for s in known for form in (as_typed(element, s), s)}
    cleaned, problems = [], []
    for index, raw in enumerate(typed):
        try:
            if (statement := stored.get(_key(raw))) is None:
                tidy = _tidy(element, raw)
                statement = stored.get(_key(tidy)) or _complete(element, tidy)
        except _Fault as fault:
            problems.append(Problem(f"{element.label}: {fault.message}", element.name, index, fault.part.name))
        else:
            cleaned += [statement] if statement else []
    if problems:
        raise Invalid(problems)
    if not element.repeatable and len(cleaned) > max(1, len(known)):
        raise _whole(element, _("%(element)s cannot be repeated."))
    return cleaned


def as_typed(element: Element, statement: Statement) -> Statement:
    """A stored statement as a form shows it: a derived part appears only where it was overruled."""
    typed = dict(statement)
    for part in element.parts:
        if part.derive and statement.get(part.name, "") == part.derived(statement):
            typed.pop(part.name, None)
        elif part.derive:
            typed.setdefault(part.name, NONE_DERIVED)
    return as_statement(typed)


def amended(description: Description, changes: Description) -> Description:
    """A description with some elements replaced; an empty list removes one."""
    return {name: statements for name, statements in (description | changes).items() if statements}


def _whole(element: Element, message: str, **values: int) -> Invalid:
    return Invalid([Problem(message % {"element": element.label, **values}, element.name)])


def _key(statement: Statement) -> str:
    return repr(sorted(statement.items()))


def _tidy(element: Element, raw: Statement) -> Statement:
    if unknown := raw.keys() - element.by_name.keys() - {INTERNAL, ORIGIN}:
        raise _Fault(element.main, _("There is no part “%(name)s”.") % {"name": min(unknown)})
    given = parts_of(raw)
    tidy = {p.name: _tidy_value(p, given[p.name]) for p in element.parts if given.get(p.name) is not None}
    tidy[INTERNAL] = bool(raw.get(INTERNAL))
    tidy[ORIGIN] = raw.get(ORIGIN)
    return filled(tidy)


def _tidy_value(part: Part, value: Any) -> Any:
    if part.value is Value.FLAG:
        return bool(value)
    if part.value is Value.TERMS:
        texts: Iterable[Any] = value if isinstance(value, list | tuple) else [value]
        return list(dict.fromkeys(line for text in texts if (line := _text(part, text))))
    text = _text(part, value)
    if part.value is Value.RECORD and text:
        if not (key := whole_number(text)):
            raise _Fault(part, _("Choose an authority record."))
        return key
    return text


def _text(part: Part, value: Any) -> str:
    if not isinstance(value, str | int | float):
        raise _Fault(part, _("“%(part)s” must be text.") % {"part": part.label})
    longest = LONGEST_PROSE if part.value is Value.PROSE else LONGEST_LINE
    if len(text := str(value)) > longest:
        raise _Fault(part, _("The text is longer than %(count)s characters. Split it.") % {"count": longest})
    try:
        return clean_prose(text) if part.value is Value.PROSE else clean_line(text)
    except Refused as refusal:
        raise _Fault(part, str(refusal)) from refusal


def _complete(element: Element, tidy: Statement) -> Statement:
    """The statement checked and with its derived parts, or nothing if only presets such as a role were sent."""
    given = [part for part in element.parts if part.name in tidy]
    if not any(part.essential for part in given):
        if all(part.value in PRESET and not part.minor for part in given):
            return {}
        raise _Fault(element.main, _("Fill in “%(part)s”, or remove the entry.") % {"part": element.main.label})
    statement = dict(tidy)
    for part in element.parts:
        try:
            if part.derive and tidy.get(part.name) == NONE_DERIVED:
                del statement[part.name]
            elif part.name in tidy:
                statement[part.name] = _checked(element, part, parts_of(tidy)[part.name])
            elif part.derive and (derived := part.derive(as_statement(statement))):
                statement[part.name] = derived
        except Refused as refusal:
            raise _Fault(part if part.name in tidy else element.main, str(refusal)) from refusal
    return as_statement(statement) if any(part.essential and part.name in statement for part in element.parts) else {}


def _checked(element: Element, part: Part, value: Any) -> Any:
    if part.check:
        return list(dict.fromkeys(map(part.check, value))) if part.value is Value.TERMS else part.check(value)
    if part.value is Value.NORMAL:
        return parse_normal(value).normal
    if part.value is Value.DATE and part is not element.main:  # a main date is checked by deriving its normal form
        parse_date(value)
    elif part.value is Value.LINK and not is_safe_link(value):
        raise Refused(_("“%(url)s” is no web address. It should start with https://.") % {"url": value[:80]})
    elif part.value is Value.NUMBER and not (value.isascii() and value.isdigit() and len(value) < 10):
        raise Refused(_("“%(text)s” is no whole number.") % {"text": value[:80]})
    elif part.value is Value.CHOICE:
        return _choice(part, value)
    return value


def _choice(part: Part, text: str) -> str:
    """A table's cell holds the label."""
    for value, label in part.choices:
        if text == value or text.casefold() == str(label).casefold():
            return value
    raise Refused(_("“%(text)s” is not among the choices.") % {"text": text[:80]})
