"""The bulk change of a selection of units, a branch or the hits of a search."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from cataloguing.bulk import jobs
from cataloguing.bulk.forms import Extent, UnitsBulkForm
from cataloguing.editor.fetching import writable_unit
from cataloguing.models import Unit
from cataloguing.search.forms import SearchForm
from cataloguing.table.listing import TableOptions
from cataloguing.tree.selection import selected_units
from core.accounts.rights import Right, require
from core.bulk.views import bulk_page
from core.jobs import start_job
from core.models import Job
from core.web.http import EditorRequest
from core.web.repeats import NOT_COMPARED

page = require_http_methods(["GET", "POST"])


@page
def of_selection(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    units = selected_units(",".join(request.GET.getlist("units")), request.user)
    label = str(units[0]) if len(units) == 1 else _("%(count)s selected units") % {"count": len(units)}
    extent = Extent.BRANCHES if len(units) == 1 else Extent.SELECTED
    collection = units[0].collection if len({unit.collection_id for unit in units}) == 1 else None
    return _bulk(request, [unit.pk for unit in units], label, units[0].get_absolute_url(), collection, extent)


@page
def of_branch(request: EditorRequest, pk: int) -> HttpResponse:
    """The rows of a branch's table, with its filters."""
    top, arrangement = writable_unit(request, pk), TableOptions.read(request.GET, request.user)
    back = f"{reverse('cataloguing:table', args=[pk])}?{request.GET.urlencode()}"
    if not arrangement.is_filtered:
        return _bulk(request, [pk], str(top), back, top.collection, Extent.BRANCHES)
    pks = arrangement.of_branch(top)
    text = ngettext("%(count)s filtered unit in “%(title)s”", "%(count)s filtered units in “%(title)s”", len(pks))
    return _bulk(request, pks, text % {"count": len(pks), "title": top}, back, top.collection)


@page
def of_search(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    pks = TableOptions.read(request.GET, request.user).of_search(SearchForm.of(request.GET, request.user))
    label = ngettext("%(count)s unit found by the search", "%(count)s units found by the search", len(pks))
    back = f"{reverse('cataloguing:search_table')}?{request.GET.urlencode()}"
    return _bulk(request, pks, label % {"count": len(pks)}, back)


def _bulk(
    request: EditorRequest,
    pks: list[int],
    label: str,
    back: str,
    collection: Unit | None = None,
    extent: str = Extent.SELECTED,
) -> HttpResponse:
    form = UnitsBulkForm(request.POST, pks, request.user, action="add", extent=extent)

    def as_job(units: int) -> Job:
        sent = {name: values for name, values in request.POST.lists() if name not in NOT_COMPARED}
        title = f"{_('Bulk change')}: {label}"
        return start_job(jobs.change, title=title, by=request.user, sent=sent, pks=pks, back=back, units=units)

    return bulk_page(request, form, label, back, as_job, "cataloguing/bulk/bulk.html", collection=collection)
