"""The facets that narrow a public search, its filters, and wider searches to offer if it finds nothing."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from authority.description.kinds import ACTORS, RecordKind
from cataloguing.description.levels import Level
from cataloguing.search.facets import Facets
from cataloguing.search.ranking import Hits
from cataloguing.search.terms import Key
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.vocabularies.languages import language_name
from portal.catalogue.charts.timeline import Timeline
from portal.catalogue.search.query import MODES, ROLE_MARK, Query, role_label

MOST_VALUES = 8
_HISTOGRAM_SIZE = (240, 64)
MOST_TRIED = 5
_YEARS = {"von", "bis"}
_ONLY_WIDENING = {"antworten", "unterbegriffe", "darunter"}


class Choice(NamedTuple):
    label: str
    url: str
    units: int = 0
    parts: Sequence["Choice"] = ()


class Facet(NamedTuple):
    label: str
    choices: list[Choice]


class Refinements:
    def __init__(self, query: Query, hits: Hits) -> None:
        self.query, self.counted = query, Facets(hits.finder, hits.units)
        self.parameters = QueryDict(mutable=True)
        for name in ("modus", *query.fields):
            self.parameters.setlist(name, [value for value in query.data.getlist(name) if value])  # type: ignore[attr-defined]

    def facets(self) -> list[Facet]:
        language = get_language()[:2]
        levels, languages = self.counted.counts(Key.LEVEL), _most(self.counted.counts(Key.LANGUAGE))
        digital = self.counted.counts(Key.DIGITAL_COPY).values()
        facets = [
            Facet(_("Collection"), self._collections()),
            Facet(_("Persons and bodies"), self._records(ACTORS, with_roles=True)),
            Facet(_("Places"), self._records([RecordKind.PLACE])),
            Facet(_("Resource type"), self._records([RecordKind.GENRE])),
            Facet(
                _("Level of description"),
                [Choice(str(lv.label), self.url(stufe=lv.value), levels[lv]) for lv in Level if lv in levels],
            ),
            Facet(_("Language"), [Choice(language_name(c, language), self.url(sprache=c), n) for c, n in languages]),
            Facet(_("Digital copy"), [Choice(_("With a digital copy"), self.url(digital="on"), n) for n in digital]),
        ]
        return [facet for facet in facets if facet.choices]

    def histogram(self) -> Timeline | None:
        """By decade, or by year where all hits lie in one."""
        decades = {int(decade): units for decade, units in self.counted.counts(Key.DECADE).items()}
        if not decades:
            return None
        axis = range(min(decades), max(decades) + 10)
        starts = self.counted.counts(Key.FIRST_YEAR) if len(decades) == 1 else {}
        if years := {int(year): units for year, units in starts.items() if int(year) in axis}:
            return Timeline(axis, years, lambda year: self.url(datiert=year), *_HISTOGRAM_SIZE)
        return Timeline(axis[::10], decades, lambda decade: self.url(jahrzehnt=decade), *_HISTOGRAM_SIZE)

    def filters(self, *, all_fields: bool = False) -> Iterator[Choice]:
        """What narrows the search without standing in its form, each with the address that leaves it out."""
        for parameter, several in self.query.chosen.items():
            for chosen in several:
                name = str(chosen.record or chosen.value.partition(ROLE_MARK)[0])
                url = self.url(**{parameter: [other.value for other in several if other is not chosen]})
                yield Choice(f"{name}: {role_label(chosen.role, self.query.roles)}" if chosen.role else name, url)
        in_form = () if all_fields else MODES[self.query.mode][1]
        for name in self.query.fields:
            if name not in (*in_form, *self.query.chosen, "folge") and name in self.query.changed_data:
                yield Choice(self.label_of(name), self.url(**{name: []}))

    def label_of(self, name: str) -> str:
        label, value = self.query.fields[name].label, self._value(name)
        return f"{label}: {value}" if value else str(label)

    def carried(self) -> list[tuple[str, str]]:
        """The hidden inputs with which the form keeps those filters."""
        shown = MODES[self.query.mode][1]
        return [(name, value) for name, values in self.parameters.lists() if name not in shown for value in values]

    def url(self, **changes: object) -> str:
        parameters = self.parameters.copy()
        for name, value in changes.items():
            parameters.setlist(name, value if isinstance(value, list) else [str(value)])
        return f"?{parameters.urlencode()}"

    def with_record(self, value: str) -> str:
        """The search narrowed to the units that link to this record, whatever else it asks about records."""
        return self.url(dazu=list(dict.fromkeys([*self.parameters.getlist("dazu"), value])))

    def _collections(self) -> list[Choice]:
        if self.query.branch:
            return []
        return [Choice(str(c), self.url(zweig=c.identifier), units) for c, units in largest_collections(self.counted)]

    def _records(self, kinds: Sequence[str], *, with_roles: bool = False) -> list[Choice]:
        adding = self.with_record
        return [
            Choice(
                str(heading),
                adding(heading.identifier),
                units,
                [
                    Choice(role_label(key, self.query.roles), adding(heading.identifier + ROLE_MARK + key), n)
                    for key, n in roles.items()
                ]
                if with_roles
                else (),
            )
            for heading, units, roles in self.counted.records(kinds, MOST_VALUES)
        ]

    def _value(self, name: str) -> str:
        value = self.query.cleaned_data[name] if name in self.query.cleaned_data else self.query.data.get(name, "")
        match name:
            case "zweig":
                return str(self.query.branch or value)
            case "gruppe":
                return " › ".join(value)
            case "sprache":
                return language_name(value, get_language()[:2])
            case "rolle":
                return role_label(value, self.query.roles)
            case "jahrzehnt" if isinstance(value, int):
                return f"{value}–{value + 9}"
        return "" if value is True else str(dict(getattr(self.query.fields[name], "choices", ())).get(value, value))


def largest_collections(counted: Facets) -> list[tuple[UnitInContext, int]]:
    counts = {int(pk): units for pk, units in _most(counted.counts(Key.COLLECTION))}
    return [(collection, counts[collection.pk]) for collection in describe(counts, Edition.PUBLIC)]


def _most(counts: dict[str, int]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda item: -item[1])[:MOST_VALUES]


def wider_searches(refinements: Refinements) -> list[Choice]:
    if refinements.query.errors:
        return []
    tried = ((label, url, Query(QueryDict(url[1:]))) for label, url in islice(_steps(refinements), MOST_TRIED))
    return [Choice(label, url, n) for label, url, query in tried if _demands(query) and (n := len(query.hits()))]


def _demands(query: Query) -> set[str]:
    return set(query.changed_data) - _ONLY_WIDENING - {"folge", "eines"}


def _steps(refinements: Refinements) -> Iterator[tuple[str, str]]:
    query = refinements.query
    asked, without = _demands(query), _("Without “%(demand)s”")
    if asked & {"absender", "empfaenger"} and not query.cleaned_data["antworten"]:
        yield _("In both directions"), refinements.url(antworten="on")
    if asked & _YEARS:
        yield _("In all years"), refinements.url(von=[], bis=[])
    for name in MODES[query.mode][1]:
        if name in asked - _YEARS:
            yield without % {"demand": refinements.label_of(name)}, refinements.url(**{name: []})
    for choice in refinements.filters():
        yield without % {"demand": choice.label}, choice.url
