"""Counts the hits of a search by collection, year, person and so on. Every count is exact."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet
from pyroaring import BitMap

from authority.description.headings import Heading, headings_of
from authority.models import Record
from cataloguing.models.search import SearchEntry
from cataloguing.search import postings
from cataloguing.search.finder import Finder
from cataloguing.search.terms import Key, role_value
from core.db.bulk import among, chunks

SAMPLE = 1000
"""Among more hits than this, an even sample of them proposes the records that are then counted in all."""
_READ_WHOLE = 20_000
"""Beyond so many hits it is quicker to ask the index about every record than to read the entry of every hit."""
_RUN = 4
"""The sample takes so many neighbours at a time, which mostly lie on one page of the database."""


class RecordCount(NamedTuple):
    heading: Heading
    units: int
    by_role: dict[str, int]


class Facets:
    def __init__(self, finder: Finder, units: BitMap | None = None) -> None:
        """Without `units`, the hits are all that the finder's reader may see."""
        self.finder, self.units = finder, finder.visible if units is None else units

    @property
    def is_sampled(self) -> bool:
        return len(self.units) > SAMPLE

    def counts(self, key: Key) -> dict[str, int]:
        """For a key with few values, such as the level or the decade: the hits for each, in the order of the values."""
        by_value: dict[str, BitMap] = defaultdict(BitMap)
        for letter in self.finder.letters(key) if self.units else ():
            for term, units in postings.each_starting(letter).items():
                by_value[term[1:]] |= units
        counts = {value: self.units.intersection_cardinality(by_value[value]) for value in sorted(by_value)}
        return {value: count for value, count in counts.items() if count}

    def records(self, kinds: Collection[str], limit: int = 10) -> list[RecordCount]:
        """The records of these kinds that the hits link to most often."""
        proposed = headings_of(self.proposed(kinds)[: limit * 2])
        totals = self.counts_for(Key.RECORD, proposed)
        ranked = sorted(proposed.values(), key=lambda heading: (-totals[heading.pk], heading.name))[:limit]
        roles = self.roles_of([heading.pk for heading in ranked])
        return [RecordCount(heading, totals[heading.pk], roles[heading.pk]) for heading in ranked]

    def all_records(self, records: QuerySet[Record]) -> list[tuple[int, int]]:
        """The key and the hits of each of these records that has some, in their order. No sample leaves one out."""
        if len(self.units) <= _READ_WHOLE:
            counts = self._links_of(list(self.units))
        else:
            counts = {int(pk): units for pk, units in self.counts(Key.RECORD).items()}
        shown = records.filter(pk__in=among(counts), is_linkable=True).values_list("pk", flat=True)
        return [(pk, counts[pk]) for pk in shown]

    def proposed(self, kinds: Collection[str]) -> list[int]:
        """The records of these kinds that the sample links to, the most frequent first."""
        return [pk for pk, kind in self._linked if kind in kinds]

    def counts_for(self, key: Key, pks: Iterable[int]) -> dict[int, int]:
        """The hits for each of these records or collections."""
        terms = {pk: [f"{letter}{pk}" for letter in self.finder.letters(key)] for pk in pks}
        found = postings.each_of(term for own in terms.values() for term in own)
        return {
            pk: self.units.intersection_cardinality(postings.union(found[term] for term in own if term in found))
            for pk, own in terms.items()
        }

    def roles_of(self, records: list[int]) -> dict[int, dict[str, int]]:
        """The hits for each role of each of these records, the most frequent first."""
        counts, letters = Counter[str](), self.finder.letters(Key.RECORD_IN_ROLE)
        for chunk in chunks(records, 50):
            found = postings.each_starting(*(letter + role_value(pk, "") for pk in chunk for letter in letters))
            for term, units in found.items():
                counts[term[1:]] += self.units.intersection_cardinality(units)
        roles: dict[int, dict[str, int]] = {pk: {} for pk in records}
        for value, count in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
            record, _blank, role = value.partition(" ")
            if count:
                roles[int(record)][role] = count
        return roles

    @cached_property
    def _linked(self) -> list[tuple[int, str]]:
        """The key and kind of each record in the sample, without placeholders."""
        counts = self._links_of(self._sample())
        shown = self.finder.records().filter(pk__in=among(list(counts)), is_linkable=True).values_list("pk", "kind")
        return sorted(shown, key=lambda record: (-counts[record[0]], record[0]))

    def _links_of(self, units: list[int]) -> dict[int, int]:
        terms = Counter[str]()
        for keys in SearchEntry.objects.filter(pk__in=among(units)).values_list("keys", flat=True):
            terms.update(keys.split("\n") if self.finder.is_public else set(keys.lower().split("\n")))
        return {int(term[1:]): count for term, count in terms.items() if term.startswith(Key.RECORD)}

    def _sample(self) -> list[int]:
        if not self.is_sampled:
            return list(self.units)
        runs = max(SAMPLE // _RUN, 1)
        starts = (number * len(self.units) // runs for number in range(runs))
        return [self.units[place] for start in starts for place in range(start, min(start + _RUN, len(self.units)))]
