"""Finds the originals that a backup needs, and brings them back into the store."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from django.utils.translation import gettext as _

from core.errors import Refused
from core.files.store import ContentStore, checksum_in, copy, store
from core.models import StoredFile
from core.text.shortening import some_of
from konvolut.backup.manifest import STORE, Original
from konvolut.backup.pool import POOL, pool_in
from konvolut.backup.reading import Backup


class Lacking(Refused):
    def __init__(self, originals: list[Original]) -> None:
        message = _(
            "The backup needs originals that are missing or damaged: %(names)s. Nothing was changed. "
            "An automatic backup has them in the folder “%(pool)s” beside it; put that folder at %(path)s."
        )
        super().__init__(message % {"names": some_of(originals), "pool": POOL, "path": pool_in().location})
        self.originals = originals


class Originals:
    """It reads all that lie outside the backup, as opening that has read all within."""

    def __init__(self, backup: Backup, file: Path | IO[bytes], *, counts_store: bool = True) -> None:
        """A check leaves the store out, since a backup is for the day on which that is lost."""
        places: list[ContentStore] = [store()] if counts_store else []
        places += [pool_in(file.parent), pool_in()] if isinstance(file, Path) else [pool_in()]
        outside = backup.outside()
        self._backup = backup
        self._places = {one.name: next((at for at in places if at.is_intact(one.name)), None) for one in outside}
        self.lacking = [one for one in outside if not self._places[one.name]]

    def put_into_store(self) -> None:
        """This only adds and mends, so it does no harm if the restore then fails."""
        for member, checksum in self._backup.manifest.checksums.items():
            name = member.removeprefix(STORE)
            if member.startswith(STORE) and checksum == checksum_in(name) and not store().is_intact(name):
                with self._backup.open(member) as content:
                    store().put(name, cast(IO[bytes], content))
        for name, place in self._places.items():
            if place and place is not store() and not copy(name, place, store()):
                raise Lacking([one for one in self._backup.outside() if one.name == name])


@contextmanager
def later_files_kept() -> Iterator[None]:
    """Files from after the backup stay in the store, and so need their rows, by which they can be purged."""
    before = {file.checksum: file for file in StoredFile.objects.exclude(state=StoredFile.State.ERASED)}
    yield
    restored = dict(StoredFile.objects.values_list("checksum", "state"))
    later = [file for checksum, file in before.items() if checksum not in restored]
    for file in later:
        file.pk = None
    StoredFile.objects.bulk_create(later, batch_size=1000)
    for file in before.values():
        if restored.get(file.checksum) not in (None, StoredFile.State.KEPT):
            StoredFile.objects.filter(checksum=file.checksum).update(state=file.state, taken_in_as=file.taken_in_as)
