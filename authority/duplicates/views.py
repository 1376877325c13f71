"""The list of likely duplicates, and the decisions that records are not the same."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from authority.duplicates.comparing import DuplicateReason
from authority.duplicates.jobs import found_in_words, search_in_background
from authority.duplicates.search import last_search, open_pairs, search_duplicates
from authority.editor.views.listing import rows_of
from authority.editor.views.selection import selected_pair, way_back
from authority.models.review import LikelyDuplicate
from authority.operations.distinguish_records import distinguish_records, withdraw_distinction
from authority.sharing.access import records_for
from authority.tracked.relations import DISTINCTIONS
from core.accounts.rights import Right, require
from core.history.notices import notify
from core.jobs import start_job
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, go_to, page_of, whole_number

FOUND_AT_ONCE = 5000
"""Up to so many records, the search is quicker than starting a job."""


def duplicates(request: EditorRequest) -> HttpResponseBase:
    found = open_pairs(request.user).prefetch_related("first", "second")
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Duplicates"), _columns(), found.iterator(1000))
    page = page_of(request, found, 25)
    records = {record for pair in page for record in (pair.first, pair.second)}
    rows = {row.record.pk: row for row in rows_of(list(records), request.user)}
    pairs = [
        (rows[p.first_id], rows[p.second_id], [DuplicateReason(code).label for code in p.reasons.split()]) for p in page
    ]
    context = {
        "page": page,
        "pairs": pairs,
        "last_search": last_search(request.user),
        "decided": DISTINCTIONS.rows_for(request.user).count(),
    }
    return render(request, "authority/duplicates/duplicates.html", context)


def _columns() -> Columns[LikelyDuplicate]:
    return [
        (_("Authority record"), lambda pair: pair.first),
        (_("Identifier"), lambda pair: pair.first.identifier),
        (_("Possible duplicate"), lambda pair: pair.second),
        (_("Identifier"), lambda pair: pair.second.identifier),
        (_("Why"), lambda pair: [DuplicateReason(code).label for code in pair.reasons.split()]),
    ]


@require_POST
def search(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.MANAGE_RECORDS)
    if records_for(request.user).count() > FOUND_AT_ONCE:
        return redirect(start_job(search_in_background, title=_("Search for duplicates"), by=request.user))
    messages.success(request, found_in_words(search_duplicates(by=request.user)))
    return redirect("authority:duplicates")


@require_POST
def distinguish(request: EditorRequest) -> HttpResponse:
    one, other = selected_pair(request)
    distinguish_records(one, other, by=request.user)
    notify(request, _("“%(name)s” and “%(other)s” will not be proposed again.") % {"name": one, "other": other})
    return go_to(request, way_back(request) or one.get_absolute_url())


def distinctions(request: EditorRequest) -> HttpResponseBase:
    decided = DISTINCTIONS.rows_for(request.user)
    if request.method == "POST":
        distinction = get_object_or_404(decided, pk=whole_number(request.POST.get("withdraw")))
        withdraw_distinction(distinction, by=request.user)
        notify(request, _("The next search may propose this pair again."))
        return redirect("authority:distinctions")
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Marked as not the same"), [(_("Names"), str)], decided)
    return render(request, "authority/duplicates/distinctions.html", {"page": page_of(request, decided)})
