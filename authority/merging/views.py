"""Choosing the other record, and merging two side by side."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from authority.description.kinds import interchangeable_with
from authority.duplicates.search import duplicates_of
from authority.editor.views.selection import existing, selected_pair, way_back
from authority.gnd.territories import TERRITORY, with_territories
from authority.merging import jobs
from authority.merging.combining import GND, Choices, Take, check_mergeable
from authority.merging.preview import fields_of, survival_rank
from authority.models import Record
from authority.models.record import HISTORY_KIND
from authority.operations.confirm_merges import PublicChange, UnseenChange, merge_as_shown, public_change_of
from authority.picker.fields import RecordField
from authority.relations.roles import relations_by_record
from authority.sharing.access import relations_for
from authority.store.uses import links_of_units, public_among, uses_in_words
from core.accounts.rights import By, Right, require
from core.db.turns import is_many
from core.errors import Refused
from core.history.notices import notify
from core.jobs import start_job
from core.models import Job
from core.review.waiting import touched_by
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted

_CHOICE = "take-"


def choose(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    record, form = existing(request, pk), forms.Form(posted(request))
    kinds = interchangeable_with(record.kind)
    kinds = with_territories(kinds) if TERRITORY in record.from_gnd else kinds
    form.fields["other"] = RecordField(
        _("The other record"), kinds, by=request.user, offers_headings=True, required=True
    )
    if form.is_valid():
        with refusal_shown_in(form):
            other = form.cleaned_data["other"]
            check_mergeable(record.draft(), other.draft())
            return go_to(request, f"{reverse('authority:merge')}?record={record.pk}&record={other.pk}")
    title = _("Merge “%(name)s” with another record") % {"name": record.name}
    duplicates = duplicates_of(record, request.user)
    return form_page(
        request, "authority/merging/_merge_choice.html", form, title=title, record=record, duplicates=duplicates
    )


def merge(request: EditorRequest) -> HttpResponse:
    """The first `record` survives, unless the user has not yet seen the two and the second is the better one."""
    require(request.user, Right.MANAGE_RECORDS)
    survivor, duplicate = selected_pair(request)
    check_mergeable(survivor.draft(), duplicate.draft())
    if request.method == "GET" and "fest" not in request.GET and survival_rank(duplicate) > survival_rank(survivor):
        survivor, duplicate = duplicate, survivor
    choices = {key.removeprefix(_CHOICE): str(value) for key, value in request.POST.items() if key.startswith(_CHOICE)}
    seen, refusal, change = jobs.versions_of(survivor, duplicate), "", None
    if request.method == "POST":
        try:
            if request.POST.get("seen", seen) != seen:
                choices = {}
                raise jobs.changed_since_seen()
            shown = request.GET.get("gezeigt", "")
            if is_many(units := links_of_units([duplicate.pk])):
                return redirect(_start_merging(survivor, duplicate, choices, request.user, shown, units))
            survivor = merge_as_shown(duplicate, into=survivor, by=request.user, choices=choices, shown=shown)
        except UnseenChange as unseen:
            refusal, change = str(unseen), unseen.change
        except Refused as error:
            refusal = str(error)
        else:
            notify(request, jobs.merged_message(duplicate, survivor))
            return redirect(way_back(request) or survivor)
    change = change or _public_change(survivor, duplicate, choices, request.user)
    pair = survivor, duplicate
    relations = relations_by_record([record.pk for record in pair], relations_for(request.user))
    context = {
        "survivor": survivor,
        "duplicate": duplicate,
        "sides": [(record, uses_in_words([record.pk], request.user), relations[record.pk]) for record in pair],
        "fields": list(fields_of(survivor, duplicate, choices, request.user)),
        "unpublishable": _only([record for record in pair if not record.is_publishable]),
        "public_change": change,
        "waiting": touched_by(request.user, HISTORY_KIND, [record.pk for record in pair]),
        "seen": seen,
        "refusal": refusal,
        "back": way_back(request),
    }
    return render(request, "authority/merging/merge.html", context, status=422 if refusal else 200)


def _start_merging(survivor: Record, duplicate: Record, choices: Choices, by: By, shown: str, units: int) -> Job:
    """What the job would refuse is refused here, where the form still is."""
    public_change_of(duplicate, into=survivor, by=by, choices=choices).require_shown_as(shown)
    verb = pgettext("button", "Merge")
    return start_job(
        jobs.merge,
        title=f"{verb}: {duplicate.name} → {survivor.name}",
        by=by,
        records=[survivor.pk, duplicate.pk],
        choices=dict(choices),
        seen=jobs.versions_of(survivor, duplicate),
        shown=shown,
        units=units,
    )


def _public_change(survivor: Record, duplicate: Record, choices: Choices, by: By) -> PublicChange:
    """The trial is spared where both are public. Should that merge change anything, it still stops to show it."""
    if not choices and len(public_among([survivor.pk, duplicate.pk])) == 2:
        return PublicChange()
    either_number = {GND: Take.SURVIVOR} if survivor.gnd_id and duplicate.gnd_id else {}
    try:
        return public_change_of(duplicate, into=survivor, by=by, choices={**either_number, **choices})
    except Refused:  # the merge itself will say why
        return PublicChange()


def _only(records: list[Record]) -> Record | None:
    return records[0] if len(records) == 1 else None
