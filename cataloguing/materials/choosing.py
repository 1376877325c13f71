"""Tells the material of a unit, and the layout that an institution has for it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Q, QuerySet

from authority.description.headings import Heading
from cataloguing.description.letters import has_addressee
from cataloguing.description.levels import DOCUMENT_LEVELS, Level
from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import BY_LEVEL, LETTER, MATERIALS, Material
from cataloguing.models import Link, Unit
from cataloguing.models.layouts import FormLayout
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description
from core.text.folding import fold
from core.vocabularies.actor_roles import ADDRESSEES

_USUAL = {fold(name): material for material in MATERIALS.values() for name in material.resource_types}
_fold = lru_cache(maxsize=512)(fold)


class Kind(NamedTuple):
    material: Material
    resource_type: str = ""
    """The one that leads to the material, if any does."""


class Materials:
    """Those of one institution."""

    def __init__(self, institution_id: int) -> None:
        self._adjusted = {row.material: row for row in _adjustments(institution_id) if row.material in MATERIALS}
        own = {_fold(name): MATERIALS[key] for key, row in self._adjusted.items() for name in row.resource_types}
        self._by_type = _USUAL | own

    def is_adjusted(self, material: Material) -> bool:
        return material.name in self._adjusted

    def layout(self, material: Material) -> dict[str, int]:
        if row := self._adjusted.get(material.name):
            return {name: width for name, width in row.elements if name in FORM_ELEMENTS}
        return dict(material.layout)

    def further_types(self, material: Material) -> list[str]:
        row = self._adjusted.get(material.name)
        return list(row.resource_types) if row else []

    def kind_of(self, level: str, description: Description, headings: Mapping[int, Heading]) -> Kind:
        links = description.get("resource_types", ()) if level in DOCUMENT_LEVELS else ()
        names = [headings[link["record"]].name for link in links if link["record"] in headings]
        material = self._meant_by(level, names, is_addressed=has_addressee(description))
        return Kind(material, next((name for name in names if self._by_type.get(_fold(name)) is material), ""))

    def kind_named(self, level: str, resource_type: str) -> Kind:
        """A resource type that leads to no form does not count."""
        material = self._meant_by(level, [resource_type])
        return Kind(material, "" if material is BY_LEVEL[level] else resource_type)

    def of_units(self, units: Collection[Unit]) -> dict[int, Material]:
        """Without reading their descriptions."""
        types, addressed = defaultdict(list), set()
        for pk, element, name in _telling_links([unit.pk for unit in units if unit.level in DOCUMENT_LEVELS]):
            if element == "actors":
                addressed.add(pk)
            else:
                types[pk].append(name)
        return {u.pk: self._meant_by(u.level, types[u.pk], is_addressed=u.pk in addressed) for u in units}

    def _meant_by(self, level: str, resource_types: Iterable[str], *, is_addressed: bool = False) -> Material:
        """A file of mixed material is just a file. An item of several kinds takes the first of `MATERIALS`."""
        if level not in DOCUMENT_LEVELS:
            return BY_LEVEL[level]
        meant = {self._by_type.get(_fold(name)) for name in resource_types}
        if level == Level.FILE and len(meant) > 1:
            return BY_LEVEL[level]
        if is_addressed and not meant:
            return LETTER
        return next((material for material in MATERIALS.values() if material in meant), BY_LEVEL[level])


@Prepared
def _adjustments(institution: Slot) -> QuerySet[FormLayout]:
    return FormLayout.objects.filter(institution=institution)


@Prepared
def _telling_links(units: Slot) -> QuerySet[Link, tuple[int, str, str]]:
    telling = Q(element="resource_types") | Q(element="actors", role__in=sorted(ADDRESSEES))
    return Link.objects.filter(telling, unit__in=units).values_list("unit", "element", "record__name")
