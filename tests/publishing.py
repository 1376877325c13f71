"""Real sound and film, and short ways to change files, for the tests of what is published."""

import io
import struct
import wave

from cataloguing.tracked.attachments import ATTACHMENTS
from core.accounts.rights import SYSTEM, Right
from core.history.recording import changing
from tests.scans import attach, scan

SITE = "http://testserver"
CC_BY = "https://creativecommons.org/licenses/by/4.0/"
IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"


def sound(seconds=2):
    with wave.open(written := io.BytesIO(), "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
        file.writeframes(b"\x80" * 8000 * seconds)
    return written.getvalue()


def film(seconds=3, width=16, height=12):
    """The headers of an MP4 with one frame a second."""

    def box(name, *parts):
        return struct.pack(">I", 8 + sum(map(len, parts))) + name + b"".join(parts)

    clock = struct.pack(">5I", 0, 0, 0, 1000, seconds * 1000)
    frame = box(b"jpeg", bytes(24), struct.pack(">2H", width, height), bytes(50))
    samples = box(b"stsd", struct.pack(">2I", 0, 1), frame), box(b"stts", struct.pack(">4I", 0, 1, seconds, 1000))
    kind = box(b"hdlr", bytes(8), b"vide", bytes(13))
    media = box(b"mdia", box(b"mdhd", clock, bytes(4)), kind, box(b"minf", box(b"stbl", *samples)))
    track = box(b"trak", box(b"tkhd", struct.pack(">6I", 3, 0, 0, 1, 0, seconds * 1000), bytes(60)), media)
    return box(b"ftyp", b"isom", bytes(4), b"isommp41") + box(b"moov", box(b"mvhd", clock, bytes(80)), track)


def release_scan(unit, width=1500, height=2000, **options):
    return attach(unit, scan(width=width, height=height), is_public=True, **options)[0]


def change(*attachments, **values):
    with changing(SYSTEM, "Changed", Right.PUBLISH) as log:
        rows = ATTACHMENTS.rows([attachment.pk for attachment in attachments])
        for row in rows:
            for name, value in values.items():
                setattr(row, name, value)
        ATTACHMENTS.save(log, *rows)


def remove(*attachments):
    with changing(SYSTEM, "Deleted", Right.DELETE) as log:
        ATTACHMENTS.remove(log, [attachment.pk for attachment in attachments])


def address_of(unit, part=""):
    return f"/katalog/einheit/{unit.identifier}/{part}"
