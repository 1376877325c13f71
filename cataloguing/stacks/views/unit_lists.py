"""The list of units without a box, and that of contradictions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cataloguing.models import Unit
from cataloguing.operations.settle_contradiction import Verdict, settle_contradiction
from cataloguing.stacks.conflicts import Contradiction, contradictions_in
from cataloguing.stacks.finding import boxes_for
from cataloguing.stacks.unboxed import unboxed_among
from core.accounts.rights import By, Right, may, require
from core.db.bulk import chunks
from core.errors import Refused
from core.history.notices import notify
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, go_to, own_path, page_of, whole_number

UNITS_NAMED = 5


class Case(NamedTuple):
    contradiction: Contradiction
    collection: Unit | None
    units: list[Unit]
    may_settle: bool

    @property
    def further_units(self) -> int:
        return len(self.contradiction.units) - len(self.units)


@require_safe
def unboxed(request: EditorRequest) -> HttpResponseBase:
    collections = Unit.objects.readable_by(request.user).collections().defer("description")
    asked = request.GET.get("bestand")
    chosen = get_object_or_404(collections, pk=whole_number(asked)) if asked else None
    pks = unboxed_among(collections.filter(pk=chosen.pk) if chosen else collections)
    if wants_spreadsheet(request):
        columns: Columns[Unit] = [
            (_("Collection"), lambda unit: str(unit.collection)),
            (_("Shelfmark"), lambda unit: unit.shelfmark),
            (_("Title"), lambda unit: unit.title),
            (_("Dates"), lambda unit: unit.date_text),
            (_("Identifier"), lambda unit: unit.identifier),
        ]
        return spreadsheet(request, _("Units without a box"), columns, _units(pks))
    page = page_of(request, pks, 100)
    units = list(_units(list(page)))
    context = {
        "page": page,
        "units": units,
        "chosen": chosen,
        "collections": collections.order_by("shelfmark_key", "pk"),
        "may_assign": any(may(request.user, Right.DESCRIBE, unit.institution_id) for unit in units),
    }
    return render(request, "cataloguing/stacks/unboxed.html", context)


@require_safe
def contradictions(request: EditorRequest) -> HttpResponseBase:
    found = contradictions_in(boxes_for(request.user))
    if wants_spreadsheet(request):
        columns: Columns[Case] = [
            (_("Collection"), lambda case: str(case.collection or "")),
            (_("Box"), lambda case: str(case.contradiction.box)),
            (_("The box stands in"), lambda case: case.contradiction.place),
            (_("The units say"), lambda case: case.contradiction.text),
            (_("Units"), lambda case: "; ".join(unit.shelfmark or unit.identifier for unit in case.units)),
        ]
        cases = (case for batch in chunks(found, 100) for case in _cases(batch, request.user, None))
        return spreadsheet(request, _("Contradictions"), columns, cases)
    page = page_of(request, found)
    context = {"page": page, "cases": _cases(list(page), request.user, UNITS_NAMED)}
    return render(request, "cataloguing/stacks/contradictions.html", context)


@require_POST
def settle(request: EditorRequest, pk: int) -> HttpResponse:
    box, sent = get_object_or_404(boxes_for(request.user), pk=pk), request.POST
    require(request.user, Right.DESCRIBE, box.institution_id)
    if (verdict := sent.get("verdict", "")) not in list(Verdict):
        raise Refused(_("“%(text)s” is not among the choices.") % {"text": verdict[:80]})
    seen = whole_number(sent.get("seen")) or None
    settle_contradiction(box, sent.get("text", ""), Verdict(verdict), by=request.user, seen_place=seen)
    notify(request, _("The case of %(box)s has been settled.") % {"box": box})
    return go_to(request, own_path(sent.get("zurueck", "")) or reverse("cataloguing:shelving_conflicts"))


def _units(pks: Sequence[int]) -> Iterator[Unit]:
    for batch in chunks(pks):
        found = Unit.objects.select_related("collection").defer("description", "collection__description").in_bulk(batch)
        yield from (found[pk] for pk in batch if pk in found)


def _cases(listed: Sequence[Contradiction], by: By, most: int | None) -> list[Case]:
    pks = {pk for one in listed for pk in (one.box.collection, *one.units[:most])}
    units = Unit.objects.readable_by(by).defer("description").in_bulk(pks)
    return [
        Case(
            one,
            units.get(one.box.collection),
            [units[pk] for pk in one.units[:most] if pk in units],
            may(by, Right.DESCRIBE, one.box.institution_id),
        )
        for one in listed
    ]
