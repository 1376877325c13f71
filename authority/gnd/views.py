"""The page for work with the GND, and the buttons of a record's GND panel."""

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.gnd import client, tasks
from authority.gnd.linking import link_record, unlink_record
from authority.gnd.lookup import holders_of
from authority.gnd.refresh import Finding
from authority.models import Record
from authority.models.gnd import Comparison, Dump
from core.errors import Refused
from core.history.notices import notify
from core.http import EditorRequest, go_to, page_of
from core.jobs import start_job
from core.rights import Right, require


@require_safe
def overview(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.READ)
    linked = Record.objects.exclude(gnd_id=None)
    doubtful = Comparison.objects.exclude(problem="").filter(number=F("record__gnd_id")).select_related("record")
    page = page_of(request, doubtful.order_by("record__name_key", "pk"))
    holders = holders_of([row.successor for row in page if row.successor])
    context = {
        "is_on": client.is_on(),
        "linked": linked.count(),
        "new": linked.filter(from_gnd={}).count(),
        "unlinked": Record.objects.filter(gnd_id=None).count(),
        "dumps": Dump.objects.filter(is_complete=True).order_by("-pk"),
        "page": page,
        "problems": [(row, Finding(row.problem).label, holders.get(row.successor)) for row in page],
    }
    return render(request, "authority/gnd/overview.html", context)


@require_POST
def refresh_all(request: EditorRequest) -> HttpResponse:
    job = start_job(tasks.refresh, title=_("Refresh from the GND"), by=request.user, only_new="new" in request.POST)
    return go_to(request, job.get_absolute_url())


@require_POST
def refresh_one(request: EditorRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.exclude(gnd_id=None), pk=pk)
    job = start_job(tasks.refresh, title=f"{_('Refresh from the GND')}: {record}", by=request.user, pk=pk)
    return go_to(request, job.get_absolute_url())


@require_POST
def link(request: EditorRequest, pk: int) -> HttpResponse:
    record = link_record(get_object_or_404(Record, pk=pk), request.POST.get("number", ""), by=request.user)
    values = {"name": record, "number": record.gnd_id}
    notify(request, _("“%(name)s” is now linked to GND %(number)s.") % values)
    return go_to(request, record.get_absolute_url())


@require_POST
def unlink(request: EditorRequest, pk: int) -> HttpResponse:
    unlink_record(record := get_object_or_404(Record, pk=pk), by=request.user)
    notify(request, _("GND number removed"))
    return go_to(request, record.get_absolute_url())


@require_POST
def load(request: EditorRequest) -> HttpResponse:
    if not (file := request.FILES.get("file")):
        raise Refused(_("Choose the file to load."))
    job = start_job(tasks.load, title=f"{_('Load a copy of the GND')}: {file.name}", by=request.user, upload=file)
    return go_to(request, job.get_absolute_url())


@require_POST
def remove(request: EditorRequest, pk: int) -> HttpResponse:
    dump = get_object_or_404(Dump, pk=pk)
    job = start_job(tasks.remove, title=f"{_('Remove')}: {dump}", by=request.user, pk=pk)
    return go_to(request, job.get_absolute_url())
