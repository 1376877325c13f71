"""Choosing the other record, and merging two side by side."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from authority.duplicates.search import duplicates_of
from authority.forms.fields import RecordField
from authority.kinds import interchangeable_with
from authority.merge_preview import fields_of, standing
from authority.merging import check_mergeable
from authority.models import Record
from authority.operations.merge_records import merge_records
from authority.relations import relations_by_record
from authority.uses import public_among, uses_in_words
from authority.views.dialogs import refusals_into, render_dialog
from authority.views.selection import existing, selected_pair, way_back
from core.errors import Refused
from core.history.notices import notify
from core.http import EditorRequest, go_to, posted
from core.rights import Right, require

_CHOICE = "take-"


def choose(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.CURATE)
    record, form = existing(pk), forms.Form(posted(request))
    kinds = interchangeable_with(record.kind)
    form.fields["other"] = RecordField(_("The other record"), kinds, offers_headings=True, required=True)
    if form.is_valid():
        with refusals_into(form):
            other = form.cleaned_data["other"]
            check_mergeable(record.draft(), other.draft())
            return go_to(request, f"{reverse('authority:merge')}?record={record.pk}&record={other.pk}")
    title = _("Merge “%(name)s” with another record") % {"name": record.name}
    return render_dialog(request, "_merge_choice.html", title, form, record=record, duplicates=duplicates_of(record))


def merge(request: EditorRequest) -> HttpResponse:
    """The first `record` survives, unless the user has not yet seen the two and the second is the better one."""
    require(request.user, Right.CURATE)
    survivor, duplicate = selected_pair(request)
    check_mergeable(survivor.draft(), duplicate.draft())
    if request.method == "GET" and "fest" not in request.GET and standing(duplicate) > standing(survivor):
        survivor, duplicate = duplicate, survivor
    choices = {key.removeprefix(_CHOICE): str(value) for key, value in request.POST.items() if key.startswith(_CHOICE)}
    seen, refusal = f"{survivor.version}-{duplicate.version}", ""
    if request.method == "POST":
        try:
            if request.POST.get("seen", seen) != seen:
                choices = {}
                raise Refused(_("Someone has changed one of the records in the meantime. Compare them again."))
            survivor = merge_records(duplicate, into=survivor, by=request.user, choices=choices)
        except Refused as error:
            refusal = str(error)
        else:
            notify(request, _("“%(name)s” has been merged into “%(other)s”.") % {"name": duplicate, "other": survivor})
            return redirect(way_back(request) or survivor)
    pair = (survivor, duplicate)
    relations, public = relations_by_record([r.pk for r in pair]), public_among([r.pk for r in pair])
    context = {
        "survivor": survivor,
        "duplicate": duplicate,
        "sides": [(record, uses_in_words([record.pk]), relations[record.pk]) for record in pair],
        "fields": list(fields_of(survivor, duplicate, choices)),
        "unpublishable": _only([record for record in pair if not record.is_publishable]),
        "not_yet_public": _only([record for record in pair if record.pk not in public]),
        "seen": seen,
        "refusal": refusal,
        "back": way_back(request),
    }
    return render(request, "authority/records/merge.html", context, status=422 if refusal else 200)


def _only(records: list[Record]) -> Record | None:
    return records[0] if len(records) == 1 else None
