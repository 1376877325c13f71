"""Changing many records at once: search and replace, one element, or the flags. Each shows its effect first."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from authority.editor.forms.bulk import EDITABLE, ELEMENT_CHOICES, FlagsForm, ReplaceForm
from authority.editor.views.selection import selected_pks
from authority.models import Record
from authority.operations.change_records import amend_records, descriptions_of, flag_records, flagged_otherwise
from authority.store.records import load_known, subject_of
from authority.tracked import RECORDS
from core.accounts.rights import By, Right, require
from core.elements.amendments import AddStatements, Amendment, Preview, RemoveStatements, SetElement, preview
from core.elements.forms import StatementForm
from core.history.comparison import compare
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest

_WAYS = {
    "ersetzen": _("Search and replace"),
    "ergaenzen": _("Add a value"),
    "setzen": _("Overwrite a field"),
    "entfernen": _("Remove a value"),
    "kennzeichen": _("Flags"),
}
_AMENDMENTS = {"ergaenzen": AddStatements, "setzen": SetElement, "entfernen": RemoveStatements}
Outcome = HttpResponse | dict[str, Any]


def bulk(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    pks = selected_pks(request)
    way = way if (way := request.GET.get("weise", "")) in _WAYS else "ersetzen"
    screen = _element if way in _AMENDMENTS else _flags if way == "kennzeichen" else _replace
    if isinstance(outcome := screen(request, pks), HttpResponse):
        return outcome
    context = {"count": len(pks), "subject": subject_of(list(load_known(request.user, pks[:4]).values()))}
    context |= outcome | {"ways": _WAYS.items(), "way": way}
    status = 422 if outcome.get("failed") else 200
    return render(request, "authority/editor/bulk.html", context, status=status)


def _replace(request: EditorRequest, pks: list[int]) -> Outcome:
    form = ReplaceForm(request.POST or None)
    if form.is_valid():
        with refusal_shown_in(form):
            return _preview_or_apply(request, pks, form.amendment(), form=form)
    return {"form": form, "failed": bool(form.errors)}


def _element(request: EditorRequest, pks: list[int]) -> Outcome:
    element = EDITABLE.get(request.GET.get("element", ""), EDITABLE["sources"])
    form = StatementForm({element.name: element}, {}, request.POST or None, unfolded=[element.name])
    context = {"statements": form, "element": element, "elements": ELEMENT_CHOICES}
    if form.is_bound:
        with form.showing_refusal():
            amendment = _AMENDMENTS[request.GET["weise"]](element, form.typed().get(element.name, []))
            return _preview_or_apply(request, pks, amendment, **context)
    return context | {"failed": bool(form.problems)}


def _flags(request: EditorRequest, pks: list[int]) -> Outcome:
    form = FlagsForm(request.POST or None)
    if form.is_valid():
        with refusal_shown_in(form):
            if "apply" in request.POST:
                return _done(request, flag_records(pks, form.flags(), by=request.user))
            return {"form": form} | _flags_preview(pks, form.flags(), request.user)
    return {"form": form, "failed": bool(form.errors)}


def _flags_preview(pks: list[int], flags: dict[str, bool], by: By) -> dict[str, Any]:
    records = flagged_otherwise(pks, flags, by).order_by("name_key")
    counts = Preview[Record](total=len(pks), changed=records.count())
    examples = [
        (record, compare(RECORDS, {flag: getattr(record, flag) for flag in flags}, flags))
        for record in records[: counts.most_shown]
    ]
    return {"preview": counts, "examples": examples}


def _preview_or_apply(request: EditorRequest, pks: list[int], amendment: Amendment, **context: Any) -> Outcome:
    if "apply" in request.POST:
        return _done(request, amend_records(pks, amendment, by=request.user))
    counts = preview(amendment, descriptions_of(pks, request.user))
    examples = [
        (record, compare(RECORDS, {name: before.get(name) for name in changes}, changes))
        for record, before, changes in counts.examples
    ]
    return context | {"preview": counts, "examples": examples}


def _done(request: EditorRequest, count: int) -> HttpResponse:
    notify(request, ngettext("%(count)s record changed.", "%(count)s records changed.", count) % {"count": count})
    search = request.GET.copy()
    for key in ("record", "alle", "weise", "element"):
        search.pop(key, None)
    return redirect(f"{reverse('authority:records')}?{search.urlencode()}")
