"""The XML parts of a DOCX or ODT file."""

from zipfile import ZipFile

from core.errors import Refused
from exports.formats.documents.limits import LARGEST_UNPACKED, check_unpacked, damaged
from exports.formats.xml import Node
from exports.formats.xml.reading import TooMuchHeld, XmlSource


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
