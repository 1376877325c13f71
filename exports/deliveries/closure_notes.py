"""Finds public units whose own words speak of a closure, while no closure period closes them."""

import re
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext_lazy as _

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.visibility.closure import future_year_in, today
from cataloguing.visibility.closure_words import CLOSING_WORDS, may_restrict
from cataloguing.visibility.reading import UnitInContext
from core.text.prose import prose_text
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.wording import PROSE_ELEMENTS

UNENFORCED_CLOSURE = Rule(
    "unenforced_closure",
    _("The unit's text speaks of a closure, but it has no closure period. The text alone closes and hides nothing."),
    _("Make it internal, or give it a closure period and choose there whether that hides the description."),
    is_about_privacy=True,
)
_REST_OF_CLAUSE = re.compile(r"[^,;\n]{0,60}")
_IS_OVER = re.compile(r"abgelaufen|aufgehoben", re.IGNORECASE)
_END = re.compile(r"(?:\bbis|\buntil|\bendete?|frist:?)\D{0,20}(?:\d\d?\.\D{0,12}){0,2}(\d{4})\b", re.IGNORECASE)


def unenforced_closure(unit: UnitInContext) -> Iterator[Finding]:
    """Takes the full edition of a public unit, since an internal note may say so too."""
    if unit.closed_until < today():
        yield from islice(_mentions(unit), 1)


def _mentions(unit: UnitInContext) -> Iterator[Finding]:
    for name, statements in unit.description.items():
        for statement in statements:
            stored = statement.get("text", "")
            if name == "access" and future_year_in([statement]):
                yield Finding(UNENFORCED_CLOSURE, unit, prose_text(stored), name)
            elif may_restrict(stored):
                clauses = _clauses(prose_text(stored) if name in PROSE_ELEMENTS else stored)
                yield from (Finding(UNENFORCED_CLOSURE, unit, one, name) for one in clauses if _still_holds(one, unit))


def _clauses(text: str) -> Iterator[str]:
    for words in CLOSING_WORDS.finditer(text):
        rest = _REST_OF_CLAUSE.match(text, words.end())
        yield words[0] + (rest[0] if rest else "")


def _still_holds(clause: str, unit: UnitInContext) -> bool:
    """Words without an end may mean only some parts of a collection or heading, or a closure period that is over."""
    if _IS_OVER.search(clause):
        return False
    if end := _END.search(clause):
        return int(end[1]) >= today() // 10000
    return unit.level in DOCUMENT_LEVELS and not unit.inherited("closure")
