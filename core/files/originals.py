"""Takes files in and gives them back, unchanged."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from core.db.locks import lock_for_writing
from core.files import pyramids
from core.files.examining import examine, naming_damage
from core.models.files import Picture, StoredFile
from core.text.checksums import file_checksum


def take_in(path: Path, name: str) -> StoredFile:
    """Keep a file, or refuse it by its `name`. This is slow, so call it before `changing`."""
    facts = examine(path, name)
    with path.open("rb") as source:
        checksum = file_checksum(source)
        if facts.form == StoredFile.Form.IMAGE:
            with naming_damage(name):
                for number in range(len(facts.pages)):
                    pyramids.make_from_image(path, checksum, number)
        if not default_storage.exists(checksum):
            default_storage.save("", File(source))
    values = {"size": facts.size, "media_type": facts.media_type, "form": facts.form, "page_count": len(facts.pages)}
    with transaction.atomic():
        lock_for_writing()
        file, is_new = StoredFile.objects.get_or_create(checksum=checksum, defaults=values)
        if is_new:
            pages = enumerate(facts.pages)
            Picture.objects.bulk_create(Picture(file=file, number=n, **page._asdict()) for n, page in pages)
    return file


def open_original(file: StoredFile) -> IO[bytes]:
    return default_storage.open(file.checksum)


@contextmanager
def on_disk(file: StoredFile) -> Iterator[Path]:
    """For libraries that read from a path."""
    yield Path(default_storage.path(file.checksum))
