"""Counts the statements that were read from a finding aid, and lists what was repaired."""

from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext_noop

from core.elements.declaration import Description

if TYPE_CHECKING:
    from exports.formats.ead.reading.outline import FileUnit

IMPOSSIBLE_DATE = gettext_noop("Dates that cannot be right, kept as text")
BAD_NORMAL = gettext_noop("Normal forms of dates that cannot be right, left out")
NORMAL_ADDED = gettext_noop("Dates whose normal form was read from their text")
UNREAD_DATE = gettext_noop("Dates that were not understood, kept as text")
BAD_GND_NUMBER = gettext_noop("GND numbers that cannot be right, kept as local numbers")
UNSAFE_LINK = gettext_noop("Links that are no web addresses, kept for the full export only")
OWN_FILES = gettext_noop("Links to the files that are kept in this Konvolut, left out")
LOOSE_REFERENCE = gettext_noop("References to units that the file does not hold, kept as text")
OUTSIDE_RELATION = gettext_noop("Relations to units outside the file, which show once a unit has that identifier")
FOREIGN_RELATION = gettext_noop("Relations to units that you may not read, left out")
HIDDEN_REFERENCE = gettext_noop("References to internal units, made internal")
FLATTENED = gettext_noop("Tables, chronologies, quotations and addresses, kept as lists or paragraphs")
ENCODING = gettext_noop("Encoding in which the file was read; if letters look wrong, choose another")
ENTITY = gettext_noop("Entities, which are never expanded, kept as text")
ATTRIBUTES = gettext_noop("Attributes for layout or for other systems, left out")
NO_ISIL = gettext_noop("Repository codes that are no ISIL, left out")
DRAFT = gettext_noop("Units that AtoM marks as drafts, made internal")
INTERNAL_NOTE = gettext_noop("Notes whose heading calls them internal, made internal")
UNKNOWN_AUDIENCE = gettext_noop("Audiences that were not understood, taken as internal")
FILLER = gettext_noop("Fields that hold only a filler, taken as empty")
UNMAPPED = gettext_noop("Content that no element takes, kept for the full export only")
KEPT_ASIDE = gettext_noop("Comments, addresses and details of the header, kept for the full export only")
GROUP_HEAD = gettext_noop("Headings of groups of elements, left out")
REPEATED = gettext_noop("Statements that a unit repeats, kept once")
SHELFMARK_CHOSEN = gettext_noop("Units with several shelfmarks, of which the first was taken")
NO_SHELFMARK = gettext_noop("Units without a shelfmark, but with an identifier of an unknown kind")
TITLE_CHOSEN = gettext_noop("Units with several titles, of which the first was taken")
TITLE_FROM_HEADER = gettext_noop("Collections without a title, given that of the finding aid")
UNWRAPPED = gettext_noop("Collections that are one unit with the archdesc around them")
CREATOR_DATES = gettext_noop("Dates of the creator rather than of the papers, kept with the biography")
EXTENT_SPLIT = gettext_noop("Physical descriptions that were split into several statements")
EXTENT_JOINED = gettext_noop("Several extents in one sentence, kept as one")
EXTENT_BY_NUMBER = gettext_noop("Physical descriptions that start with a number, taken as the extent")
PARAGRAPHS_JOINED = gettext_noop("Paragraphs outside any note, joined into one")
HEADING_GUESSED = gettext_noop("Paragraphs that were taken as the heading of those that follow")
UNKNOWN_LANGUAGE = gettext_noop("Languages and scripts that were not understood, kept as they are written")
LANGUAGE_CONFLICT = gettext_noop("Languages whose name and code differ, where the code was taken")
AS_PERSON = gettext_noop("Names of no stated kind, taken as persons")
AS_FAMILY = gettext_noop("Names of no stated kind, taken as families")
AS_BODY = gettext_noop("Names of no stated kind, taken as corporate bodies")
NAMES_SPLIT = gettext_noop("Several names in one element, taken apart")
MAYBE_SEVERAL = gettext_noop("Names that may be several, kept as one")
LIFE_DATES = gettext_noop("Dates within a name, taken as its life dates")
YEARS_IN_NAME = gettext_noop("Years within a person's name that were not understood, left in the name")
UNKNOWN_ROLE = gettext_noop("Roles that are not listed, kept as they are written")
ROLE_MAPPED = gettext_noop("Roles that were translated into listed ones")
CLASS_OF_GENRE = gettext_noop("Normal forms of resource types without a number, left out")
LEVEL_GUESSED = gettext_noop("Units whose level is unknown or does not fit, given one by their place in the tree")
CLOSURE_INHERITED = gettext_noop("The closure period of its former place is now its own.")
CLOSURE_REWORDED = gettext_noop("Closure periods whose wording was changed in the file; set the period in the form")
CONTRADICTED = gettext_noop("Dates whose normal form contradicts their text, both kept")
NAMELESS = gettext_noop("Numbers without a name; updating the record from the GND brings it")
NO_TITLE = gettext_noop("Units without a title")
LEVEL_MAPPED = gettext_noop("Units given one of the five levels of the RNAB")
ID_MISSING = gettext_noop("Units without an identifier, given a new one")
ID_INVALID = gettext_noop("Identifiers that XML does not allow, replaced")
ID_TAKEN = gettext_noop("Identifiers that another unit has, replaced")
EMPTY_HEADING = gettext_noop("Headings of the tectonics without a collection, left out")
DOUBTFUL_DATE = gettext_noop("Dates that were read only in part, or that may mean something else")
OTHER_ERA = gettext_noop("Dates before Christ or of another era, kept without a normal form")
OTHER_CALENDAR = gettext_noop("Dates in a calendar other than the Gregorian, not converted")
OTHER_HOLDER = gettext_noop("Units that name another holder than the unit above them, kept")
HOLDER_ASSUMED = gettext_noop("Holders without an ISIL at the top of the file, taken for this institution")
HOLDER_CHOSEN = gettext_noop("Collections with two holders, of which one was taken")
LABEL_LEFT_OUT = gettext_noop("Labels and types that their element has no place for, left out")
NO_NAME = gettext_noop("Ditto marks and descriptions in the place of a name, kept as notes")

