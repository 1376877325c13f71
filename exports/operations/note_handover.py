"""Notes when deliveries were sent and accepted."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Refused
from core.history.recording import changing
from core.text.folding import plain_text
from exports.deliveries.targets import TARGETS
from exports.models.deliveries import Delivery, Handover
from exports.tracked.deliveries import HANDOVERS

Step: TypeAlias = Literal["sent_on", "accepted_on"]

_ACTIONS = {
    "sent_on": gettext_noop("Delivery noted as sent"),
    "accepted_on": gettext_noop("Delivery noted as accepted"),
}


def edit_handover(delivery: Delivery, changes: Mapping[str, Any], *, by: By) -> None:
    """`changes` has any of `sent_on`, `accepted_on` and `note`. None takes a day away."""
    action = gettext_noop("Sending and acceptance changed")
    with changing(by, action, Right.IMPORT_EXPORT, delivery.institution_id, delivery.title) as log:
        (row,) = _handovers_of([delivery])
        row.sent_on = changes.get("sent_on", row.sent_on)
        row.accepted_on = changes.get("accepted_on", row.accepted_on)
        row.note = plain_text(changes.get("note", row.note))
        if row.pk or row.sent_on or row.accepted_on or row.note:
            HANDOVERS.save(log, row)


def note_step(deliveries: Sequence[Delivery], step: Step, day: datetime.date, *, by: By) -> int:
    """All or none. A day that is noted already stays. Gives the number of those that got this one."""
    owners = {delivery.institution_id for delivery in deliveries}
    owner = next(iter(owners)) if len(owners) == 1 else None
    subject = deliveries[0].title if len(deliveries) == 1 else ""
    with changing(by, _ACTIONS[step], Right.IMPORT_EXPORT, owner, subject) as log:
        rows = [row for row in _handovers_of(deliveries) if getattr(row, step) is None]
        for row in rows:
            setattr(row, step, day)
        HANDOVERS.save(log, *rows)
    return len(rows)


def is_for_sending(delivery: Delivery) -> bool:
    target = TARGETS.get(delivery.target)
    return target is not None and target.is_for_sending


def _handovers_of(deliveries: Sequence[Delivery]) -> list[Handover]:
    for delivery in deliveries:
        if not is_for_sending(delivery):
            raise Refused(_("%(name)s is for your own use, and goes to no recipient.") % {"name": delivery})
    stored = Handover.objects.filter(delivery__in=among(delivery.pk for delivery in deliveries))
    rows = {row.delivery_id: row for row in stored}
    for delivery in deliveries:
        rows.setdefault(delivery.pk, Handover()).delivery = delivery
    return list(rows.values())
