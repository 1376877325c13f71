"""The page of a bulk change. Only what it has previewed is carried out."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from core.bulk.change import BulkPreview
from core.bulk.forms import BulkForm
from core.errors import Conflict, Refused
from core.history.comparison import compare
from core.history.notices import notify
from core.models import Job
from core.web.http import EditorRequest, go_to


def bulk_page(
    request: EditorRequest,
    form: BulkForm,
    label: str,
    back: str,
    as_job: Callable[[int], Job] | None = None,
    template: str = "core/bulk/bulk.html",
    **shown: object,
) -> HttpResponse:
    """`label` names the selection, and `back` is the page that it was made on.

    `as_job` queues a change that is long, and is told the size of its selection.
    """
    context: dict[str, Any] = {"form": form, "label": label, "back": back, **shown}
    if form.is_valid() and ("preview" in request.POST or "apply" in request.POST):
        try:
            change = form.bulk_change()
            if "apply" in request.POST:
                try:
                    if as_job and change.is_long:
                        change.planned(request.POST["apply"])  # so that a refusal comes with the form
                        return go_to(request, as_job(len(change.pks)).get_absolute_url())
                    notify(request, form.changed_message(change.carry_out(request.POST["apply"])))
                    return go_to(request, back)
                except Conflict as conflict:
                    context["outdated"] = conflict
            context |= _shown(form, change.preview())
        except Refused as refusal:
            form.refuse(refusal)
    return render(request, template, context, status=form.status)


def _shown(form: BulkForm, preview: BulkPreview[Any]) -> dict[str, Any]:
    return {
        "preview": preview,
        "counted": form.counted(preview.changed),
        "by_key": [(form.kind.key_label(key), count) for key, count in preview.by_key.most_common()],
        "examples": [(edit.subject, compare(form.kind, edit.before, edit.after)) for edit in preview.edits],
    }
