"""The order of hits. Set operations split them into tiers, and only the tiers that a page needs are worked out."""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum

from pyroaring import BitMap

from cataloguing.description.levels import Level
from cataloguing.models.search import SearchEntry
from cataloguing.search import postings
from cataloguing.search.conditions import AllOf, Condition, Keyed, Phrase, SoughtWord, Typed, sought
from cataloguing.search.finder import Finder
from cataloguing.search.terms import Key
from core.db.bulk import among
from core.elements.declaration import SearchField


class Order(StrEnum):
    RELEVANCE = "relevance"
    OLDEST = "oldest"
    NEWEST = "newest"


class Hits:
    """The keys of the units that meet a condition, in order. It can be sliced, so Django's paginator takes it."""

    def __init__(self, finder: Finder, condition: Condition, order: Order = Order.RELEVANCE) -> None:
        self.finder, self.condition, self.order = finder, condition, order
        self.units = finder.find(condition)

    def __len__(self) -> int:
        return len(self.units)

    def __getitem__(self, page: slice) -> list[int]:
        start, stop, _step = page.indices(len(self))
        pks: list[int] = []
        tiers = self._by_relevance() if self.order is Order.RELEVANCE else self._by_year()
        while start < stop and (tier := next(tiers, None)) is not None:
            if start < len(tier):
                pks += self._sorted(tier, start, min(stop, len(tier)))
            start, stop = max(start - len(tier), 0), stop - len(tier)
        return pks

    def _by_relevance(self) -> Iterator[BitMap]:
        """A shelfmark first, then hits in the title, then in linked names; among equals the higher levels."""
        finder = self.finder
        words = list(dict.fromkeys(word for part in sought(self.condition) for word in _words_in(part)))

        def within(*fields: SearchField) -> list[BitMap]:
            return [finder.matching(SoughtWord(word.word, fields, word.is_start)) for word in words]

        def in_all(bitmaps: list[BitMap]) -> BitMap:
            return BitMap.intersection(self.units, self.units, *bitmaps)

        merits: list[Callable[[], BitMap]] = [
            lambda: postings.union(finder.with_shelfmark(typed.text) for typed in _typed_in(self.condition)),
            lambda: in_all(within(SearchField.TITLE)),
            lambda: in_all(within(SearchField.TITLE, SearchField.NAMES, SearchField.SHELFMARK)),
            lambda: postings.union(within(SearchField.TITLE)),
            lambda: in_all([finder.exactly(word.word, SearchField) for word in words if not word.is_start]),
            lambda: finder.matching(Keyed(Key.LEVEL, (Level.COLLECTION,))),
            lambda: finder.matching(Keyed(Key.LEVEL, (Level.FONDS, Level.CLASS))),
        ]
        return _tiers(self.units, merits)

    def _by_year(self) -> Iterator[BitMap]:
        years = postings.each_starting(Key.FIRST_YEAR)
        for year in sorted(years, reverse=self.order is Order.NEWEST):
            yield self.units & years[year]
        yield self.units - postings.union(years.values())

    def _sorted(self, tier: BitMap, start: int, stop: int) -> Sequence[int]:
        entries = SearchEntry.objects.exclude(first_day=None)
        if self.order is Order.RELEVANCE or not entries.filter(pk=tier.min()).exists():
            return list(tier[start:stop])
        dated = entries.filter(pk__in=among(list(tier)))
        by_day = dated.order_by("-first_day" if self.order is Order.NEWEST else "first_day", "pk")
        return list(by_day.values_list("pk", flat=True)[start:stop])


def _tiers(units: BitMap, merits: Sequence[Callable[[], BitMap]]) -> Iterator[BitMap]:
    if len(units) < 2 or not merits:
        yield units
        return
    better = units & merits[0]()
    yield from _tiers(better, merits[1:])
    yield from _tiers(units - better, merits[1:])


def _words_in(part: SoughtWord | Phrase) -> list[SoughtWord]:
    if isinstance(part, Phrase):
        return [SoughtWord(word) for word in part.words]
    return [SoughtWord(part.word, is_start=part.is_start)]


def _typed_in(condition: Condition) -> Iterator[Typed]:
    if isinstance(condition, Typed):
        yield condition
    elif isinstance(condition, AllOf):
        for part in condition.conditions:
            yield from _typed_in(part)
