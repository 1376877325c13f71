"""Finds loops in relations that have a direction, such as *superior*, *predecessor* and *see*."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from authority.models import Record, RecordDraft, Relation
from authority.relations.roles import REFERENCE, Roles
from authority.sharing.access import records_for
from core.accounts.rights import By
from core.db.bulk import among
from core.errors import Refused

_ONE_WAY_CATEGORIES = ("hierarchical", "temporal", "family", REFERENCE)
_ONE_WAY_ROLES = ("founder", "organiser", "born_in", "died_in", "citizen_of", "architect_of", "performs", "based_on")
"""The rest can be mutual: two firms may be each other's client, two people each other's teacher."""
_HIERARCHY = frozenset({"superior", "controller", "owner"})
_DESCENT = frozenset({"parent", "grandparent", "uncle_or_aunt"})
_MOST_NAMED = 8


class Loop(Refused):
    """Names the records through which the loop would lead, as far as the user knows of them."""

    def __init__(self, label: str, chain: list[int], by: By) -> None:
        shown = chain if len(chain) <= _MOST_NAMED else [*chain[: _MOST_NAMED - 2], 0, *chain[-2:]]
        names = dict(records_for(by).filter(pk__in=shown).values_list("pk", "name"))
        message = _("“%(role)s” would lead in a circle: %(chain)s. One of these relations has to go.")
        super().__init__(message % {"role": label, "chain": " → ".join(names.get(pk, "…") for pk in shown)})


@dataclass(frozen=True)
class _Graph:
    """The roles that point the same way. The broader terms of the thesaurus belong to the hierarchy."""

    codes: Collection[str]
    without: int | None = None
    """A relation that is being replaced."""

    def way(self, start: int, goal: int) -> list[int]:
        """The shortest chain of records from one to the other; empty if there is none."""
        came_from, level = {start: start}, [start] if self._leads_to(goal) else []
        while level and goal not in came_from:
            steps = {to: at for at, to in self._steps(level) if to not in came_from}
            came_from, level = came_from | steps, list(steps)
        chain = [goal] if goal in came_from else []
        while chain and chain[-1] != start:
            chain.append(came_from[chain[-1]])
        return chain[::-1]

    def _leads_to(self, pk: int) -> bool:
        """Spares an import the walk along a chain that it is only making longer."""
        if Relation.objects.filter(role__in=self.codes, target=pk).exists():
            return True
        return self.codes == _HIERARCHY and Record.objects.filter(parent=pk).exists()

    def _steps(self, pks: list[int]) -> Iterator[tuple[int, int]]:
        relations = Relation.objects.filter(role__in=self.codes, target__isnull=False).exclude(pk=self.without or 0)
        yield from relations.filter(source__in=among(pks)).values_list("source", "target")
        if self.codes == _HIERARCHY:
            terms = Record.objects.filter(pk__in=among(pks)).values_list("pk", "parent")
            yield from ((pk, parent) for pk, parent in terms if parent)


def loop_through(relation: Relation, roles: Roles, by: By) -> Loop | None:
    """One that is stored already passes as long as it keeps its parties and its role."""
    role, source, target = roles.side(relation.role), relation.source_id, relation.target_id
    is_directed = roles.side(role.code, True).is_inverse
    if not (target and is_directed and (role.category in _ONE_WAY_CATEGORIES or role.code in _ONE_WAY_ROLES)):
        return None
    if relation.pk and Relation.objects.filter(pk=relation.pk, role=role.code, source=source, target=target).exists():
        return None
    codes = next((codes for codes in (_HIERARCHY, _DESCENT) if role.code in codes), {role.code})
    way_back = _Graph(codes, relation.pk).way(target, source)
    return Loop(role.label, [source, *way_back], by) if way_back else None


def way_up(start: int, goal: int) -> list[int]:
    """From a record through its broader terms and superiors to another; empty if that is not above it."""
    return _Graph(_HIERARCHY).way(start, goal)


def check_broader_terms(by: By, drafts: Iterable[RecordDraft], before: Mapping[int, RecordDraft]) -> None:
    """Run after the write. Nothing leads to a new record yet, so it closes no loop."""
    for draft in drafts:
        is_moved = draft.pk in before and draft.parent_id != before[draft.pk].parent_id
        if is_moved and draft.parent_id and (way_back := way_up(draft.parent_id, draft.pk)):
            raise Loop(_("Broader term"), [draft.pk, *way_back], by)
