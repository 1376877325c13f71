"""Gives a record's version and last change as far as an account may know. Its own columns count every edit."""

import datetime

from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.db.models.expressions import Combinable

from authority.models import Record
from authority.models.record import HISTORY_KIND
from authority.sharing.access import reads_everything
from core.accounts.rights import By
from core.models import Change


def last_change(by: By) -> Combinable:
    """An expression for a query of records."""
    if reads_everything(by):
        return F("changed_at")
    return Subquery(_changes(by).filter(object_id=OuterRef("pk")).order_by("-pk").values("change_set__at")[:1])


def changed_at(by: By, record: Record) -> datetime.datetime | None:
    return Record.objects.filter(pk=record.pk).values_list(last_change(by), flat=True).first()


def version_for(by: By, record: Record) -> int:
    if reads_everything(by):
        return record.version
    return _changes(by).filter(object_id=record.pk).count() + record.proposed_edits


def stored_version(by: By, record: Record, known: int) -> int:
    """The way back from `version_for`. A version that is out of date stays so."""
    return record.version - version_for(by, record) + known


def _changes(by: By) -> QuerySet[Change]:
    return Change.objects.filter(Q(owner=None) | Q(owner__in=list(by.roles)), kind=HISTORY_KIND)
