"""A MARC record apart from its syntax, and the limits of ISO 2709, which count bytes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import TypeAlias

from django.utils.translation import gettext as _

from core.errors import Refused

LONGEST_FIELD, LONGEST_RECORD = 9_999, 99_999
_PIECE = 9_000
_SURELY_SHORT = LONGEST_FIELD // 6
"""Characters: each takes up to four bytes, and a subfield of its own two more."""
_CODE = itemgetter(0)
_REPEATED = ("5", "041", "264", "300", "340", "351")

Subfields: TypeAlias = list[tuple[str, str]]
Field: TypeAlias = tuple[str, str, Subfields]
"""Tag, both indicators, subfields."""


@dataclass(slots=True)
class MarcRecord:
    leader: str
    controls: list[tuple[str, str]]
    fields: list[Field] = field(default_factory=list)

    def add(self, tag: str, indicators: str, *subfields: tuple[str, str]) -> None:
        """Empty subfields are left out, and so is a field without any."""
        filled, characters = [], 0
        for subfield in subfields:
            if subfield[1]:
                filled.append(subfield)
                characters += len(subfield[1])
        if characters > _SURELY_SHORT and field_size(filled) > LONGEST_FIELD:
            split = _repeated if tag.startswith(_REPEATED) else _continued
            self.fields += split(tag, indicators, filled)
        elif filled:
            self.fields.append((tag, indicators, filled))

    def finish(self) -> "MarcRecord":
        """Put the fields in order, and refuse a record that breaks a rule which no schema checks."""
        self.fields.sort(key=itemgetter(0))
        tags, controls = [tag for tag, _indicators, _subfields in self.fields], dict(self.controls)
        has_lengths = len(self.leader) == 24 and len(controls["008"]) == 40
        if not has_lengths or tags.count("245") != 1 or tags.count("100") + tags.count("110") > 1:
            message = _("The MARC record of %(identifier)s turned out invalid. Please report this fault in Konvolut.")
            raise Refused(message % {"identifier": controls["001"]})
        return self

    @property
    def shape(self) -> tuple[str, ...]:
        """Equal for records that differ only in their values."""
        shape = [tag for tag, _value in self.controls]
        for tag, indicators, subfields in self.fields:
            shape += (tag, indicators, *map(_CODE, subfields))
        return tuple(shape)

    @property
    def values(self) -> list[str]:
        subfields = [value for _tag, _indicators, subfields in self.fields for _code, value in subfields]
        return [self.leader, *(value for _tag, value in self.controls), *subfields]

    @property
    def size(self) -> int:
        """As ISO 2709: the leader, a directory entry for each field, the fields, and two terminators."""
        controls = sum(12 + len(value.encode()) + 1 for _tag, value in self.controls)
        return 24 + controls + sum(12 + field_size(subfields) for _tag, _ind, subfields in self.fields) + 2


def field_size(subfields: Subfields) -> int:
    return 3 + sum(2 + len(value.encode()) for _code, value in subfields)


def _repeated(tag: str, indicators: str, subfields: Subfields) -> Iterator[Field]:
    """The text runs on in further fields of the same tag."""
    filling: Subfields = []
    size = 3
    for code, value in subfields:
        for number, piece in enumerate(pieces(value, _PIECE)):
            needed = 2 + len(piece.encode())
            if filling and (number or size + needed > LONGEST_FIELD):
                yield tag, indicators, filling
                filling, size = [], 3
            filling.append((code, piece))
            size += needed
    yield tag, indicators, filling


def _continued(tag: str, indicators: str, subfields: Subfields) -> Iterator[Field]:
    """A title or a name cannot be repeated in halves, so the rest of it goes to notes."""
    kept: Subfields = []
    room = _PIECE
    for number, (code, value) in enumerate(subfields):
        reserved = min(100 * (len(subfields) - number - 1), room // 2)
        head = next(pieces(value, room - reserved - 2)) if room > 100 else ""
        if head:
            kept.append((code, head))
            room -= 2 + len(head.encode())
        for piece in pieces(value[len(head) :].lstrip(" "), _PIECE):
            yield "500", "  ", [("a", f"Fortsetzung von {tag} ${code}: {piece}")]
    yield tag, indicators, kept


def pieces(text: str, limit: int) -> Iterator[str]:
    """At most `limit` bytes each, ending at a blank where there is one, and never within a character."""
    start = 0
    while start < len(text):
        piece = text[start : start + limit].encode()[:limit].decode(errors="ignore")
        end = start + len(piece)
        if end < len(text) and (blank := text.rfind(" ", start + len(piece) // 2, end + 1)) > start:
            piece, end = text[start:blank], blank + 1
        yield piece
        start = end
