"""The store in an S3-compatible bucket. It needs the extra `s3`, so only the settings name this module."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from django.utils.translation import gettext as _
from storages.backends.s3 import S3Storage

from core.errors.faults import StoreAway
from core.files.store import BLOCK, NAME, ContentStore

_CLIENT = {
    "s3": {"addressing_style": "path"},
    "signature_version": "s3v4",
    "defaults_mode": "legacy",
    "connect_timeout": 5,
    "read_timeout": 60,
    "retries": {"mode": "standard", "total_max_attempts": 2},
    # Many compatible servers do not know the checksums that Amazon has added.
    "request_checksum_calculation": "when_required",
    "response_checksum_validation": "when_required",
}


class BucketStore(ContentStore, S3Storage):  # type: ignore[misc]
    """It fails as a disk does: with `FileNotFoundError` for a file, and otherwise with `StoreAway`."""

    def __init__(self, **options: Any) -> None:
        transfer = TransferConfig(max_concurrency=4)
        own = {"client_config": Config(**_CLIENT), "transfer_config": transfer}
        S3Storage.__init__(self, security_token=None, session_profile=None, **own, **options)
        self._has_found_bucket = False

    def exists(self, name: str) -> bool:
        with self.asking():
            return bool(super().exists(name))

    def size(self, name: str) -> int:
        with self.asking():
            return int(super().size(name))

    def erase(self, name: str) -> None:
        with self.asking():
            super().erase(name)

    def sizes(self) -> Iterator[tuple[str, int]]:
        prefix = f"{self.location}/" if self.location else ""
        with self.asking() as client:
            for page in client.get_paginator("list_objects_v2").paginate(Bucket=self.bucket_name, Prefix=prefix):
                for entry in page.get("Contents", ()):
                    if NAME.fullmatch(name := entry["Key"].removeprefix(prefix)):
                        yield name, entry["Size"]

    def _put(self, name: str, content: IO[bytes]) -> None:
        with self.asking():
            self._save(name, File(content))

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        """django-storages would fetch a whole film before it gave the first byte."""
        return File(io.BufferedReader(_Object(self, self._normalize_name(name), self.size(name)), BLOCK), name)

    @contextmanager
    def asking(self) -> Iterator[Any]:
        """Visitors may read these messages, so they name the settings and not their values."""
        try:
            client = self.connection.meta.client
            if not self._has_found_bucket:  # or each file would pass for lost
                client.head_bucket(Bucket=self.bucket_name)
                self._has_found_bucket = True
            yield client
        except ClientError as error:
            raise StoreAway(_refusal(error.response["ResponseMetadata"]["HTTPStatusCode"])) from error
        except (BotoCoreError, Boto3Error) as error:
            raise StoreAway(_("The file store does not answer. Try again later, or check KONVOLUT_S3_URL.")) from error


def _refusal(status: int) -> str:
    if status == 404:
        return _("The file store has no such bucket. Create it, or check KONVOLUT_S3_URL.")
    if status in (301, 400, 401, 403):
        return _("The file store refuses access. Check KONVOLUT_S3_KEY, KONVOLUT_S3_SECRET and KONVOLUT_S3_REGION.")
    return _("The file store has failed with status %(status)s. Is it full? Try again later.") % {"status": status}


class _Object(io.RawIOBase):
    """Streams an object from wherever it was last sought."""

    def __init__(self, store: BucketStore, key: str, size: int) -> None:
        self._store, self._key, self._size, self._position = store, key, size, 0
        self._body: Any = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self._position, self._size)[whence]
        if position != self._position:
            self._hang_up()
            self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        if self._position >= self._size:
            return 0
        with self._store.asking() as client:
            if self._body is None:
                rest = f"bytes={self._position}-"
                self._body = client.get_object(Bucket=self._store.bucket_name, Key=self._key, Range=rest)["Body"]
            block = self._body.read(len(buffer))
        buffer[: len(block)] = block
        self._position += len(block)
        return len(block)

    def close(self) -> None:
        self._hang_up()
        super().close()

    def _hang_up(self) -> None:
        if self._body is not None:
            self._body.close()
            self._body = None
