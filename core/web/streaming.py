"""Lets a ZIP file be sent while it is being written."""

import io
from typing import Any


class Outlet(io.RawIOBase):
    """Keeps what `zipfile` writes until it is taken."""

    def __init__(self) -> None:
        self._blocks: list[bytes] = []

    def writable(self) -> bool:
        return True

    def write(self, block: Any) -> int:
        self._blocks.append(bytes(block))
        return len(block)

    def take(self) -> bytes:
        blocks, self._blocks = self._blocks, []
        return b"".join(blocks)
