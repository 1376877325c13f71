"""Files that are kept under the checksum of their content, in a folder or, by `core.files.bucket`, in a bucket."""

import errno
import hashlib
import io
import os
import re
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple, cast

from django.conf import settings
from django.core.files.storage import FileSystemStorage, Storage, storages

from core.text.checksums import file_checksum

BLOCK = 1024**2
NAME = re.compile(r"[0-9a-f]{2}/[0-9a-f]{64}(\.[a-z0-9]{1,10})?")


class Altered(Exception):
    """The content is not the one that its name is the checksum of."""


class Received(NamedTuple):
    checksum: str
    keep: Callable[[], object]


def name_for(checksum: str) -> str:
    """In one of 256 folders, so that none gets too full."""
    return f"{checksum[:2]}/{checksum}"


def checksum_in(name: str) -> str:
    return name.rpartition("/")[2][:64]


class ContentStore(Storage):
    """Django's default storage, so every `FileField` uses it, and every backup holds what it has.

    Equal files are kept once. Replacing or removing one leaves the former file, so that an undo can bring it back.
    The name that a user gave to a file belongs in a column of its own.
    """

    def save(self, name: str | None, content: IO[Any], max_length: int | None = None) -> str:
        suffix = re.search(r"\.[A-Za-z0-9]{1,10}\Z", name or "")
        name = self._name_for(file_checksum(content)) + (suffix[0].lower() if suffix else "")
        content.seek(0)
        self.put(name, content)
        return name

    def put(self, name: str, content: IO[bytes]) -> None:
        """Takes the place of what has this name, whole or not at all. Raises `Altered`."""
        self._put(name, cast(IO[bytes], _Summing(content, checksum_in(name))))

    @contextmanager
    def receiving(self, content: IO[bytes]) -> Iterator[Received]:
        """Does all that can be done before it is known whether the content is to be kept."""
        checksum = file_checksum(content)
        content.seek(0)
        yield Received(checksum, partial(self.put, name_for(checksum), content))

    def is_intact(self, name: str) -> bool:
        try:
            with self.open(name) as file:
                return file_checksum(file) == checksum_in(name)
        except OSError as error:
            if isinstance(error, FileNotFoundError) or error.errno == errno.EIO:  # or it lies on a bad sector
                return False
            raise

    def delete(self, name: str) -> None:
        """The history may still name it."""

    def erase(self, name: str) -> None:
        """For good."""
        super().delete(name)

    def sizes(self) -> Iterator[tuple[str, int]]:
        """Of all that it holds, by name. What someone else has put into its place is left out."""
        raise NotImplementedError

    def _put(self, name: str, content: IO[bytes]) -> None:
        raise NotImplementedError

    def _name_for(self, checksum: str) -> str:
        return name_for(checksum)


class FolderStore(ContentStore, FileSystemStorage):
    def __init__(self, folder: str | Path = "files") -> None:
        """A relative folder lies in the home."""
        super().__init__()
        self._folder = folder

    @property
    def location(self) -> str:
        return str(Path(settings.KONVOLUT_HOME) / self._folder)

    def sizes(self) -> Iterator[tuple[str, int]]:
        for path in Path(self.location).glob("??/*"):
            if NAME.fullmatch(name := f"{path.parent.name}/{path.name}"):
                try:
                    yield name, path.stat().st_size
                except FileNotFoundError:  # purged just now
                    continue

    @contextmanager
    def receiving(self, content: IO[bytes]) -> Iterator[Received]:
        """Copies and sums up in one reading."""
        summing = _Summing(content)
        with self._draft_of(summing) as draft:
            checksum = summing.digest.hexdigest()
            yield Received(checksum, partial(self._place, draft, name_for(checksum)))

    def _put(self, name: str, content: IO[bytes]) -> None:
        with self._draft_of(content) as draft:
            self._place(draft, name)

    @contextmanager
    def _draft_of(self, content: "IO[bytes] | _Summing") -> Iterator[Path]:
        draft = Path(self.location) / f".{secrets.token_hex(8)}.part"
        draft.parent.mkdir(exist_ok=True)
        try:
            with draft.open("xb") as file:
                while block := content.read(4 * BLOCK):
                    file.write(block)
                    _spare_the_cache(file)
                file.flush()
                os.fsync(file.fileno())
            yield draft
        finally:
            draft.unlink(missing_ok=True)

    def _place(self, draft: Path, name: str) -> None:
        path = Path(self.path(name))
        path.parent.mkdir(exist_ok=True)
        draft.replace(path)


class FlatStore(FolderStore):
    """For few files, whose paths others work out from their checksums."""

    def _name_for(self, checksum: str) -> str:
        return checksum


def store() -> ContentStore:
    return cast(ContentStore, storages["default"])


def copy(name: str, source: ContentStore, target: ContentStore) -> bool:
    """False if the source has no intact file of this name."""
    try:
        file = source.open(name)
    except FileNotFoundError:
        return False
    try:
        with file:
            target.put(name, file)
    except Altered:
        return False
    return True


def _spare_the_cache(file: IO[bytes]) -> None:
    """Sends what was written to the disk now. An original is seldom read, and would only crowd out the database."""
    if hasattr(os, "posix_fadvise"):
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


class _Summing(io.BufferedIOBase):
    """Fails at the end of a content that does not have the expected checksum, and so before anyone has kept it."""

    def __init__(self, content: IO[bytes], expected: str = "") -> None:
        self._content, self._expected, self.digest = content, expected, hashlib.sha256()

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1) -> bytes:
        size = -1 if size is None else size
        block = self._content.read(size)
        self.digest.update(block)
        is_at_end = size < 0 or (size > 0 and not block)
        if is_at_end and self._expected and self.digest.hexdigest() != self._expected:
            raise Altered
        return block
