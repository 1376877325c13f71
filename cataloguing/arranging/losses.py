"""Warns of the boxes, marks and accessions that units lose by changing their place, whichever operation it was."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.accessions.moves import Place, warnings_of_lost_accessions
from cataloguing.conservation.reach import barred_among, had_a_mark
from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.numbering import Naming, listed_names
from cataloguing.stacks.whereabouts import note_of_kept_boxes
from cataloguing.store.events import UnitsChanged
from cataloguing.tree.walking import path_step
from core.db.bulk import among
from core.history.recording import Log
from core.models import Change


class _Keeping(NamedTuple):
    boxes: list[Box]
    is_barred: bool


class Losses:
    """It compares the beginning of a change set with its end, since an undo passes through states that mean nothing."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._places: dict[int, Place] = {}
        """Where each unit stood that has moved, by itself or with one above it."""
        self._tops: set[int] = set()
        self._former: dict[int, _Keeping] = {}
        self._repacked: set[int] = set()
        self._expected: dict[int, list[Box]] = {}

    def note_move(self, event: UnitsChanged, moved: Collection[int], naming: Collection[int]) -> None:
        """Before their boxes follow. `naming` are those of them that have `containers`."""
        former = event.former_inheritances
        for pk in moved:
            self._places.setdefault(pk, Place(former[pk].path, former[pk].institution_id))
        tops = {new.pk for new, old in event.edits() if new.parent_id != old.parent_id}
        self._tops |= tops
        self.note_boxes({pk: self._places[pk].path for pk in {*tops, *naming} & self._places.keys()})

    def note_boxes(self, paths: Mapping[int, str]) -> None:
        """Before the boxes of these units change. Only those that also move are compared."""
        self._former |= _keeping({pk: path for pk, path in paths.items() if pk not in self._former})

    def note_repacked(self, pks: Iterable[int]) -> None:
        """These were given another box on purpose."""
        self._repacked.update(pks)

    def note_former_line(self, unit: Naming) -> None:
        """For a unit that comes out of the trash to another place."""
        path = "".join(map(path_step, unit.line))
        self._places[unit.pk] = Place(path, unit.institution_id)
        self._former[unit.pk] = _Keeping([], had_a_mark(unit.line[:-1]))

    def expect(self, pk: int, boxes: Iterable[Box]) -> None:
        """The history says that the unit goes back into these."""
        self._expected[pk] = list(boxes)

    def __call__(self) -> None:
        units = Unit.stored.filter(pk__in=among({*self._places, *self._expected}))
        places = {pk: Place(path, owner) for pk, path, owner in units.values_list("pk", "path", "institution")}
        moves = {pk: (old, places[pk]) for pk, old in self._places.items() if places.get(pk, old) != old}
        compared = {pk for pk, had in self._former.items() if pk in moves and (had.boxes or had.is_barred)}
        now = _keeping({pk: places[pk].path for pk in compared | (self._expected.keys() & places.keys())})
        texts = [
            self._of_boxes_left(now, {pk: moves[pk] for pk in compared}),
            _of_mark() if any(self._former[pk].is_barred and not now[pk].is_barred for pk in compared) else "",
            *warnings_of_lost_accessions(moves.values()),
            self._of_kept_boxes({pk: new for pk, (old, new) in moves.items() if old.institution == new.institution}),
        ]
        for text in filter(None, texts):
            self._log.caution(text)

    def _of_boxes_left(self, now: Mapping[int, _Keeping], moves: Mapping[int, tuple[Place, Place]]) -> str:
        wanted = [(pk, box) for pk, boxes in self._expected.items() if pk in now for box in boxes]
        for pk, (old, new) in moves.items():
            is_handed_back = self._log.change_set.is_reversal and old.institution != new.institution
            if not (is_handed_back or pk in self._repacked):
                wanted += [(pk, box) for box in self._former[pk].boxes]
        if not (left := [box for pk, box in wanted if box not in now[pk].boxes]):
            return ""
        text = _(
            "Take care: what was moved or brought back no longer counts as lying in %(boxes)s. "
            "Unless you repack it, use “Put into a box …”."
        )
        return text % {"boxes": listed_names(left)}

    def _of_kept_boxes(self, places: Mapping[int, Place]) -> str:
        """Not for what is back where it was, or was only given a new unit around it."""
        change_set = self._log.change_set
        if change_set.is_reversal or not (tops := (self._tops & places.keys()) - self._repacked):
            return ""
        made = change_set.changes.filter(kind=UNIT, action=Change.Action.CREATE).values("object_id")
        moved = Unit.stored.filter(pk__in=among(tops)).exclude(parent__in=made)
        return note_of_kept_boxes(list(moved.only("path", "parent")))


def _keeping(paths: Mapping[int, str]) -> dict[int, _Keeping]:
    if not paths:
        return {}
    barred = barred_among(paths)
    return {pk: _Keeping([one.box for one in found], pk in barred) for pk, found in shelvings_at(paths).items()}


def _of_mark() -> str:
    return _(
        "Take care: the mark “Not to be issued” of its former place or box no longer holds for what was moved. "
        "If it is still not to be issued, give it a conservation note of its own."
    )
