"""Units with their ancestors and linked names, read in batches: whole, or as the gate lets the public see them."""

import datetime
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from authority.gnd.territories import as_linked
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.links import linked_records
from cataloguing.description.works import NO_AUTHORS, Author, Authorship
from cataloguing.models import Enclosure, Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.titles import building as titles
from cataloguing.titles.mark import has_built_title, without_mark
from cataloguing.tree.walking import pks_on
from cataloguing.visibility import gate
from core.dates import Span, overall
from core.db import backlog
from core.db.bulk import among, chunks
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description, Statement, first_text
from core.elements.parts import spans_of
from core.models import Institution

_COLUMNS = (
    *("pk", "identifier", "level", "audience", "hidden_until", "closed_until"),
    *("created", "path", "position", "parent_id", "description"),
)
"""In the order of their fields in `UnitInContext`."""


class Edition(StrEnum):
    PUBLIC = "public"
    FULL = "full"


class Reference(NamedTuple):
    """The unit at the other end of a *Darin* reference."""

    pk: int
    identifier: str
    title: str
    path: str
    institution_id: int


class Holder(NamedTuple):
    name: str
    isil: str


@dataclass(slots=True, eq=False)
class UnitInContext:
    headings: dict[int, Heading]
    institution: Institution
    changed_at: datetime.datetime
    pk: int
    identifier: str
    level: str
    audience: str
    hidden_until: int
    closed_until: int
    created: str
    path: str
    position: int
    parent_id: int | None
    description: Description
    parent: "UnitInContext | None" = None
    encloses: Sequence[Reference] = ()
    enclosed_in: Sequence[Reference] = ()
    withheld_authors: Collection[tuple[int, Author]] = ()
    """In the full edition: the works and authors that the public one does not cite together."""

    def __str__(self) -> str:
        return self.title or self.shelfmark or _("[untitled]")

    def get(self, element: str) -> Sequence[Statement]:
        return self.description.get(element, ())

    def links(self, element: str) -> list[tuple[Heading, Statement]]:
        links = self.description.get(element, ())
        return [(as_linked(self.headings[link["record"]], ELEMENTS[element].record_kinds), link) for link in links]

    def cite_in_full(self, authors: Authorship) -> None:
        """Put the authors of its works into the links, which are still as stored."""
        self.withheld_authors = {
            (link["record"], author)
            for link in self.get("works")
            for author in set(authors.in_full(link, self.institution.pk)).difference(authors.in_public(link))
        }
        self.description = authors.completed(self.description, self.institution.pk)

    @property
    def title(self) -> str:
        return first_text(self.description, "title")

    @property
    def shelfmark(self) -> str:
        return first_text(self.description, "shelfmark")

    @property
    def date_text(self) -> str:
        return "; ".join(date.get("text") or date.get("normal", "") for date in self.get("dates"))

    @property
    def span(self) -> Span | None:
        return overall(spans_of(self.get("dates")))

    @property
    def depth(self) -> int:
        return self.path.count("/") - 1

    @property
    def ancestors(self) -> list["UnitInContext"]:
        """From the collection down to the parent."""
        return [*self.parent.ancestors, self.parent] if self.parent else []

    @property
    def collection(self) -> "UnitInContext":
        return self.parent.collection if self.parent else self

    def inherited(self, element: str) -> Sequence[Statement]:
        """Its own statements, or else those of the nearest ancestor that has some."""
        return self.description.get(element) or (self.parent.inherited(element) if self.parent else ())

    @property
    def holder(self) -> Holder:
        if named := self.inherited("holder"):
            return Holder(named[0].get("text") or named[0].get("isil", ""), named[0].get("isil", ""))
        return Holder(self.institution.name, self.institution.isil)


def describe(pks: Iterable[int], edition: Edition) -> list[UnitInContext]:
    """In the given order. Units that do not exist in this edition are left out."""
    return _Reader(edition).read(list(pks))


def describe_one(unit: Unit, edition: Edition) -> UnitInContext | None:
    return next(iter(describe([unit.pk], edition)), None)


def walk(top: Unit, edition: Edition) -> Iterator[UnitInContext]:
    """A branch in the order of a finding aid, with a few queries for each thousand units and little memory."""
    reader = _Reader(edition)
    for batch in chunks(_units(reader.is_public).document_order(top), 1000):
        units = reader.read(batch)
        reader.keep_only(units[-1:])
        yield from units


def _units(is_public: bool) -> UnitQuerySet:
    return gate.public_units() if is_public else Unit.objects.all()


@Prepared
def _unit_rows(pks: Slot, *, is_public: bool) -> QuerySet[Unit, Any]:
    changed_at = Coalesce("public_changed_at", "changed_at") if is_public else F("changed_at")
    return _units(is_public).filter(pk__in=pks).values_list("institution", changed_at, *_COLUMNS)


