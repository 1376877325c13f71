"""Queries the history for an account: the changes of its institutions, and of what all of them share."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from core.accounts.rights import By, Right, Standing, account_of, may, may_everywhere, memberships_with, standing_of
from core.db.bulk import chunks
from core.db.prepared import Prepared, Slot
from core.history.kinds import State, all_kinds, kind_named
from core.models import Change, ChangeSet
from core.tracked.files import PURGED


def changes_for(by: By) -> QuerySet[Change]:
    """Where a kind takes a special right to read, so does all that was done under that right."""
    if may(by, Right.MANAGE_INSTALLATION):
        return Change.objects.all()
    kinds = defaultdict(list)
    for kind in all_kinds():
        kinds[kind.read_right].append(kind.name)
    changes, allowed = Change.objects.all(), Q(pk=None)
    for right, names in kinds.items():
        allowed |= Q(kind__in=names) & _where_allowed(by, right, "owner")
        if right != Right.READ:
            changes = changes.filter(~Q(change_set__right=right) | _where_allowed(by, right, "change_set__institution"))
    for kind in all_kinds():
        if (hidden := kind.hidden_from(by)) is not None:
            changes = changes.filter(~Q(kind=kind.name) | ~hidden)
    return changes.filter(allowed)


def _where_allowed(by: By, right: Right, institution: str) -> Q:
    places = Q(**{f"{institution}__in": memberships_with(by, right)})
    return places | Q(**{institution: None}) if may(by, right) else places


def change_sets_for(by: By) -> QuerySet[ChangeSet]:
    """Newest first. Those of another institution count only as far as they touch what is shared or one's own."""
    readable = changes_for(by).filter(change_set=OuterRef("pk"))
    return ChangeSet.objects.filter(Exists(readable), is_pending=False)


def hide_foreign_subjects(change_sets: Collection[ChangeSet], by: By) -> None:
    """A change set shows by what it did to shared names, but its subject and size tell nothing of the rest."""
    for change_set in change_sets:
        if not may(by, Right.READ, change_set.institution_id):  # which may have been deleted since
            change_set.subject = ""
    if not change_sets or may_everywhere(by, Right.READ):
        return
    readable = changes_for(by).filter(change_set__in=change_sets)
    sizes = dict(readable.order_by().values_list("change_set").annotate(Count("pk")))
    for change_set in change_sets:
        size, is_own = sizes.get(change_set.pk, 0), change_set.user_id == getattr(account_of(by), "pk", None)
        if size < change_set.size and not is_own:
            change_set.subject = ""
        change_set.size = size


def state_after(change: Change) -> State:
    """The whole state that a creation or update left, which it does not record: the later changes are taken back."""
    later = Change.objects.filter(of_object(change.kind, change.object_id), pk__gt=change.pk)
    first_values: State = {}
    for action, before in later.order_by("pk").values_list("action", "before").iterator(50):
        first_values = (before or {}) | first_values
        if action == Change.Action.DELETE:
            return first_values
    return kind_named(change.kind).load([change.object_id]).get(change.object_id, {}) | first_values


def changes_of_units(change_set: ChangeSet) -> QuerySet[Change]:
    """Their number tells whether reversing it is long work."""
    return change_set.changes.filter(kind__in=[kind.name for kind in all_kinds() if kind.is_written_in_turns])


def of_object(kind: str, pk: int) -> Q:
    return Q(kind=kind, object_id=pk)


def of_collection(pk: int) -> Q:
    return Q(scope=pk) | Q(former_scope=pk)


@dataclass
class Event:
    """A change set with the first of those changes that a page is about."""

    change_set: ChangeSet
    changes: list[Change]
    has_more: bool
    may_undo: bool

    @property
    def needs_subject(self) -> bool:
        """A single change names its object itself, but a comment goes by its text."""
        return bool(self.change_set.subject) and (self.change_set.size > 1 or self.change_set.right == Right.COMMENT)


def touching(change_sets: QuerySet[ChangeSet], about: Q) -> QuerySet[ChangeSet]:
    return change_sets.filter(pk__in=Change.objects.filter(about).values("change_set")) if about else change_sets


def events(change_sets: Iterable[ChangeSet], by: By, about: Q, most: int = 3) -> list[Event]:
    readable, found = changes_for(by).filter(about), []
    for change_set in change_sets:
        changes = list(readable.filter(change_set=change_set).order_by("step", "pk")[: most + 1])
        found.append(Event(change_set, changes[:most], len(changes) > most, may_undo(by, change_set)))
    hide_foreign_subjects([event.change_set for event in found], by)
    return found


def events_of_object(kind: str, pk: int, by: By, *, before: int = 0, most: int, most_parts: int = 3) -> list[Event]:
    """Starts from the object's own changes, which are few even where it came with an import of many thousands.

    Of its parts that changed together it reads only the first, so that a unit of many pages costs no more.
    """
    part_kinds = tuple(other.name for other in all_kinds() if other.whole and other.whole.kind == kind)
    changes = _changes_of(kind, pk, part_kinds=part_kinds, most_parts=most_parts)
    standing = standing_of(by, with_institutions=True)
    if parts := kind_named(kind).changes_of_parts(pk):
        changes += Change.objects.filter(parts).values_list("pk", "change_set")
    newest_first = chunks(sorted({key for key, within in changes if not before or within < before}, reverse=True), 50)
    found: dict[int, Event] = {}
    for change in (change for chunk in newest_first for change in _finished_changes(chunk, by=standing)):
        change_set = change.change_set
        if change_set.pk not in found:
            if len(found) == most:
                break
            found[change_set.pk] = Event(change_set, [], False, may_undo(by, change_set))
        found[change_set.pk].changes.insert(0, change)
    hide_foreign_subjects([event.change_set for event in found.values()], by)
    for event in found.values():
        event.has_more = event.change_set.size > len(event.changes)
    return sorted(found.values(), key=lambda event: -event.change_set.pk)


@Prepared
def _changes_of(
    kind: Slot, pk: Slot, *, part_kinds: tuple[str, ...], most_parts: int
) -> QuerySet[Change, tuple[int, int]]:
    first_parts = Q(kind__in=part_kinds, part_number__lt=most_parts)
    changes = of_object(kind, pk) | Q(first_parts, part_of=pk) | Q(first_parts, former_part_of=pk)
    return Change.objects.filter(changes).values_list("pk", "change_set")


@Prepared
def _finished_changes(pks: Slot, *, by: Standing) -> QuerySet[Change]:
    return changes_for(by).filter(pk__in=pks, change_set__is_pending=False).select_related("change_set").order_by("-pk")


def may_undo(by: By, change_set: ChangeSet) -> bool:
    return change_set.action != PURGED and may(by, Right(change_set.right), change_set.institution_id)
