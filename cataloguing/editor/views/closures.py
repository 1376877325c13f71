"""The list of closure periods, by the year in which they open."""

import datetime
from typing import NamedTuple

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.operations.follow_closures import outdated, recompute_closures
from cataloguing.visibility.closure import NEVER, first_open_day, today
from core.db.bulk import chunks
from core.elements.display import part_text
from core.history.notices import notify
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of, whole_number

_UNKNOWN, _RUNNING, SOON = "unbekannt", "laufend", "bald"
_THREE_MONTHS = datetime.timedelta(days=92)


class ListedClosure(NamedTuple):
    unit: Unit
    opens: datetime.date | None
    rule: str
    hides: bool
    is_outdated: bool


@require_safe
def closures(request: EditorRequest) -> HttpResponseBase:
    this_year = timezone.localdate().year
    view, year = request.GET.get("ansicht", ""), min(whole_number(request.GET.get("jahr")), 9998) or this_year
    units = Unit.objects.readable_by(request.user).filter(own_closed_until__gt=0)
    if view == _UNKNOWN:
        units = units.filter(own_closed_until=NEVER)
    elif view == SOON:
        units = ending_soon(units)
    elif view == _RUNNING:
        units = units.filter(own_closed_until__gte=today())
    else:
        # What is closed until New Year's Eve opens in the next year.
        view, eve = "", year * 10000 + 1231
        units = units.filter(own_closed_until__gte=eve - 10000, own_closed_until__lt=eve)
    units = units.prefetch_related("collection").order_by("own_closed_until", "shelfmark_key", "pk")
    if wants_spreadsheet(request):
        listed = (line for batch in chunks(units.iterator(1000), 1000) for line in _lines(batch))
        return spreadsheet(request, _("Closure periods"), _columns(), listed)
    page = page_of(request, units)
    lines = _lines(list(page))
    context = {
        "page": page,
        "lines": lines,
        "has_outdated": any(line.is_outdated for line in lines),
        "view": view,
        "year": year,
        "this_year": this_year,
    }
    return render(request, "cataloguing/editor/closures.html", context)


def ending_soon(units: UnitQuerySet) -> UnitQuerySet:
    last_day = int(f"{timezone.localdate() + _THREE_MONTHS:%Y%m%d}")
    # The first condition is that of the index.
    return units.filter(own_closed_until__gt=0, own_closed_until__range=(today(), last_day))


@require_POST
def recompute(request: EditorRequest) -> HttpResponse:
    count = recompute_closures(by=request.user)
    notify(request, _("Closure periods recomputed: %(count)s") % {"count": count})
    return redirect("cataloguing:closures")


def _columns() -> Columns[ListedClosure]:
    return [
        (_("Opens on"), lambda line: line.opens or "?"),
        (_("Shelfmark"), lambda line: line.unit.shelfmark),
        (_("Title"), lambda line: line.unit.title),
        (_("Collection"), lambda line: line.unit.collection),
        (_("Closure period"), lambda line: line.rule),
        (_("hides the description"), lambda line: line.hides),
        (_("a unit above is closed for longer"), lambda line: line.unit.closed_until > line.unit.own_closed_until),
        (_("to be recomputed"), lambda line: line.is_outdated),
        (_("Identifier"), lambda line: line.unit.identifier),
    ]


def _lines(units: list[Unit]) -> list[ListedClosure]:
    stale = {unit.pk for unit, _draft in outdated(units)}
    return [_line(unit, unit.pk in stale) for unit in units]


def _line(unit: Unit, is_outdated: bool) -> ListedClosure:
    stated, after = unit.description["closure"], ELEMENTS["closure"].by_name["after"]
    rules = [
        _("%(years)s years after %(event)s")
        % {"years": c["years"], "event": part_text(after, c.get("after", "creation"), {})}
        for c in stated
        if "years" in c
    ]
    hides = any(closure.get("hides") for closure in stated)
    return ListedClosure(unit, first_open_day(unit.own_closed_until), "; ".join(rules), hides, is_outdated)
