"""The XML parts of a DOCX or ODT file."""

import re
import zlib
from zipfile import BadZipFile, ZipFile

from core.errors import Refused
from exports.formats.documents.limits import LARGEST_UNPACKED, check_unpacked, damaged
from exports.formats.xml import Node
from exports.formats.xml.reading import TooMuchHeld, XmlSource

BROKEN_ARCHIVE = (BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)
_UNITS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "px": 0.75}
_LENGTH = re.compile(r"(-?[0-9]{1,7}(?:\.[0-9]*)?)(pt|in|cm|mm|pc|px)")


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive, self._unpacked = archive, 0
        self._members = {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def root(self, part: str) -> Node | None:
        if not (member := self._members.get(part.lower())):
            return None
        self._unpacked += member.file_size
        check_unpacked(self._unpacked)
        with self._archive.open(member) as file:
            try:
                return XmlSource(file, LARGEST_UNPACKED).parse()
            except TooMuchHeld:
                raise
            except Refused as error:
                raise damaged() from error


def local_name(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def points(length: str) -> float:
    """Of a number with its unit. Anything else is 0."""
    found = _LENGTH.fullmatch(length)
    return float(found[1]) * _UNITS[found[2]] if found else 0


def whole(text: str | None, default: int = 0) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 10 else default
