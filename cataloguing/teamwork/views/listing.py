"""The list of all comments that an account may read."""

from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_safe

from cataloguing.teamwork.forms import CommentFilter
from cataloguing.teamwork.threads import Thread, with_answers
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of


@require_safe
def comments(request: EditorRequest) -> HttpResponseBase:
    filters = CommentFilter(request.GET, request.user)
    found = filters.comments()
    if wants_spreadsheet(request) and filters.is_valid():
        return spreadsheet(request, _("Comments"), _columns(), with_answers(found.iterator(500)))
    page = page_of(request, found)
    context = {"filters": filters, "page": page, "threads": list(with_answers(page))}
    return render(request, "cataloguing/teamwork/comments.html", context)


def _columns() -> Columns[Thread]:
    return [
        (pgettext("comment", "About"), lambda thread: thread.first.about),
        (_("Shelfmark"), lambda thread: thread.first.unit and thread.first.unit.shelfmark),
        (_("Collection"), lambda thread: thread.first.unit and thread.first.unit.collection),
        (_("Identifier"), lambda thread: thread.first.about.identifier),
        (_("Comment"), lambda thread: thread.first.text),
        (_("Written by"), lambda thread: thread.first.author_name),
        (_("Written on"), lambda thread: thread.first.written_at),
        (_("Given to"), lambda thread: thread.first.assignee and thread.first.assignee.display_name),
        (_("Answers"), lambda thread: "\n".join(f"{one.author_name}: {one.text}" for one in thread.answers)),
        (_("Ticked off"), lambda thread: thread.first.is_done),
    ]
