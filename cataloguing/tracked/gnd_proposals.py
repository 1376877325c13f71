"""GND proposals in the history, with the rules that undo keeps too."""

import datetime
from typing import Any

from django.db.models import QuerySet
from django.urls import ResolverMatch, reverse
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy

from authority.tracked.permissions import AboutRecords
from cataloguing.models.gnd_proposals import Caution, GndProposal
from core.accounts.rights import By, institutions_for
from core.dates.showing import day_shown
from core.errors import Conflict, Invalid, Problem
from core.history.recording import Log


class _GndProposals(AboutRecords[GndProposal]):
    ends = ("record_id",)

    def owner(self, row: GndProposal) -> int:
        return row.institution_id

    def rows_for(self, by: By) -> QuerySet[GndProposal]:
        return super().rows_for(by).filter(institution__in=institutions_for(by).values("pk"))

    def check(self, log: Log, row: GndProposal) -> None:
        stored = GndProposal.objects.filter(pk=row.pk).exclude(state=GndProposal.State.PREPARED).first()
        if stored and any(getattr(row, name) != getattr(stored, name) for name in GndProposal.CONTENT):
            raise Conflict(gettext("This GND proposal has been sent. To change it, set it back to “prepared” first."))
        if problem := _fault_in_days(row):
            raise Invalid([problem])

    def show(self, key: str, value: Any) -> list[str]:
        if value and key == "chosen":
            return list(value.values())
        if value and key == "confirmation":
            return [confirmation_in_words(value)]
        return super().show(key, value)

    def url(self, pk: int) -> str:
        return reverse("cataloguing:gnd_proposal", args=[pk])

    def shown_on(self, page: ResolverMatch) -> list[int]:
        return [page.kwargs["pk"]] if page.view_name == "cataloguing:gnd_proposal" else []


def confirmation_in_words(confirmation: dict[str, Any]) -> str:
    values = {
        "name": confirmation["by"] or "Konvolut",
        "day": day_shown(datetime.date.fromisoformat(confirmation["on"])),
    }
    matters = (str(Caution(matter).label) for matter in confirmation["matters"])
    return " ".join([*matters, gettext("%(name)s confirmed on %(day)s that it may be proposed.") % values])


def _fault_in_days(row: GndProposal) -> Problem | None:
    sent, answered = row.sent_on, row.answered_on
    for part, day in (("sent_on", sent), ("answered_on", answered)):
        if day and day > timezone.localdate():
            message = gettext("%(day)s lies in the future. Note a day once it has come.")
            return Problem(message % {"day": day_shown(day)}, part=part)
    if not (sent or row.is_prepared):
        return Problem(gettext("Note the day on which it was sent."), part="sent_on")
    if sent and answered and answered < sent:
        message = gettext("It was sent on %(day)s, so it cannot have been answered earlier.")
        return Problem(message % {"day": day_shown(sent)}, part="answered_on")
    return None


GND_PROPOSALS = _GndProposals("gnd_proposal", gettext_lazy("GND proposal"), GndProposal)
