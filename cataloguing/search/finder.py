"""Answers a condition with the set of units that meet it."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from django.db.models import Q, QuerySet
from pyroaring import BitMap

from authority.models import Record
from authority.search.meant import records_meant
from authority.sharing.access import records_for
from authority.thesaurus.tree import with_narrower
from cataloguing.models import Unit, Veil
from cataloguing.models.search import SearchEntry
from cataloguing.search import files, index, names, postings
from cataloguing.search.changes import changed_units
from cataloguing.search.conditions import (
    AllOf,
    Among,
    AnyOf,
    Changed,
    Condition,
    Keyed,
    Linked,
    Named,
    Not,
    Period,
    Phrase,
    Public,
    SoughtWord,
    Typed,
    Within,
    other_readings,
    parse,
    shelfmark_spellings,
)
from cataloguing.search.inflection import forms_of
from cataloguing.search.terms import Key, overlapping, role_value, shelfmark_value, shelfmark_values
from cataloguing.visibility import gate
from core.accounts.rights import VISITOR, Reader
from core.db import backlog
from core.db.bulk import among
from core.elements.declaration import SearchField
from core.models import ChangeSet
from core.text.folding import clean_line

LAST_YEAR = 2999
MOST_COSTLY = 8
"""So many phrases, starts of words and short names are looked up for one request; further ones are plain words."""


class Finder:
    """Finds among the units that `by` may read. It serves one request, since it remembers what it has looked up."""

    def __init__(self, by: Reader) -> None:
        self.by, self.is_public = by, by is VISITOR
        self._found: dict[Condition, BitMap] = {}
        self._costly: set[object] = set()

    def find(self, condition: Condition) -> BitMap:
        return self.matching(condition) & self.visible

    @cached_property
    def visible(self) -> BitMap:
        if self.by is VISITOR:
            veiled = BitMap(Veil.objects.values_list("pk", flat=True))
            outdated = backlog.of(index.PROJECTION)  # their terms may tell of a name that has been withdrawn
            units = self.matching(Public()) - veiled - outdated
        elif self.by.is_superuser:
            units = postings.any_starting(Key.COLLECTION)
        else:
            collections = Unit.objects.collections().readable_by(self.by).values_list("pk", flat=True)
            units = postings.any_of(f"{Key.COLLECTION}{pk}" for pk in collections)
        pending = ChangeSet.objects.filter(is_pending=True).values_list("pk", flat=True)
        return units - postings.any_of(f"{Key.STAGED_IN}{pk}" for pk in pending)

    def records(self) -> QuerySet[Record]:
        """Those through which units may be found. The units' own visibility is seen to afterwards."""
        return gate.linkable_in_public() if self.by is VISITOR else records_for(self.by)

    def known_records(self) -> QuerySet[Record]:
        """Those that the reader may know of."""
        return gate.public_records() if self.by is VISITOR else records_for(self.by)

    def letters(self, *letters: str) -> list[str]:
        """The letters of terms that the reader may read."""
        return [*letters] if self.is_public else [*letters, *(letter.upper() for letter in letters)]

    def with_shelfmark(self, text: str) -> BitMap:
        """The units whose shelfmark or identifier is the whole of this text."""
        value, line = shelfmark_value(text), clean_line(text)[:500]
        if not value:
            return BitMap()
        marked = self._keyed(Key.WHOLE_SHELFMARK, [value]) & self.visible
        if not marked and len(others := shelfmark_values(line)) > 1:
            marked = self._keyed(Key.WHOLE_SHELFMARK, others)
        return marked | BitMap(Unit.stored.filter(identifier=line).values_list("pk", flat=True))

    def with_shelfmark_start(self, text: str) -> BitMap:
        """The units whose shelfmark has these parts in a row, of which the last may go on."""
        field, found = SearchField.SHELFMARK, BitMap()
        for *whole, start in shelfmark_spellings(text):
            holders = self._all((*(SoughtWord(word, (field,)) for word in whole), SoughtWord(start, (field,), True)))
            found |= self._with_run(" ".join(["", *whole, start]), field, holders)
        return found

    def exactly(self, word: str, fields: Iterable[SearchField]) -> BitMap:
        return postings.any_of(letter + word for letter in self._word_letters(fields))

    def matching(self, condition: Condition) -> BitMap:
        """Hidden units included. Do not change the result: it is remembered."""
        if condition not in self._found:
            self._found[condition] = self._evaluate(condition)
        return self._found[condition]

    def _evaluate(self, condition: Condition) -> BitMap:
        match condition:
            case Typed(text, fields):
                marked = self.with_shelfmark(text) if SearchField.SHELFMARK in fields else BitMap()
                return postings.union(map(self.matching, (parse(condition), *other_readings(condition)))) | marked
            case AllOf(conditions):
                return self._all(conditions)
            case AnyOf(conditions):
                return postings.union(map(self.matching, conditions))
            case Not(excluded):
                return self.visible - self.matching(excluded)
            case SoughtWord(word, fields, is_start=True) if not self._affords(word):
                return self.matching(SoughtWord(word, fields))
            case Phrase(run, fields) if not self._affords(run):
                return self._all(SoughtWord(word, fields) for word in run)
            case SoughtWord():
                return self._word(condition)
            case Phrase():
                return self._phrase(condition)
            case Linked():
                return self._linked(condition)
            case Named(text):
                meant = records_meant(text, self.known_records(), by=self.by).records if self._affords(text) else []
                return self._keyed(Key.RECORD, map(str, meant))
            case Changed():
                return BitMap() if self.by is VISITOR else changed_units(condition, self.by)
            case Period(first, last):
                return self._keyed(
                    Key.COVERS, overlapping(max(first or 0, 0), min(LAST_YEAR if last is None else last, LAST_YEAR))
                )
            case Keyed(Key.DIGITAL_COPY, ()):
                linking = postings.union(map(postings.any_starting, self.letters(Key.DIGITAL_COPY)))
                return linking | (files.with_open_files() if self.is_public else files.with_files())
            case Keyed(key, ()):
                return postings.union(map(postings.any_starting, self.letters(key)))
            case Keyed(key, values):
                return self._keyed(key, values)
            case Within(unit):
                return self._within(unit)
            case Among(units):
                return BitMap(units)
            case Public():
                days = postings.each_starting(Key.HIDDEN_UNTIL)
                return postings.union(units for term, units in days.items() if gate.is_public(int(term[1:])))

    def _affords(self, sought: object) -> bool:
        if len(self._costly) < MOST_COSTLY:
            self._costly.add(sought)
        return sought in self._costly

    def _all(self, conditions: Iterable[Condition]) -> BitMap:
        units = self.visible
        for condition in conditions:
            if not (units := units & self.matching(condition)):
                break
        return units

    def _keyed(self, key: Key, values: Iterable[str]) -> BitMap:
        return postings.any_of(letter + value for value in values for letter in self.letters(key))

    def _word_letters(self, fields: Iterable[SearchField]) -> list[str]:
        return self.letters(*(field for field in fields if field is not SearchField.NAMES))

    def _word(self, word: SoughtWord) -> BitMap:
        if len(word.fields) > 1:  # field by field, since ranking asks for each again
            return postings.union(
                self.matching(SoughtWord(word.word, (field,), word.is_start)) for field in word.fields
            )
        if word.fields == (SearchField.NAMES,):
            return self._keyed(Key.RECORD, map(str, names.with_word(word, self.records(), self.by)))
        letters = self._word_letters(word.fields)
        if word.is_start:
            return postings.union(postings.any_starting(letter + word.word) for letter in letters)
        return postings.any_of(letter + form for letter in letters for form in forms_of(word.word))

    def _phrase(self, phrase: Phrase) -> BitMap:
        found = BitMap()
        if SearchField.NAMES in phrase.fields:
            found = self._keyed(Key.RECORD, map(str, names.with_phrase(phrase, self.records(), self.by)))
        for field in phrase.fields:
            holders = BitMap.intersection(self.visible, *(self.exactly(word, [field]) for word in set(phrase.words)))
            if len(phrase.words) > 1 and (holders := holders - found):
                holders &= self._in_a_row(phrase.words, field) | self._in_long_texts(phrase.words, field, holders)
            found |= holders
        return found

    def _in_a_row(self, words: Sequence[str], field: SearchField) -> BitMap:
        return postings.union(postings.in_a_row([letter + word for word in words]) for letter in self.letters(field))

    def _in_long_texts(self, words: Sequence[str], field: SearchField, candidates: BitMap) -> BitMap:
        """Their words have no positions in the index, so the texts are read."""
        return self._with_run(f" {' '.join(words)} ", field, candidates & self.matching(Keyed(Key.LONG_TEXT)))

    def _with_run(self, run: str, field: SearchField, candidates: BitMap) -> BitMap:
        columns = ["text"] if self.is_public else ["text", "internal_text"]
        entries = SearchEntry.objects.filter(
            Q(*((f"{column}__contains", run) for column in columns), _connector=Q.OR),
            pk__in=among(candidates),
        )
        return BitMap(
            pk
            for pk, *texts in entries.values_list("pk", *columns).iterator()
            if any(line.startswith(field) and run in line for text in texts for line in text.split("\n"))
        )

    def _linked(self, linked: Linked) -> BitMap:
        records = set(self.records().filter(pk__in=among(linked.records)).values_list("pk", flat=True))
        if linked.with_narrower:
            records = with_narrower(self.known_records(), records)
        if linked.roles:
            units = self._keyed(Key.RECORD_IN_ROLE, (role_value(pk, role) for pk in records for role in linked.roles))
        else:
            units = self._keyed(Key.RECORD, map(str, records))
        return self._with_units_below(units) if linked.with_units_below else units

    def _within(self, pk: int) -> BitMap:
        top = Unit.stored.only("path", "parent").filter(pk=pk).first() if 0 < pk < 2**32 else None
        if top is None:
            return BitMap()
        if top.parent_id is None:
            return postings.any_of([f"{Key.COLLECTION}{pk}"])
        return BitMap(Unit.stored.branch(top).values_list("pk", flat=True))

    def _with_units_below(self, units: BitMap) -> BitMap:
        """The index knows the members of a whole collection, which spares the walk."""
        roots = units & BitMap(Unit.stored.collections().values_list("pk", flat=True))
        members = postings.any_of(f"{Key.COLLECTION}{pk}" for pk in roots)
        return units | members | BitMap(Unit.stored.pks_below(units - members))
