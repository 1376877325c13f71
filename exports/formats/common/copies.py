"""A unit's digital copies, as far as others can reach them."""

from typing import NamedTuple

from cataloguing.visibility.reading import UnitInContext
from core.text.folding import clean_line
from exports.formats.common.addresses import web_address

TRANSCRIPTS = {
    "transkript",
    "transkripte",
    "transkription",
    "transkriptionen",
    "transcript",
    "transcription",
    "volltext",
}


class DigitalCopy(NamedTuple):
    url: str
    kind: str
    text: str
    rights: str
    """Its own rights statement, or else the institution's."""
    digitised_by: str

    @property
    def is_transcript(self) -> bool:
        return self.kind.lower() in TRANSCRIPTS


def copies_of(unit: UnitInContext) -> list[DigitalCopy]:
    return [
        DigitalCopy(
            url,
            link.get("kind", ""),
            link.get("text", ""),
            web_address(link.get("rights", "")) or web_address(unit.institution.copy_licence),
            link.get("digitised_by") or clean_line(unit.institution.name),
        )
        for link in unit.get("digital_copies")
        if (url := web_address(link["url"]))
    ]
