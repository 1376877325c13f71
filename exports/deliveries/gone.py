"""The collections that were delivered and are no longer here. No file tells their recipients of that."""

import datetime
from typing import NamedTuple

from django.db.models import Exists, F, Max, OuterRef, Q

from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND
from core.accounts.rights import By, Right, institutions_for
from core.db.bulk import among
from core.models import Change
from exports.deliveries.cards import RECIPIENTS, Card
from exports.deliveries.targets import TARGETS, targets_on
from exports.models.deliveries import Delivery


class Gone(NamedTuple):
    title: str
    since: datetime.datetime
    deliveries: dict[Card, Delivery]
    """The last to each recipient."""


def gone_collections(by: By) -> list[Gone]:
    """Those that were deleted, or moved into another collection or institution; the latest first."""
    still_held = Unit.objects.collections().filter(pk=OuterRef("collection"), institution=OuterRef("institution"))
    deliveries = Delivery.objects.filter(
        ~Exists(still_held),
        institution__in=institutions_for(by, Right.IMPORT_EXPORT),
        target__in=[target.name for target in targets_on(*RECIPIENTS.values())],
    )
    by_collection: dict[int, list[Delivery]] = {}
    for delivery in deliveries.defer("packed_manifest").order_by("pk"):
        by_collection.setdefault(delivery.collection or 0, []).append(delivery)
    if not by_collection:
        return []
    # A command may deliver a mere branch, which never was a collection.
    as_collection = Q(scope=F("object_id")) | Q(former_scope=F("object_id"))
    changes = Change.objects.filter(as_collection, kind=HISTORY_KIND, object_id__in=among(by_collection))
    gone = []
    for pk, since in changes.values_list("object_id").annotate(Max("change_set__at")):
        made = by_collection[pk]
        gone.append(Gone(made[-1].title, since, {TARGETS[one.target].card: one for one in made}))
    return sorted(gone, key=lambda one: one.since, reverse=True)
