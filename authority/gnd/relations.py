"""The relations that the GND states for a record."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from authority.gnd.entities import BROADER, RELATIONS
from authority.gnd.lookup import holders_of
from authority.gnd.numbers import uri_of
from authority.models import Record
from authority.relations import Roles


@dataclass(frozen=True)
class GndRelation:
    role: str
    name: str
    uri: str
    record: Record | None
    """The other party's record here. It may be one that the public must not see."""


def gnd_relations(record: Record) -> list[GndRelation]:
    if not (stated := record.from_gnd.get(RELATIONS, [])):
        return []
    roles, holders = Roles(), holders_of([relation["number"] for relation in stated])
    return [
        GndRelation(
            _("Broader term") if r["role"] == BROADER else roles.side(r["role"], r.get("inverse", False)).label,
            r["text"],
            uri_of(r["number"]),
            holders.get(r["number"]),
        )
        for r in stated
    ]
