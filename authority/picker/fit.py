"""Rates how well a name fits what was typed, and so which suggestion Enter may take.

Small letters abbreviate, and so do a surname alone and a surname with an initial. Anything else is a name in full.
If its last word only begins one of a known name, nobody but the user can tell `Bern` (Bernau) from `Leip` (Leipzig).
"""

import re
from collections.abc import Callable
from enum import IntEnum

from authority.description.kinds import ACTORS, RecordKind
from authority.resolving.written import TypedName
from authority.search.name_terms import as_spoken, joined_words, plain_words, terms_of

_SPELT = re.compile(r"[^\W_]+|[\[\]?]")
_YEAR = re.compile(r"\b\d{4}\b")
_PARTICLES = re.compile(r"(?: (?:von|vom|van|de|der|den|zu|zur|und))+$")
_ENDS_IN_CONSONANTS = re.compile(r" (?![IVX]+$|Ng$)[A-ZÄÖÜ][b-df-hj-np-tv-xz]?$")
_NO_PLAIN_NAME = re.compile(r"[,()\[\]\d]|\.$| und ")
_LONGEST_INITIAL, _LONGEST_STUMP = 2, 3


class Fit(IntEnum):
    NONE = 0
    """Another name. It does not stand in the way of a new record."""
    DOUBTFUL = 1
    """Perhaps the same in another spelling, or with more to it. Only the user can tell."""
    ABBREVIATED = 2
    OTHER_FORM = 3
    """A variant, a rejected term, or the name less its particle."""
    SAME = 4


def fit_of(typed: TypedName, name: str, kind: str, dates: str = "", *, is_variant: bool = False) -> Fit:
    fit = _in_small_letters(typed.name, name, dates) if typed.name.islower() else _in_full(typed.name, name, kind)
    if is_variant and fit is Fit.SAME:
        is_stump = typed.name.islower() and len(typed.name) <= _LONGEST_STUMP
        fit = Fit.ABBREVIATED if is_stump else Fit.OTHER_FORM
    ours, theirs = set(_YEAR.findall(typed.dates)), set(_YEAR.findall(dates))
    if ours <= theirs:
        return fit
    return Fit.NONE if theirs and ours.isdisjoint(theirs) else min(fit, Fit.DOUBTFUL)


def begins(text: str, *names: str) -> bool:
    """Each word of the text starts a word of the names."""
    words = [word for name in names for word in plain_words(name) + joined_words(name)]
    return all(any(word.startswith(term) for word in words) for term in terms_of(text))


def _in_small_letters(text: str, name: str, dates: str) -> Fit:
    if _is_same(text, name, plain_words):
        return Fit.SAME
    if not begins(text, name, dates):
        return Fit.NONE
    is_written_out = "," in text and all(len(word) > _LONGEST_STUMP for word in _spelt(text))
    is_cut = not set(plain_words(text)) <= set(plain_words(f"{name} {dates}"))
    return Fit.DOUBTFUL if is_written_out and is_cut else Fit.ABBREVIATED


def _in_full(text: str, name: str, kind: str) -> Fit:
    if _is_same(text, name, _spelt):
        return Fit.SAME
    if kind == RecordKind.PERSON and _is_same(text, _PARTICLES.sub("", name), _spelt):
        return Fit.OTHER_FORM
    if not (words := plain_words(text)) or not begins(text, name):
        return Fit.NONE
    if _is_short_for(text, name, kind) or (kind == RecordKind.PERSON and _is_short_in_another_order(text, name)):
        return Fit.ABBREVIATED
    theirs = plain_words(name)
    if words[-1] not in theirs:
        return Fit.DOUBTFUL
    if len(words) == 1:
        may_be_cut = kind in (*ACTORS, RecordKind.GENRE) or len(text) <= _LONGEST_STUMP
        return Fit.DOUBTFUL if may_be_cut or words[0] in (*theirs[:1], *joined_words(name)) else Fit.NONE
    may_be_cut = len(_spelt(text)[-1]) <= _LONGEST_INITIAL or text.split()[-1].islower()
    return Fit.DOUBTFUL if may_be_cut or set(words) <= {*theirs, *joined_words(name)} else Fit.NONE


def _is_short_for(text: str, name: str, kind: str) -> bool:
    """`Ku`, `Kub`, `Kubin` and `Kubin, A`. With a full stop, `Kubin, A.` is all that a source may give."""
    *whole, last = _spelt(text) or [""]
    if not (last.isalpha() and last.islower()) or text.endswith("."):
        return False
    if not whole:
        is_stump = len(last) <= (_LONGEST_STUMP if kind in ACTORS and not text.isupper() else _LONGEST_INITIAL)
        return is_stump or (kind in ACTORS and last in _spelt(name))
    surname, _comma, forenames = name.partition(",")
    is_initial = len(last) <= _LONGEST_INITIAL and len(whole) >= len(_spelt(surname)) and bool(forenames)
    return is_initial and " ".join(_spelt(name)).startswith(" ".join([*whole, last]))


def _is_short_in_another_order(text: str, name: str) -> bool:
    """`Brauer, H` for a record named `Hedwig Brauer`, and `Hedwig Br`, whose end can be no surname or numeral."""
    if "," in text:
        return _is_short_for(text, surname_first(name), RecordKind.PERSON)
    spoken = " ".join(_spelt(as_spoken(name)))
    return bool(_ENDS_IN_CONSONANTS.search(text)) and spoken.startswith(" ".join(_spelt(text)))


def surname_first(name: str) -> str:
    """`Otto von Probe` as `Probe, Otto von`. Empty if it does not look like forenames and a surname."""
    forenames, _space, surname = name.rpartition(" ")
    is_spoken = forenames[:1].isupper() and surname[:1].isupper() and not surname.isupper()
    return f"{surname}, {forenames}" if is_spoken and not _NO_PLAIN_NAME.search(name) else ""


def _is_same(text: str, name: str, words: Callable[[str], list[str]]) -> bool:
    """`Anna Müller` is `Müller, Anna`, but `Thomas, Hans` is not `Hans, Thomas`."""
    return bool(words(text)) and (words(text) == words(name) or words(as_spoken(text)) == words(as_spoken(name)))


def _spelt(text: str) -> list[str]:
    """Möller and Moller may be two people, and brackets say something, so only case and punctuation are ignored."""
    return _SPELT.findall(text.lower())
