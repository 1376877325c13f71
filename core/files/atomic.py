"""Writes a file so that it appears whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def atomic_write(path: Path, *, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Write beside `path` and take its place at the end, so that a failure leaves what was there."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with open(draft, "x+b", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        if error.filename and Path(error.filename) == draft:
            error.filename = str(path)
        raise
    finally:
        if draft.exists():
            draft.unlink()
