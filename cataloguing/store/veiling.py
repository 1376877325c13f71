"""Hides units from the public for as long as a change set is written in turns.

Those that it withdraws or deletes go at once, and those that were hidden appear no sooner than it is complete. No
state in between can then show what neither the first nor the last shows.
"""

from collections.abc import Iterable

from cataloguing.models import Veil
from cataloguing.store.events import UnitsChanged
from core.db.bulk import among, insert_rows
from core.db.events import publish
from core.history.recording import Log
from core.history.rollback import StoppedPending


def veil(log: Log, pks: Iterable[int]) -> None:
    wanted = set(pks)
    if new := sorted(wanted.difference(Veil.objects.filter(pk__in=among(wanted)).values_list("pk", flat=True))):
        insert_rows(Veil, ("unit_pk", "change_set_pk"), [(pk, log.change_set.pk) for pk in new])
        publish(UnitsChanged(veil_changed=new))


def lift_veils(event: StoppedPending) -> None:
    veils = Veil.objects.filter(change_set_pk=event.pk)
    if pks := list(veils.values_list("pk", flat=True)):
        veils.delete()
        publish(UnitsChanged(veil_changed=pks))
