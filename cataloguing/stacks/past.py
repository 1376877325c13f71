"""Reads from the history where units stood before a change set, and which boxes they had chosen."""

from collections import defaultdict
from collections.abc import Collection

from django.db.models import Max, QuerySet

from cataloguing.models import Unit
from cataloguing.models.stacks import ChosenBox
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.stacks.box_names import names_a_box, names_in
from cataloguing.stacks.numbering import Naming
from cataloguing.store.inherited import DEEPEST
from core.db.bulk import among
from core.elements.declaration import Description
from core.history.kinds import State
from core.history.recording import Log
from core.models import Change

CHOICE = "chosen_box"
_KEYS = ("parent_id", "institution_id", "containers")


class Past:
    """Some units and those above them, as a change set found them."""

    def __init__(self, change_set: int, pks: Collection[int]) -> None:
        self.change_set = change_set
        self._states: dict[int, State] = {}
        wanted = set(pks)
        while wanted:
            self._read(wanted)
            wanted = {self._states[pk]["parent_id"] for pk in wanted} - self._states.keys() - {None}

    def description(self, pk: int) -> Description:
        """It holds only `containers`."""
        return {"containers": self._states[pk]["containers"] or []}

    def naming(self, pk: int) -> Naming:
        """A folder counts only where no unit above names a box."""
        line = [pk]
        while (parent := self._states[line[-1]]["parent_id"]) and len(line) <= DEEPEST:
            line.append(parent)
        names = names_in(self.description(pk))
        if names and not names[0].is_box and any(names_a_box(self.description(above)) for above in line):
            names = []
        return Naming(pk, line[::-1], self._states[line[-1]]["institution_id"] or 0, names)

    def choices(self, pks: Collection[int]) -> dict[tuple[int, str], int]:
        """The chosen box for each unit and name."""
        rows = ChosenBox.objects.filter(unit__in=among(pks)).values("id", "unit_id", "name", "box")
        states: dict[int, State] = {row["id"]: dict(row) for row in rows}
        for change in self._since(CHOICE).filter(part_of__in=among(pks)):
            later = states.pop(change.object_id, {})
            if change.action != Change.Action.CREATE:
                states[change.object_id] = later | change.before
        return {(state["unit_id"], state["name"]): state["box"] for state in states.values()}

    def _read(self, pks: Collection[int]) -> None:
        self._states |= {pk: dict.fromkeys(_KEYS) for pk in pks}
        rows = Unit.stored.filter(pk__in=among(pks)).values_list("pk", "parent", "institution", "description")
        for pk, parent, owner, said in rows.iterator(2000):
            self._states[pk] = {"parent_id": parent, "institution_id": owner, "containers": said.get("containers")}
        for change in self._since(UNIT).filter(object_id__in=among(pks)).iterator(2000):
            keys = [key for key in _KEYS if change.action == Change.Action.DELETE or key in (change.before or ())]
            self._states[change.object_id] |= {key: change.before.get(key) for key in keys}

    def _since(self, kind: str) -> QuerySet[Change]:
        changes = Change.objects.filter(kind=kind, change_set__gte=self.change_set)
        return changes.order_by("-pk").only("object_id", "action", "before")


def by_change_set_left(log: Log, units: Collection[int]) -> dict[int, list[int]]:
    """Units that an undo or a restore brings back, by the change set that found them as they come back."""
    if log.change_set.undoes_id:
        return {log.change_set.undoes_id: list(units)}
    leaving = defaultdict(list)
    deletions = Change.objects.filter(kind=UNIT, object_id__in=among(units), action=Change.Action.DELETE)
    for unit, change_set in deletions.values_list("object_id").annotate(last=Max("change_set")).order_by():
        leaving[change_set].append(unit)
    return leaving
