"""Reads from the history what units and records have been.

A moment is the number of a change set, and means the time between that one and the next.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from django.db.models import F

from authority.description.headings import Heading
from authority.models import Record, Relation
from authority.models.record import HISTORY_KIND as RECORD
from authority.models.relation import AUTHOR
from authority.store import states as record_states
from authority.store.columns import heading_row
from authority.tracked.relations import RELATIONS
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.store.rows import state_of
from cataloguing.store.units import load_units
from core.db.bulk import among, chunks
from core.history.kinds import State
from core.models import Change, ChangeSet
from exports.models.imports import ImportedFindingAid

T = TypeVar("T")
U = TypeVar("U")

NOW = 1 << 62
_IMPORTED, _UPDATED = "Imported from EAD", "Updated from EAD"
"""The actions of change sets, as they are stored."""


class Timeline(NamedTuple, Generic[T]):
    """Each value holds from its moment to the next. The first moment is 0."""

    moments: list[int]
    values: list[T]

    @classmethod
    def of(cls, moments: Iterable[int], value_at: Callable[[int], U]) -> "Timeline[U]":
        """It has only the moments at which the value changes."""
        line = Timeline([0], [value_at(0)])
        for moment in sorted(moments):
            if (value := value_at(moment)) != line.values[-1]:
                line.moments.append(moment)
                line.values.append(value)
        return line

    def at(self, moment: int) -> T:
        return self.values[bisect_right(self.moments, moment) - 1]

    def since(self, moment: int) -> list[T]:
        return self.values[bisect_right(self.moments, moment) - 1 :]

    def spans(self) -> Iterator[tuple[int, int, T]]:
        """The first and the last moment of each value."""
        return zip(self.moments, [*(moment - 1 for moment in self.moments[1:]), NOW], self.values, strict=True)

    def seen_as(self, view: Callable[[T], U]) -> "Timeline[U]":
        return Timeline.of(self.moments[1:], lambda moment: view(self.at(moment)))


class Place(NamedTuple):
    parent: int | None
    position: int


class History:
    """An update that was undone does not count, so that its file can be taken again."""

    def __init__(self, institution_id: int) -> None:
        self.institution_id = institution_id
        imports = ChangeSet.objects.filter(institution=institution_id, action__in=(_IMPORTED, _UPDATED))
        made_collection = set(
            ImportedFindingAid.objects.filter(
                change_set__in=imports.filter(action=_IMPORTED, is_undone=True), is_placeholder=False
            ).values_list("change_set", flat=True)
        )
        self.imports: set[int] = set()
        """The moments at which a file brought changes."""
        self._void: set[int] = set()
        for pk, undoes, is_undone in imports.order_by("pk").values_list("pk", "undoes", "is_undone"):
            if undoes in self._void or (is_undone and not undoes and pk not in made_collection):
                self._void.add(pk)
            elif not undoes:
                self.imports.add(pk)

    def units(self, pks: Collection[int]) -> dict[int, Timeline[State | None]]:
        return self._traced(UNIT, pks, {pk: state_of(unit.draft()) for pk, unit in load_units(pks).items()})

    def places(self, pks: Iterable[int]) -> dict[int, Timeline[Place | None]]:
        return {pk: states.seen_as(_place) for some in chunks(pks) for pk, states in self.units(some).items()}

    def edited_after(self, pks: Collection[int], moment: int) -> set[int]:
        edits = Change.objects.filter(kind=UNIT, object_id__in=among(pks), change_set__gt=moment)
        rows = edits.filter(action=Change.Action.UPDATE).values_list("object_id", "before")
        return {pk for pk, before in rows if list(before or ()) != ["position"]}

    def headings(self, pks: Collection[int]) -> dict[int, Timeline[Heading | None]]:
        present = {one.pk: record_states.state_of(one.draft()) for one in Record.objects.filter(pk__in=among(pks))}
        return {pk: _headings(pk, states) for pk, states in self._traced(RECORD, pks, present).items()}

    def authorships(self, works: Collection[int]) -> list[Timeline[Relation | None]]:
        """Every relation that has ever named an author of one of these works."""
        if not works:
            return []
        pks = set(Relation.objects.filter(role=AUTHOR, source__in=among(works)).values_list("pk", flat=True))
        altered = Change.objects.filter(kind=RELATIONS.name).exclude(action=Change.Action.CREATE)
        for pk, before in altered.values_list("object_id", "before").iterator():
            state = before or {}
            if state.get("source_id") in works or (state.get("role") == AUTHOR and "source_id" not in state):
                pks.add(pk)
        traced = self._traced(RELATIONS.name, sorted(pks), RELATIONS.load(pks))
        return [
            Timeline(moments, [Relation(pk=pk, **s) if s and s["role"] == AUTHOR else None for s in states])
            for pk, (moments, states) in traced.items()
        ]

    @cached_property
    def deleted(self) -> dict[str, list[int]]:
        """The institution's units that were deleted at some time, by their identifiers; the latest first."""
        heads = Change.objects.filter(head=F("object_id"), kind=UNIT, owner=self.institution_id)
        deletions = Change.objects.filter(
            change_set__in=heads.values("change_set"), kind=UNIT, action=Change.Action.DELETE
        )
        found = defaultdict(list)
        for pk, change_set, state in (
            deletions.order_by("-pk").values_list("object_id", "change_set", "before").iterator()
        ):
            if state and change_set not in self._void:
                found[state["identifier"]].append(pk)
        return dict(found)

    def _traced(
        self, kind: str, pks: Collection[int], present: Mapping[int, State]
    ) -> dict[int, Timeline[State | None]]:
        backwards: dict[int, Timeline[State | None]] = {pk: Timeline([], [present.get(pk)]) for pk in pks}
        changes = Change.objects.filter(kind=kind, object_id__in=among(pks)).order_by("-change_set", "-pk")
        for pk, moment, action, before in changes.values_list("object_id", "change_set", "action", "before"):
            if moment in self._void:
                continue
            moments, states = backwards[pk]
            if action == Change.Action.UPDATE and (later := states[-1]):
                before = {key: value for key, value in (later | (before or {})).items() if value is not None}
            elif action != Change.Action.DELETE:
                before = None
            if moments and moments[-1] == moment:
                states[-1] = before
            else:
                moments.append(moment)
                states.append(before)
        return {pk: Timeline([0, *moments[::-1]], states[::-1]) for pk, (moments, states) in backwards.items()}


def _place(state: State | None) -> Place | None:
    return Place(state.get("parent_id"), state["position"]) if state else None


def _headings(pk: int, states: Timeline[State | None]) -> Timeline[Heading | None]:
    def heading_of(state: State | None) -> Heading | None:
        if state is None:
            return None
        draft = record_states.draft_of(pk, state)
        name, _key, dates, *_days = heading_row(draft)
        return Heading(pk, draft.identifier, draft.kind, name, dates, draft.gnd_id, draft.is_publishable, True)

    return states.seen_as(heading_of)


def last_changed(top: Unit, among_these: Collection[int], count: int) -> list[int]:
    """Of these units, those that were made or changed last."""
    changes = Change.objects.filter(scope=top.collection_id, kind=UNIT).order_by("-change_set", "-pk")
    found: dict[int, None] = {}
    for pk in changes.values_list("object_id", flat=True).iterator():
        if pk in among_these:
            found[pk] = None
            if len(found) == count:
                break
    return list(found)
