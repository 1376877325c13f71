"""Parses MARCXML and ISO 2709 into fields with tidy text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import pymarc
from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.folding import clean_line
from exports.formats.xml import Node, child, children

_BETWEEN_RECORDS = re.compile(rb"\x1d[\r\n]+")
_NON_SORT_MARKS = re.compile("[\x98\x9c]|<<|>>")


@dataclass(frozen=True)
class MarcField:
    tag: str
    indicator: str
    subfields: list[tuple[str, str]]

    def all(self, codes: str) -> list[str]:
        return [value for code, value in self.subfields if code and code in codes and value]

    def first(self, codes: str) -> str:
        return next(iter(self.all(codes)), "")

    def local(self, prefix: str) -> list[str]:
        """The GND's own subfields, such as `$9 v:`."""
        return [value.removeprefix(prefix).strip() for value in self.all("9") if value.startswith(prefix)]

    @property
    def relation_code(self) -> str:
        """The GND's, such as `ortg`."""
        return next((code for code in (*self.all("4"), *self.local("4:")) if "://" not in code), "")

    @property
    def years(self) -> str:
        return self.first("d").rstrip(".,")


@dataclass(frozen=True)
class Fields:
    place: str
    leader: str
    controls: dict[str, str]
    fields: list[MarcField]

    def tagged(self, *starts: str) -> list[MarcField]:
        return [field for field in self.fields if field.tag.startswith(starts)]


def xml_records(root: Node) -> Iterator[Fields]:
    for node in root.iter("{*}record"):
        if child(node, "datafield") is None:
            continue
        controls = {one.get("tag", ""): _tidy(one.text) for one in children(node, "controlfield")}
        fields = [
            MarcField(one.get("tag", ""), one.get("ind1", " "), [(s.get("code", ""), _tidy(s.text)) for s in one])
            for one in children(node, "datafield")
        ]
        yield Fields(_("Line %(line)s") % {"line": node.sourceline}, node.findtext("{*}leader", ""), controls, fields)


def binary_records(data: bytes) -> Iterator[Fields]:
    number = 0
    for number, record in enumerate(
        pymarc.MARCReader(_BETWEEN_RECORDS.sub(b"\x1d", data.strip()), hide_utf8_warnings=True), 1
    ):
        place = _("Record %(number)s") % {"number": number}
        if record is None:
            raise Refused(_("%(place)s: this is not ISO 2709, or it is damaged or cut off.") % {"place": place})
        controls = {one.tag: _tidy(one.data) for one in record.fields if one.control_field}
        fields = [
            MarcField(one.tag, one.indicator1, [(code, _tidy(value)) for code, value in one.subfields])
            for one in record.fields
            if not one.control_field
        ]
        yield Fields(place, str(record.leader), controls, fields)
    if not number:
        raise Refused(_("The file is empty."))


def _tidy(text: str | None) -> str:
    return clean_line(_NON_SORT_MARKS.sub("", text or ""))
