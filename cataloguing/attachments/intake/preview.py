"""What the preview lists apart from its questions, on the page and as a spreadsheet."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from cataloguing.attachments.intake.arrivals import Arrival
from cataloguing.attachments.intake.forms import MOST_ROWS
from cataloguing.attachments.intake.plan import Plan
from cataloguing.models import Unit
from cataloguing.store.units import load_units
from core.spreadsheets.lists import Columns


class Share(NamedTuple):
    unit: Unit
    names: list[str]
    pages: int


class Line(NamedTuple):
    name: str
    result: str
    units: Sequence[Unit] = ()
    cause: str = ""


def matches_in(plan: Plan) -> dict[str, Any]:
    shares = plan.shares({})
    repeated = plan.repeated(shares)
    new = {pk: [plan.arrivals[n] for n in numbers if n not in repeated] for pk, numbers in shares.items()}
    new = {pk: arrivals for pk, arrivals in new.items() if arrivals}
    units = load_units(islice(new, MOST_ROWS))
    rows = [
        Share(units[pk], [arrival.own_name for arrival in new[pk]], sum(arrival.pages for arrival in new[pk]))
        for pk in islice(new, MOST_ROWS)
    ]
    counts = {
        _("Matched"): len(plan.certain) - len(repeated),
        _("In doubt"): len(plan.doubts),
        _("Without a unit"): len(plan.leftovers),
        _("There already"): len(repeated),
        _("Refused"): sum(bool(arrival.refusal) for arrival in plan.arrivals),
        _("Passed over"): sum(bool(arrival.passed_over) for arrival in plan.arrivals),
    }
    return {
        "counts": [(label, count) for label, count in counts.items() if count],
        "shares": rows,
        "unlisted_units": len(new) - len(rows),
        "matched": len(plan.certain) - len(repeated),
        "has_work": bool(new or plan.doubts or plan.leftovers),
        "is_plain": len(new) == 1 and not (plan.doubts or plan.leftovers),
        "repeated": [plan.arrivals[number] for number in plan.matches if number in repeated],
    }


def set_aside(arrivals: Sequence[Arrival]) -> dict[str, list[Arrival]]:
    return {
        "refused": [arrival for arrival in arrivals if arrival.refusal],
        "passed_over": [arrival for arrival in arrivals if arrival.passed_over],
    }


def columns() -> Columns[Line]:
    return [
        (_("File name"), lambda line: line.name),
        (_("Result"), lambda line: line.result),
        (_("Shelfmark"), lambda line: "; ".join(unit.shelfmark for unit in line.units)),
        (_("Title"), lambda line: "; ".join(unit.title for unit in line.units)),
        (_("Remark"), lambda line: line.cause),
    ]


def lines_of(plan: Plan) -> Iterator[Line]:
    units = load_units({pk for match in plan.matches.values() for pk in match.pages})
    shares = plan.shares({})
    repeated = plan.repeated(shares)
    for pk, number in ((pk, number) for pk, numbers in shares.items() for number in numbers):
        yield Line(plan.arrivals[number].name, _("There already") if number in repeated else _("Matched"), [units[pk]])
    for number in (*plan.doubts, *plan.leftovers):
        match = plan.matches[number]
        result = _("In doubt") if match.pages else _("Without a unit")
        yield Line(plan.arrivals[number].name, result, [units[pk] for pk in match.pages], match.cause)
    for arrival in (arrival for arrival in plan.arrivals if not arrival.is_usable):
        result = _("Refused") if arrival.refusal else _("Passed over")
        yield Line(arrival.name, result, cause=arrival.refusal or arrival.passed_over)
