"""Units with their ancestors and linked names, read in batches: whole, or as the gate lets the public see them."""

import datetime
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from django.db.models import Exists, F, OuterRef, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from authority.gnd.territories import as_linked
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.links import linked_records
from cataloguing.description.references import REFERENCE_ELEMENTS, Relation, referenced_units, references_in
from cataloguing.description.works import NO_AUTHORS, Author, Authorship
from cataloguing.models import Attachment, Unit, UnitReference
from cataloguing.models.unit import UnitQuerySet
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.locations import follow_boxes
from cataloguing.titles import building as titles
from cataloguing.titles.mark import has_built_title, without_mark
from cataloguing.tree.walking import path_step, pks_on
from cataloguing.visibility import gate
from cataloguing.visibility.files import FileReader, PublicFile
from core.dates import Span, overall
from core.db import backlog
from core.db.bulk import among, chunks
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description, Statement, first_text
from core.elements.parts import spans_of
from core.models import Institution
from core.text.folding import sort_key

_COLUMNS = (
    *("pk", "identifier", "level", "audience", "hidden_until", "closed_until"),
    *("created", "path", "position", "parent_id", "description"),
)
"""In the order of their fields in `UnitInContext`."""
NAMING = ("title", "shelfmark", "dates")


class Edition(StrEnum):
    PUBLIC = "public"
    FULL = "full"


class Reference(NamedTuple):
    """The unit at the other end of an enclosure or a relation."""

    pk: int
    identifier: str
    path: str
    institution: Institution
    hidden_until: int
    naming: Description
    """Its `NAMING` elements, as far as the edition has them."""

    @property
    def title(self) -> str:
        return first_text(self.naming, "title") or self.shelfmark or self.identifier

    @property
    def shelfmark(self) -> str:
        return first_text(self.naming, "shelfmark")

    @property
    def date_text(self) -> str:
        return _date_text(self.naming)


class Related(NamedTuple):
    """A reference, as the unit that shows it sees it."""

    relation: Relation
    other: Reference
    is_internal: bool
    is_own: bool
    """This unit states it, and not only the other."""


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
    has_files: bool = False
    """In this edition."""
    file_reader: FileReader | None = None
    encloses: Sequence[Reference] = ()
    enclosed_in: Sequence[Reference] = ()
    related: Sequence[Related] = ()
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
    def public_files(self) -> Sequence[PublicFile]:
        """In their order. They have passed the gate in either edition."""
        return self.file_reader.files_of(self.pk) if self.file_reader else ()

    @property
    def title(self) -> str:
        return first_text(self.description, "title")

    @property
    def shelfmark(self) -> str:
        return first_text(self.description, "shelfmark")

    @property
    def date_text(self) -> str:
        return _date_text(self.description)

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


def _date_text(description: Description) -> str:
    return "; ".join(date.get("text") or date.get("normal", "") for date in description.get("dates", ()))


def give_references(
    unit: UnitInContext, targets: Mapping[str, Reference], from_others: Iterable[Related], *, is_public: bool
) -> None:
    """Those of its description and those that others state, each once.

    The full edition is an institution's own, and names no unit of another.
    """
    own = (
        Related(relation, targets[target], is_internal, is_own=True)
        for target, relation, is_internal in references_in(unit.description)
        if target in targets
    )
    distinct: dict[tuple[Relation, int], Related] = {}
    for one in (*own, *from_others):
        if one.other.pk != unit.pk and (is_public or one.other.institution.pk == unit.institution.pk):
            distinct.setdefault((one.relation, one.other.pk), one)
    unit.encloses = [one.other for one in distinct.values() if one.relation is Relation.ENCLOSES]
    unit.enclosed_in = [one.other for one in distinct.values() if one.relation is Relation.ENCLOSED_IN]
    related = (one for one in distinct.values() if one.relation not in (Relation.ENCLOSES, Relation.ENCLOSED_IN))
    unit.related = sorted(related, key=lambda r: (r.relation.rank, sort_key(r.other.shelfmark), r.other.identifier))


def describe(pks: Iterable[int], edition: Edition) -> list[UnitInContext]:
    """In the given order. Units that do not exist in this edition are left out."""
    return _Reader(edition).read(list(pks))


