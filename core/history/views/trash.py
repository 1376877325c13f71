"""The page of the trash."""

from typing import NamedTuple

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.accounts.rights import Right, may
from core.history.kinds import FormerPlace, kind_named
from core.history.notices import notify
from core.history.reading import changes_for
from core.history.trash import filter_by_label, restore, trash_for
from core.models import Change
from core.web.http import EditorRequest, page_of


class TrashItem(NamedTuple):
    deletion: Change
    size: int
    place: FormerPlace | None
    may_restore: bool


@require_safe
def trash(request: EditorRequest) -> HttpResponse:
    deletions = trash_for(request.user)
    if query := request.GET.get("q", "").strip()[:200]:
        deletions = filter_by_label(deletions, query)
    page = page_of(request, deletions)
    together = Change.objects.filter(change_set__in={deletion.change_set_id for deletion in page})
    counted = together.values_list("change_set", "kind", "head").annotate(Count("pk"))
    sizes = {(change_set, kind, head): size for change_set, kind, head, size in counted}
    places: dict[int, FormerPlace] = {}
    for name in {deletion.kind for deletion in page}:
        places |= kind_named(name).former_places(request.user, [one for one in page if one.kind == name])
    items = [
        TrashItem(
            deletion,
            sizes[deletion.change_set_id, deletion.kind, deletion.head],
            places.get(deletion.pk),
            may(request.user, Right(deletion.change_set.right), deletion.owner),
        )
        for deletion in page
    ]
    return render(request, "core/history/trash.html", {"page": page, "items": items, "query": query})


@require_POST
def restore_deletion(request: EditorRequest, pk: int) -> HttpResponse:
    deletion = get_object_or_404(changes_for(request.user), pk=pk, action=Change.Action.DELETE)
    kind = kind_named(deletion.kind)
    place = kind.former_places(request.user, [deletion]).get(deletion.pk)
    if request.POST.get("at_the_top") and place and place.has_substitute:
        kind.restore_to_substitute(deletion, request.user)
        message = _("“%(title)s” is back, as internal: what it lay in may have hidden it.")
    else:
        restore(deletion, by=request.user)
        message = _("“%(title)s” is back.")
    notify(request, message % {"title": deletion.label})
    return redirect(kind.url(deletion.object_id) or "core:trash")
