"""Closure periods (D-18): until when the papers are closed, and whether the description is hidden meanwhile."""

import datetime
import re
from collections.abc import Iterable, Sequence

from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.kinds import RecordKind
from authority.description.life_dates import death_in
from authority.models import Record
from core.dates import OPEN_END, overall, parse_date, parse_normal
from core.elements.declaration import INTERNAL, ORIGIN, Description, Part, Statement, Value
from core.elements.parts import spans_of
from core.elements.statements import without
from core.errors import Refused
from core.text.prose import prose_text
from core.vocabularies.actor_roles import CREATORS, SUBJECTS, has_role

NEVER = OPEN_END
"""The day on which something opens whose closure has no known end."""
_LAST_DAY = "2999-12-31"
"""The latest end that can be typed."""
_YEAR = re.compile(r"(?<![\w/])2[01][0-9]{2}(?![\w/])")


def _last_day(typed: str) -> str:
    span = parse_date(typed).span
    if span is None or not span.end:
        raise Refused(gettext("Type the last day or year of the closure period, such as 31.12.2050 or 2050."))
    return as_date(span.last_day).isoformat()


def _computed_end(closure: Statement) -> str:
    """Beside a number of years the end is a result, not an entry: `with_computed_ends` works it out."""
    return str(closure.get("until", "")) if "years" in closure else ""


CLOSURE_PARTS = (
    Part("until", _("Closed until"), essential=True, check=_last_day, derive=_computed_end),
    Part("years", _("or years"), Value.NUMBER, essential=True),
    Part(
        "after",
        _("after"),
        Value.CHOICE,
        choices=(
            ("creation", _("its creation")),
            ("death", _("the death of all linked persons")),
            ("creator_death", _("the death of the creator")),
            ("subject_death", _("the death of the persons concerned")),
        ),
    ),
    Part("hides", _("Hide the description until then"), Value.FLAG),
)
_WHOSE_DEATH = {"death": None, "creator_death": CREATORS, "subject_death": SUBJECTS}


def as_date(number: int) -> datetime.date:
    return datetime.date(number // 10000, number // 100 % 100, number % 100)


def today() -> int:
    day = timezone.localdate()
    return day.year * 10000 + day.month * 100 + day.day


def closed_until(closures: Iterable[Statement]) -> int:
    """The last closed day as YYYYMMDD: 0 without a closure, `NEVER` while its end cannot be computed."""
    return max((parse_normal(c["until"]).last_day if "until" in c else NEVER for c in closures), default=0)


def strictest(closures: Sequence[Statement]) -> Statement:
    """A unit has only one."""
    longest = max(closures, key=lambda closure: closed_until([closure]))
    return longest | {"hides": True} if any(closure.get("hides") for closure in closures) else longest


def standing_in(closures: Iterable[Statement]) -> list[Statement]:
    """The one closure, if any, that covers all that these still do, wherever it is put. So it ends on a fixed day."""
    if not (in_force := [closure for closure in closures if closed_until([closure]) >= today()]):
        return []
    closure = strictest(in_force)
    return [without(closure, "years", "after", INTERNAL, ORIGIN) | {"until": closure.get("until", _LAST_DAY)}]


def first_open_day(last_closed_day: int) -> datetime.date | None:
    """None if the end is not known, or lies in the last year of the calendar."""
    has_end = last_closed_day // 10000 < datetime.MAXYEAR
    return as_date(last_closed_day) + datetime.timedelta(days=1) if has_end else None


def future_year_in(access_notes: Iterable[Statement]) -> int:
    """The latest year to come that these notes name, or 0. A note closes nothing, though its writer may think so."""
    years = (int(year) for note in access_notes for year in _YEAR.findall(prose_text(note.get("text", ""))))
    return max((year for year in years if year > timezone.localdate().year), default=0)


def creators_in(description: Description) -> list[Statement]:
    return [link for link in description.get("actors", ()) if has_role(link.get("roles", ()), CREATORS)]


def with_computed_ends(description: Description, creators: Sequence[Statement] = ()) -> Description:
    """Work out the end of each closure that is given in years. It ends with a calendar year, as archive laws count.

    `creators` are those named further up, for a unit that names none itself.
    """
    closures = description.get("closure", ())
    if not any("years" in closure for closure in closures):
        return description
    facts = description | {"actors": [*description.get("actors", ()), *creators]}
    return description | {
        "closure": [
            _computed(c, facts if c.get("after") == "creator_death" else description) if "years" in c else c
            for c in closures
        ]
    }


def _computed(closure: Statement, description: Description) -> Statement:
    after = closure.get("after", "creation")
    start = _end_of_creation(description) if after == "creation" else _last_death(description, _WHOSE_DEATH[after])
    year = start // 10000 + int(closure["years"])
    computed = without(closure, "until") | {"after": after}
    return computed | {"until": f"{year:04}-12-31"} if year < NEVER // 10000 else computed


def _end_of_creation(description: Description) -> int:
    span = overall(spans_of(description.get("dates", ())))
    return span.last_day if span else NEVER


def _last_death(description: Description, roles: frozenset[str] | None) -> int:
    links = [link for link in description.get("actors", ()) if not roles or has_role(link.get("roles", ()), roles)]
    persons = Record.objects.filter(pk__in=[link["record"] for link in links], kind=RecordKind.PERSON)
    return max((death_in(person.combined) or NEVER for person in persons), default=NEVER)
