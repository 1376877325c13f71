"""One thing that a GND proposal says of a name, and the GND's codes for it."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.headings import Heading
from authority.models.record import heading
from core.text.checksums import short_checksum
from core.text.folding import clean_line
from core.text.shortening import shortened

LONGEST_TEXT = 1000
"""In characters, so that every fact fits into a MARC field."""


class Section(models.TextChoices):
    """In the order of the form and the sheet."""

    NAMES = "names", _("Other names")
    DATES = "dates", _("Dates")
    COUNTRIES = "countries", _("Country")
    OCCUPATIONS = "occupations", _("Occupations")
    PLACES = "places", _("Places")
    RELATIONS = "relations", _("Correspondents and relations")
    BIOGRAPHY = "biography", _("Biography or history")
    WORKS = "works", _("Works")
    IDENTIFIERS = "identifiers", _("Identifiers in other files")
    SOURCES = "sources", _("Sources")


APPROXIMATE = "Ungefähre Lebensdaten"
PLACE_CODES = {"Geburtsort": "ortg", "Sterbeort": "orts", "Wirkungsort": "ortw", "Exil": "ortx", "Sitz": "orta"}
CODE_LABELS = {code: label for label, code in PLACE_CODES.items()} | {
    "geow": "Wirkungsraum",
    "datl": "Lebensdaten",
    "datx": "Exakte Lebensdaten",
    "datw": "Wirkungsdaten",
    "datb": "Zeit des Bestehens",
    "berc": "Charakteristischer Beruf",
    "beru": "Beruf",
    "korr": "Korrespondenzpartner",
}
"""German, like the GND itself."""


@dataclass(frozen=True)
class Fact:
    section: Section
    text: str
    code: str = ""
    """The GND's code for the relation or the country; for an identifier, its file."""
    role: str = ""
    """Where the record has a more exact word than the code."""
    party: Heading | None = None
    """The record that the text names."""
    url: str = ""
    unit: str = ""
    """The identifier of the unit that is this source."""
    units: int = 0
    """How many units attest it. One of the record's own statements has none."""

    def __str__(self) -> str:
        return f"{self.label}: {self.value}" if self.label else self.value

    @property
    def key(self) -> str:
        """Proposals store it. It outlasts a correction of the dates, of a linked name or of a unit."""
        if self.unit:
            return f"unit:{self.unit}"
        if self.party:
            return f"record:{self.party.pk}:{self.code}"
        if self.section == Section.DATES:
            return f"dates:{self.code}:{'units' if self.units else 'own'}"
        return f"{self.section}:{short_checksum(self.text + self.url)}:{self.code}"

    @property
    def label(self) -> str:
        return self.code if self.section == Section.IDENTIFIERS else self.role or CODE_LABELS.get(self.code, "")

    @property
    def value(self) -> str:
        return heading(self.text, self.party.dates) if self.party else self.text or self.url

    @property
    def number(self) -> str:
        return (self.party and self.party.gnd_id) or ""

    @property
    def is_approximate(self) -> bool:
        """Life dates such as “19. Jh.”, which stand as they were written."""
        return self.role == APPROXIMATE

    @property
    def basis(self) -> str:
        if self.units:
            return gettext("Units: %(count)s") % {"count": self.units}
        return "" if self.unit else gettext("from the authority record")


def fitted(text: str) -> str:
    return shortened(clean_line(text), LONGEST_TEXT)
