"""The history as spreadsheets: a row for each change set, or for each value that some changes changed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.translation import gettext as _

from core.accounts.rights import By
from core.db.bulk import chunks
from core.history.comparison import changed_keys
from core.history.kinds import kind_named
from core.history.reading import hide_foreign_subjects
from core.models import Change, ChangeSet
from core.spreadsheets.lists import MOST_ROWS, Columns, spreadsheet
from core.web.http import EditorRequest


def of_change_sets(request: EditorRequest, change_sets: QuerySet[ChangeSet]) -> HttpResponseBase:
    columns: Columns[ChangeSet] = [
        (_("Number"), lambda change_set: change_set.pk),
        (_("Changed on"), lambda change_set: change_set.at),
        (_("Changed by"), lambda change_set: change_set.maker),
        (_("Change"), lambda change_set: change_set.summary),
        (_("Title or name"), lambda change_set: change_set.subject),
        (_("Entries"), lambda change_set: change_set.size),
        (_("undone"), lambda change_set: change_set.is_undone),
    ]
    return spreadsheet(request, _("History"), columns, _as_read(change_sets[: MOST_ROWS + 1], request.user))


def _as_read(change_sets: Iterable[ChangeSet], by: By) -> Iterator[ChangeSet]:
    for batch in chunks(change_sets, 500):
        hide_foreign_subjects(batch, by)
        yield from batch


class _ChangedValue(NamedTuple):
    change: Change
    element: str = ""
    before: str = ""
    after: str = ""


def of_changes(request: EditorRequest, title: str, changes: Iterable[Change]) -> HttpResponseBase:
    deeds = {"create": _("added"), "update": _("changed"), "delete": _("deleted")}
    columns: Columns[_ChangedValue] = [
        (_("Number"), lambda row: row.change.change_set.pk),
        (_("Changed on"), lambda row: row.change.change_set.at),
        (_("Changed by"), lambda row: row.change.change_set.maker),
        (_("Kind"), lambda row: kind_named(row.change.kind).label),
        (_("Title or name"), lambda row: row.change.label),
        (_("Change"), lambda row: deeds[row.change.action]),
        (_("Element"), lambda row: row.element),
        (_("Before"), lambda row: row.before),
        (_("After"), lambda row: row.after),
    ]
    return spreadsheet(request, title, columns, (row for change in changes for row in _values(change, request.user)))


def _values(change: Change, by: By) -> list[_ChangedValue]:
    """Whole, where the page shortens them to what differs."""
    if not (keys := changed_keys(change, by)):
        return [_ChangedValue(change)]
    kind = kind_named(change.kind)
    states = [kind.as_read_by(by, change, state) for state in (change.before, change.after)]
    return [
        _ChangedValue(change, kind.key_label(key), *("\n".join(kind.show(key, state.get(key))) for state in states))
        for key in keys
    ]
