"""Whether someone can have had a part in a document of a given date."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from authority.description.life_dates import is_activity
from core.dates import OPEN_END, OPEN_START, Span, overall
from core.elements.declaration import Description, first_text
from core.elements.parts import spans_of
from core.text.folding import fold, words
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, has_role, keys_of

YEAR = 10_000
"""Days are numbers of the form YYYYMMDD."""
LONGEST_LIFE, YOUNGEST_WRITER = 110, 5
_SENDERS = keys_of("Absender", "Korrespondenzpartner")
_HANDS = keys_of("Schreiber", "Unterzeichner", "Mitunterzeichner", "Widmungsschreiber")
_LETTERS = {"brief", "briefe", "postkarte", "postkarten", "briefkarte", "ansichtskarte", "telegramm", "telegramme"}
_NOT_WHEN_WRITTEN = {"abschrift", "veroffentlichung", "empfang"}


class Involvement(Enum):
    """Someone's part in a document, as far as it ties them to its date."""

    WROTE = auto()
    RECEIVED = auto()
    AUTHORED = auto()
    """The text may have been printed or copied after their death."""
    OTHER = auto()


class Clash(Enum):
    BEFORE_BIRTH = auto()
    AS_INFANT = auto()
    AFTER_DEATH = auto()
    TOO_OLD = auto()


@dataclass(frozen=True)
class Life:
    """Its first and last possible day; either may be open."""

    first_day: int
    last_day: int

    @property
    def born(self) -> int | None:
        return None if self.first_day == OPEN_START else self.first_day // YEAR

    @property
    def died(self) -> int | None:
        return None if self.last_day == OPEN_END else self.last_day // YEAR

    def clash(self, part: Involvement, when: Span) -> Clash | None:
        """Only if the whole period is out of the question. Letters still arrive for a while after a death."""
        if when.last_day < self.first_day:
            return Clash.BEFORE_BIRTH
        if (
            part in (Involvement.WROTE, Involvement.AUTHORED)
            and self.born
            and when.last_day < self.first_day + YOUNGEST_WRITER * YEAR
        ):
            return Clash.AS_INFANT
        if part in (Involvement.WROTE, Involvement.RECEIVED):
            if when.first_day > self.last_day + (YEAR if part is Involvement.RECEIVED else 0):
                return Clash.AFTER_DEATH
            if self.born and when.first_day > self.first_day + LONGEST_LIFE * YEAR:
                return Clash.TOO_OLD
        return None

    def covers(self, when: Span) -> bool:
        first = self.first_day if self.born else self.last_day - LONGEST_LIFE * YEAR
        return when.last_day >= first and when.first_day <= min(self.last_day, first + LONGEST_LIFE * YEAR)


def life_of(description: Description) -> Life | None:
    """Years of activity are no life dates. Nor is a single year, which may be a birth, a death or a mention."""
    stated = [s for s in description.get("existence", ()) if not is_activity(s)]
    span = overall(spans_of(stated))
    return Life(span.first_day, span.last_day) if span and span.start[:4] != span.end[:4] else None


def written_when(description: Description) -> list[tuple[int, Span]]:
    """A unit's dates that tell when it was written, each with its place among all its dates."""
    dates = enumerate(description.get("dates", ()))
    fitting = [(index, date) for index, date in dates if fold(date.get("kind", "")) not in _NOT_WHEN_WRITTEN]
    return [(index, span) for index, date in fitting for span in spans_of([date])]


def is_letter(description: Description, resource_types: Iterable[str] = ()) -> bool:
    if any(has_role(link.get("roles", ()), ADDRESSEES) for link in description.get("actors", ())):
        return True
    return not _LETTERS.isdisjoint([*words(first_text(description, "title"))[:2], *map(fold, resource_types)])


def part_of(roles: Iterable[str], *, in_letter: bool) -> Involvement:
    roles = list(roles)
    if has_role(roles, _SENDERS | _HANDS):
        return Involvement.WROTE
    if has_role(roles, WRITERS):
        return Involvement.WROTE if in_letter else Involvement.AUTHORED
    return Involvement.RECEIVED if has_role(roles, ADDRESSEES) else Involvement.OTHER
