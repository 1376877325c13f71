"""Finds the places in a text where someone is named, in any order of the name's parts and in the genitive too."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from authority.description.kinds import RecordKind
from core.text.folding import fold, words

_WORD = re.compile(r"[^\W_]+")
_ASIDE = re.compile(r"[(<\[].*")
_WITHIN_A_NAME = re.compile(r"\.?[\s_'’-]*")
_BEFORE_FORENAMES = re.compile(r",\s*")
_PARTICLES = frozenset(words("von vom van de der den di du da zu zur zum und la le"))
_FAMILY = "familie"


class NameForm(NamedTuple):
    """One of a record's names, in folded words."""

    record: int
    core: tuple[str, ...]
    """The surname, or the whole name of a body."""
    forenames: frozenset[str]
    is_distinctive: bool
    """Whether the core alone leaves little doubt about who is meant."""


class Spot(NamedTuple):
    start: int
    end: int
    record: int
    is_whole: bool
    """Otherwise it is a surname alone, which may be someone else's or an ordinary word."""


class _Word(NamedTuple):
    folded: str
    start: int
    end: int


def form_of(record: int, kind: str, name: str, *, is_preferred: bool = True) -> NameForm:
    name = _ASIDE.sub("", name).strip() or name
    surname, comma, forenames = name.partition(",")
    if kind == RecordKind.BODY:
        core, others = words(name), []
    elif kind == RecordKind.FAMILY:
        core, others = [word for word in words(surname) if word != _FAMILY], [_FAMILY]
    elif comma:
        core, others = words(surname), words(forenames)
    else:
        core, others = words(name)[-1:], words(name)[:-1]
    return NameForm(record, tuple(core), frozenset(others), not others and (is_preferred or len(core) > 1))


class Spotter:
    """`namesakes` are other people of the same surnames: where one of those is named in full, nothing is found."""

    def __init__(self, forms: Iterable[NameForm], namesakes: Iterable[NameForm] = ()) -> None:
        self._forms, self._namesakes = _by_last_word(forms), _by_last_word(namesakes)

    @property
    def last_words(self) -> set[str]:
        """A text without any of these folded words names nobody."""
        return set(self._forms)

    def spots(self, text: str) -> list[Spot]:
        """In the order of the text, without overlaps."""
        if self._forms.keys().isdisjoint(words(text)):
            return []
        found = [_Word(fold(match[0]), *match.span()) for match in _WORD.finditer(text)]
        others = [spot for spot in _spots(text, found, self._namesakes) if spot.is_whole]
        kept: list[Spot] = []
        for spot in sorted(_spots(text, found, self._forms), key=lambda s: (not s.is_whole, s.start - s.end)):
            rivals = [other for other in others if not spot.is_whole or other.end - other.start > spot.end - spot.start]
            if not any(spot.start < other.end and other.start < spot.end for other in (*kept, *rivals)):
                kept.append(spot)
        return sorted(kept)


def replaced(text: str, spots: Sequence[Spot], wording: str, offset: int = 0) -> str:
    """`text` may be the part of a longer one from `offset` on. A name that began before it is only cut off."""
    for spot in reversed(spots):
        start, end = spot.start - offset, spot.end - offset
        if end > 0 and start < len(text):
            text = text[: max(start, 0)] + (wording if start >= 0 else "") + text[end:]
    return text


def _by_last_word(forms: Iterable[NameForm]) -> dict[str, set[NameForm]]:
    by_word = defaultdict(set)
    for form in forms:
        for ending in ("", "s") if form.core else ():
            by_word[form.core[-1] + ending].add(form)
    return dict(by_word)


def _spots(text: str, found: list[_Word], forms: dict[str, set[NameForm]]) -> Iterator[Spot]:
    for last, word in enumerate(found):
        for form in forms.get(word.folded, ()):
            first = last + 1 - len(form.core)
            if first >= 0 and tuple(other.folded for other in found[first:last]) == form.core[:-1]:
                yield _widened(text, found, first, last, form)


def _widened(text: str, found: list[_Word], first: int, last: int, form: NameForm) -> Spot:
    """The surname with the forenames before it, or else with those that follow it after a comma."""

    def continues(place: int, gap: str, allowed: re.Pattern[str]) -> bool:
        return bool(allowed.fullmatch(gap)) and _belongs(text, found[place], form)

    def gap_before(place: int) -> str:
        return text[found[place - 1].end : found[place].start]

    left, right = first, last
    while left > 0 and continues(left - 1, gap_before(left), _WITHIN_A_NAME):
        left -= 1
    while left < first and found[left].folded in _PARTICLES:  # as in “Brief von Arnim”
        left += 1
    while left == first and right + 1 < len(found):
        if not continues(right + 1, gap_before(right + 1), _BEFORE_FORENAMES if right == last else _WITHIN_A_NAME):
            break
        right += 1
    has_forename = any(word.folded not in _PARTICLES for word in (*found[left:first], *found[last + 1 : right + 1]))
    end = found[right if has_forename else last].end
    return Spot(found[left].start, end, form.record, has_forename or form.is_distinctive)


def _belongs(text: str, word: _Word, form: NameForm) -> bool:
    """A forename, or the initial of one."""
    is_initial = word.end - word.start == 1 and text[word.start].isupper()
    return word.folded in form.forenames or (is_initial and any(name[0] == word.folded for name in form.forenames))
