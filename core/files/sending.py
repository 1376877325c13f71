"""Sends an original, or the part of it that a player asks for, to a browser, which never shows it as a page."""

import io
import re
from typing import IO, Any, cast

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response

from core.errors.views import refused
from core.files.media_types import UNKNOWN
from core.files.originals import LostOriginal, open_original
from core.files.store import BLOCK, FolderStore, store
from core.models.files import StoredFile
from core.text.checksums import short_checksum
from core.web.http import download

_RANGE = re.compile(r"bytes=([0-9]{0,18})-([0-9]{0,18})")
_FOR_A_PLAYER = 8 * 1024**2
"""What comes from a bucket holds a thread until it is sent. A player that pauses would never let go of it."""


def original_response(request: HttpRequest, file: StoredFile, name: str) -> HttpResponseBase:
    """The caller has decided that it may be given. Players take sound and film although it is a download."""
    tag = f'"{short_checksum(file.checksum)}"'
    try:
        response = get_conditional_response(request, etag=tag) or _content(request, file, name, tag)
    except LostOriginal as lost:
        return refused(request, str(lost), 404)
    response["ETag"], response["Accept-Ranges"] = tag, "bytes"
    response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    response["Cache-Control"] = "private, no-cache"
    return response


def _content(request: HttpRequest, file: StoredFile, name: str, tag: str) -> HttpResponseBase:
    is_local = isinstance(store(), FolderStore)
    asked = _asked_for(request, file.size) if request.headers.get("If-Range", tag) == tag else None
    if asked is not None and not asked:
        return HttpResponse(status=416, headers={"Content-Range": f"bytes */{file.size}"})
    if asked and not is_local and request.headers.get("Sec-Fetch-Dest") in ("audio", "video"):
        asked = asked[:_FOR_A_PLAYER]
    part = asked or range(file.size)
    content = _Part(open_original(file), part[:0] if request.method == "HEAD" else part)
    media_type = UNKNOWN if file.form == StoredFile.Form.OTHER else file.media_type
    response = download(cast(IO[bytes], content), name, media_type)
    response.block_size, response["Content-Length"] = BLOCK, len(part)
    if not is_local or request.method == "HEAD":
        response.file_to_stream = None  # or the server would read it in the one thread that serves all connections
    if asked:
        response.status_code, response["Content-Range"] = 206, f"bytes {part[0]}-{part[-1]}/{file.size}"
    return response


def _asked_for(request: HttpRequest, size: int) -> range | None:
    """None for anything but one range, which is answered with the whole file."""
    found = _RANGE.fullmatch(request.headers.get("Range", ""))
    first, last = found.groups() if found else ("", "")
    if first and (not last or int(first) <= int(last)):
        return range(int(first), min(int(last or size) + 1, size))
    return range(max(size - int(last), 0), size) if last and not first else None


class _Part(io.RawIOBase):
    """A file that stands at the start of a part, and ends where that does."""

    def __init__(self, file: IO[bytes], part: range) -> None:
        self._file, self._end = file, part.stop
        file.seek(part.start)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(self._end + offset) if whence == io.SEEK_END else self._file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        block = self._file.read(max(min(len(buffer), self._end - self._file.tell()), 0))
        buffer[: len(block)] = block
        return len(block)

    def close(self) -> None:
        self._file.close()
        super().close()
