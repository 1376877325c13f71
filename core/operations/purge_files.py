"""Deletes files for good. Their rows are marked first, so a worker can finish a purge that was cut short."""

from collections.abc import Collection
from typing import NamedTuple

from core.accounts.rights import By, Right
from core.db.bulk import among
from core.db.locks import holding_lock
from core.files import derivatives
from core.files.originals import PURGING
from core.files.purging.unused import UnusedFile, unused_files, without_rows
from core.files.store import name_for, store
from core.history.recording import LogEntry, changing
from core.models import StoredFile
from core.progress import Progress, no_progress
from core.tracked.files import PURGED, PURGED_FILES


class Purged(NamedTuple):
    files: int
    size: int


def purge_files(pks: Collection[int], *, by: By, progress: Progress = no_progress) -> Purged:
    """A file that has come into use meanwhile, or is about to, stays."""
    going = _mark(unused_files(by, pks), by)
    erase_purged(progress)
    return Purged(len(going), sum(one.file.size for one in going))


def erase_purged(progress: Progress = no_progress) -> None:
    with holding_lock(PURGING):
        waiting = list(StoredFile.objects.filter(state=StoredFile.State.TO_ERASE))
        for done, file in enumerate(waiting):
            progress(done, len(waiting))
            derivatives.remove(file.checksum)
            store().erase(name_for(file.checksum))
            file.state = StoredFile.State.ERASED
            file.save(update_fields=["state"])


def _mark(chosen: list[UnusedFile], by: By) -> list[UnusedFile]:
    """The history was read without the lock, so what has been attached or taken in since is looked up again."""
    owners = {owner for one in chosen for owner in one.names or [None]}
    institution_id = owners.pop() if len(owners) == 1 else None
    subject = ", ".join(one.name for one in chosen[:20]) if institution_id else ""
    with changing(by, PURGED, Right.ADMINISTER, institution_id, subject) as log:
        log.refuse_beside_long_write()  # which may yet have to put back what it has deleted
        taken_in = dict(without_rows([one.file.pk for one in chosen]).values_list("pk", "taken_in_at"))
        going = [one for one in chosen if taken_in.get(one.file.pk) == one.file.taken_in_at]
        marked = StoredFile.objects.filter(pk__in=among(one.file.pk for one in going))
        marked.update(state=StoredFile.State.TO_ERASE, taken_in_as="")
        log.record(PURGED_FILES.name, [entry for one in going for entry in _entries(one)])
    return going


def _entries(unused: UnusedFile) -> list[LogEntry]:
    """Each institution reads its own name for the file. What is nobody's goes by its checksum."""
    file = unused.file
    state = {"checksum": file.checksum, "size": file.size}
    names = (unused.names or {None: ""}).items()
    return [LogEntry(file.pk, name if owner else file.checksum, state, None, owner=owner) for owner, name in names]
