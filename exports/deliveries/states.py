"""How each collection stands with each recipient. It reads stored counts, and walks no collection."""

import datetime
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache

from django.db.models import Max

from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.closure import today
from core.accounts.rights import By, Right, institutions_for
from core.db.bulk import among
from exports.deliveries.cards import RECIPIENTS, Card
from exports.deliveries.changes import Counts, settings_fingerprints
from exports.deliveries.recipients import recipients_of
from exports.deliveries.targets import TARGETS, targets_on
from exports.formats.common.addresses import public_address
from exports.formats.common.source import Source
from exports.models.deliveries import CollectionRevision, Delivery


@dataclass(slots=True)
class DeliveryState:
    """A collection's last delivery to one recipient."""

    pk: int
    collection: int
    target: str
    made_at: datetime.datetime
    sent_on: datetime.date | None
    accepted_on: datetime.date | None
    is_public: bool
    counts: Counts | None
    """None until the collection as it is now has been compared with the delivery."""

    @property
    def card(self) -> Card:
        return TARGETS[self.target].card

    @property
    def needs_comparing(self) -> bool:
        return self.is_public and self.counts is None

    @property
    def has_changed(self) -> bool:
        """A collection that is no longer public has nothing to deliver."""
        return self.is_public and any(self.counts or ())

    @property
    def is_unsent(self) -> bool:
        return self.sent_on is None

    @property
    def awaits_acceptance(self) -> bool:
        return self.sent_on is not None and self.accepted_on is None


def delivery_states(by: By, collections: Collection[int] | None = None) -> list[DeliveryState]:
    """With the recipients in use, at the institutions for which one may deliver; the earliest delivery first."""
    institutions, address, day = list(institutions_for(by, Right.IMPORT_EXPORT)), public_address(), today()
    used = recipients_of([institution.pk for institution in institutions])
    settings = {each.pk: settings_fingerprints(Source(None, each, address)) for each in institutions}
    roots = Unit.objects.collections().filter(institution__in=list(used))
    roots = roots if collections is None else roots.filter(pk__in=among(collections))
    hidden_until = {(pk, at): until for pk, at, until in roots.values_list("pk", "institution", "hidden_until")}
    revisions = dict(CollectionRevision.objects.values_list("collection", "number"))
    rows = Delivery.objects.filter(pk__in=among(_last_deliveries(hidden_until, used))).order_by("pk")
    rows_with_counts = rows.values_list(
        *("pk", "collection", "institution", "target", "made_at", "handover__sent_on", "handover__accepted_on"),
        *(f"change_count__{name}" for name in ("revision", "valid_through", "settings", *Counts._fields[:4])),
    )
    states, is_open = [], cache(gate.is_public)
    for pk, collection, at, target, made_at, sent, accepted, revision, through, fingerprint, *found in rows_with_counts:
        is_current = revision == revisions.get(collection, 0) and day <= through
        counts = Counts._make([*found, fingerprint not in settings[at]]) if is_current else None
        is_public = is_open(hidden_until[collection, at])
        states.append(DeliveryState(pk, collection, target, made_at, sent, accepted, is_public, counts))
    return states


def collections_in(states: Iterable[DeliveryState]) -> set[int]:
    return {state.collection for state in states}


def _last_deliveries(held: Collection[tuple[int, int]], used: dict[int, list[Card]]) -> Iterable[int]:
    """`held` has each collection with its institution. Of a recipient's formats, the one delivered last counts."""
    targets = [target.name for target in targets_on(*RECIPIENTS.values())]
    series = Delivery.objects.filter(institution__in=list(used), target__in=targets).order_by()
    names = {at: {card.name for card in cards} for at, cards in used.items()}
    last: dict[tuple[int, str], int] = {}
    for collection, at, target, pk in series.values_list("collection", "institution", "target").annotate(Max("pk")):
        recipient = TARGETS[target].card.name
        if (collection, at) in held and recipient in names[at]:
            last[collection, recipient] = max(pk, last.get((collection, recipient), 0))
    return last.values()
