from typing import NamedTuple

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cataloguing.models import Unit
from cataloguing.operations.restore_units import lost_its_place, restore_at_the_top
from core.accounts.rights import Right, may
from core.history.kinds import kind_named
from core.history.notices import notify
from core.history.reading import changes_for
from core.history.trash import restore, trash_for
from core.models import Change
from core.web.http import EditorRequest, page_of


class Item(NamedTuple):
    deletion: Change
    size: int
    parent: Unit | None
    lost_its_place: bool
    may_restore: bool


@require_safe
def trash(request: EditorRequest) -> HttpResponse:
    deletions = trash_for(request.user)
    if query := request.GET.get("q", "").strip()[:200]:
        deletions = deletions.filter(label__icontains=query)
    page = page_of(request, deletions)
    together = Change.objects.filter(change_set__in={deletion.change_set_id for deletion in page})
    sizes = {row[:3]: row[3] for row in together.values_list("change_set", "kind", "head").annotate(Count("pk"))}
    places = {d.pk: d.before.get("parent_id") for d in page if d.kind == "unit"}
    parents = Unit.objects.readable_by(request.user).defer("description").in_bulk(filter(None, places.values()))
    items = [
        Item(
            deletion,
            sizes[deletion.change_set_id, deletion.kind, deletion.head],
            parent := parents.get(places.get(deletion.pk)),
            not parent and lost_its_place(deletion),
            may(request.user, Right(deletion.change_set.right), deletion.owner),
        )
        for deletion in page
    ]
    return render(request, "core/history/trash.html", {"page": page, "items": items, "query": query})


@require_POST
def restore_deletion(request: EditorRequest, pk: int) -> HttpResponse:
    deletion = get_object_or_404(changes_for(request.user), pk=pk, action=Change.Action.DELETE)
    if request.POST.get("at_the_top") and lost_its_place(deletion):
        restore_at_the_top(deletion, by=request.user)
        message = _("“%(title)s” is back, as internal: what it lay in may have hidden it.")
    else:
        restore(deletion, by=request.user)
        message = _("“%(title)s” is back.")
    notify(request, message % {"title": deletion.label})
    return redirect(kind_named(deletion.kind).url(deletion.object_id) or "cataloguing:trash")
