"""Finds the names that a misspelt one may stand for.

The list of all words only says where to look. Whatever is ranked or proposed comes from names that the reader may read.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from string import ascii_lowercase
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.db.models.functions import Length
from rapidfuzz import process
from rapidfuzz.distance import OSA

from authority.models import Record
from authority.models.names import Name, Word
from authority.search import name_words
from authority.search.by_name import Hit, names_of, words_of
from authority.search.name_terms import plain_words, starting_with, terms_of
from core.accounts.rights import Reader
from core.db.bulk import among as any_of

SHORTEST_WORD, LONGEST_WORD, MOST_WORDS = 3, 30, 5
WORD = re.compile(r"[^\W_]+")
_MOST_SLIPS, _TWO_SLIPS_FROM = 2, 6
_MOST_NAMES = 300
_SOUNDS = {"ai": "ei", "ay": "ei", "ey": "ei", "ph": "f", "th": "t", "dt": "t", "ck": "k", "tz": "z"}
_SOUNDS |= {"c": "k", "y": "i"}
_SOUND = re.compile("|".join(_SOUNDS))
_DOUBLED = re.compile(r"(.)\1")


class _Match(NamedTuple):
    slips: int
    name: Name
    corrections: dict[str, str]
    """For each misspelt word, folded, how the name spells it."""


class Speller:
    """It serves one request, since it remembers what it has looked up. `among` is as in `by_name`."""

    def __init__(self, among: QuerySet[Record] | None, *, by: Reader, kinds: Collection[str] = ()) -> None:
        self.names = names_of(among, by=by).filter(name_words.of_kinds(kinds))
        self.words = words_of(by).filter(name_words.of_kinds(kinds))
        self._near: dict[str, dict[str, int]] = {}

    def respellings(self, text: str, limit: int = 3) -> list[str]:
        """The text as it would find a name: the nearest first, then what more names have."""
        matches = self._matches(text)
        found = Counter(respelt(text, match.corrections) for match in matches if match.slips == matches[0].slips)
        return [spelling for spelling, _count in found.most_common(limit)]

    def similar(self, text: str, limit: int) -> list[Hit]:
        variants: dict[int, str] = {}
        for _slips, name, _corrections in self._matches(text):
            variants.setdefault(name.record_id, "" if name.is_preferred else name.text)
        records = Record.objects.in_bulk(best := list(variants)[:limit])
        return [Hit(records[pk], variants[pk]) for pk in best if pk in records]

    def _matches(self, text: str) -> list[_Match]:
        """Names in which each word of the text starts a word or is near one, but which the text does not find."""
        terms = [term for term in terms_of(text) if not term.isdigit()]
        if len(terms) > MOST_WORDS or not any(map(may_be_misspelt, terms)):
            return []
        for term in terms:
            if term not in self._near:
                self._near[term] = _near_words(term)
        for slips in range(1, _MOST_SLIPS + 1):
            matches = (self._match(terms, name) for name in self._names_within(terms, slips))
            if found := [match for match in matches if match and 0 < match.slips <= _MOST_SLIPS]:
                return sorted(found, key=lambda match: (match.slips, not match.name.is_preferred, match.name.key))
        return []

    def _names_within(self, terms: Sequence[str], slips: int) -> Iterable[Name]:
        near = {term: [word for word, needed in self._near[term].items() if needed <= slips] for term in terms}
        if not (corrected := [word for found in near.values() for word in found]):
            return []
        names = self.names.filter(record__in=self.words.filter(word__in=any_of(corrected)).values("record"))
        for term, found in near.items():
            if len(term) < SHORTEST_WORD:
                names = names.filter(folded__contains=f" {term}")
            elif len(near) > 1:
                fitting = self.words.filter(starting_with("word", term) | Q(word__in=any_of(found)))
                names = names.filter(record__in=fitting.values("record"))
        return names.order_by("record", "pk")[:_MOST_NAMES]

    def _match(self, terms: Sequence[str], name: Name) -> _Match | None:
        spelt = {"".join(plain_words(word)): word for word in WORD.findall(name.text)}
        slips, corrections = 0, {}
        for term in terms:
            if f" {term}" in name.folded:
                continue
            near: Mapping[str, int] = self._near[term]
            if not (word := min((word for word in spelt if word in near), key=near.__getitem__, default="")):
                return None
            slips, corrections[term] = slips + near[word], spelt[word]
        return _Match(slips, name, corrections)


def may_be_misspelt(word: str) -> bool:
    return word.isalpha() and SHORTEST_WORD <= len(word) <= LONGEST_WORD


def respelt(text: str, corrections: Mapping[str, str]) -> str:
    """`corrections` are by the folded word."""
    return WORD.sub(lambda word: corrections.get("".join(plain_words(word[0])), word[0]), text)


def one_slip_from(word: str, places: int = LONGEST_WORD) -> Iterator[str]:
    """With a letter dropped, swapped, changed or added, in one of the first places."""
    for place in range(min(len(word) + 1, places)):
        start, rest = word[:place], word[place:]
        yield start + rest[1:]
        yield start + rest[1:2] + rest[:1] + rest[2:]
        for letter in ascii_lowercase:
            yield start + letter + rest[1:]
            yield start + letter + rest


def _near_words(term: str) -> dict[str, int]:
    """Each with its slips. Only words of the same initial are compared, so a wrong initial has to be the only slip."""
    if not may_be_misspelt(term):
        return {}
    lengths = len(term) - _MOST_SLIPS, len(term) + _MOST_SLIPS
    alike = Word.objects.alias(length=Length("word")).filter(starting_with("word", term[0]), length__range=lengths)
    words = name_words.listed(alike)
    words += Word.objects.filter(word__in=any_of(one_slip_from(term, 1))).values_list("word", flat=True)
    near, allowed, sound = {}, _MOST_SLIPS if len(term) >= _TWO_SLIPS_FROM else 1, _sound_of(term)
    for word, distance, _place in process.extract(term, words, scorer=OSA.distance, score_cutoff=3, limit=None):
        if distance and (slips := 1 if _sound_of(word) == sound else int(distance)) <= allowed:
            near[word] = slips
    return near


def _sound_of(word: str) -> str:
    """Maier and Meyer differ in two letters, and are one slip."""
    return _DOUBLED.sub(r"\1", _SOUND.sub(lambda letters: _SOUNDS[letters[0]], word))
