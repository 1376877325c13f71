"""The one form for a record of any kind, and the choice of its fields."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from authority.elements import ELEMENTS
from authority.forms.fields import number
from authority.forms.record import RecordOptions
from authority.kinds import RecordKind
from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.edit_record import edit_record
from authority.operations.hide_elements import HIDEABLE, hidden_for, hide_elements
from authority.rights import controlled, may_edit
from authority.views.selection import existing
from core.elements.declaration import Description, ElementTable
from core.elements.forms import StatementForm
from core.errors import Refused
from core.history.notices import notify
from core.http import EditorRequest
from core.rights import Right, institutions_for, require


def add(request: EditorRequest, kind: str) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    if kind not in RecordKind.values:
        raise Http404
    parent = existing(pk) if (pk := number(request.GET.get("unter"))) else None
    proposed = {"name": [{"text": name}]} if (name := request.GET.get("name", "")[:300]) else {}
    elements, data = _elements(request, {}), request.POST or None
    form = StatementForm(elements, {}, data, initial=proposed, applies_to=kind, draft=f"new-record-{kind}")
    options = RecordOptions(data, request.user)

    def save() -> Record:
        return add_record(kind, form.changes(), by=request.user, parent=parent, **options.changes())

    return _respond(request, form, save, options=options, parent=parent, kind_label=RecordKind(kind).label)


def edit(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    record = existing(pk)
    if not (request.POST or may_edit(request.user, record)):
        raise controlled(record.name)
    elements, data = _elements(request, record.description), request.POST or None
    form = StatementForm(elements, record.description, data, applies_to=record.kind, draft=f"record-{pk}")
    options = RecordOptions(data, request.user, record)

    def save() -> Record:
        return edit_record(record, form.changes(), by=request.user, version=record.version, **options.changes())

    return _respond(request, form, save, options=options, record=record)


def hidden_fields(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.CURATE)
    institutions = institutions_for(request.user, Right.CURATE)
    if request.method == "POST":
        if not (institution := institutions.filter(pk=number(request.POST.get("institution")) or 0).first()):
            raise Http404
        hide_elements(institution, HIDEABLE.keys() - request.POST.getlist("shown"), by=request.user)
        notify(request, _("Saved."))
        return redirect("authority:hidden_fields")
    context = {"institutions": institutions, "elements": HIDEABLE.values()}
    return render(request, "authority/records/hidden_fields.html", context)


def _elements(request: EditorRequest, stored: Description) -> ElementTable:
    hidden = {name for name in hidden_for(request.user) - stored.keys() if f"{name}.seen" not in request.POST}
    return {name: element for name, element in ELEMENTS.items() if name not in hidden}


def _respond(request: EditorRequest, form: StatementForm, save: Callable[[], Record], **context: Any) -> HttpResponse:
    if form.is_bound:
        try:
            record = save()
        except Refused as refusal:
            form.refuse(refusal)
        else:
            notify(request, _("“%(name)s” has been saved.") % {"name": record})
            return form.saved(redirect(record))
    return render(request, "authority/records/form.html", {"form": form, **context}, status=form.status)
