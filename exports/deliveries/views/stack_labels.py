"""Labels for boxes and shelves: a dialog that says what they will show, and then the PDF."""

from urllib.parse import urlsplit

from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.stacks.finding import chosen_boxes
from cataloguing.stacks.places import Places
from cataloguing.stacks.views.places import place_of
from cataloguing.tracked.storage_places import STORAGE_PLACES
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition
from core.db.bulk import among
from core.errors import Refused
from core.web.http import EditorRequest, download, is_loopback, own_path, site_url
from exports.formats.pdf.labels import write_labels_of, write_shelf_labels

_MOST_SHELF_LABELS = 2000


@require_safe
def of_boxes(request: EditorRequest) -> HttpResponseBase:
    rows = chosen_boxes(request.user, request.GET)
    if "pdf" in request.GET:
        edition = Edition.FULL if "intern" in request.GET else Edition.PUBLIC
        return _pdf(write_labels_of([row.box for row in rows], site_url(request), edition), _("Box labels"))
    collections = {row.collection for row in rows if row.collection}
    public = set(
        gate.public_units().filter(pk__in=among({unit.pk for unit in collections})).values_list("pk", flat=True)
    )
    hidden = sorted(str(unit) for unit in collections if unit.pk not in public)
    back = own_path(request.GET.get("zurueck", "")) or "/"
    return _dialog(request, title=_("Box labels"), count=len(rows), hidden=hidden, back=back)


@require_safe
def of_place(request: EditorRequest, pk: int) -> HttpResponseBase:
    place = place_of(request, pk)
    places = Places(place.institution_id)
    within = places.below(pk)
    if "pdf" in request.GET:
        shelves = [place, *within] if "alle" in request.GET else [place]
        if len(shelves) > _MOST_SHELF_LABELS:
            message = _("At most %(most)s labels are made at once. Print them room by room.")
            raise Refused(message % {"most": _MOST_SHELF_LABELS})
        return _pdf(write_shelf_labels(shelves, places, site_url(request)), _("Shelf labels"))
    return _dialog(request, title=_("Shelf labels"), place=place, count=1 + len(within), back=STORAGE_PLACES.url(pk))


def _pdf(content: bytes, name: str) -> HttpResponseBase:
    return download(content, f"{name}.pdf", "application/pdf")


def _dialog(request: EditorRequest, **context: object) -> HttpResponseBase:
    site = site_url(request)
    context |= {"site": site, "is_set": bool(site_url()), "is_local": is_loopback(urlsplit(site).netloc)}
    return render(request, "exports/deliveries/stack_labels.html", context)
