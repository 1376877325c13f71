"""The list of collections, the form for a new one, and the history of each."""

from dataclasses import replace

from django.db.models import Count
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience
from cataloguing.editor.fetching import readable_unit
from cataloguing.editor.forms import description_form
from cataloguing.editor.presets import arrangements
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.visibility.restrictions import restrictions_on
from core.accounts.rights import Right, institutions_for, may, require
from core.elements.declaration import table
from core.errors import Refused
from core.history.reading import of_collection
from core.history.views.history import history_page
from core.text.folding import fold, sort_key
from core.vocabularies.actor_roles import CREATOR
from core.web.http import EditorRequest, page_of, saved, whole_number

FIRST_ELEMENTS = table(
    [
        replace(ELEMENTS["title"], help=_("For example “Nachlass Erna Muster”.")),
        ELEMENTS["shelfmark"],
        ELEMENTS["holding_type"],
        replace(ELEMENTS["actors"], label=_("Creator"), help=_("The person, family or body whose papers these are.")),
    ]
)


def every_collection(request: EditorRequest) -> list[Unit]:
    readable = Unit.objects.readable_by(request.user).collections()
    return list(readable.defer("description").select_related("institution"))


def is_by_title(request: EditorRequest) -> bool:
    return request.GET.get("ordnung") == "titel"


def as_listed(request: EditorRequest, every: list[Unit]) -> list[Unit]:
    """Those that pass the list's filter, in its order."""
    words, by_title = fold(request.GET.get("q", "")).split(), is_by_title(request)
    found = [unit for unit in every if all(word in fold(f"{unit.shelfmark} {unit.title}") for word in words)]
    return sorted(found, key=lambda unit: ("" if by_title else unit.shelfmark_key, sort_key(unit.title)))


@require_safe
def collections(request: EditorRequest) -> HttpResponse:
    every = every_collection(request)
    page = page_of(request, as_listed(request, every), 100)
    # Their roots are finished, so the index of collections alone can answer.
    sizes = (
        Unit.stored.filter(collection__in=[unit.pk for unit in page]).values_list("collection").annotate(Count("pk"))
    )
    size_of, restrictions = dict(sizes), restrictions_on(unit.path for unit in page)
    context = {
        "page": page,
        "rows": [(unit, size_of[unit.pk] - 1, restrictions[unit.path]) for unit in page],
        "has_any": bool(every),
        "by_title": is_by_title(request),
        "shows_institution": len({unit.institution_id for unit in every}) > 1,
    }
    return render(request, "cataloguing/editor/collections.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def new_collection(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    institutions = sorted(institutions_for(request.user, Right.DESCRIBE), key=lambda i: i.pk not in request.user.roles)
    if not institutions:
        raise Refused(_("There is no institution yet to hold a collection. An administrator can add one."))
    wanted = whole_number(request.POST.get("institution"))
    institution = next((i for i in institutions if i.pk == wanted), institutions[0])
    offered, chosen = arrangements(), request.POST.get("arrangement", "persons")
    initial = {"actors": [{"roles": [CREATOR]}], "holding_type": [{"text": "Nachlass"}]}
    form = description_form(request.user, FIRST_ELEMENTS, request.POST or None, initial=initial, draft="collection")
    if form.is_valid():
        audience = Audience.EXTERNAL if "public" in request.POST else Audience.INTERNAL
        headings = offered[chosen].headings if chosen in offered else []
        with form.showing_refusal():
            unit = add_collection(institution, form.changes(), by=request.user, audience=audience, arrangement=headings)
            return saved(redirect(unit), unit.get_absolute_url())
    context = {
        "form": form,
        "institutions": institutions,
        "institution": institution,
        "arrangements": offered.items(),
        "chosen": chosen,
        "may_publish": may(request.user, Right.PUBLISH),
    }
    return render(request, "cataloguing/editor/new_collection.html", context, status=form.status)


@require_safe
def collection_history(request: EditorRequest, pk: int) -> HttpResponseBase:
    collection = readable_unit(request, pk).collection
    return history_page(request, of_collection(collection.pk), "cataloguing/editor/history.html", collection=collection)
