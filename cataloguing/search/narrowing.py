"""The facets beside a result: the commonest values of each, and the page that lists all values of one."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.headings import headings_of
from authority.description.kinds import ACTORS, RecordKind
from authority.search.by_name import search_names
from cataloguing.description.levels import Level
from cataloguing.search.conditions import Keyed
from cataloguing.search.facets import Facets
from cataloguing.search.query import ROLE_MARK, role_label
from cataloguing.search.refinements import Choice, Refinements
from cataloguing.search.terms import Key
from cataloguing.search.timeline import Timeline
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.bulk import chunks
from core.text.folding import fold, sort_key, words
from core.vocabularies.languages import language_name

MOST_VALUES = 8
_HISTOGRAM_SIZE = (240, 64)
_COLLECTIONS, _ACTORS, _LANGUAGES = "bestand", "personen", "sprache"
_KINDS: dict[str, Sequence[str]] = {_ACTORS: ACTORS, "orte": [RecordKind.PLACE], "gattung": [RecordKind.GENRE]}
LABELS = {
    _COLLECTIONS: _("Collection"),
    _ACTORS: _("Persons and bodies"),
    "orte": _("Places"),
    "gattung": _("Resource type"),
    _LANGUAGES: _("Language"),
}
"""Of the facets that may have more values than fit beside a result, by their names in an address."""


class Facet(NamedTuple):
    label: StrOrPromise
    choices: list[Choice]
    all_url: str = ""
    """Where it may have more values."""


def facets_of(search: Refinements) -> list[Facet]:
    counted = search.counted
    levels = counted.counts(Key.LEVEL)
    with_copy = counted.units.intersection_cardinality(counted.finder.matching(Keyed(Key.DIGITAL_COPY)))
    digital = [with_copy] if with_copy else []
    facets = [
        _shortened(search, _COLLECTIONS, _collections(search, MOST_VALUES + 1)),
        *(_commonest_records(search, name) for name in _KINDS),
        Facet(
            _("Level of description"),
            [Choice(str(lv.label), search.url(stufe=lv.value), levels[lv]) for lv in Level if lv in levels],
        ),
        _shortened(search, _LANGUAGES, _languages(search)),
        Facet(_("Digital copy"), [Choice(str(_("With a digital copy")), search.url(digital="on"), n) for n in digital]),
    ]
    return [facet for facet in facets if facet.choices or facet.all_url]


def histogram_of(search: Refinements) -> Timeline | None:
    """By decade, or by year where all hits lie in one."""
    decades = {int(decade): units for decade, units in search.counted.counts(Key.DECADE).items()}
    if not decades:
        return None
    axis = range(min(decades), max(decades) + 10)
    starts = search.counted.counts(Key.FIRST_YEAR) if len(decades) == 1 else {}
    if years := {int(year): units for year, units in starts.items() if int(year) in axis}:
        return Timeline(axis, years, lambda year: search.url(datiert=year), *_HISTOGRAM_SIZE)
    return Timeline(axis[::10], decades, lambda decade: search.url(jahrzehnt=decade), *_HISTOGRAM_SIZE)


def largest_collections(counted: Facets, limit: int | None = MOST_VALUES) -> list[tuple[UnitInContext, int]]:
    counts = {int(pk): units for pk, units in _commonest_first(counted.counts(Key.COLLECTION))[:limit]}
    edition = Edition.PUBLIC if counted.finder.is_public else Edition.FULL
    return [(collection, counts[collection.pk]) for collection in describe(counts, edition)]


class _RecordChoices:
    """There may be very many, so only those of a slice are read."""

    def __init__(self, counts: list[tuple[int, int]], url_of: Callable[[str], str]) -> None:
        self.counts, self.url_of = counts, url_of

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, part: slice) -> list[Choice]:
        return self._read(self.counts[part])

    def __iter__(self) -> Iterator[Choice]:
        return (choice for chunk in chunks(self.counts) for choice in self._read(chunk))

    def _read(self, counts: list[tuple[int, int]]) -> list[Choice]:
        found = headings_of(pk for pk, _units in counts)
        return [Choice(str(found[pk]), self.url_of(found[pk].identifier), units) for pk, units in counts if pk in found]


def all_values(search: Refinements, name: str, text: str, *, by_name: bool) -> list[Choice] | _RecordChoices:
    """Of one of the facets in `LABELS`: the values that have the words of the text."""
    if name in _KINDS:
        finder = search.query.finder
        records = finder.records().filter(kind__in=_KINDS[name]).order_by("name_key", "pk")
        counts = search.counted.all_records(search_names(text, records, by=finder.by) if text else records)
        return _RecordChoices(counts if by_name else sorted(counts, key=lambda count: -count[1]), search.with_record)
    sought, choices = words(text), _languages(search) if name == _LANGUAGES else _collections(search, None)
    choices = [choice for choice in choices if all(word in fold(choice.label) for word in sought)]
    return sorted(choices, key=lambda choice: sort_key(choice.label)) if by_name else choices


def _shortened(search: Refinements, name: str, choices: list[Choice]) -> Facet:
    has_more = len(choices) > MOST_VALUES
    return Facet(LABELS[name], choices[:MOST_VALUES], search.url(facette=name) if has_more else "")


def _collections(search: Refinements, limit: int | None) -> list[Choice]:
    collections = [] if search.query.branch else largest_collections(search.counted, limit)
    return [Choice(str(collection), search.url(zweig=collection.identifier), n) for collection, n in collections]


def _languages(search: Refinements) -> list[Choice]:
    counts, language = _commonest_first(search.counted.counts(Key.LANGUAGE)), get_language()[:2]
    return [Choice(language_name(code, language), search.url(sprache=code), units) for code, units in counts]


def _commonest_records(search: Refinements, name: str) -> Facet:
    choices = []
    for heading, units, roles in search.counted.records(_KINDS[name], MOST_VALUES):
        parts = [
            Choice(role_label(key, search.query.roles), search.with_record(heading.identifier + ROLE_MARK + key), n)
            for key, n in (roles.items() if name == _ACTORS else ())
        ]
        choices.append(Choice(str(heading), search.with_record(heading.identifier), units, parts))
    has_more = search.counted.is_sampled or len(search.counted.proposed(_KINDS[name])) > MOST_VALUES
    return Facet(LABELS[name], choices, search.url(facette=name) if has_more else "")


def _commonest_first(counts: dict[str, int]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: -item[1])
