"""Filters and sorts the units of the table view, and gives its columns and cells."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.http import QueryDict

from authority.description.headings import Heading, headings_of
from cataloguing.arranging.shelfmarks import repeated_keys
from cataloguing.arranging.sorting import SortKey, period_key, sorted_pks, text_key
from cataloguing.cells.columns import EDITABLE, LEVEL, Column, column_named
from cataloguing.cells.copies import held_in
from cataloguing.cells.text import cell_text
from cataloguing.cells.typed import unshown_parts
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import RANK
from cataloguing.description.links import linked_records
from cataloguing.models import Link, Unit, UnitDraft
from cataloguing.models.unit import UnitQuerySet
from cataloguing.review.own_version import ACCEPTED, OwnVersion
from cataloguing.search.forms import SearchForm
from cataloguing.stacks.locations import at_present_places, follow_boxes_of_drafts
from cataloguing.teamwork.states import at_stage
from core.accounts.rights import By
from core.dates import overall
from core.db.bulk import among, chunks
from core.elements.declaration import INTERNAL, Statement
from core.elements.parts import date_warnings, spans_of
from core.text.folding import fold, sort_key
from core.vocabularies.actor_roles import ADDRESSEE, SENDER, WRITER, role_key

_SAMPLE = 1000
_COMPARED = ("pk", "identifier", "level", "audience", "created", "description")
PAGE_SIZES = (100, 500)
MOST_COLUMNS = 40
EMPTY, FILLED = "-", "*"
FILTER_PREFIX = "t_filter."


@dataclass
class TableOptions:
    """Its parameters start with `t_`, so that they can stand beside those of a search."""

    filters: dict[Column, str] = field(default_factory=dict)
    sorted_by: Column | None = None
    descending: bool = False
    missing: str = ""
    """The name of a core element that the units lack, or `any`."""
    only_repeated: bool = False
    own: OwnVersion = ACCEPTED
    stage: str = ""

    @classmethod
    def read(cls, parameters: QueryDict, by: By) -> "TableOptions":
        typed = ((key, parameters.get(key, "").strip()) for key in parameters if key.startswith(FILTER_PREFIX))
        filters = {c: text[:200] for key, text in typed if text and (c := column_named(key[len(FILTER_PREFIX) :]))}
        order = parameters.get("t_sort", "")
        return cls(
            filters,
            column_named(order.removeprefix("-")),
            order.startswith("-"),
            parameters.get("t_missing", ""),
            bool(parameters.get("t_repeated")),
            OwnVersion(by),
            parameters.get("t_stage", ""),
        )

    @property
    def is_filtered(self) -> bool:
        return bool(self.filters or self.missing or self.only_repeated or self.stage)

    def of_branch(self, top: Unit) -> list[int]:
        units = Unit.objects.branch(top)
        if self.only_repeated:
            units = units.filter(shelfmark_key__in=repeated_keys(top.collection_id))
            return self._arranged(list(units.order_by("shelfmark_key", "pk").values_list("pk", flat=True)), units)
        return self._arranged(self.own.document_order(top), units)

    def of_search(self, search: SearchForm) -> list[int]:
        """In the order that was chosen for the search, or else by collection and shelfmark."""
        hits = search.hits()
        units = Unit.objects.all().filter(pk__in=among(hits.units))
        by_shelfmark = units.order_by("collection", "shelfmark_key", "pk").values_list("pk", flat=True)
        return self._arranged(hits[:] if search.cleaned_data.get("folge") else list(by_shelfmark), units)

    def _arranged(self, order: list[int], units: UnitQuerySet) -> list[int]:
        """Cells are compared as they are shown, which no database can do; so descriptions are read only if need be."""
        if self.missing:
            gaps = units.exclude(missing="").values_list("pk", "missing")
            lacking = {pk for pk, names in gaps if self.missing == "any" or self.missing in names.split()}
            order = [pk for pk in order if pk in lacking]
        if self.stage:
            marked = set(at_stage(units, self.stage).values_list("pk", flat=True))
            order = [pk for pk in order if pk in marked]
        if not (self.filters or self.sorted_by):
            return order
        needs_names = any(column and column.is_link for column in (*self.filters, self.sorted_by))
        wanted = {
            column: text if text in (EMPTY, FILLED) else fold(text) or text for column, text in self.filters.items()
        }
        keys = {
            row.pk: self._key(row, names)
            for row, names in _rows(order, self.own, needs_names)
            if all(_matches(cell_text(column, row, names, numbers=False), text) for column, text in wanted.items())
        }
        return sorted_pks({pk: keys[pk] for pk in order if pk in keys}, descending=self.descending)

    def _key(self, row: UnitDraft, names: dict[int, Heading]) -> SortKey:
        if (column := self.sorted_by) is None:
            return ()
        if column == LEVEL:
            return (RANK[row.level],)
        if column.name == "dates":
            span = overall(spans_of(column.statements(row.description)))
            return period_key(span.first_day, span.last_day) if span else ()
        return text_key(sort_key(cell_text(column, row, names, numbers=False)[:300]))


def _rows(pks: Sequence[int], own: OwnVersion, needs_names: bool) -> Iterator[tuple[UnitDraft, dict[int, Heading]]]:
    names: dict[int, Heading] = {}
    for chunk in chunks(pks):
        rows = [UnitDraft(**values) for values in Unit.stored.filter(pk__in=chunk).values(*_COMPARED)]
        proposed = own.proposed(chunk)
        rows = [proposed[row.pk].draft if row.pk in proposed else row for row in rows]
        follow_boxes_of_drafts(rows)
        if needs_names:
            names.update(headings_of(set(linked_records(row.description for row in rows)) - names.keys()))
        yield from ((row, names) for row in rows)


def _matches(cell: str, wanted: str) -> bool:
    if wanted in (EMPTY, FILLED):
        return bool(cell) == (wanted == FILLED)
    return wanted in cell or wanted in fold(cell)


def default_columns(pks: Sequence[int]) -> list[str]:
    """With writer and addressee, and between them the sender if that is what these letters name."""
    has_senders = Link.objects.filter(unit__in=among(pks[:_SAMPLE]), role=role_key(SENDER)).exists()
    roles = (WRITER, SENDER, ADDRESSEE) if has_senders else (WRITER, ADDRESSEE)
    return ["shelfmark", "title", "dates", "extent", *(f"actors:{role}" for role in roles)]


def columns_named(keys: Sequence[str]) -> list[Column]:
    return list(dict.fromkeys(filter(None, map(column_named, keys))))[:MOST_COLUMNS]


class Cell(NamedTuple):
    shown: str
    value: str
    """What is edited and copied. A name carries its number, so that it stays the same record wherever it is pasted."""
    held: list[Statement]
    """What a copy carries."""
    unshown: str

    @property
    def held_as_json(self) -> str:
        return json.dumps(self.held, ensure_ascii=False, separators=(",", ":"))


def cells_of(units: Sequence[Unit], columns: Sequence[Column]) -> list[list[Cell]]:
    names = headings_of(linked_records(unit.description for unit in units))
    if any(column.name == "location" for column in columns):
        at_present_places(units)
    return [[_cell(column, unit, names) for column in columns] for unit in units]


def _cell(column: Column, unit: Unit, names: dict[int, Heading]) -> Cell:
    held = held_in(column, unit.description)
    unshown = unshown_parts(column, filter(column.shows, unit.description[column.name])) if held else []
    if column.name == "dates":
        unshown += date_warnings(column.statements(unit.description))
    return Cell(cell_text(column, unit, names, numbers=False), cell_text(column, unit, names), held, "\n".join(unshown))


def texts_of(pks: Sequence[int], columns: Sequence[Column], own: OwnVersion) -> Iterator[list[str]]:
    """For each unit in the given order, its cells as they are shown and then its identifier."""
    for batch in chunks(pks):
        found = {row.pk: (row, names) for row, names in _rows(batch, own, needs_names=True)}
        for row, names in (found[pk] for pk in batch if pk in found):
            yield [*(cell_text(column, row, names, numbers=False) for column in columns), row.identifier]


def internal_columns(units: Sequence[Unit]) -> list[Column]:
    """Those that it takes to see the internal statements of these units."""
    marked = {name for unit in units for name, found in unit.description.items() if any(INTERNAL in s for s in found)}
    return [Column(name, internal=True) for name in EDITABLE if name in marked and not ELEMENTS[name].private]
