"""The page of the trash."""

from typing import NamedTuple

from django.db.models import Count
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.accounts.rights import Right, may, require
from core.db.bulk import chunks
from core.db.turns import is_many
from core.history import jobs
from core.history.kinds import FormerPlace, kind_named
from core.history.notices import notify
from core.history.reading import changes_for
from core.history.trash import filter_by_label, trash_for, units_coming_back
from core.jobs import start_job
from core.models import Change
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of


class TrashItem(NamedTuple):
    deletion: Change
    size: int
    place: FormerPlace | None
    may_restore: bool


@require_safe
def trash(request: EditorRequest) -> HttpResponseBase:
    deletions = trash_for(request.user)
    if query := request.GET.get("q", "").strip()[:200]:
        deletions = filter_by_label(deletions, query)
    if wants_spreadsheet(request):
        items = (item for batch in chunks(deletions.iterator(500), 500) for item in _items(request, batch))
        return spreadsheet(request, _("Trash"), _columns(), items)
    page = page_of(request, deletions)
    context = {"page": page, "items": _items(request, list(page)), "query": query}
    return render(request, "core/history/trash.html", context)


def _columns() -> Columns[TrashItem]:
    return [
        (_("Title or name"), lambda item: item.deletion.label),
        (_("Kind"), lambda item: kind_named(item.deletion.kind).label),
        (_("Lay in"), lambda item: item.place and (item.place.label or _("(deleted)"))),
        (_("Entries"), lambda item: item.size),
        (_("Deleted"), lambda item: item.deletion.change_set.at),
        (_("Deleted by"), lambda item: item.deletion.change_set.maker),
    ]


def _items(request: EditorRequest, page: list[Change]) -> list[TrashItem]:
    together = Change.objects.filter(change_set__in={deletion.change_set_id for deletion in page})
    counted = together.values_list("change_set", "kind", "head").annotate(Count("pk"))
    sizes = {(change_set, kind, head): size for change_set, kind, head, size in counted}
    places: dict[int, FormerPlace] = {}
    for name in {deletion.kind for deletion in page}:
        places |= kind_named(name).former_places(request.user, [one for one in page if one.kind == name])
    return [
        TrashItem(
            deletion,
            sizes[deletion.change_set_id, deletion.kind, deletion.head],
            places.get(deletion.pk),
            may(request.user, Right(deletion.change_set.right), deletion.owner),
        )
        for deletion in page
    ]


@require_POST
def restore_deletion(request: EditorRequest, pk: int) -> HttpResponse:
    deletion = get_object_or_404(changes_for(request.user), pk=pk, action=Change.Action.DELETE)
    at_the_top = bool(request.POST.get("at_the_top"))
    if is_many(units := units_coming_back(deletion)):
        require(request.user, Right(deletion.change_set.right), deletion.owner)
        title = f"{_('Restore')}: {deletion.label}"
        job = start_job(
            jobs.restore_deletion, title=title, by=request.user, deletion=pk, at_the_top=at_the_top, units=units
        )
        return redirect(job)
    notify(request, jobs.bring_back(deletion, request.user, at_the_top=at_the_top))
    return redirect(kind_named(deletion.kind).url(deletion.object_id) or "core:trash")