@Prepared
def _holder_rows(identifiers: Slot, *, is_public: bool) -> QuerySet[Enclosure, tuple[str, str]]:
    enclosures = gate.public_enclosures() if is_public else Enclosure.objects.all()
    return enclosures.filter(target__in=identifiers).order_by("unit").values_list("target", "unit__identifier")


_institutions = Prepared(Institution.objects.all)


class _Reader:
    def __init__(self, edition: Edition) -> None:
        self.is_public = edition is Edition.PUBLIC
        self.institutions = {institution.pk: institution for institution in _institutions()}
        self.headings: dict[int, Heading] = {}
        self.known: dict[int, UnitInContext] = {}
        self.outdated_titles = backlog.of(titles.PROJECTION)

    def read(self, pks: list[int]) -> list[UnitInContext]:
        units = self._with_ancestors(self._load(pks))
        descriptions = [unit.description for unit in units]
        self.headings.update(headings_of(set(linked_records(descriptions)) - self.headings.keys()))
        targets = self._references({r["unit"] for found in descriptions for r in found.get("enclosures", ())})
        holders = self._holders([unit.identifier for unit in units])
        authors = gate.authorship_in(descriptions)
        for unit in units:
            if unit.parent_id and unit.parent_id not in self.known:  # withdrawn or moved while this was being read
                continue
            unit.parent = self.known[unit.parent_id] if unit.parent_id else None
            unit.description = self._shown(self._up_to_date(unit.pk, unit.description), targets, authors)
            if "works" in unit.description and not self.is_public:
                unit.cite_in_full(authors)
            if "enclosures" in unit.description:
                unit.encloses = self._open_to(unit, (targets.get(r["unit"]) for r in unit.get("enclosures")))
            if unit.identifier in holders:
                unit.enclosed_in = self._open_to(unit, holders[unit.identifier])
            self.known[unit.pk] = unit
        return [self.known[pk] for pk in pks if pk in self.known]

    def keep_only(self, units: list[UnitInContext]) -> None:
        self.known = {unit.pk: unit for last in units for unit in (*last.ancestors, last)}

    def _open_to(self, unit: UnitInContext, references: Iterable[Reference | None]) -> list[Reference]:
        """The full edition is an institution's own, and names no unit of another."""
        return [r for r in references if r and (self.is_public or r.institution_id == unit.institution.pk)]

    def _load(self, pks: list[int]) -> list[UnitInContext]:
        """With their descriptions as stored, which have yet to pass the gate."""
        rows = _unit_rows(pks, is_public=self.is_public)
        return [UnitInContext(self.headings, self.institutions[institution], *values) for institution, *values in rows]

    def _with_ancestors(self, units: list[UnitInContext]) -> list[UnitInContext]:
        """Adds those that have not been read yet, and puts each unit behind its parent."""
        present = self.known.keys() | {unit.pk for unit in units}
        above = {pk for unit in units if unit.parent_id and unit.parent_id not in present for pk in pks_on(unit.path)}
        return sorted([*units, *self._load(list(above - present))], key=lambda unit: unit.path)

    def _up_to_date(self, pk: int, description: Description) -> Description:
        """A stored title may still have a name that has just been withdrawn."""
        if pk not in self.outdated_titles or not has_built_title(description):
            return description
        self.headings.update(headings_of(set(linked_records([description])) - self.headings.keys()))
        return titles.built_anew(description, self.headings)

    def _shown(self, description: Description, targets: Container[str], authors: Authorship) -> Description:
        if self.is_public:
            return gate.public_description(description, self.headings, targets, authors)
        return without_mark(description)

    def _references(self, identifiers: Collection[str]) -> dict[str, Reference]:
        if not identifiers:
            return {}
        references = {}
        units = _units(self.is_public).filter(identifier__in=among(list(identifiers)))
        columns = ("pk", "identifier", "path", "institution", "description")
        for pk, identifier, path, institution, stored in units.values_list(*columns):
            description = self._up_to_date(pk, stored)
            names = self._shown({n: description[n] for n in ("title", "shelfmark") if n in description}, (), NO_AUTHORS)
            title = first_text(names, "title") or first_text(names, "shelfmark") or identifier
            references[identifier] = Reference(pk, identifier, title, path, institution)
        return references

    def _holders(self, identifiers: list[str]) -> dict[str, list[Reference]]:
        if not identifiers:
            return {}
        pairs = dict.fromkeys(_holder_rows(identifiers, is_public=self.is_public))
        references = self._references({holder for _target, holder in pairs})
        holders: dict[str, list[Reference]] = {}
        for target, holder in pairs:
            if holder in references:
                holders.setdefault(target, []).append(references[holder])
        return holders
