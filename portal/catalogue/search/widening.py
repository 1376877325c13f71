"""Suggests wider searches where one found nothing: the same with one demand less, if that finds something."""

from collections.abc import Iterator
from itertools import islice

from django.http import QueryDict
from django.utils.translation import gettext as _

from portal.catalogue.search.query import MODES, Query
from portal.catalogue.search.refinements import Choice, Refinements

MOST_TRIED = 5
_YEARS = {"von", "bis"}
_ONLY_WIDENING = {"antworten", "unterbegriffe", "darunter"}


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
