"""Decides which changes of shared records an institution may read, and which it may undo."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS
from authority.description.headings import survivors_of
from authority.models import Record
from authority.models.record import HISTORY_KIND
from authority.sharing import ownership
from authority.sharing.access import IsKnown, reads_everything
from authority.store import records as store
from authority.store.states import state_of
from authority.store.uses import public_among
from core.accounts.rights import By, Right, account_of, may
from core.errors import Forbidden, Refused
from core.history.kinds import CLASH, State, taken_back
from core.history.recording import Log
from core.history.rows import TrackedModel
from core.models import Change, ChangeSet

M = TypeVar("M", bound=models.Model)


class Custody(NamedTuple):
    """Who held a record in one of its recorded states."""

    institution_id: int | None
    is_publishable: bool
    withdrawn_by_id: int | None


def custody_in(pk: int, state: State) -> Custody:
    """An update records only what changed, so a record that was withdrawn all along looks publishable in it."""
    whole = state if "identifier" in state else last_state(pk)
    return Custody(whole.get("institution_id"), state.get("is_publishable") is not False, state.get("withdrawn_by_id"))


def last_state(pk: int) -> State:
    """The present one, or that in which the record was deleted."""
    if record := Record.objects.filter(pk=pk).first():
        return state_of(record.draft())
    deletion = last_deletion(pk)
    return deletion.before if deletion else {}


def last_deletion(pk: int) -> Change | None:
    deletions = Change.objects.filter(kind=HISTORY_KIND, object_id=pk, action=Change.Action.DELETE)
    return deletions.select_related("change_set").order_by("pk").last()


def elements_in(state: State) -> State:
    return {key: value for key, value in state.items() if key in ELEMENTS and value}


def is_unknown(column: str, by: By) -> Q:
    """The column holds the key of a record that exists, but not for this account."""
    return Q(Exists(Record.objects.filter(pk=OuterRef(column)))) & ~Q(IsKnown(column, by))


def deleted_as_foreign(by: By, kind: str, model: type[models.Model]) -> Q:
    """The changes of an object that no longer exists and was another institution's alone when it went."""
    deletions = Change.objects.filter(kind=kind, object_id=OuterRef("object_id"), action=Change.Action.DELETE)
    foreign = deletions.filter(owner__isnull=False).exclude(owner__in=list(by.roles))
    return Q(~Exists(model._base_manager.filter(pk=OuterRef("object_id"))), Exists(foreign))


def not_public(records: Iterable[Record]) -> list[Record]:
    doubtful = [record for record in records if not ownership.is_always_public(record)]
    public = public_among([record.pk for record in doubtful]) if doubtful else set()
    return [record for record in doubtful if record.pk not in public]


class AboutRecords(TrackedModel[M]):
    """Rows that name records. Their history is for those who know of all these."""

    ends: Sequence[str] = ()
    """The columns that hold a record's key."""

    def owner(self, row: M) -> int | None:
        hidden = not_public(store.load_records(getattr(row, end) for end in self.ends).values())
        return ownership.withdrawer_of(hidden[0]) if hidden else None

    def rows_for(self, by: By) -> QuerySet[M]:
        rows = self.model._base_manager.all()
        for end in () if reads_everything(by) else self.ends:
            rows = rows.exclude(is_unknown(end, by))
        return rows

    def hidden_from(self, by: By) -> Q | None:
        if reads_everything(by):
            return None
        is_present, is_readable = (
            Exists(rows.filter(pk=OuterRef("object_id"))) for rows in (self.model._base_manager, self.rows_for(by))
        )
        return Q(is_present, ~is_readable) | deleted_as_foreign(by, self.name, self.model)

    def check_undo(self, log: Log, changes: Sequence[Change]) -> None:
        if not is_own_work_or_merge(log, changes[0].change_set):
            check_owners(log.by, changes)


def is_own_work_or_merge(log: Log, change_set: ChangeSet) -> bool:
    """One's own work and a merge have at most moved what other institutions keep, so undoing them moves it back."""
    account = account_of(log.by)
    if account is None or account.is_superuser or change_set.user_id == account.pk:
        return True
    merged_away = change_set.undoes if change_set.is_reversal else change_set
    deletions = Change.objects.filter(change_set=merged_away, kind=HISTORY_KIND, action=Change.Action.DELETE)
    return deletions.exclude(head=models.F("object_id")).exists()


def check_owners(by: By, changes: Iterable[Change]) -> None:
    if not all(may(by, Right.ADD_NAMES, change.owner) for change in changes if change.owner):
        raise foreign_work()


def check_statements(by: By, update: Change) -> None:
    """A change may have touched another's statement only as the copy of one that was ours too."""
    custody = custody_in(update.object_id, {})
    for name in elements_in(update.before) | elements_in(update.after):
        before, after = update.before[name] or [], update.after[name] or []
        changed = [s for s in (*before, *after) if (s in before) != (s in after) and ownership.is_internal(name, s)]
        foreign = ownership.foreign_part({name: changed}, custody, by).get(name, [])
        if not set(map(ownership.wording, foreign)) <= {ownership.wording(s) for s in changed if s not in foreign}:
            raise foreign_work()


def check_later_withdrawals(changes: Iterable[Change]) -> None:
    """Undoing a merge must not bring back in public a name that has since been withdrawn in the surviving record."""
    merged = [change for change in changes if change.head not in (None, change.object_id)]
    survivors = survivors_of(change.object_id for change in merged)
    for change in merged:
        if not change.before["is_publishable"] or change.object_id not in survivors:
            continue
        survivor = Record.objects.filter(pk=survivors[change.object_id], is_publishable=False).first()
        if survivor and _was_withdrawn_after(change.change_set_id, survivor):
            message = _("“%(name)s” has been withdrawn since. Undoing the merge would make the name public again.")
            raise Refused(message % {"name": change.label})


def _was_withdrawn_after(number: int, record: Record) -> bool:
    updates = Change.objects.filter(kind=HISTORY_KIND, object_id=record.pk, action=Change.Action.UPDATE)
    later = updates.filter(change_set__gt=number, change_set__size__gt=0)  # not the undo under way
    return any(update.after.get("is_publishable") is False for update in later.only("after"))


def foreign_work() -> Forbidden:
    return Forbidden(_("This change is another institution's, and only that one can undo it."))


def element_taken_back(by: By, name: str, values: Sequence[Any], custody: Custody) -> Any:
    """Of an element before a change, after it and now. What others have since done to their statements stays."""
    foreign = [ownership.foreign_part({name: value or []}, custody, by).get(name, []) for value in values]
    if not any(foreign):
        return CLASH
    own = [[s for s in value or () if s not in others] for value, others in zip(values, foreign, strict=True)]
    parts = [now if before == after else taken_back(before, after, now) for before, after, now in (own, foreign)]
    return CLASH if CLASH in parts else [*parts[0], *parts[1]] or None
