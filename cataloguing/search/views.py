"""The editor's page for searching units."""

from django.forms import Select
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from authority.description.headings import headings_of
from authority.sharing.access import known_among
from cataloguing.models import Unit
from cataloguing.search.excerpts import Highlighter
from cataloguing.search.forms import SearchForm
from cataloguing.visibility.reading import Edition, describe
from cataloguing.visibility.restrictions import restrictions_on
from core.web.http import EditorRequest, page_of


@require_safe
def search(request: EditorRequest) -> HttpResponse:
    form = SearchForm(request.GET, label_suffix="")
    hits = form.hits(request.user)
    if request.GET.keys() == {"q"} and len(marked := hits.finder.with_shelfmark(request.GET["q"]) & hits.units) == 1:
        return redirect("cataloguing:unit", marked.min())
    form.fields["within"].widget = Select(choices=_branches(request, form.cleaned_data.get("within")))
    page, highlighter = page_of(request, hits), Highlighter(hits.condition)
    units = describe(page.object_list, Edition.FULL)
    restrictions = restrictions_on(unit.path for unit in units)
    rows = [(highlighter.shown(unit), restrictions[unit.path]) for unit in units]
    records = headings_of(known_among(request.user, form.cleaned_data.get("record", ()))).values()
    context = {"form": form, "page": page, "rows": rows, "records": records}
    return render(request, "cataloguing/search/search.html", context)


def _branches(request: EditorRequest, chosen: int | None) -> list[tuple[int | str, str]]:
    units = Unit.objects.readable_by(request.user).only("title", "shelfmark")
    offered = units.collections() | units.filter(pk=chosen) if chosen else units.collections()
    return [("", _("all")), *((unit.pk, str(unit)) for unit in offered.order_by("shelfmark_key", "pk"))]
