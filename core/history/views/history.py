"""Who changed what and when, and taking it back."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import Resolver404, resolve, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Unit
from cataloguing.models.unit import pks_on
from core.errors import Conflict, Forbidden, Refused
from core.history import reading, undo
from core.history.kinds import all_kinds, kind_named
from core.history.notices import notify
from core.models import ChangeSet
from core.web.http import EditorRequest, go_to, page_of
from core.web.numbers import whole_number

_ON_A_PAGE = 25


@require_safe
def site_history(request: EditorRequest) -> HttpResponse:
    return _history(request, Q(), {})


@require_safe
def collection_history(request: EditorRequest, pk: int) -> HttpResponse:
    collection = readable_unit(request, pk).collection
    return _history(request, reading.of_collection(collection.pk), {"collection": collection})


@require_safe
def object_history(request: EditorRequest, kind: str, pk: int) -> HttpResponse:
    changes = reading.changes_for(request.user).filter(reading.of_object(kind, whole_number(pk)))
    latest = changes.filter(kind__in=[known.name for known in all_kinds()]).order_by("pk").last()
    if latest is None:
        raise Http404
    before = whole_number(request.GET.get("vor"))
    events = reading.events_of_object(kind, pk, request.user, before=before, most=_ON_A_PAGE + 1)
    return _page(request, events, {"object": latest})


@require_safe
def change_set(request: EditorRequest, pk: int) -> HttpResponse:
    return _change_set_page(request, _readable_change_set(request, pk))


@require_POST
def undo_change_set(request: EditorRequest, pk: int) -> HttpResponse:
    return _reverse(request, _readable_change_set(request, pk), undo.undo)


@require_POST
def redo_change_set(request: EditorRequest, pk: int) -> HttpResponse:
    return _reverse(request, _readable_change_set(request, pk), undo.redo)


def _history(request: EditorRequest, about: Q, context: dict[str, Any]) -> HttpResponse:
    change_sets = reading.touching(reading.change_sets_for(request.user), about)
    if before := whole_number(request.GET.get("vor")):
        change_sets = change_sets.filter(pk__lt=before)
    if request.GET.get("eigene"):
        change_sets = change_sets.filter(user=request.user)
    return _page(request, reading.events(change_sets[: _ON_A_PAGE + 1], request.user, about), context)


def _page(request: EditorRequest, events: list[reading.Event], context: dict[str, Any]) -> HttpResponse:
    older = events[_ON_A_PAGE - 1].change_set.pk if len(events) > _ON_A_PAGE else None
    context = context | {"events": events[:_ON_A_PAGE], "older": older}
    return render(request, "core/history/history.html", context)


def _readable_change_set(request: EditorRequest, pk: int) -> ChangeSet:
    found = get_object_or_404(reading.change_sets_for(request.user), pk=pk)
    reading.hide_foreign_subjects([found], request.user)
    return found


def _change_set_page(request: EditorRequest, shown: ChangeSet, refusal: Refused | None = None) -> HttpResponse:
    changes = reading.changes_for(request.user).filter(change_set=shown).order_by("step", "pk")
    context = {
        "change_set": shown,
        "page": page_of(request, changes),
        "may_undo": reading.may_undo(request.user, shown),
        "refusal": refusal.message if isinstance(refusal, Conflict) else refusal,
        "clashes": refusal.details if isinstance(refusal, Conflict) else (),
    }
    return render(request, "core/history/change_set.html", context, status=409 if refusal else 200)


def _reverse(request: EditorRequest, chosen: ChangeSet, operation: Callable[..., ChangeSet]) -> HttpResponse:
    way_back = _WayBack(request, chosen)
    try:
        done = operation(chosen, by=request.user)
    except Refused as refusal:
        if request.htmx or isinstance(refusal, Forbidden):
            raise
        return _change_set_page(request, chosen, refusal)
    text = _("Undone: %(what)s") if done.is_reversal else _("Redone: %(what)s")
    notify(request, text % {"what": ", ".join(filter(None, [_(done.action), done.subject]))})
    return go_to(request, way_back.url())


class _WayBack:
    """The page from which an undo was asked for, or the nearest one if the undo takes its subject away."""

    def __init__(self, request: EditorRequest, chosen: ChangeSet) -> None:
        self.fallback = reverse("cataloguing:change_set", args=[chosen.pk])
        self.page, self.line, self.record = request.headers.get("Referer", ""), list[int](), 0
        try:
            match = resolve(urlsplit(self.page).path)
        except (Resolver404, ValueError):
            match = None
        is_safe = url_has_allowed_host_and_scheme(self.page, {request.get_host()})
        if not (match and is_safe) or match.url_name in ("undo", "redo"):
            self.page = self.fallback
        elif match.view_name == "authority:record":
            self.record = match.kwargs["pk"]
        elif match.namespace == "cataloguing" and match.url_name in ("unit", "table", "overview", "collection_history"):
            unit = Unit.objects.filter(pk=match.kwargs["pk"]).first()
            self.line = pks_on(unit.path) if unit else []

    def url(self) -> str:
        if self.record and not kind_named("record").existing([self.record]):
            return self.fallback
        if not self.line:
            return self.page
        present = kind_named("unit").existing(self.line)
        nearest = next((pk for pk in reversed(self.line) if pk in present), None)
        if nearest == self.line[-1]:
            return self.page
        return reverse("cataloguing:unit", args=[nearest]) if nearest else self.fallback
