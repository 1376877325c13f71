"""The texts that an import makes of structured content.

The writer makes them again from a statement's `origin`: only while they are equal does it restore the structure.
"""

import re
from collections.abc import Sequence
from typing import TypedDict

from core.text.prose import Bullets, Paragraph, TextRun, prose_from_blocks
from exports.formats.common_authority.dates import Period, text_of
from exports.formats.common_authority.incoming import joined

_SURNAMES = ("surname", "familyname", "lastname", "nom", "nachname")
_YEARS = re.compile(r"(.+?)(?: \((\d{4} ?[-–] ?(?:\d{4}|\.{4})?)\)|, (\d{4}[-–](?:\d{4})?))\.?")


class ChronologyItem(TypedDict):
    periods: list[Period]
    event: str
    place: str


def name_from(parts: Sequence[Sequence[str]]) -> str:
    """Each part is its local type and its text. The surname comes first."""
    ordered = sorted(parts, key=lambda part: re.split("[/#]", part[0].lower())[-1] not in _SURNAMES)
    name = ""
    for _kind, text in ordered:
        name += text if not name else f" {text}" if name.endswith(",") or text.startswith("(") else f", {text}"
    return name


def without_years(name: str) -> tuple[str, str]:
    """A heading gets its years from the dates of existence, so the name must not repeat them."""
    found = _YEARS.fullmatch(name)
    return (found[1], (found[2] or found[3]).rstrip(".")) if found else (name, "")


def chronology_prose(items: list[ChronologyItem]) -> str:
    lines = (
        joined(text_of(item["periods"]), joined(item["event"], item["place"], by=" – "), by=": ") for item in items
    )
    return prose_from_blocks([Bullets([[Paragraph([TextRun(line)])] for line in lines])])


def event_text(event: dict[str, str]) -> str:
    return joined(joined(event["type"], event["agent"], by=", "), event["description"], by=": ")
