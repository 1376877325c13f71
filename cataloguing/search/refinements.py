"""The addresses that vary a search, and the filters that it has."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from cataloguing.search.facets import Facets
from cataloguing.search.query import ROLE_MARK, UnitQuery, role_label
from cataloguing.search.ranking import Hits


class Choice(NamedTuple):
    label: str
    url: str
    units: int = 0
    parts: Sequence["Choice"] = ()


class Refinements:
    def __init__(self, query: UnitQuery, hits: Hits) -> None:
        self.query, self.counted = query, Facets(hits.finder, hits.units)
        given = ((name, list(filter(None, query.parameters.getlist(name)))) for name in ("modus", *query.fields))
        self.parameters = {name: values for name, values in given if values}

    def filters(self, *, all_fields: bool = False) -> Iterator[Choice]:
        """What narrows the search without standing in its form, each with the address that leaves it out."""
        for parameter, several in self.query.chosen.items():
            for chosen in several:
                name = str(chosen.record or chosen.value.partition(ROLE_MARK)[0])
                url = self.url(**{parameter: [other.value for other in several if other is not chosen]})
                yield Choice(f"{name}: {role_label(chosen.role, self.query.roles)}" if chosen.role else name, url)
        in_form = () if all_fields else self.query.in_form()
        for name in self.query.fields:
            if name not in (*in_form, *self.query.chosen, "folge") and name in self.query.changed_data:
                yield Choice(self.label_of(name), self.url(**{name: []}))

    def label_of(self, name: str) -> str:
        label, value = self.query.fields[name].label, self.query.value_shown(name)
        return f"{label}: {value}" if value else str(label)

    def carried(self) -> list[tuple[str, str]]:
        """The hidden inputs with which the form keeps those filters."""
        shown = self.query.in_form()
        return [(name, value) for name, values in self.parameters.items() if name not in shown for value in values]

    def url(self, **changes: object) -> str:
        """An empty list leaves a parameter out."""
        return f"?{urlencode(self.parameters | changes, doseq=True)}"

    def with_record(self, value: str) -> str:
        """The search narrowed to the units that link to this record, whatever else it asks about records."""
        return self.url(dazu=list(dict.fromkeys([*self.parameters.get("dazu", ()), value])))