def describe_own(pks: Iterable[int], own: OwnVersion) -> list[UnitInContext]:
    """The full edition with an account's proposals. It is for that account alone."""
    return _OwnReader(own).read(list(pks))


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
    has_files = gate.shows_files() if is_public else Exists(Attachment.objects.filter(unit=OuterRef("pk")))
    units: QuerySet[Any] = _units(is_public).filter(pk__in=pks).annotate(has_files=has_files)
    return units.values_list("institution", "has_files", changed_at, *_COLUMNS)


@Prepared
def _referring_rows(identifiers: Slot, *, is_public: bool) -> QuerySet[UnitReference, tuple[str, str, str, bool]]:
    references = gate.public_references() if is_public else UnitReference.objects.all()
    rows = references.filter(target__in=identifiers).order_by("unit", "is_internal")
    return rows.values_list("target", "unit__identifier", "relation", "is_internal")


_institutions = Prepared(Institution.objects.all)


def _give_file_reader(units: list[UnitInContext]) -> None:
    reader = FileReader({unit.pk: unit.institution for unit in units})
    for unit in units:
        unit.file_reader = reader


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
        targets = self._references(set(referenced_units(descriptions)))
        from_others = self._stated_by_others([unit.identifier for unit in units])
        authors = gate.authorship_in(descriptions)
        if not self.is_public:
            follow_boxes(units)
        for unit in units:
            if unit.parent_id and unit.parent_id not in self.known:  # withdrawn or moved while this was being read
                continue
            unit.parent = self.known[unit.parent_id] if unit.parent_id else None
            unit.description = self._shown(self._up_to_date(unit.pk, unit.description), targets, authors)
            if "works" in unit.description and not self.is_public:
                unit.cite_in_full(authors)
            if unit.identifier in from_others or not unit.description.keys().isdisjoint(REFERENCE_ELEMENTS):
                give_references(unit, targets, from_others.get(unit.identifier, ()), is_public=self.is_public)
            self.known[unit.pk] = unit
        asked_for = [self.known[pk] for pk in pks if pk in self.known]
        _give_file_reader([unit for unit in (*asked_for, *units) if unit.has_files])
        return asked_for

    def keep_only(self, units: list[UnitInContext]) -> None:
        self.known = {unit.pk: unit for last in units for unit in (*last.ancestors, last)}

    def _load(self, pks: list[int]) -> list[UnitInContext]:
        """With their descriptions as stored, which have yet to pass the gate."""
        return [
            UnitInContext(self.headings, self.institutions[institution], *values, has_files=has_files)  # type: ignore[misc]
            for institution, has_files, *values in _unit_rows(pks, is_public=self.is_public)
        ]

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
        columns = ("pk", "identifier", "path", "institution", "hidden_until", "description")
        for pk, identifier, path, institution, hidden_until, stored in units.values_list(*columns):
            description = self._up_to_date(pk, stored)
            naming = self._shown({name: description[name] for name in NAMING if name in description}, (), NO_AUTHORS)
            holder = self.institutions[institution]
            references[identifier] = Reference(pk, identifier, path, holder, hidden_until, naming)
        return references

    def _stated_by_others(self, identifiers: list[str]) -> dict[str, list[Related]]:
        if not identifiers:
            return {}
        rows = _referring_rows(identifiers, is_public=self.is_public)
        others = self._references({other for _target, other, _relation, _is_internal in rows})
        stated: dict[str, list[Related]] = {}
        for target, other, relation, is_internal in rows:
            if other in others:
                related = Related(Relation(relation).inverse, others[other], is_internal, is_own=False)
                stated.setdefault(target, []).append(related)
        return stated


class _OwnReader(_Reader):
    def __init__(self, own: OwnVersion) -> None:
        super().__init__(Edition.FULL)
        self.own = own

    def _load(self, pks: list[int]) -> list[UnitInContext]:
        units, proposed = super()._load(pks), self.own.proposed(pks)
        for unit in units:
            unit.path = "".join(map(path_step, self.own.line(unit.path)))
            if one := proposed.get(unit.pk):
                unit.level, unit.description = one.draft.level, one.draft.description
                unit.parent_id, unit.position = one.draft.parent_id, one.draft.position
        return units
