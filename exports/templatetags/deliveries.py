"""What the pages of other packages show of deliveries."""

from collections import defaultdict
from dataclasses import dataclass, field

from django import template

from cataloguing.models import Unit
from core.models import Job, User
from exports.deliveries.states import DeliveryState, collections_in, delivery_states
from exports.deliveries.targets import TARGETS
from exports.deliveries.views.access import tab_of
from exports.operations.note_handover import is_for_sending

register = template.Library()
register.filter(is_for_sending)


@dataclass
class DeliverySummary:
    changed: int
    left: int
    by_collection: dict[int, list[DeliveryState]] = field(default_factory=lambda: defaultdict(list))


@register.simple_tag
def delivery_summary(user: User) -> DeliverySummary:
    states = delivery_states(user)
    changed = collections_in(state for state in states if state.has_changed)
    summary = DeliverySummary(len(changed), sum(state.needs_comparing for state in states))
    for state in states:
        summary.by_collection[state.collection].append(state)
    return summary


@register.filter
def states_of(summary: DeliverySummary, collection: Unit) -> list[DeliveryState]:
    return summary.by_collection.get(collection.pk, [])


@register.simple_tag
def origin_of(job: Job, user: User) -> dict[str, object]:
    """The collection and tab from which a delivery or a print was started, so that its job's page stays there."""
    if job.name != "deliver" or not (target := TARGETS.get(job.arguments["target"])):
        return {}
    collection = Unit.objects.readable_by(user).collections().filter(pk=job.arguments.get("collection") or 0).first()
    return {"collection": collection, "tab": tab_of(target)}
