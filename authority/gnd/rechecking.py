"""Checks the numbers that were linked unchecked, once the GND answers for them."""

from django.core.cache import cache
from django.db.models import F

from authority.gnd import client
from authority.gnd.transport import Unavailable
from authority.models.gnd import AWAITING, Comparison, NumberProblem
from authority.operations.refresh_from_gnd import refresh_records
from core.accounts.rights import UNATTENDED

_PAUSES: dict[str, int] = dict.fromkeys(AWAITING, 30) | {NumberProblem.NEW: 60 * 60}
"""Seconds between two tries."""
_AT_ONCE = 20


def check_awaiting() -> None:
    if not client.is_on():
        return
    awaiting = Comparison.objects.filter(problem__in=AWAITING, number=F("record__gnd_id")).order_by("compared_at")
    due: list[Comparison] = []
    for row in awaiting:
        if len(due) < _AT_ONCE and cache.add(f"gnd-recheck:{row.problem}:{row.number}", True, _PAUSES[row.problem]):
            due.append(row)
    if due and _answers(due[0].number):
        # A program's record stays as the program wrote it, or the version that it holds would be out of date.
        for takes_over in (True, False):
            pks = [row.record_id for row in due if takes_over == (row.problem != NumberProblem.UNVERIFIED)]
            refresh_records(pks, by=UNATTENDED, takes_over=takes_over)


def _answers(number: str) -> bool:
    """One quick question first, so that a service which is down does not hold up the worker's jobs."""
    try:
        client.entity(number, fresh=True)
    except Unavailable:
        return False
    return True
