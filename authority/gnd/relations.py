"""Lists the relations that the GND states for a record."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from authority.gnd.entities import BROADER, RELATIONS
from authority.gnd.lookup import known_holders
from authority.gnd.numbers import uri_of
from authority.models import Record
from authority.relations.roles import Roles
from core.accounts.rights import SYSTEM, By


@dataclass(frozen=True)
class GndRelation:
    role: str
    name: str
    uri: str
    record: Record | None
    """The other party's record here, if the reader knows of it."""


def gnd_relations(record: Record, by: By = SYSTEM) -> list[GndRelation]:
    if not (stated := record.from_gnd.get(RELATIONS, [])):
        return []
    roles, holders = Roles(), known_holders([relation["number"] for relation in stated], by)
    return [
        GndRelation(
            _("Broader term") if r["role"] == BROADER else roles.side(r["role"], r.get("inverse", False)).label,
            r["text"],
            uri_of(r["number"]),
            holders.get(r["number"]),
        )
        for r in stated
    ]
