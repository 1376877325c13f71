"""Tells whether someone can have had a part in a document of a given date, and warns where not."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.kinds import RecordKind
from authority.description.life_dates import is_activity
from authority.models import Record
from authority.sharing.access import as_read_by
from cataloguing.description.letter_types import is_letter_type
from core.accounts.rights import By
from core.dates import OPEN_END, OPEN_START, Span, overall
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description, first_text
from core.elements.parts import spans_of
from core.errors import Problem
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
    BEFORE_BIRTH = gettext_noop("The date %(date)s lies before the birth of %(name)s.")
    AS_INFANT = gettext_noop("At the date %(date)s, %(name)s was a small child.")
    AFTER_DEATH = gettext_noop("The date %(date)s lies after the death of %(name)s.")
    TOO_OLD = gettext_noop("At the date %(date)s, %(name)s would have been over 110 years old.")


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
    title = words(first_text(description, "title"))
    return any(map(is_letter_type, resource_types)) or not _LETTERS.isdisjoint(title[:2])


def part_of(roles: Iterable[str], *, in_letter: bool) -> Involvement:
    roles = list(roles)
    if has_role(roles, _SENDERS | _HANDS):
        return Involvement.WROTE
    if has_role(roles, WRITERS):
        return Involvement.WROTE if in_letter else Involvement.AUTHORED
    return Involvement.RECEIVED if has_role(roles, ADDRESSEES) else Involvement.OTHER


def life_date_warnings(description: Description, by: By) -> list[Problem]:
    actors, dates = description.get("actors", []), written_when(description)
    if not (actors and dates):
        return []
    types = [link["record"] for link in description.get("resource_types", ())]
    records = {record.pk: record for record in _records([*types, *(link["record"] for link in actors)])}
    in_letter = is_letter(description, (records[pk].name for pk in types if pk in records))
    problems = []
    for link in actors:
        record, part = records.get(link["record"]), part_of(link.get("roles", ()), in_letter=in_letter)
        if not record or record.kind != RecordKind.PERSON or part is Involvement.OTHER:
            continue
        life = life_of(as_read_by(by, record).combined)
        clashes = [life and life.clash(part, span) for _index, span in dates]
        if all(clashes) and clashes[0]:
            index, span = dates[0]
            message = _(clashes[0].value) % {"name": record, "date": span.display()}
            advice = _("Check the date and the person.")
            problems.append(Problem(f"{message} {advice}", "dates", index, "text"))
    return problems


@Prepared
def _records(pks: Slot) -> QuerySet[Record]:
    return Record.objects.filter(pk__in=pks)
