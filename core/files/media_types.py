"""Tells from a file's first bytes what it is. Only what is named here is ever shown or played."""

import mimetypes
import re
from contextlib import suppress
from pathlib import Path

from core.files import tiff
from core.models.files import StoredFile

Form = StoredFile.Form
JPEG, PNG, TIFF, PDF = "image/jpeg", "image/png", "image/tiff", "application/pdf"
CAMERA_RAW, UNKNOWN = "image/x-dcraw", "application/octet-stream"

_SIGNATURES = (
    (rb"\xff\xd8\xff", JPEG, Form.IMAGE),
    (rb"\x89PNG\r\n\x1a\n", PNG, Form.IMAGE),
    (rb"II[*+]\0|MM\0[*+]", TIFF, Form.IMAGE),
    (rb"(\xef\xbb\xbf)?\s*%PDF-", PDF, Form.PDF),
    (rb"(RIFF|RF64)....WAVE", "audio/wav", Form.SOUND),
    (rb"fLaC[\0\x80]", "audio/flac", Form.SOUND),
    (rb"OggS.{24}(\x01vorbis|OpusHead|\x7fFLAC)", "audio/ogg", Form.SOUND),
    (rb"ID3[\2-\4]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]", "audio/mpeg", Form.SOUND),
    (rb"\xff[\xf1\xf9]", "audio/aac", Form.SOUND),
    (rb"\0...ftypM4[AB] ", "audio/mp4", Form.SOUND),
    (rb"\0...ftyp(iso[m2-9]|mp4[12]|avc1|M4V.|MSNV|XAVC|dash)", "video/mp4", Form.FILM),
    (rb"\0...ftypqt  ", "video/quicktime", Form.FILM),
    (rb"\x1aE\xdf\xa3.{0,60}webm", "video/webm", Form.FILM),
)
_SOUND_IN_A_FILM_CONTAINER = {("video/mp4", ".m4a"): "audio/mp4", ("video/webm", ".weba"): "audio/webm"}
_FOUR_BYTES = 0.4
"""puremagic's confidence in a signature of that length. Shorter ones are found in many a text."""


def recognise(path: Path, suffix: str) -> tuple[str, Form]:
    """The suffix counts only where the content leaves a choice."""
    with path.open("rb") as file:
        head = file.read(1024)
    for signature, media_type, form in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            if media_type == TIFF and tiff.is_camera_raw(path, suffix):
                return CAMERA_RAW, Form.OTHER
            if sound := _SOUND_IN_A_FILM_CONTAINER.get((media_type, suffix)):
                return sound, Form.SOUND
            return media_type, form
    if suffix == ".pdf" and b"%PDF-" in head:  # readers allow for anything before it
        return PDF, Form.PDF
    return _other_type(path, suffix), Form.OTHER


def _other_type(path: Path, suffix: str) -> str:
    import puremagic

    with path.open("rb") as file, suppress(puremagic.PureError, ValueError):
        for match in puremagic.magic_stream(file, filename=f"file{suffix}"):
            is_sure = match.confidence > _FOUR_BYTES or (match.confidence == _FOUR_BYTES and not match.offset)
            if is_sure and match.mime_type:
                return str(match.mime_type)
    named = mimetypes.types_map.get(suffix, UNKNOWN)
    has_no_signature = named.startswith(("text/", "message/")) or named.endswith(("json", "xml"))
    return named if has_no_signature else UNKNOWN
