"""Decides which of the shared authority records an account may read, and which parts of them.

What is public is shared. A record that is not public is known only to the institution that keeps it, the one that
withdrew it, and those that link to it or have written in it; `ownership.py` says whose each statement is.
Whatever shows records to an account, or looks one up for it, starts from `records_for` and reads descriptions through
`as_read_by`.
"""

import datetime
from collections.abc import Iterable, Mapping
from copy import copy
from functools import lru_cache
from typing import Any, TypeVar

from django.db.models import BooleanField, Exists, Func, OuterRef, Q, QuerySet
from django.db.models.sql.compiler import SQLCompiler
from django.utils import timezone

from authority.models import Record, Relation
from authority.models.names import Name, RecentPick, RecordText
from authority.sharing.ownership import readable_part
from authority.store.uses import all_uses
from core.accounts.rights import VISITOR, By, Reader, Right, account_of, may, may_everywhere
from core.db.bulk import among
from core.models import Role, User

Key = TypeVar("Key")


def reads_everything(by: By) -> bool:
    """True for every account of an installation with one institution, which so pays nothing for these rules."""
    return may_everywhere(by, Right.READ)


def records_for(by: By) -> QuerySet[Record]:
    if reads_everything(by):
        return Record.objects.all()
    if not may(by, Right.READ):
        return Record.objects.none()
    return Record.objects.filter(IsKnown("pk", by))


class IsKnown(Func):
    """The condition that a column holds the key of a record which this account knows of.

    Put it beside other conditions, not into a further subquery: before 3.46, SQLite parses only a few within another.
    """

    output_field = BooleanField()

    def __init__(self, column: str, by: By) -> None:
        super().__init__(column)
        self.roles = tuple(by.roles.items())

    def as_sql(self, compiler: SQLCompiler, connection: Any, *_others: Any, **_named: Any) -> tuple[str, list[Any]]:
        known, parameters = _known_sql(self.roles, timezone.localdate())
        key, of_key = compiler.compile(self.source_expressions[0])
        return f"EXISTS (SELECT 1 FROM ({known}) known WHERE known.id = {key})", [*parameters, *of_key]


@lru_cache(maxsize=256)
def _known_sql(roles: tuple[tuple[int, Role], ...], _day: datetime.date) -> tuple[str, tuple[Any, ...]]:
    """Building this query takes longer than running it. It depends on the day, since closures end by the calendar."""
    by = User()
    by.roles = dict(roles)
    ours = list(by.roles)
    known = _held(ours)
    for use in all_uses():
        known |= use.known_through(by)
    for model, key in ((Relation, "source"), (Relation, "target"), (Name, "record"), (RecordText, "record")):
        known |= Q(Exists(model._default_manager.filter(keeper__in=ours, **{key: OuterRef("pk")})))
    return Record.objects.filter(known).order_by().values("id").query.sql_with_params()


def knows(by: By, pk: int) -> bool:
    return records_for(by).filter(pk=pk).exists()


def known_among(by: By, pks: Iterable[int]) -> set[int]:
    return _among(records_for(by), pks)


def only_known(by: By, found: Mapping[Key, int]) -> dict[Key, int]:
    """What a lookup has found, less the records that this account does not know of."""
    known = known_among(by, found.values())
    return {key: pk for key, pk in found.items() if pk in known}


def linkable_for(by: By) -> QuerySet[Record]:
    """Whoever has picked a GND number may link the record that another institution keeps hidden under it.

    The record's key alone is not enough, since it can be guessed.
    """
    picked = RecentPick.objects.filter(user=account_of(by)).values("record")
    return records_for(by) | Record.objects.filter(pk__in=picked).exclude(gnd_id=None)


def linkable_among(by: By, pks: Iterable[int]) -> set[int]:
    return _among(linkable_for(by), pks)


def as_read_by(by: By, record: Record) -> Record:
    """The record less what is other institutions' in it. A draft of it is saved with `store.save_as_read`."""
    if (description := readable_part(record.description, record, by)) == record.description:
        return record
    shown = copy(record)
    shown.__dict__.pop("combined", None)
    shown.description = description
    return shown


def relations_for(by: By) -> QuerySet[Relation]:
    """Those between known records. One of a withdrawn record is read like its statements."""
    if reads_everything(by):
        return Relation.objects.all()
    if not may(by, Right.READ):
        return Relation.objects.none()
    ours = list(by.roles)
    open_records = Record.objects.filter(Q(is_publishable=True) | _held(ours))
    source, target = (
        Q(Exists(open_records.filter(pk=OuterRef(end))), IsKnown(end, by)) for end in ("source", "target")
    )
    return Relation.objects.filter(Q(keeper__in=ours) | (source & (Q(target=None) | target) & Q(is_internal=None)))


def readable_rows(by: Reader) -> Q:
    """The condition for the rows of an index of records. A visitor's search must also keep to the gate's records."""
    if by is VISITOR:
        return Q(is_internal=False)
    if reads_everything(by):
        return Q()
    ours = list(by.roles)
    is_held = Exists(Record.objects.filter(_held(ours), pk=OuterRef("record")))
    is_open = Q(keeper=None) | Q(keeper__in=ours) | Q(is_held, is_internal=False)
    return is_open & Q(IsKnown("record", by))


def _among(records: QuerySet[Record], pks: Iterable[int]) -> set[int]:
    return set(records.filter(pk__in=among(pks)).values_list("pk", flat=True))


def _held(ours: list[int]) -> Q:
    return Q(institution__in=ours) | Q(withdrawn_by__in=ours) | Q(institution=None, withdrawn_by=None)
