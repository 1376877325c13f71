"""The bulk change of a selection of records."""

from django.http import HttpResponse
from django.urls import reverse

from authority.editor.forms.bulk import RecordsBulkForm
from authority.editor.views.selection import WHOLE_RESULT, selected_pks
from authority.store.records import load_known, subject_of
from core.accounts.rights import Right, require
from core.bulk.views import bulk_page
from core.web.http import EditorRequest


def bulk(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    pks = selected_pks(request)
    form = RecordsBulkForm(request.POST, pks, request.user, action="replace")
    first = subject_of(list(load_known(request.user, pks[:4]).values()))
    search = request.GET.copy()
    for key in ("record", WHOLE_RESULT):
        search.pop(key, None)
    back = reverse("authority:records", query=search)
    return bulk_page(request, form, f"{form.counted(len(pks))} ({first})", back)
