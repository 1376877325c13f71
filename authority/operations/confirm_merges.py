"""Merging records, or handing their links to another, only once the user has seen what that changes for the public.

The change is not predicted. The merge is made, the gate is asked before and after, and the merge is rolled back.
"""

from collections.abc import Collection, Sequence
from dataclasses import astuple, dataclass

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from authority.description.elements import ELEMENTS
from authority.merging.combining import Choices
from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.link_to_gnd import prepare_to_identify
from authority.operations.merge_records import merge_records
from authority.relations.roles import relations_by_record
from authority.sharing.access import as_read_by, relations_for
from authority.store.records import reloaded_for, subject_of
from authority.store.uses import all_uses, public_among
from core.accounts.rights import By, Right
from core.elements.declaration import INTERNAL, ORIGIN
from core.errors import Refused
from core.history.recording import Log, changing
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


def merge_as_shown(
    duplicate: Record, *, into: Record, by: By, choices: Choices | None = None, shown: str = ""
) -> Record:
    """`shown` is the key of the change that the user has seen."""
    with changing(by, gettext_noop("Merged"), Right.MANAGE_RECORDS, subject=f"{duplicate.name} → {into.name}") as log:
        survivor, change = _merged(log, duplicate, into, choices)
        if change and change.key != shown:
            raise UnseenChange(change)
    return survivor


def hand_over_as_shown(records: Sequence[Record], *, heir: Record, by: By, shown: str = "") -> None:
    """Delete the records and give their links to the heir. That their own pages go needs no saying."""
    with changing(by, gettext_noop("Authority record deleted"), Right.MANAGE_RECORDS, subject=subject_of(records)):
        was_public, units = public_among([heir.pk]), _public_units([heir.pk, *(record.pk for record in records)])
        delete_records(records, by=by, relink_to=heir)
        entering = [str(as_read_by(by, heir))] if public_among([heir.pk]) - was_public else []
        units_now = _public_units([heir.pk])
        change = PublicChange((), entering, len(units - units_now), len(units_now - units))
        if change and change.key != shown:
            raise UnseenChange(change)


def public_change_of(duplicate: Record, *, into: Record, by: By, choices: Choices) -> PublicChange:
    with transaction.atomic():
        with changing(by, gettext_noop("Merged"), Right.MANAGE_RECORDS) as log:
            _survivor, change = _merged(log, duplicate, into, choices)
        transaction.set_rollback(True)
    return change


def _merged(log: Log, duplicate: Record, into: Record, choices: Choices | None) -> tuple[Record, PublicChange]:
    pair = [prepare_to_identify(log, reloaded_for(log.by, record)) for record in (into, duplicate)]
    pks = [record.pk for record in pair]
    public, units, relations = public_among(pks), _public_units(pks), relations_by_record(pks, relations_for(log.by))
    survivor = merge_records(pair[1], into=pair[0], by=log.by, choices=choices)
    were_public, units_now = [record for record in pair if record.pk in public], _public_units([survivor.pk])
    leaving, entering = were_public, []
    if public_among([survivor.pk]):
        known = {statement for record in were_public for statement in _statements(record)}
        hidden = [record for record in pair if record.pk not in public]
        leaving, entering = [], [r for r in hidden if relations[r.pk] or not _statements(r) <= known]
    left, entered = ([str(as_read_by(log.by, record)) for record in records] for records in (leaving, entering))
    return survivor, PublicChange(left, entered, len(units - units_now), len(units_now - units))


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
