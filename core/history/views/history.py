"""The pages of the history, with undo and redo."""

from typing import Any
from urllib.parse import urlsplit

from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import Resolver404, resolve, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HTMX_STOP_POLLING

from core.errors import Conflict, Forbidden, Refused
from core.history import jobs, reading, spreadsheets, undo
from core.history.filtering import HistoryFilter
from core.history.kinds import all_kinds
from core.history.notices import notify
from core.models import Change, ChangeSet, Hold
from core.spreadsheets.lists import MOST_ROWS, wants_spreadsheet
from core.web.http import EditorRequest, go_to, page_of, whole_number

_ON_A_PAGE = 25
_TEMPLATE = "core/history/history.html"


@require_safe
def site_history(request: EditorRequest) -> HttpResponseBase:
    return history_page(request, Q())


@require_safe
def object_history(request: EditorRequest, kind: str, pk: int) -> HttpResponseBase:
    changes = reading.changes_for(request.user).filter(reading.of_object(kind, whole_number(pk)))
    latest = changes.filter(kind__in=[known.name for known in all_kinds()]).order_by("pk").last()
    if latest is None:
        raise Http404
    if wants_spreadsheet(request):
        every = reading.events_of_object(kind, pk, request.user, most=MOST_ROWS + 1, most_parts=MOST_ROWS + 1)
        own = (change for event in every for change in event.changes)
        return spreadsheets.of_changes(request, f"{_('History')} {latest.label}", own)
    before = whole_number(request.GET.get("vor"))
    events = reading.events_of_object(kind, pk, request.user, before=before, most=_ON_A_PAGE + 1)
    return _page(request, events, _TEMPLATE, {"object": latest})


@require_safe
def change_set(request: EditorRequest, pk: int) -> HttpResponseBase:
    shown = _readable_change_set(request, pk)
    if wants_spreadsheet(request):
        changes = _changes_in(request, shown).select_related("change_set").iterator(500)
        return spreadsheets.of_changes(request, f"{_('History')} {shown.pk}", changes)
    return _change_set_page(request, shown)


@require_safe
def hold(request: EditorRequest, pk: int) -> HttpResponse:
    """The notice of a long write asks here until that has ended."""
    if Hold.objects.filter(change_set=pk).exists():
        return HttpResponse(status=204)
    return render(request, "core/history/_hold_ended.html", status=HTMX_STOP_POLLING)


@require_POST
def reverse_change_set(request: EditorRequest, pk: int, *, is_redo: bool = False) -> HttpResponse:
    chosen = _readable_change_set(request, pk)
    if job := jobs.start_if_long(chosen, request.user, is_redo=is_redo):
        return go_to(request, job.get_absolute_url())
    operation = undo.redo if is_redo else undo.undo
    way_back = _WayBack(request, chosen)
    try:
        done = operation(chosen, by=request.user)
    except Refused as refusal:
        if request.htmx or isinstance(refusal, Forbidden):
            raise
        return _change_set_page(request, chosen, refusal)
    notify(request, jobs.what_was_reversed(done))
    return go_to(request, way_back.url())


def history_page(request: EditorRequest, about: Q, template: str = _TEMPLATE, **context: Any) -> HttpResponseBase:
    change_sets = reading.touching(reading.change_sets_for(request.user), about)
    context["filters"] = filters = HistoryFilter(request.GET, request.user)
    if not filters.is_valid():
        return _page(request, [], template, context)
    change_sets = change_sets.filter(filters.condition())
    if wants_spreadsheet(request):
        return spreadsheets.of_change_sets(request, change_sets)
    if before := whole_number(request.GET.get("vor")):
        change_sets = change_sets.filter(pk__lt=before)
    return _page(request, reading.events(change_sets[: _ON_A_PAGE + 1], request.user, about), template, context)


def _page(request: EditorRequest, events: list[reading.Event], template: str, context: dict[str, Any]) -> HttpResponse:
    older = events[_ON_A_PAGE - 1].change_set.pk if len(events) > _ON_A_PAGE else None
    context = context | {"events": events[:_ON_A_PAGE], "older": older}
    return render(request, template, context)


def _readable_change_set(request: EditorRequest, pk: int) -> ChangeSet:
    found = get_object_or_404(reading.change_sets_for(request.user), pk=pk)
    reading.hide_foreign_subjects([found], request.user)
    return found


def _changes_in(request: EditorRequest, shown: ChangeSet) -> QuerySet[Change]:
    return reading.changes_for(request.user).filter(change_set=shown).order_by("step", "pk")


def _change_set_page(request: EditorRequest, shown: ChangeSet, refusal: Refused | None = None) -> HttpResponse:
    context = {
        "change_set": shown,
        "page": page_of(request, _changes_in(request, shown)),
        "may_undo": reading.may_undo(request.user, shown),
        "refusal": refusal.message if isinstance(refusal, Conflict) else refusal,
        "clashes": refusal.details if isinstance(refusal, Conflict) else (),
    }
    return render(request, "core/history/change_set.html", context, status=409 if refusal else 200)


class _WayBack:
    """The page from which an undo was asked for, or the nearest one if the undo takes its subject away."""

    def __init__(self, request: EditorRequest, chosen: ChangeSet) -> None:
        self.fallback = reverse("core:change_set", args=[chosen.pk])
        self.page = request.headers.get("Referer", "")
        try:
            match = resolve(urlsplit(self.page).path)
        except (Resolver404, ValueError):
            match = None
        is_safe = url_has_allowed_host_and_scheme(self.page, {request.get_host()})
        if not (match and is_safe) or match.url_name in ("undo", "redo"):
            self.page, match = self.fallback, None
        self.subjects = [(kind, kind.shown_on(match)) for kind in all_kinds()] if match else []

    def url(self) -> str:
        for kind, pks in self.subjects:
            present = kind.existing(pks) if pks else set()
            if pks and pks[0] not in present:
                return next((kind.url(pk) for pk in pks if pk in present), self.fallback)
        return self.page
