"""A unit's enclosures and relations from both sides, as the editor lists them."""

from typing import NamedTuple

from django.db.models import Case, Exists, OuterRef, QuerySet, When

from cataloguing.description.references import Relation, StatedReference, references_in
from cataloguing.models import Unit, UnitReference
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.accounts.rights import By, Standing, standing_of
from core.db.bulk import among
from core.db.prepared import Prepared, Slot

MOST_FROM_OTHERS = 100


class ListedReference(NamedTuple):
    relation: Relation
    identifier: str
    other: Unit | None
    """None if it is in the trash, or is not the user's to read."""
    is_internal: bool
    is_stated_here: bool = False
    is_stated_there: bool = False
    public_other: UnitInContext | None = None
    """Another institution's unit, as the catalogue shows it."""

    @property
    def is_other_hidden(self) -> bool:
        return self.other is not None and not gate.is_public(self.other.hidden_until)


class ListedReferences(NamedTuple):
    entries: list[ListedReference]
    units: dict[str, Unit]
    is_cut_short: bool


def listed_references(unit: Unit, by: By) -> ListedReferences:
    """What both sides state is listed once."""
    standing, own = standing_of(by), references_in(unit.description)
    rows = _stated_by_others(unit.identifier, by=standing)
    theirs = [StatedReference(other, Relation(stated).inverse, mark) for other, stated, mark in rows[:MOST_FROM_OTHERS]]
    named = {reference.target for reference in (*own, *theirs)}
    units = {other.identifier: other for other in _units_named(named, by=standing)} if named else {}
    listed = {
        (relation, target): ListedReference(relation, target, units.get(target), is_internal, is_stated_here=True)
        for target, relation, is_internal in own
    }
    for target, relation, is_internal in theirs:
        known = listed.get((relation, target)) or ListedReference(relation, target, units.get(target), is_internal)
        listed[relation, target] = known._replace(is_internal=known.is_internal and is_internal, is_stated_there=True)
    foreign = public_units_named(named - units.keys())
    entries = [entry._replace(public_other=foreign.get(entry.identifier)) for entry in listed.values()]
    entries.sort(key=lambda entry: entry.relation.rank)
    return ListedReferences(entries, units, is_cut_short=len(rows) > MOST_FROM_OTHERS)


def public_units_named(identifiers: set[str]) -> dict[str, UnitInContext]:
    if not identifiers:
        return {}
    pks = gate.public_units().filter(identifier__in=among(list(identifiers))).values_list("pk", flat=True)
    return {unit.identifier: unit for unit in describe(pks, Edition.PUBLIC)}


@Prepared
def _stated_by_others(identifier: Slot, *, by: Standing) -> QuerySet[UnitReference, tuple[str, str, bool]]:
    """Of other institutions, what the catalogue shows. Their shelfmarks may be internal, and so do not sort."""
    is_ours = Exists(Unit.objects.readable_by(by).filter(pk=OuterRef("unit")))
    is_public = Exists(gate.public_references().filter(pk=OuterRef("pk")))
    rows = UnitReference.objects.filter(is_ours | is_public, target=identifier)
    rows = rows.order_by(Case(When(is_ours, then="unit__shelfmark_key")).asc(nulls_last=True), "unit")
    return rows.values_list("unit__identifier", "relation", "is_internal")[: MOST_FROM_OTHERS + 1]


@Prepared
def _units_named(identifiers: Slot, *, by: Standing) -> QuerySet[Unit]:
    return Unit.objects.readable_by(by).filter(identifier__in=identifiers).defer("description")
