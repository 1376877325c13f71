"""The dialog that deletes records, and removes their links or hands them to another record."""

from collections.abc import Sequence

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from authority.description.kinds import interchangeable_with
from authority.editor.forms.bulk import DeleteForm
from authority.editor.views.selection import selected_records
from authority.merging import jobs
from authority.models import Record
from authority.models.record import HISTORY_KIND
from authority.models.relation import involving
from authority.operations.confirm_merges import UnseenChange, hand_over_as_shown, public_change_of_handing_over
from authority.operations.delete_records import deletable, delete_records
from authority.sharing.access import reads_everything, records_for, relations_for
from authority.store.records import subject_of
from authority.store.uses import links_of_units, uses_in_words
from authority.tracked.relations import RELATIONS
from core.accounts.rights import By, Right, require
from core.db.bulk import among
from core.db.turns import is_many
from core.history.notices import notify
from core.jobs import start_job
from core.models import Job
from core.review.waiting import touched_by
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted


def delete(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    records = selected_records(request)
    count, pks = len(records), [record.pk for record in records]
    kinds = interchangeable_with(records[0].kind)
    form = DeleteForm(posted(request), kinds, request.user)
    public_change, by = None, request.user
    waiting = touched_by(by, HISTORY_KIND, pks, with_links=True)
    is_linked_in_a_proposal = any(one.kind not in (HISTORY_KIND, RELATIONS.name) for one in waiting)
    form.fields["links"].required = is_linked_in_a_proposal
    if form.is_valid():
        with refusal_shown_in(form):
            links, heir = form.cleaned_data["links"], form.cleaned_data["heir"]
            heir, shown = heir if links == "relink" else None, request.POST.get("shown", "")
            try:
                if (heir or links == "unlink") and is_many(units := links_of_units(pks)):
                    return go_to(request, _start_deleting(records, heir, by, shown, units).get_absolute_url())
                if heir:
                    hand_over_as_shown(records, heir=heir, by=request.user, shown=shown)
                else:
                    delete_records(records, by=request.user, unlink=links == "unlink")
            except UnseenChange as unseen:
                public_change = unseen.change
                raise
            notify(request, jobs.deleted_message(count))
            return go_to(request, heir.get_absolute_url() if heir else reverse("authority:records"))
    title = ngettext("Delete %(count)s authority record?", "Delete %(count)s authority records?", count)
    relations = list(relations_for(by).filter(involving(pks)).values_list("pk", flat=True))
    context = {
        "subject": subject_of(records),
        "public_change": public_change,
        "uses": uses_in_words(pks, by),
        "waiting": list({*waiting, *touched_by(by, RELATIONS.name, relations)}),
        "is_shared": not reads_everything(by),
        "has_relations": bool(relations),
        "has_narrower": records_for(by).filter(parent__in=among(pks)).exists(),
    }
    return form_page(request, "authority/editor/_delete_form.html", form, title=title % {"count": count}, **context)


def _start_deleting(records: Sequence[Record], heir: Record | None, by: By, shown: str, units: int) -> Job:
    """What the job would refuse is refused here, where the form still is."""
    if heir:
        public_change_of_handing_over(records, heir=heir, by=by).require_shown_as(shown)
    else:
        deletable(records, by=by, unlink=True)
    title, pks = f"{_('Delete')}: {subject_of(records)}", [record.pk for record in records]
    return start_job(jobs.delete, title=title, by=by, records=pks, heir=heir and heir.pk, shown=shown, units=units)
