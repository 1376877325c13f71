"""The list of all collections, with how each stands with its recipients."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.models import Unit
from cataloguing.visibility import gate
from exports.deliveries.cards import Card
from exports.deliveries.states import DeliveryState


class Row(NamedTuple):
    collection: Unit
    is_public: bool
    states: dict[str, DeliveryState | None]
    """By the name of each recipient that its institution uses."""

    @property
    def delivered(self) -> list[DeliveryState]:
        return [state for state in self.states.values() if state]


class Filter(NamedTuple):
    label: StrOrPromise
    passes: Callable[[Row], bool]


CHANGED, UNSENT, UNACCEPTED = "geaendert", "nicht-versandt", "nicht-angenommen"
FILTERS = {
    CHANGED: Filter(_("Changed since delivery"), lambda row: any(one.has_changed for one in row.delivered)),
    UNSENT: Filter(_("Made, not sent"), lambda row: any(one.is_unsent for one in row.delivered)),
    UNACCEPTED: Filter(_("Sent, not accepted"), lambda row: any(one.awaits_acceptance for one in row.delivered)),
    "nie-geliefert": Filter(_("Public, never delivered"), lambda row: row.is_public and not row.delivered),
}


def rows_of(collections: Iterable[Unit], used: dict[int, list[Card]], states: Sequence[DeliveryState]) -> list[Row]:
    delivered: dict[int, dict[str, DeliveryState]] = defaultdict(dict)
    for state in states:
        delivered[state.collection][state.card.name] = state
    return [
        Row(
            unit,
            gate.is_public(unit.hidden_until),
            {card.name: delivered[unit.pk].get(card.name) for card in used[unit.institution_id]},
        )
        for unit in collections
    ]
