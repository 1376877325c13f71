"""Saves and removes any number of units, in turns if they are many and the operation allows it.

Only operations call these. A rule that follows from a write is in the middle of that write, and cannot step aside.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from cataloguing.description.levels import RANK
from cataloguing.models import Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.store.inherited import Inheritance, OwnValues, inheritances_of, own_values_of, pass_down, stored_values
from cataloguing.store.units import remove_units, rewrite_units, save_units
from cataloguing.store.veiling import veil
from cataloguing.tree.walking import pks_on
from cataloguing.visibility import gate
from cataloguing.visibility.closure import today
from core.db.bulk import among
from core.db.turns import portions
from core.elements.declaration import Description
from core.history import holds
from core.history.recording import Log
from core.models import ChangeSet


def hold_units(log: Log, pks: Collection[int]) -> bool:
    """Whether these are to be written in turns. If so, nobody else can change them from now on."""
    if not log.takes_turns_for(len(pks)):
        return False
    log.hold(HISTORY_KIND, pks)
    with log.aside():
        log.hold(holds.REACH, Unit.stored.filter(pk__in=among(pks)).values_list("collection", flat=True).distinct())
    return True


def holder_of_units(units: Sequence[Unit], *, adding_to: Unit | None = None) -> ChangeSet | None:
    """The long write that would refuse a change to one of these, or a new unit."""
    collections = [unit.collection_id for unit in (*units, adding_to) if unit]
    return holds.holder_of({HISTORY_KIND: [unit.pk for unit in units], holds.SCOPES: collections})


def save_in_turns(log: Log, drafts: Sequence[UnitDraft], stored: Mapping[int, Unit] | None = None) -> None:
    """As `save_units`."""
    if not hold_units(log, [draft.pk for draft in drafts]):
        save_units(log, drafts, stored)
        return
    with log.aside():
        plan = _Plan(drafts)
        collections = plan.reshaped_collections()
    if collections:
        hold_collections(log, collections)
        with log.aside():
            hidden = plan.locate()
        veil(log, hidden)
    if plan.moves_into_new_units():  # which are hidden, and would take with them what is not
        log.keep_lock()
    done = 0
    for portion in plan.in_portions():
        log.give_way(done, len(drafts))
        save_units(log, portion)
        done += len(portion)


def rewrite_in_turns(log: Log, pks: Iterable[int], rewritten: Callable[[Description], Description]) -> None:
    """As `rewrite_units`, for elements that have no say in whether a unit is public."""
    ordered = sorted(set(pks))
    if not hold_units(log, ordered):
        rewrite_units(log, ordered, rewritten)
        return
    done = 0
    for portion in portions(ordered):
        log.give_way(done, len(ordered))
        rewrite_units(log, portion, rewritten)
        done += len(portion)


def remove_in_turns(log: Log, pks: Collection[int]) -> None:
    """As `remove_units`. They go from the leaves up, so that what is left is always a tree."""
    if not log.takes_turns_for(len(pks)):
        remove_units(log, pks)
        return
    going, units = set(pks), Unit.stored.filter(pk__in=among(pks))
    hold_collections(log, set(units.values_list("collection", flat=True).distinct()))
    veil(log, going)
    with log.aside():
        ordered = sorted(units.values_list("path", flat=True), reverse=True)
    done = 0
    for portion in portions(ordered):
        log.give_way(done, len(ordered))
        remove_units(log, [pks_on(path)[-1] for path in portion], together_with=going)
        done += len(portion)


def hold_collections(log: Log, collections: set[int]) -> None:
    if added := collections.difference(log.held(holds.SCOPES)):
        log.hold(holds.SCOPES, added)
        log.hold(holds.REACH, added)
        with log.aside():
            hidden = Unit.stored.filter(collection__in=among(added), hidden_until__gte=today())
            pks = list(hidden.values_list("pk", flat=True))
        veil(log, pks)


class _Plan:
    """Orders drafts so that the rules of the tree hold after each portion."""

    def __init__(self, drafts: Sequence[UnitDraft]) -> None:
        self.drafts = drafts
        self.new_values = {draft.pk: own_values_of(draft) for draft in drafts}
        self.old = {own.pk: (own, at) for own, at in stored_values(Unit.stored.filter(pk__in=among(self.new_values)))}
        self.inheritances: dict[int, Inheritance] = {}
        pairs = [(own, self.new_values[pk]) for pk, (own, _at) in self.old.items()]
        self.moved = {new.pk for old, new in pairs if old.parent_id != new.parent_id}
        self.relevelled = {new.pk for old, new in pairs if old.level != new.level}
        self.reshaped = {new.pk for old, new in pairs if _shape(old) != _shape(new)}

    def reshaped_collections(self) -> set[int]:
        """Those in which the order of the writes matters, and so does what others write."""
        added = self.new_values.keys() - self.old.keys()
        parents = {self.new_values[pk].parent_id or pk for pk in added | self.moved}
        present = Unit.stored.filter(pk__in=among(parents | self.reshaped))
        tops = {pk for pk in added | self.moved if not self.new_values[pk].parent_id}
        return tops.union(present.values_list("collection", flat=True).distinct())

    def locate(self) -> list[int]:
        """Find where each will stand, or refuse. Gives the units that will be hidden."""
        self.inheritances = inheritances_of(self.new_values)
        changed = {pk: self.inheritances[pk] for pk, (_own, at) in self.old.items() if at != self.inheritances[pk]}
        below = {pk: new for pk, (_old, new) in pass_down(changed, self.new_values).items()}
        return [pk for pk, new in (changed | below).items() if not gate.is_public(new.hidden_until)]

    def moves_into_new_units(self) -> bool:
        parents = (self.new_values[pk].parent_id for pk in self.moved)
        return any(parent in self.new_values and parent not in self.old for parent in parents)

    def in_portions(self) -> list[list[UnitDraft]]:
        if not self.inheritances:
            return list(portions(self.drafts))
        ordered = sorted(self.drafts, key=self._place_in_order)
        if not (self.moved and self.relevelled):
            return list(portions(ordered))
        # No order keeps the levels right where units also move.
        placed = [draft for draft in ordered if draft.pk in self.reshaped or draft.pk not in self.old]
        return [placed, *portions(d for d in ordered if d.pk in self.old and d.pk not in self.reshaped)]

    def _place_in_order(self, draft: UnitDraft) -> tuple[bool, int, int]:
        """From the top down, and then the others from the leaves up."""
        depth = self.inheritances[draft.pk].path.count("/")
        return (True, -depth, draft.pk) if self._waits_for_children(draft.pk) else (False, depth, draft.pk)

    def _waits_for_children(self, pk: int) -> bool:
        """A unit that sinks to a lower level must. One that is withdrawn then has nothing left to pass down."""
        if pk not in self.old or pk in self.moved:
            return False
        old, new = self.old[pk][0], self.new_values[pk]
        return (RANK[new.level], new.own_hidden_until) > (RANK[old.level], old.own_hidden_until)


def _shape(own: OwnValues) -> object:
    return own.parent_id, own.level, own.own_hidden_until, own.institution_id if own.parent_id is None else None
