"""Units as one account has them: with its own proposals. For whoever may publish, that is the accepted state.

A unit's `path` and what it inherits always stay as accepted, since queries go by them. `line` gives its own ancestors.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from django.db.models import QuerySet

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND, UnitQuerySet
from cataloguing.review.proposed import ProposedUnit, proposed_units
from cataloguing.store.inherited import DEEPEST
from cataloguing.tree.walking import Place, in_document_order, pks_on
from core.accounts.rights import SYSTEM, By, Right, account_of, may
from core.db.bulk import among, chunks
from core.db.prepared import Prepared, Slot
from core.models import Proposal
from core.review.reading import own_proposals


class OwnVersion:
    """It remembers the proposed moves, so make a new one after each write."""

    def __init__(self, by: By) -> None:
        self.by = by
        self.reviewed_at = [at for at in by.roles if may(by, Right.DESCRIBE, at) and not may(by, Right.PUBLISH, at)]

    def proposed(self, pks: Iterable[int]) -> dict[int, ProposedUnit]:
        if not self.reviewed_at:
            return {}
        proposals = own_proposals(self.by, HISTORY_KIND, pks).values()
        found = proposed_units(proposal for proposal in proposals if proposal.owner in self.reviewed_at)
        for one in found:
            if one.proposal.is_move and one.unit.pk not in self.moves:
                one.draft.parent_id, one.draft.position = one.unit.parent_id, one.unit.position
        return {one.unit.pk: one for one in found}

    def of_all(self, units: Iterable[Unit]) -> list[Unit]:
        """Changes the units that it is given."""
        units = list(units)
        proposed = self.proposed(unit.pk for unit in units)
        return [proposed[unit.pk].put_into(unit) if unit.pk in proposed else unit for unit in units]

    def of(self, unit: Unit) -> Unit:
        return self.of_all([unit])[0]

    def load(self, pks: Iterable[int]) -> dict[int, Unit]:
        return {unit.pk: unit for chunk in chunks(pks) for unit in self.of_all(Unit.stored.filter(pk__in=chunk))}

    def levels(self, pks: Sequence[int]) -> dict[int, str]:
        accepted = dict(_levels(pks))
        return accepted | {pk: one.draft.level for pk, one in self.proposed(pks).items()}

    def are_any_for_the_public(self, units: Sequence[Unit]) -> bool:
        """By their own audience, or as new units that await review."""
        is_proposed = any(one.proposal.is_new for one in self.proposed(unit.pk for unit in units).values())
        return is_proposed or any(unit.audience == Audience.EXTERNAL for unit in units)

    @property
    def moves(self) -> dict[int, Place]:
        """Where units are proposed to stand, unless later work has made that impossible."""
        return self._tree.moves

    def line(self, path: str) -> list[int]:
        """For a unit with this accepted path: the keys of its ancestors from the collection down, and then its own."""
        return self._tree.line(path) or pks_on(path)

    def ancestors(self, unit: Unit) -> list[Unit]:
        if not self.moves:
            return self.of_all(unit.ancestors())
        line = self.line(unit.path)[:-1]
        above = self.load(line)
        return [above[pk] for pk in line if pk in above]

    def children(self, parent_id: int | None, *, backwards: bool = False, most: int | None = None) -> Iterator[Place]:
        rows = Unit.stored.children_of(parent_id)
        return self._with_moved(rows.reverse() if backwards else rows, self._moved_into(parent_id), backwards, most)

    def after(self, unit: Unit, *, most: int | None = None) -> Iterator[Place]:
        moved = [place for place in self._moved_into(unit.parent_id) if place[1:] > (unit.position, unit.pk)]
        return self._with_moved(Unit.stored.siblings_after(unit), moved, False, most)

    def before(self, unit: Unit, *, most: int | None = None) -> Iterator[Place]:
        """The nearest first."""
        moved = [place for place in self._moved_into(unit.parent_id) if place[1:] < (unit.position, unit.pk)]
        return self._with_moved(Unit.stored.siblings_before(unit), moved, True, most)

    def first_of(self, places: Iterable[Place]) -> Unit | None:
        return next((self.load([place.pk])[place.pk] for place in places), None)

    def child_pks(self, parent_id: int) -> list[int]:
        """In order, without those that a long import still hides."""
        places = self._with_moved(Unit.objects.children_of(parent_id), self._moved_into(parent_id), False, None)
        return [place.pk for place in places]

    def document_order(self, top: Unit) -> list[int]:
        if not self.moves:
            return Unit.objects.document_order(top)
        moved = Unit.objects.filter(pk__in=among([*self.moves, *Unit.objects.pks_below(self.moves)]))
        rows = (Unit.objects.branch(top) | moved).values_list("parent", "position", "pk")
        return in_document_order((self.moves.get(row[2]) or Place(*row) for row in rows), top.pk)

    def pks_below(self, pks: Iterable[int]) -> list[int]:
        if not self.moves:
            return Unit.objects.pks_below(pks)
        found: dict[int, None] = {}
        level = set(pks)
        while level := self.children_of_all(level) - found.keys():
            found |= dict.fromkeys(sorted(level))
        return list(found)

    def children_of_all(self, parents: set[int]) -> set[int]:
        accepted = Unit.objects.filter(parent__in=among(parents)).values_list("pk", flat=True)
        moved = (place.pk for place in self.moves.values() if place.parent_id in parents)
        return {*(pk for pk in accepted if pk not in self.moves), *moved}

    def _moved_into(self, parent_id: int | None) -> list[Place]:
        return [place for place in self.moves.values() if place.parent_id == parent_id]

    def _with_moved(
        self, siblings: UnitQuerySet, moved: Sequence[Place], backwards: bool, most: int | None
    ) -> Iterator[Place]:
        rows = siblings.values_list("parent", "position", "pk")
        accepted = map(Place._make, rows[: most + len(self.moves)] if most else rows.iterator(100))
        staying = (place for place in accepted if place.pk not in self.moves)
        return islice(heapq.merge(staying, sorted(moved, reverse=backwards), reverse=backwards), most)

    @cached_property
    def _tree(self) -> "_MovedTree":
        if not self.reviewed_at:
            return _MovedTree([], [])
        own = Proposal.objects.filter(author=account_of(self.by), is_move=True, kind=HISTORY_KIND)
        rows = own.filter(owner__in=self.reviewed_at).values_list("object_id", "after")
        return _MovedTree([Place(after["parent_id"], after["position"], pk) for pk, after in rows], self.reviewed_at)


@Prepared
def _levels(pks: Slot) -> QuerySet[Unit, tuple[int, str]]:
    return Unit.stored.filter(pk__in=pks).values_list("pk", "level")


class _MovedTree:
    def __init__(self, places: Sequence[Place], institutions: Sequence[int]) -> None:
        """A move is left out if its unit or its new parent is gone, or is no longer with these institutions."""
        named = {pk for place in places for pk in (place.pk, place.parent_id) if pk}
        self._paths: dict[int, str] = {}
        if named:
            units = Unit.objects.filter(pk__in=among(named), institution__in=institutions)
            self._paths = dict(units.values_list("pk", "path"))
        self.moves = {place.pk: place for place in places if {place.pk, place.parent_id} <= self._paths.keys()}
        while circling := [pk for pk in self.moves if not self.line(self._paths[pk])]:
            self.moves = {pk: place for pk, place in self.moves.items() if pk not in circling}

    def line(self, path: str) -> list[int]:
        """Empty if it leads in a circle."""
        line: list[int] = []
        above = pks_on(path)
        while above and len(line) <= DEEPEST:
            line.append(above.pop())
            if place := self.moves.get(line[-1]):
                above = pks_on(self._paths[place.parent_id or 0])
        return [] if above else line[::-1]


ACCEPTED = OwnVersion(SYSTEM)
