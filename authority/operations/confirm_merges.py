"""Merging records, or handing their links to another, only once the user has seen what that changes for the public.

The change follows from the links and the records' flags, unless other life dates may move a closure that hides a unit.
Then the merge is made in one transaction, the gate is asked before and after, and an unseen change is rolled back.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from authority.description.elements import ELEMENTS
from authority.merging.combining import Choices
from authority.models import Record, RecordDraft
from authority.operations.delete_records import deletable, delete_records
from authority.operations.link_to_gnd import prepare_to_identify
from authority.operations.merge_records import MERGED, merge_records, planned_result
from authority.relations.roles import relations_by_record
from authority.sharing.access import as_read_by, relations_for
from authority.sharing.ownership import is_always_public
from authority.store.records import reloaded, reloaded_for, subject_of
from authority.store.uses import all_uses, public_among
from authority.tracked.broader_terms import DELETED
from core.accounts.rights import By, Right
from core.elements.declaration import INTERNAL, ORIGIN
from core.errors import Refused
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress
from core.text.checksums import checksum


@dataclass(frozen=True)
class PublicChange:
    leaving: Sequence[str] = ()
    entering: Sequence[str] = ()
    units_losing: int = 0
    units_gaining: int = 0

    def __bool__(self) -> bool:
        return any(astuple(self))

    @property
    def key(self) -> str:
        """Stands for it in the form that has shown it."""
        return checksum(repr(astuple(self)))[:16]

    def require_shown_as(self, key: str) -> None:
        if self and self.key != key:
            raise UnseenChange(self)

    @property
    def lines(self) -> list[str]:
        lines = [_("“%(name)s” leaves the public catalogue.") % {"name": name} for name in self.leaving]
        entering = _("“%(name)s” is not public at present. Its names, description and relations become public.")
        lines += [entering % {"name": name} for name in self.entering]
        if count := self.units_losing:
            losing = ngettext(
                "%(count)s public unit no longer shows the name, in the catalogue and in deliveries.",
                "%(count)s public units no longer show the name, in the catalogue and in deliveries.",
                count,
            )
            lines.append(losing % {"count": count})
        if count := self.units_gaining:
            gaining = ngettext(
                "%(count)s more unit shows the name in public, in the catalogue and in deliveries.",
                "%(count)s more units show the name in public, in the catalogue and in deliveries.",
                count,
            )
            lines.append(gaining % {"count": count})
        return lines


class UnseenChange(Refused):
    def __init__(self, change: PublicChange) -> None:
        super().__init__(_("Nothing has been done yet, since this changes what is public. Check that first."))
        self.change = change


class _Outcome(NamedTuple):
    """What the public sees of the record that stays."""

    is_public: bool
    units: set[int]


_Confirm = Callable[[PublicChange], None]
"""Raises `UnseenChange` to stop the operation."""


def merge_as_shown(
    duplicate: Record,
    *,
    into: Record,
    by: By,
    choices: Choices | None = None,
    shown: str = "",
    progress: Progress = no_progress,
) -> Record:
    """`shown` is the key of the change that the user has seen."""
    _merge(duplicate, into, by, choices or {}, lambda change: change.require_shown_as(shown), progress)
    return as_read_by(by, reloaded(into))


def hand_over_as_shown(
    records: Sequence[Record], *, heir: Record, by: By, shown: str = "", progress: Progress = no_progress
) -> None:
    """Delete the records and give their links to the heir. That their own pages go needs no saying."""
    _hand_over(records, heir, by, lambda change: change.require_shown_as(shown), progress)


def public_change_of(duplicate: Record, *, into: Record, by: By, choices: Choices) -> PublicChange:
    return _tried(lambda confirm: _merge(duplicate, into, by, choices, confirm))


def public_change_of_handing_over(records: Sequence[Record], *, heir: Record, by: By) -> PublicChange:
    return _tried(lambda confirm: _hand_over(records, heir, by, confirm))


def _tried(operation: Callable[[_Confirm], None]) -> PublicChange:
    def stop(change: PublicChange) -> None:
        raise UnseenChange(change)

    try:
        operation(stop)
    except UnseenChange as unseen:
        return unseen.change
    raise AssertionError("An operation that was stopped has been carried out.")


def _merge(
    duplicate: Record, into: Record, by: By, choices: Choices, confirm: _Confirm, progress: Progress = no_progress
) -> None:
    with changing_in_turns(by, MERGED, Right.MANAGE_RECORDS, None, f"{duplicate.name} → {into.name}", progress) as log:
        pair = [prepare_to_identify(log, reloaded_for(by, record)) for record in (into, duplicate)]
        result, pks = planned_result(pair[1], pair[0], by, choices), [record.pk for record in pair]
        public, units, relations = public_among(pks), _public_units(pks), relations_by_record(pks, relations_for(by))

        def change_to(after: _Outcome) -> PublicChange:
            leaving, entering = [record for record in pair if record.pk in public], []
            if after.is_public:
                known = {statement for record in leaving for statement in _statements(record)}
                hidden = [record for record in pair if record.pk not in public]
                leaving, entering = [], [r for r in hidden if relations[r.pk] or not _statements(r) <= known]
            left, entered = ([str(as_read_by(by, record)) for record in records] for records in (leaving, entering))
            return PublicChange(left, entered, len(units - after.units), len(after.units - units))

        with _if_confirmed(log, result, pks, change_to, confirm):
            merge_records(pair[1], into=pair[0], by=by, choices=choices)


def _hand_over(
    records: Sequence[Record], heir: Record, by: By, confirm: _Confirm, progress: Progress = no_progress
) -> None:
    with changing_in_turns(by, DELETED, Right.MANAGE_RECORDS, None, subject_of(records), progress) as log:
        pks = [heir.pk, *deletable(records, by=by, relink_to=heir)]
        was_public, units = public_among([heir.pk]), _public_units(pks)

        def change_to(after: _Outcome) -> PublicChange:
            entering = [str(as_read_by(by, heir))] if after.is_public and not was_public else []
            return PublicChange((), entering, len(units - after.units), len(after.units - units))

        with _if_confirmed(log, reloaded(heir).draft(), pks, change_to, confirm):
            delete_records(records, by=by, relink_to=heir)


@contextmanager
def _if_confirmed(
    log: Log,
    result: RecordDraft,
    pks: Collection[int],
    change_to: Callable[[_Outcome], PublicChange],
    confirm: _Confirm,
) -> Iterator[None]:
    """Around the write by which `result` takes the links of all these records."""
    if any(use.hides_by_life_dates(pks) for use in all_uses()):
        log.keep_lock()
        yield
        confirm(change_to(_Outcome(bool(public_among([result.pk])), _public_units([result.pk]))))
    else:
        units = {unit for use in all_uses() if result.is_publishable for unit in use.public_units_linking(pks)}
        confirm(change_to(_Outcome(is_always_public(result) or bool(units), units)))
        yield


def _public_units(pks: Collection[int]) -> set[int]:
    return {unit for use in all_uses() for unit in use.public_units(pks)}


def _statements(record: Record) -> set[str]:
    """All that the record would tell the public."""
    return {
        repr((name, sorted(part for part in statement.items() if part[0] != ORIGIN)))
        for name, statements in record.combined.items()
        for statement in statements
        if INTERNAL not in statement and not ELEMENTS[name].private
    } | ({record.gnd_id} if record.gnd_id else set())
