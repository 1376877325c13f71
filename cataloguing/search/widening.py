"""Wider searches to offer beside one that finds too little."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from django.utils.translation import gettext as _

from authority.description.headings import headings_of
from cataloguing.search.query import NAME_FIELDS, WORD_FIELDS, UnitQuery
from cataloguing.search.refinements import Choice, Refinements

MOST_TRIED, NAMES_SHOWN = 5, 4
_YEARS = {"von", "bis"}
_NO_DEMANDS = {"antworten", "unterbegriffe", "darunter", "folge", "eines"}
_TEXTS = (*WORD_FIELDS, *NAME_FIELDS)


def wider_searches(search: Refinements) -> list[Choice]:
    if search.query.errors:
        return []
    labels: dict[str, str] = {}
    for label, url in (*islice(_steps(search), MOST_TRIED), *_widest(search)):
        labels.setdefault(url, label)
    tried = ((label, url, search.query.varied(url)) for url, label in labels.items())
    return [Choice(label, url, n) for label, url, query in tried if _demands(query) and (n := len(query.hits()))]


def _widest(search: Refinements) -> Iterator[tuple[str, str]]:
    """It keeps the words and names. If those are all, it looks for them in the full text."""
    asked = _demands(search.query)
    texts = [name for name in _TEXTS if name in asked]
    if filters := asked - {*_TEXTS, "mit"}:
        yield _("Search without the filters"), search.url(**{name: [] for name in filters})
    elif texts not in ([], ["q"]):
        text = " ".join(search.parameters[name][-1] for name in texts)
        yield _("In the full text"), search.url(**{name: [] for name in (*texts, "modus", "antworten")} | {"q": [text]})


class Understood(NamedTuple):
    text: str
    names: list[str]
    has_more: bool
    wider_url: str


def names_understood(search: Refinements) -> Iterator[Understood]:
    """For each name that was taken for some records and not for others that start so too."""
    query = search.query
    for field in () if query.errors else NAME_FIELDS:
        if (text := query.cleaned_data[field]) and (meant := query.meant(field)).passes_over and "[" not in text:
            names = sorted(map(str, headings_of(meant.records[:NAMES_SHOWN]).values()))
            yield Understood(text, names, len(meant.records) > NAMES_SHOWN, search.url(**{field: f"{text}*"}))


def _demands(query: UnitQuery) -> set[str]:
    return set(query.changed_data) - _NO_DEMANDS


def _steps(search: Refinements) -> Iterator[tuple[str, str]]:
    query = search.query
    asked, without = _demands(query), _("Without “%(demand)s”")
    if asked & {"absender", "empfaenger"} and not query.cleaned_data["antworten"]:
        yield _("In both directions"), search.url(antworten="on")
    if asked & _YEARS:
        yield _("In all years"), search.url(von=[], bis=[])
    for name in query.in_form():
        if name in asked - _YEARS:
            yield without % {"demand": search.label_of(name)}, search.url(**{name: []})
    for choice in search.filters():
        yield without % {"demand": choice.label}, choice.url
