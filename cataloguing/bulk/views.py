"""Bulk changes over a selection, a branch or a search. Only what has been previewed is carried out."""

from dataclasses import dataclass
from hashlib import blake2b
from typing import Any

from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from cataloguing.bulk.forms import Action, BulkForm, Extent
from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Unit
from cataloguing.search.forms import editor_search
from cataloguing.table.listing import TableOptions
from cataloguing.tree.selection import selected_units
from core.accounts.rights import Right, may, require
from core.db.bulk import among
from core.errors import Conflict, Refused
from core.history.notices import notify
from core.web.http import EditorRequest, go_to
from core.web.numbers import whole_number

page = require_http_methods(["GET", "POST"])


@dataclass
class BulkScope:
    pks: list[int]
    label: str
    back: str
    extent: Extent = Extent.SELECTED

    def narrowed(self, extent: str, level: str) -> list[int]:
        pks = self.pks
        if extent != Extent.SELECTED:
            below = Unit.objects.pks_below(pks)
            pks = below if extent == Extent.BELOW else list(dict.fromkeys([*pks, *below]))
        if level:
            fitting = set(Unit.stored.filter(pk__in=among(pks), level=level).values_list("pk", flat=True))
            pks = [pk for pk in pks if pk in fitting]
        return pks


@page
def of_selection(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    units = selected_units(",".join(request.GET.getlist("units")), request.user)
    label = str(units[0]) if len(units) == 1 else _("%(count)s selected units") % {"count": len(units)}
    extent = Extent.BRANCHES if len(units) == 1 else Extent.SELECTED
    return _bulk(request, BulkScope([unit.pk for unit in units], label, units[0].get_absolute_url(), extent))


@page
def of_branch(request: EditorRequest, pk: int) -> HttpResponse:
    """The rows of a branch's table, with its filters."""
    top, arrangement = readable_unit(request, pk), TableOptions.read(request.GET)
    require(request.user, Right.DESCRIBE, top.institution_id)
    back = f"{reverse('cataloguing:table', args=[pk])}?{request.GET.urlencode()}"
    if not arrangement.is_filtered:
        return _bulk(request, BulkScope([pk], str(top), back, Extent.BRANCHES))
    pks = arrangement.of_branch(top)
    text = ngettext("%(count)s filtered unit in “%(title)s”", "%(count)s filtered units in “%(title)s”", len(pks))
    return _bulk(request, BulkScope(pks, text % {"count": len(pks), "title": top}, back))


@page
def of_search(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    pks = TableOptions.read(request.GET).of_units(editor_search(request.user, request.GET))
    label = ngettext("%(count)s unit found by the search", "%(count)s units found by the search", len(pks))
    back = f"{reverse('cataloguing:search_table')}?{request.GET.urlencode()}"
    return _bulk(request, BulkScope(pks, label % {"count": len(pks)}, back))


def _bulk(request: EditorRequest, scope: BulkScope) -> HttpResponse:
    data = (
        request.POST.copy() if request.POST else QueryDict(f"action={Action.ADD}&extent={scope.extent}", mutable=True)
    )
    form = BulkForm(data, may_publish=may(request.user, Right.PUBLISH))
    context: dict[str, Any] = {"form": form, "scope": scope}
    if form.is_valid() and ("preview" in data or "apply" in data):
        pks = scope.narrowed(form.cleaned_data["extent"], form.cleaned_data["only"])
        signature = blake2b(repr((form.signature(), sorted(pks))).encode(), digest_size=12).hexdigest()
        try:
            if data.get("apply") == signature and _carry_out(request, form, pks):
                return go_to(request, scope.back)
            context |= {"outlook": form.outlook(pks, request.user), "signature": signature, "is_new": "apply" in data}
        except Refused as refusal:
            form.refuse(refusal)
    is_refused = bool(form.errors or (form.value and form.value.problems))
    return render(request, "cataloguing/bulk/bulk.html", context, status=422 if is_refused else 200)


def _carry_out(request: EditorRequest, form: BulkForm, pks: list[int]) -> bool:
    """False if the preview no longer holds."""
    try:
        count = form.carry_out(pks, request.user, whole_number(request.POST.get("expected")))
    except Conflict:
        return False
    text = ngettext("%(count)s unit has been changed.", "%(count)s units have been changed.", count)
    notify(request, text % {"count": count})
    return True
