"""Finds the pages among the directories of a TIFF, which may also be thumbnails, levels of a pyramid or raw data.

libvips takes each directory for a page, and reads all of them whenever it opens one.
"""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from core.files.libraries import Unreadable, vips

_NEW_KIND, _OLD_KIND, _WIDTH, _HEIGHT, _COLOURS, _MAKER = 254, 255, 256, 257, 262, 271
_TILE_WIDTH, _FURTHER_DIRECTORIES, _DNG = 322, 330, 50706
_REDUCED_OR_MASK, _OLD_REDUCED = 0b101, 2
_SENSOR_COLOURS = (32803, 34892)
_RAW_MARKS = (b"CR\x02", b"IIII")
_RAW_SUFFIXES = (".3fr", ".arw", ".dcr", ".erf", ".fff", ".kdc", ".mef", ".mos", ".nef", ".nrw", ".pef", ".sr2", ".srw")
_NUMBERS = {3: "H", 4: "I", 16: "Q"}
_MOST_TAGS = 4096


class Directory(NamedTuple):
    tags: dict[int, int]
    """The value of each tag that has one whole number, and 0 for the others."""
    alone: dict[int, bytes]
    """What would have to stand at these places of the file for this to be its only directory."""


def directories(path: Path) -> Iterator[Directory]:
    with path.open("rb") as file:
        try:
            yield from _directories(file)
        except (struct.error, OverflowError, ValueError) as error:
            raise Unreadable from error


def _directories(file: IO[bytes]) -> Iterator[Directory]:
    head = file.read(4)
    order, is_big = "<" if head.startswith(b"II") else ">", b"+" in head
    pointer, count, entry = (
        struct.Struct(order + code) for code in (("Q", "Q", "HHQ8s") if is_big else ("I", "H", "HHI4s"))
    )
    size, seen = file.seek(0, 2), set()
    file.seek(pointer.size)
    while (offset := pointer.unpack(file.read(pointer.size))[0]) and offset not in seen:
        seen.add(offset)
        file.seek(min(offset, size))
        if (entries := count.unpack(file.read(count.size))[0]) > _MOST_TAGS:
            raise Unreadable
        tags = {
            tag: struct.unpack_from(order + _NUMBERS[kind], value)[0] if kind in _NUMBERS and values == 1 else 0
            for tag, kind, values, value in entry.iter_unpack(file.read(entries * entry.size))
        }
        yield Directory(tags, {pointer.size: pointer.pack(offset), file.tell(): pointer.pack(0)})


def pages(path: Path) -> Iterator[Directory]:
    before: dict[int, int] = {}
    for directory in directories(path):
        if not (_is_marked_as_no_page(directory.tags) or _is_next_level(directory.tags, before)):
            yield directory
        before = directory.tags


def is_camera_raw(path: Path, suffix: str) -> bool:
    """Some makers' files can be told from a TIFF out of the same camera only by their suffix."""
    with path.open("rb") as file:
        if file.read(12)[8:].startswith(_RAW_MARKS):
            return True
    tags = next((directory.tags for directory in directories(path)), {})
    is_preview = _is_marked_as_no_page(tags) and _FURTHER_DIRECTORIES in tags
    is_named_so = _MAKER in tags and suffix in _RAW_SUFFIXES
    return _DNG in tags or tags.get(_COLOURS) in _SENSOR_COLOURS or is_preview or is_named_so


def _is_marked_as_no_page(tags: dict[int, int]) -> bool:
    return bool(tags.get(_NEW_KIND, 0) & _REDUCED_OR_MASK) or tags.get(_OLD_KIND) == _OLD_REDUCED


def _is_next_level(tags: dict[int, int], before: dict[int, int]) -> bool:
    """Not every program marks the levels of a pyramid."""
    is_half = all(abs(before.get(side, 0) - 2 * tags.get(side, 0)) <= 1 for side in (_WIDTH, _HEIGHT))
    return _TILE_WIDTH in tags and _TILE_WIDTH in before and is_half


def source_of(file: IO[bytes], page: Directory) -> Any:
    """The file as libvips is to see it, with this page alone."""

    def read(length: int) -> bytes:
        start = file.tell()
        block = bytearray(file.read(length))
        for place, pointer in page.alone.items():
            for at, byte in enumerate(pointer, place - start):
                if 0 <= at < len(block):
                    block[at] = byte
        return bytes(block)

    file.seek(0)
    source = vips().SourceCustom()
    source.on_read(read)
    source.on_seek(file.seek)
    return source
