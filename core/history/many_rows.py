"""History, undo and trash for a model of which one operation may write thousands of rows."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from core.db import serials
from core.db.bulk import delete_rows, insert_rows, update_rows
from core.db.events import publish
from core.files.uses import refuse_purged_files
from core.history.kinds import State
from core.history.recording import Log, LogEntry
from core.history.rows import M, RowsChanged, TrackedModel


class Home(NamedTuple):
    """The collection in whose history a row's changes stand, and the institution that may read them."""

    scope: int | None
    owner: int | None


class ManyRows(TrackedModel[M]):
    """It writes with a few queries for any number of rows, and leaves all validation to `check_all`.

    The model has no many-to-many field, and no other row points at it. Its keys come from a counter.
    """

    @abstractmethod
    def homes(self, rows: Sequence[M]) -> list[Home]:
        """One for each row. Refuse here if what a row belongs to is gone."""

    def check_all(self, log: Log, rows: Sequence[M], former: Sequence[M]) -> None:
        """Refuse, by a rule that undo must keep too. `former` are the stored rows that these replace, or that go."""

    def together_in_trash(self, rows: Sequence[M]) -> Iterable[tuple[str, Sequence[int]]]:
        """Of rows that are deleted, those that make one entry in the trash: its label, and their keys."""
        return ()

    def owner(self, row: M) -> int | None:
        return self.homes([row])[0].owner

    def remove(self, log: Log, pks: Collection[int]) -> None:
        if not (rows := self.rows(pks)):
            return
        homes = self._allowed_homes(log, rows)
        self.check_all(log, [], rows)
        pairs = zip(rows, homes, strict=True)
        entries = {row.pk: LogEntry(row.pk, str(row), self._columns(row), None, *home) for row, home in pairs}
        for label, (head, *others) in self.together_in_trash(rows):
            entries[head] = entries[head]._replace(label=label)
            entries.update((pk, entries[pk]._replace(head=head)) for pk in others)
        log.record(self.name, entries.values())
        delete_rows(self.model, "id", [row.pk for row in rows])
        publish(RowsChanged(rows, rows))

    def _write(self, log: Log, rows: Sequence[M], given: Mapping[int, State]) -> None:
        refuse_purged_files(self.model, rows)
        stored = {row.pk: row for row in self.rows([row.pk for row in rows if row.pk])}
        unnumbered = [row for row in rows if not row.pk]
        for row, pk in zip(unnumbered, serials.take(self.name, len(unnumbered)), strict=True):
            row.pk = pk
        before = {pk: self._columns(row) for pk, row in stored.items()}
        if not (changed := [row for row in rows if self._columns(row) != before.get(row.pk)]):
            return
        former = [stored[row.pk] for row in changed if row.pk in stored]
        left = {row.pk: home.scope for row, home in zip(former, self._allowed_homes(log, former), strict=True)}
        homes = self._allowed_homes(log, changed)
        self.check_all(log, changed, former)
        columns = [field.column or "" for field in self.fields.values()]
        insert_rows(self.model, [*columns, "id"], [self._values(row) for row in changed if row.pk not in stored])
        update_rows(self.model, columns, [self._values(row) for row in changed if row.pk in stored])
        entries = []
        for row, home in zip(changed, homes, strict=True):
            entry = LogEntry(row.pk, str(row), before.get(row.pk), self._columns(row), *home)
            entries.append(entry if left.get(row.pk) == home.scope else entry._replace(former_scope=left.get(row.pk)))
            row._state.adding = False
        log.record(self.name, entries)
        publish(RowsChanged(changed, former))

    def _allowed_homes(self, log: Log, rows: Sequence[M]) -> list[Home]:
        homes = self.homes(rows)
        if self.write_right:
            log.require(self.write_right, (home.owner for home in homes))
        return homes
