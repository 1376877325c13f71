"""The one form for a record of any kind, and the choice of its fields."""

from contextlib import nullcontext
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from authority.description.kinds import RecordKind
from authority.description.wording import elements_for
from authority.editor.forms.record import RecordOptions, ShownElementsForm
from authority.editor.views.selection import existing, page_after_change
from authority.models import Record
from authority.models.record import HISTORY_KIND
from authority.operations.describe_record import InvalidRelation, RelationChanges, describe_record
from authority.operations.hide_elements import hidden_for, hide_elements
from authority.operations.link_to_gnd import pending_check
from authority.relations.forms import RelationRows
from authority.sharing.access import as_read_by
from authority.sharing.rights import controlled, may_edit, may_publish
from authority.store.records import reloaded
from core.accounts.rights import By, Right, institutions_for, require
from core.elements.declaration import ElementTable
from core.elements.forms import StatementForm
from core.errors import Invalid, Problem
from core.history.holds import holder_of
from core.history.notices import notify
from core.review.correcting import Correction
from core.web.forms import show_problems
from core.web.http import EditorRequest, saved, whole_number
from core.web.merging_form import locked_if_posted


def add(request: EditorRequest, kind: str) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    if kind not in RecordKind.values:
        raise Http404
    parent = existing(request, pk) if (pk := whole_number(request.GET.get("unter"))) else None
    proposed = {"name": [{"text": name}]} if (name := request.GET.get("name", "")[:300]) else {}
    record = Record(kind=kind, parent=parent, is_incidental=not may_publish(request.user))
    return record_form(request, record, initial=proposed, draft=f"new-record-{kind}")


def edit(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    record = existing(request, pk)
    if not (request.POST or may_edit(request.user, record)):
        raise controlled(record.name)
    return record_form(request, record, draft=f"record-{pk}")


def hidden_fields(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    institutions = institutions_for(request.user, Right.MANAGE_RECORDS)
    if request.method == "POST":
        with locked_if_posted(request):
            institution = get_object_or_404(institutions, pk=whole_number(request.POST.get("institution")))
            form = ShownElementsForm(request.POST, institution)
            if form.is_valid():
                hide_elements(institution, form.hidden(), by=request.user)
                notify(request, _("Saved."))
                return redirect("authority:hidden_fields")
    forms = [ShownElementsForm(None, institution) for institution in institutions]
    return render(request, "authority/editor/hidden_fields.html", {"forms": forms})


def _elements(request: EditorRequest, record: Record) -> ElementTable:
    hidden = {
        name for name in hidden_for(request.user) - record.description.keys() if f"{name}.seen" not in request.POST
    }
    return {name: element for name, element in elements_for(record.kind).items() if name not in hidden}


def record_form(
    request: EditorRequest, record: Record, correction: Correction | None = None, **settings: Any
) -> HttpResponse:
    data, by = request.POST or None, request.user
    elements = _elements(request, record)
    form = StatementForm(elements, record.description, data, applies_to=record.kind, **settings)
    options, relations = RecordOptions(data, by, record), RelationRows(data, by, record, request.GET)
    if form.is_valid(options, *relations.changed()):
        with form.showing_refusal():
            with correction.accepting() if correction else nullcontext():
                stored = _save(as_read_by(by, reloaded(record)) if correction else record, form, options, relations, by)
            message = _("“%(name)s” has been saved.") % {"name": stored}
            notify(request, f"{message} {pending_check(stored)}".rstrip())
            edit_url = reverse("authority:edit_record", args=[stored.pk], query=relations.query_after_saving(stored))
            return saved(redirect(correction.queue_url if correction else page_after_change(request, stored)), edit_url)
    context: dict[str, Any] = {"record": record, "form": form, "options": options, "relations": relations}
    context |= {"held_by": holder_of({HISTORY_KIND: [record.pk]}), "correction": correction}
    return render(request, "authority/editor/form.html", context, status=form.status)


def _save(record: Record, form: StatementForm, options: RecordOptions, relations: RelationRows, by: By) -> Record:
    rows = relations.changed()
    try:
        changes = RelationChanges([row.arguments() for row in rows], relations.removed())
        return describe_record(record, form.changes(), changes, by=by, **options.changes())
    except InvalidRelation as invalid:
        show_problems(rows[invalid.index], invalid.problems)
        raise Invalid([Problem(f"{_('Relation')}: {problem.message}") for problem in invalid.problems]) from invalid