ROUTINE = frozenset(
    {NORMAL_ADDED, ID_MISSING, ATTRIBUTES, KEPT_ASIDE, GROUP_HEAD, REPEATED, UNWRAPPED, EXTENT_BY_NUMBER}
    | {PARAGRAPHS_JOINED, ROLE_MAPPED, CLASS_OF_GENRE, LEVEL_MAPPED, NO_ISIL, OWN_FILES, OTHER_HOLDER, LABEL_LEFT_OUT}
)
"""These follow from a rule and leave nothing to check."""
OF_NAMES = frozenset({AS_PERSON, AS_FAMILY, AS_BODY, MAYBE_SEVERAL, LIFE_DATES, YEARS_IN_NAME, UNKNOWN_ROLE})
"""One look settles these for all units that have the same value."""


class Place(NamedTuple):
    unit: "FileUnit | None"
    line: int
    value: str


@dataclass
class Repair:
    label: str
    count: int = 0
    places: list[Place] = field(default_factory=list)


@dataclass
class ReadingReport:
    statements: int = 0
    unmapped: Counter[str] = field(default_factory=Counter)
    repairs: dict[str, Repair] = field(default_factory=dict)
    """By the message id of their kind."""

    def count(self, description: Description, times: int = 1) -> None:
        self.statements += times * sum(map(len, description.values()))
        for statement in description.get("unmapped", ()):
            self.unmapped[statement.get("kind", "")] += times

    def repaired(self, kind: str, line: int | None = None, value: str = "", unit: "FileUnit | None" = None) -> None:
        """What is routine and has no value is only counted."""
        repair = self.repairs.get(kind) or self.repairs.setdefault(kind, Repair(kind))
        repair.count += 1
        if value or kind not in ROUTINE:
            repair.places.append(Place(unit, line or 0, value[:200]))

    def transfer(self, former: "FileUnit", unit: "FileUnit") -> None:
        """For two units of the file that turn out to be one."""
        for repair in self.repairs.values():
            repair.places = [place._replace(unit=unit) if place.unit is former else place for place in repair.places]

    def withdraw(self, kind: str, unit: "FileUnit") -> None:
        if repair := self.repairs.get(kind):
            kept = [place for place in repair.places if place.unit is not unit]
            repair.count, repair.places = repair.count - len(repair.places) + len(kept), kept
            if not repair.count:
                del self.repairs[kind]
