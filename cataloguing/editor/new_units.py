"""What an address says of a unit that is to be added: its place, its level and its material."""

from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import urlencode

from django.http import QueryDict
from django.utils.translation import gettext as _

from cataloguing.description.levels import Level
from cataloguing.materials.choosing import Kind
from cataloguing.materials.kinds import BY_LEVEL, LETTER
from cataloguing.models import Unit
from core.web.addresses import address_of

PILE_FIELD = "pile_pages"
"""Holds the keys of the pages that a new unit takes from the pile."""


@dataclass(frozen=True)
class NewUnit:
    parent: int
    level: str
    kind: Kind
    after: int | None = None
    template: int | None = None
    is_copy: bool = False
    is_from_pile: bool = False

    @classmethod
    def following(cls, unit: Unit, kind: Kind, sent: QueryDict) -> Self:
        """What “Save and next” leads to: a unit of the same kind, or behind a collection its next child.

        A form that began at a pile leads back to it, however often it was `sent` in between.
        """
        if unit.parent_id is None:
            return cls(unit.pk, Level.FILE, Kind(BY_LEVEL[Level.FILE]))
        level = Level.ITEM if kind.material is LETTER else unit.level
        return cls(unit.parent_id, level, kind, unit.pk, is_from_pile=PILE_FIELD in sent)

    @property
    def is_letter(self) -> bool:
        return self.kind.material is LETTER

    @property
    def url(self) -> str:
        query = {} if self.is_letter else {"stufe": self.level, "art": self.kind.resource_type}
        given = query | {"nach": self.after, "vorlage": self.template, "kopie": int(self.is_copy)}
        route = "pile" if self.is_from_pile else "new_letter" if self.is_letter else "new_unit"
        address = address_of(f"cataloguing:{route}", self.parent)
        return f"{address}?{urlencode({key: value for key, value in given.items() if value})}".removesuffix("?")

    @property
    def draft(self) -> str:
        if self.is_from_pile:
            return f"pile-{replace(self, is_from_pile=False).draft}"
        if self.is_copy:
            return f"new-{self.parent}-copy"
        if self.is_letter:
            return f"letter-{self.parent}"
        return f"new-{self.parent}-{self.level}-{self.kind.resource_type}".removesuffix("-")

    @property
    def heading(self) -> str:
        if self.is_letter:
            return _("New letter")
        label = self.kind.material.label if self.kind.resource_type else Level(self.level).label
        return _("New: %(level_label)s") % {"level_label": label}

    @property
    def next(self) -> Self:
        """As far as the browser must know it, to show that form before the server has answered."""
        return replace(self, is_copy=False)
