"""What a page of results shows, to visitors and to staff alike."""

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from authority.search.by_name import Hit, best_hits
from authority.search.meant import records_meant
from authority.search.query import find_among
from cataloguing.attachments.thumbnails import thumbnails_of
from cataloguing.search.conditions import is_number, is_plain
from cataloguing.search.excerpts import Highlighter
from cataloguing.search.facets import Facets
from cataloguing.search.narrowing import LABELS, all_values, facets_of, histogram_of
from cataloguing.search.query import MODES, UnitQuery
from cataloguing.search.refinements import Choice, Refinements
from cataloguing.search.spreadsheet import unit_columns, units_in_batches
from cataloguing.search.suggestions import suggestions_for
from cataloguing.search.terms import Key
from cataloguing.search.widening import names_understood, wider_searches
from cataloguing.visibility.reading import UnitInContext, describe
from core.spreadsheets.lists import Columns, most_rows, spreadsheet
from core.text.folding import sort_key
from core.web.http import page_of

NAMES_SHOWN, LONGEST_NAME, VALUES_A_PAGE = 3, 80, 60
_MOST_COUNTED = 200


class Results:
    def __init__(self, request: HttpRequest, query: UnitQuery) -> None:
        self.request, self.query, self.hits = request, query, query.hits()
        self.search = Refinements(query, self.hits)
        self.facet = name if (name := request.GET.get("facette", "")) in LABELS else ""
        """The facet whose values take the place of the hits."""

    def context(self, hits_a_page: int) -> dict[str, Any]:
        query, search = self.query, self.search
        context = {
            "query": query,
            "mode": query.mode,
            "total": len(self.hits),
            "filters": list(search.filters()),
            "understood": list(names_understood(search)),
            "carried": search.carried(),
            "parameters": search.url(),
            "mode_urls": {key or "text": search.url(modus=key) for key in MODES},
        }
        if not self.hits:
            return context | self._without_hits()
        context |= {"facets": facets_of(search), "histogram": histogram_of(search)}
        if self.facet:
            return context | {
                "opened_facet": LABELS[self.facet],
                "page": page_of(self.request, self._values(), VALUES_A_PAGE),
                "whole_search": [(name, value) for name, values in search.parameters.items() for value in values],
            }
        page, highlighter = page_of(self.request, self.hits, hits_a_page), Highlighter(self.hits.condition)
        units = describe(page.object_list, query.edition)
        return context | {
            "page": page,
            "rows": [highlighter.shown(unit) for unit in units],
            "thumbnails": thumbnails_of([unit.pk for unit in units], query.edition),
            "orders": [(key, Choice(str(label), search.url(folge=key))) for key, label in query.orders()],
            "names": self._names() if page.number == 1 else [],
        }

    def spreadsheet(self, further: Columns[UnitInContext]) -> HttpResponseBase:
        if self.facet:
            columns: Columns[Choice] = [(LABELS[self.facet], lambda c: c.label), (_("Units"), lambda c: c.units)]
            return spreadsheet(self.request, LABELS[self.facet], columns, self._values())
        units = units_in_batches(self.hits[: most_rows(self.request) + 1], self.query.edition)
        return spreadsheet(self.request, _("Search result"), [*unit_columns(), *further], units)

    def _values(self) -> Any:
        text, order = self.request.GET.get("wert", "")[:LONGEST_NAME].strip(), self.request.GET.get("nach")
        return all_values(self.search, self.facet, text, by_name=order == "name")

    def _without_hits(self) -> dict[str, Any]:
        """Names that the words only begin lead to their units. They have cards only if none has any."""
        finder, text = self.query.finder, self._plain_words()
        records = records_meant(text, finder.known_records(), by=finder.by).records[:_MOST_COUNTED]
        counts = Facets(finder).counts_for(Key.RECORD, records) if records else {}
        best = sorted(records, key=lambda pk: -counts[pk])[:NAMES_SHOWN]
        found = finder.known_records().in_bulk(best)
        begun = [
            Choice(str(found[pk]), self.search.url(q=[], mit=found[pk].identifier), counts[pk])
            for pk in best
            if counts[pk] and pk in found
        ]
        return {
            "names": [] if begun else [Hit(found[pk], "") for pk in best if pk in found],
            "suggestions": [*begun, *suggestions_for(self.search)],
            "wider": wider_searches(self.search),
        }

    def _plain_words(self) -> str:
        """What was searched for, if it may be a name and nothing else was asked."""
        text: str = self.query.cleaned_data.get("q", "")
        is_all = self.query.changed_data == ["q"] and len(text) <= LONGEST_NAME
        return text if is_all and is_plain(text.replace('"', "")) else ""

    def _names(self) -> list[Hit]:
        """The records that plain words may mean: one of just that name, then those with the most hits."""
        finder, text = self.query.finder, self._plain_words()
        if is_number(text) and (numbered := find_among(finder.known_records(), text)):
            return [Hit(numbered, "")]
        names = best_hits(text, finder.known_records(), by=finder.by, limit=_MOST_COUNTED)
        if len(names) > 1:
            counts = Facets(finder, self.hits.units).counts_for(Key.RECORD, (name.record.pk for name in names))
            typed = sort_key(text)
            names.sort(key=lambda name: (name.record.name_key != typed, -counts[name.record.pk]))
        return names[:NAMES_SHOWN]
