"""Takes files in and gives them back, unchanged."""

import shutil
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from core.db.bulk import among
from core.db.locks import holding_lock, lock_for_writing
from core.errors import Refused
from core.files import derivatives, pyramids
from core.files.examining import Facts, examine, naming_damage
from core.files.pages import image_pages
from core.files.store import BLOCK, Altered, FolderStore, name_for, store
from core.models.files import Picture, StoredFile
from core.text.folding import clean_line

PURGING = "purge"
"""The lock that is held while purged files are erased."""
_WORTH_A_THREAD = 4 * 1024**2
"""A larger image is copied and summed up while its first pyramid is made, which takes about as long."""


class LostOriginal(Refused):
    """Visitors may read this, so it names no file."""

    def __init__(self) -> None:
        super().__init__(
            _("The original of this file is missing or damaged. The archive can take it in again or use a backup.")
        )


def take_in(path: Path, name: str) -> StoredFile:
    """Keep a file, or refuse it by its `name`. This is slow, so call it before `changing`."""
    return take_in_or_mend(path, name)[0]


def take_in_or_mend(path: Path, name: str) -> tuple[StoredFile, bool]:
    """It also tells whether an original with this content was lost or damaged, and is now whole again."""
    facts = examine(path, name)
    checksum, was_intact = _keep(path, name, facts)
    is_mended = not was_intact and _kept().filter(checksum=checksum).exists()
    file = _register(checksum, name, facts)
    if file.is_purged:
        with holding_lock(PURGING):  # a purge may have erased what was there a moment ago
            if not store().exists(name_for(file.checksum)):
                _keep(path, name, facts)
            file.state = StoredFile.State.KEPT
            file.save(update_fields=["state"])
    return file, is_mended


def damaged_among(checksums: Collection[str]) -> set[str]:
    """Those whose originals should be in the store, and are lost or altered."""
    known = _kept().filter(checksum__in=among(checksums)).values_list("checksum", flat=True)
    return {checksum for checksum in known if not store().is_intact(name_for(checksum))}


def _kept() -> QuerySet[StoredFile]:
    return StoredFile.objects.filter(state=StoredFile.State.KEPT)


def _keep(path: Path, name: str, facts: Facts) -> tuple[str, bool]:
    """Gives the checksum, and whether the store had it whole. The pyramids come first, since they find damage."""
    modified = path.stat().st_mtime_ns
    with ExitStack() as stack, naming_damage(name), ThreadPoolExecutor(1) as beside:
        pages = list(image_pages(path, facts.media_type)) if facts.form == StoredFile.Form.IMAGE else []
        receiving = store().receiving(stack.enter_context(path.open("rb")))
        if pages and facts.size > _WORTH_A_THREAD:
            first = derivatives.new_draft()
            stack.callback(first.unlink, missing_ok=True)
            arriving = beside.submit(stack.enter_context, receiving)
            pyramids.make_from_image(pages[0], first)
            received = arriving.result()
            derivatives.place(first, pyramids.path_of(received.checksum, 0))
        else:
            received = stack.enter_context(receiving)
        try:
            pyramids.make_missing(pages, received.checksum)
            if (path.stat().st_size, path.stat().st_mtime_ns) != (facts.size, modified):
                raise Altered
            if not (was_intact := store().is_intact(name_for(received.checksum))):
                received.keep()
        except BaseException as error:
            derivatives.remove(received.checksum)  # no purge would find those of a file that was never kept
            if isinstance(error, Altered):
                raise _still_changing(name) from error
            raise
    return received.checksum, was_intact


def _still_changing(name: str) -> Refused:
    return Refused(_("“%(name)s” changed while it was read. Try again once it is complete.") % {"name": name})


@transaction.atomic
def _register(checksum: str, name: str, facts: Facts) -> StoredFile:
    """The time tells a purge that the file is about to be attached."""
    lock_for_writing()
    now = {"taken_in_at": timezone.now(), "taken_in_as": clean_line(name)}
    values = {"size": facts.size, "media_type": facts.media_type, "form": facts.form, "page_count": len(facts.pages)}
    file, is_new = StoredFile.objects.update_or_create(checksum=checksum, defaults=now, create_defaults=values | now)
    if is_new or (file.page_count and not file.pictures.exists()):  # a restore keeps later files without their pages
        pages = enumerate(facts.pages)
        Picture.objects.bulk_create(Picture(file=file, number=n, **page._asdict()) for n, page in pages)
    return file


def open_original(file: StoredFile) -> IO[bytes]:
    """It can seek, also in a bucket. Raises `LostOriginal`."""
    try:
        original = store().open(name_for(file.checksum))
    except FileNotFoundError as error:
        raise LostOriginal from error
    size = original.seek(0, 2)
    original.seek(0)
    if size != file.size:
        original.close()
        raise LostOriginal
    return original


@contextmanager
def on_disk(file: StoredFile) -> Iterator[Path]:
    """For libraries that read from a path. The copy from a bucket stays a while, for the file's other pages."""
    if isinstance(store(), FolderStore):
        open_original(file).close()
        yield Path(store().path(name_for(file.checksum)))
        return
    path = derivatives.passing(file.checksum)
    with derivatives.one_at_a_time(path):
        if not path.exists():
            with open_original(file) as original, derivatives.drafting(path) as draft, draft.open("wb") as copy:
                shutil.copyfileobj(original, copy, BLOCK)
        path.touch()
    yield path
