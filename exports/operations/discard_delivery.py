"""Deletes a kept delivery and its file for good."""

from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.history.recording import changing
from exports.models.deliveries import Delivery, Handover
from exports.tracked.deliveries import HANDOVERS


def discard(delivery: Delivery, *, by: By) -> None:
    """The history keeps when it was sent and accepted."""
    action = gettext_noop("Kept delivery deleted")
    with changing(by, action, Right.ADMINISTER, delivery.institution_id, delivery.title) as log:
        HANDOVERS.remove(log, list(Handover.objects.filter(delivery=delivery).values_list("pk", flat=True)))
        delivery.delete()
        if not Delivery.objects.filter(checksum=delivery.checksum).exists():
            delivery.path.unlink(missing_ok=True)
