"""The history of what became of deliveries, and of each institution's recipients."""

from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import Right
from core.dates.showing import day_shown
from core.errors import Refused
from core.history.recording import Log
from core.history.rows import TrackedModel
from exports.deliveries.cards import RECIPIENTS
from exports.models.deliveries import Handover, RecipientChoice


class _Handovers(TrackedModel[Handover]):
    write_right = Right.IMPORT_EXPORT

    def owner(self, row: Handover) -> int | None:
        return row.delivery.institution_id

    def scope(self, row: Handover) -> int | None:
        return row.delivery.collection

    def check(self, log: Log, row: Handover) -> None:
        if fault := _fault_in(row):
            raise Refused(f"{row}: {fault}")

    def url(self, pk: int) -> str:
        deliveries = Handover.objects.filter(pk=pk).values_list("delivery", flat=True)
        return next((reverse("exports:kept_delivery", args=[delivery]) for delivery in deliveries), "")


def _fault_in(row: Handover) -> str:
    made, sent, accepted = timezone.localdate(row.delivery.made_at), row.sent_on, row.accepted_on
    if future := [day for day in (sent, accepted) if day and day > timezone.localdate()]:
        return _("%(day)s lies in the future. Note a day once it has come.") % {"day": day_shown(future[0])}
    if sent and sent < made:
        return _("The file was made on %(day)s, so it cannot have been sent earlier.") % {"day": day_shown(made)}
    if accepted and not sent:
        return str(_("Note when it was sent before you note that it was accepted."))
    if accepted and sent and accepted < sent:
        return _("It was sent on %(day)s, so it cannot have been accepted earlier.") % {"day": day_shown(sent)}
    return ""


class _RecipientChoices(TrackedModel[RecipientChoice]):
    write_right = Right.ADMINISTER

    def owner(self, row: RecipientChoice) -> int:
        return row.institution_id

    def show(self, key: str, value: Any) -> list[str]:
        if key == "names":
            return [str(card.label) for name, card in RECIPIENTS.items() if name in (value or ())]
        return super().show(key, value)


HANDOVERS = _Handovers("handover", _("Delivery"), Handover)
RECIPIENT_CHOICES = _RecipientChoices("recipients", _("Recipients"), RecipientChoice)
