"""The template tag that gathers the data for a record's GND panel."""

from typing import Any

from django import template

from authority.gnd import client, offline
from authority.gnd.lookup import known_holders
from authority.gnd.numbers import uri_of
from authority.gnd.relations import gnd_relations
from authority.models import Record
from authority.models.gnd import AWAITING, Comparison, NumberProblem
from authority.sharing.rights import locked_for, may_edit
from core.models import User

register = template.Library()


@register.simple_tag
def gnd_state(record: Record, user: User) -> dict[str, Any]:
    """How a record stands with the GND."""
    may_change = may_edit(user, record) and "gnd_id" not in locked_for(user, record)
    if not record.gnd_id:
        return {"may_change": may_change}
    comparison = Comparison.objects.filter(record=record, number=record.gnd_id).first()
    successor = comparison.successor if comparison else ""
    return {
        "uri": uri_of(record.gnd_id),
        "compared_at": comparison.compared_at if comparison and comparison.problem not in AWAITING else None,
        "problem": NumberProblem(comparison.problem).label if comparison and comparison.problem else "",
        "duplicate": known_holders([successor], user).get(successor) if successor else None,
        "relations": gnd_relations(record, user),
        "may_change": may_change,
        "may_refresh": may_change and (client.is_on() or offline.has_dump()),
    }
