"""The page of a bulk change. Only what it has previewed is carried out."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from core.bulk.change import BulkPreview
from core.bulk.forms import BulkForm
from core.errors import Conflict, Refused
from core.history.comparison import compare
from core.history.notices import notify
from core.web.http import EditorRequest, go_to


def bulk_page(request: EditorRequest, form: BulkForm, label: str, back: str) -> HttpResponse:
    """`label` names the selection, and `back` is the page that it was made on."""
    context: dict[str, Any] = {"form": form, "label": label, "back": back}
    if form.is_valid() and ("preview" in request.POST or "apply" in request.POST):
        try:
            change = form.bulk_change()
            if "apply" in request.POST:
                try:
                    count = change.carry_out(request.POST["apply"])
                except Conflict as conflict:
                    context["outdated"] = conflict
                else:
                    notify(request, _("%(counted)s changed.") % {"counted": form.counted(count)})
                    return go_to(request, back)
            context |= _shown(form, change.preview())
        except Refused as refusal:
            form.refuse(refusal)
    return render(request, "core/bulk/bulk.html", context, status=form.status)


def _shown(form: BulkForm, preview: BulkPreview[Any]) -> dict[str, Any]:
    return {
        "preview": preview,
        "counted": form.counted(preview.changed),
        "by_key": [(form.kind.key_label(key), count) for key, count in preview.by_key.most_common()],
        "examples": [(edit.subject, compare(form.kind, edit.before, edit.after)) for edit in preview.edits],
    }
