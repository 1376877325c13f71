"""Finds the units at the other end of enclosures and relations, for those who must hear that such a unit changed."""

from collections.abc import Collection, Iterable
from typing import TypeAlias

from django.db.models import QuerySet

from cataloguing.description.references import referenced_units
from cataloguing.models import Unit, UnitReference
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description

End: TypeAlias = tuple[int, int]
"""The key of a unit, and that of its collection."""


def at_other_ends(pks: Collection[int]) -> list[End]:
    """Of what is stored now, whichever side states it."""
    return [*_naming_units(pks), *_named_by_units(pks)] if _any_reference.first() else []


def named_in(descriptions: Iterable[Description]) -> list[End]:
    """Also for descriptions that are no longer stored."""
    return list(_named(list(referenced_units(descriptions))))


@Prepared
def naming(identifiers: Slot) -> QuerySet[UnitReference, End]:
    """Also for units that have been deleted."""
    return UnitReference.objects.filter(target__in=identifiers).values_list("unit", "unit__collection")


@Prepared
def _named(identifiers: Slot) -> QuerySet[Unit, End]:
    return Unit.stored.filter(identifier__in=identifiers).values_list("pk", "collection")


@Prepared
def _naming_units(pks: Slot) -> QuerySet[UnitReference, End]:
    identifiers = Unit.stored.filter(pk__in=pks).values("identifier")
    return UnitReference.objects.filter(target__in=identifiers).values_list("unit", "unit__collection")


@Prepared
def _named_by_units(pks: Slot) -> QuerySet[Unit, End]:
    targets = UnitReference.objects.filter(unit__in=pks).values("target")
    return Unit.stored.filter(identifier__in=targets).values_list("pk", "collection")


@Prepared
def _any_reference() -> QuerySet[UnitReference, int]:
    return UnitReference.objects.values_list("pk", flat=True)
