"""The dialog that deletes records, and removes their links or hands them to another record."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import ngettext

from authority.description.kinds import interchangeable_with
from authority.editor.forms.bulk import DeleteForm
from authority.editor.views.selection import selected_records
from authority.models.relation import involving
from authority.operations.confirm_merges import UnseenChange, hand_over_as_shown
from authority.operations.delete_records import delete_records
from authority.sharing.access import reads_everything, records_for, relations_for
from authority.store.records import subject_of
from authority.store.uses import uses_in_words
from core.accounts.rights import Right, require
from core.db.bulk import among
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted


def delete(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    records = selected_records(request)
    count, pks = len(records), [record.pk for record in records]
    kinds = interchangeable_with(records[0].kind)
    form = DeleteForm(posted(request), kinds, request.user)
    public_change, by = None, request.user
    if form.is_valid():
        with refusal_shown_in(form):
            links, heir = form.cleaned_data["links"], form.cleaned_data["heir"]
            heir = heir if links == "relink" else None
            try:
                if heir:
                    hand_over_as_shown(records, heir=heir, by=request.user, shown=request.POST.get("shown", ""))
                else:
                    delete_records(records, by=request.user, unlink=links == "unlink")
            except UnseenChange as unseen:
                public_change = unseen.change
                raise
            done = ngettext("%(count)s record is in the trash.", "%(count)s records are in the trash.", count)
            notify(request, done % {"count": count})
            return go_to(request, heir.get_absolute_url() if heir else reverse("authority:records"))
    title = ngettext("Delete %(count)s authority record?", "Delete %(count)s authority records?", count)
    context = {
        "subject": subject_of(records),
        "public_change": public_change,
        "uses": uses_in_words(pks, by),
        "is_shared": not reads_everything(by),
        "has_relations": relations_for(by).filter(involving(pks)).exists(),
        "has_narrower": records_for(by).filter(parent__in=among(pks)).exists(),
    }
    return form_page(request, "authority/editor/_delete_form.html", form, title=title % {"count": count}, **context)
