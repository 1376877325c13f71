"""The words by which a text says that papers are closed. The words alone close and hide nothing."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.visibility.closure import future_year_in, today
from core.elements.declaration import Description, Value
from core.text.prose import prose_text

_CLOSED = (
    r"(?:teilweise |z\. ?T\. |für die Benutzung )?gesperrt(?:e[mnrs]?)?\b(?! gedruckt| gesetzt)"
    r"|(?:Sperr|Schutz)frist(?:en)?\b|Sperrvermerk\b|(?:Benutzungs|Nutzungs)sperre\b|Sperre bis\b"
    r"|gesp\.(?= bis\b)|(?:streng )?vertraulich\b(?!:)|unter Verschlu(?:ss|ß)\b|nur intern\b"
    r"|nicht (?:zur Benutzung |für die Benutzung )?(?:freigegeben|benutzbar|zugänglich|einsehbar)\b"
    r"|nicht (?:zur Benutzung|für die Benutzung|vorlegen)\b|nicht öffentlich\b(?! \w)"
    r"|(?:Benutzung|benutzbar) erst ab\b"
    r"|closed until\b|non communicable\b|niet openbaar\b"
)
_ON_CONDITIONS = (
    r"(?:Benutzungs|Nutzungs)beschränkung\b|restricted\b"
    r"|(?:Benutzung |Einsicht |Einsichtnahme )?nur mit (?:\w+ )?(?:Genehmigung|Zustimmung|Erlaubnis)\b"
)
_STEMS = re.compile(
    r"sperr|gesp\.|schutzfrist|nutzungsbe|vertraulich|verschlu|nicht|nur mit|nur intern|erst ab"
    r"|restricted|closed|communicable|openbaar"
)
_REST_OF_CLAUSE = re.compile(r"[^,;\n]{0,60}")
_IS_OVER = re.compile(r"abgelaufen|aufgehoben", re.IGNORECASE)
_END = re.compile(
    r"(?:\bbis|\berst ab|\buntil|\bendete?|frist:?)\D{0,20}(?:\d\d?\.\D{0,12}){0,2}(\d{4})\b", re.IGNORECASE
)


class Mention(NamedTuple):
    element: str
    words: str


def _unless_denied(words: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?<!nicht )(?<!nicht mehr )(?<!keine )(?<!keiner )(?<!kein )(?<!ohne )\b(?:{words})"
        r"(?!:? ?(?:keine?|nein|entfällt|abgelaufen|aufgehoben)\b|: ?[-–](?!\S))(?: bis [\d.]*\d|(?<= ab) [\d.]*\d)?",
        re.IGNORECASE,
    )


_CLOSING_WORDS = _unless_denied(_CLOSED)
_RESTRICTING_WORDS = _unless_denied(f"{_CLOSED}|{_ON_CONDITIONS}")


def restricting_words_in(text: str) -> re.Match[str] | None:
    """Also those that only set conditions, as the terms of use of many a public collection do."""
    return _RESTRICTING_WORDS.search(text) if _may_restrict(text) else None


def _may_restrict(text: str) -> bool:
    """A quick look, which spares most texts the longer search."""
    return bool(_STEMS.search(text.lower()))


def unenforced_closure_in(description: Description, level: str, closed_until: int) -> Mention | None:
    """The first words that say that a unit is still closed, unless a closure period closes it."""
    if closed_until >= today():
        return None
    # Words without an end may mean only some parts of a collection or heading, or a closure period that is over.
    needs_an_end = level not in DOCUMENT_LEVELS or bool(closed_until)
    return next(_mentions(description, needs_an_end), None)


def _mentions(description: Description, needs_an_end: bool) -> Iterator[Mention]:
    for name, statements in description.items():
        for statement in statements:
            stored = statement.get("text", "")
            if name == "access" and future_year_in([statement]):
                yield Mention(name, prose_text(stored))
            elif _may_restrict(stored):
                clauses = _clauses(prose_text(stored) if ELEMENTS[name].main.value is Value.PROSE else stored)
                yield from (Mention(name, clause) for clause in clauses if _still_holds(clause, needs_an_end))


def _clauses(text: str) -> Iterator[str]:
    for words in _CLOSING_WORDS.finditer(text):
        rest = _REST_OF_CLAUSE.match(text, words.end())
        yield words[0] + (rest[0] if rest else "")


def _still_holds(clause: str, needs_an_end: bool) -> bool:
    if _IS_OVER.search(clause):
        return False
    end = _END.search(clause)
    return int(end[1]) >= today() // 10000 if end else not needs_an_end
