"""The GND's page, the buttons of a record's GND panel, and the GND's hits for a name."""

from django.db.models import F
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.description.kinds import ACTORS, kinds_in
from authority.gnd import client, jobs
from authority.gnd.lookup import get_entity, known_holders
from authority.gnd.numbers import clean_number
from authority.models.gnd import Comparison, Dump, NumberProblem
from authority.operations.link_to_gnd import link_record, pending_check, unlink_record
from authority.operations.pick_record import record_for_entity
from authority.picker.options import gnd_options
from authority.resolving.written import LONGEST_NAME
from authority.search.query import ALL_ACTORS
from authority.sharing.access import as_read_by, knows, records_for
from authority.store.checks import not_to_be_given
from core.accounts.rights import Right, require
from core.errors import Refused
from core.history.notices import notify
from core.jobs import start_job
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, go_to, page_of


@require_safe
def overview(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.READ)
    linked = records_for(request.user).exclude(gnd_id=None)
    doubtful = Comparison.objects.exclude(problem="").filter(number=F("record__gnd_id")).select_related("record")
    doubtful = doubtful.filter(record__in=linked.values("pk")).order_by("record__name_key", "pk")
    if wants_spreadsheet(request):
        columns: Columns[Comparison] = [
            (_("Authority record"), lambda row: row.record),
            (_("GND number"), lambda row: row.number),
            (_("Finding"), lambda row: NumberProblem(row.problem).label),
        ]
        return spreadsheet(request, _("Numbers to look at"), columns, doubtful.iterator(1000))
    page = page_of(request, doubtful)
    holders = known_holders([row.successor for row in page if row.successor], request.user)
    for row in page:
        row.record = as_read_by(request.user, row.record)
    context = {
        "is_on": client.is_on(),
        "linked": linked.count(),
        "new": linked.filter(from_gnd={}).count(),
        "unlinked": records_for(request.user).filter(gnd_id=None).count(),
        "dumps": Dump.objects.filter(is_complete=True).order_by("-pk"),
        "page": page,
        "problems": [(row, NumberProblem(row.problem).label, holders.get(row.successor)) for row in page],
    }
    return render(request, "authority/gnd/overview.html", context)


@require_POST
def refresh_all(request: EditorRequest) -> HttpResponse:
    job = start_job(jobs.refresh, title=_("Refresh from the GND"), by=request.user, only_new="new" in request.POST)
    return go_to(request, job.get_absolute_url())


@require_POST
def refresh_one(request: EditorRequest, pk: int) -> HttpResponse:
    record = as_read_by(request.user, get_object_or_404(records_for(request.user).exclude(gnd_id=None), pk=pk))
    job = start_job(jobs.refresh, title=f"{_('Refresh from the GND')}: {record}", by=request.user, pk=pk)
    return go_to(request, job.get_absolute_url())


@require_POST
def link(request: EditorRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(records_for(request.user), pk=pk)
    record = link_record(record, request.POST.get("number", ""), by=request.user)
    values = {"name": as_read_by(request.user, record), "number": record.gnd_id}
    if cause := pending_check(record):
        message = _("“%(name)s” has been given GND %(number)s.") % values
        notify(request, f"{message} {cause}")
    else:
        notify(request, _("“%(name)s” is now linked to GND %(number)s.") % values)
    return go_to(request, record.get_absolute_url())


@require_POST
def unlink(request: EditorRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(records_for(request.user), pk=pk)
    unlink_record(record, by=request.user)
    notify(request, _("GND number removed"))
    return go_to(request, record.get_absolute_url())


@require_POST
def load(request: EditorRequest) -> HttpResponse:
    if not (file := request.FILES.get("file")):
        raise Refused(_("Choose the file to load."))
    job = start_job(jobs.load, title=f"{_('Load a copy of the GND')}: {file.name}", by=request.user, upload=file)
    return go_to(request, job.get_absolute_url())


@require_POST
def remove(request: EditorRequest, pk: int) -> HttpResponse:
    dump = get_object_or_404(Dump, pk=pk)
    job = start_job(jobs.remove, title=f"{_('Remove')}: {dump}", by=request.user, pk=pk)
    return go_to(request, job.get_absolute_url())


@require_safe
def hits(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    text, named = request.GET.get("q", "")[:LONGEST_NAME].strip(), request.GET.get("kinds", "")
    kinds = list(ACTORS) if named == ALL_ACTORS else kinds_in(named)
    options, notice = gnd_options(text, kinds, request.user) if text else ([], "")
    context = {"text": text, "options": options, "notice": notice, "is_for_form": "form" in request.GET}
    return render(request, "authority/gnd/_hits.html", context)


@require_POST
def take_over(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    entity = get_entity(clean_number(request.POST.get("number", "")))
    record = record_for_entity(entity, kinds_in(request.POST.get("kind", "")), by=request.user, is_incidental=False)
    if not knows(request.user, record.pk):
        raise not_to_be_given()
    notify(request, _("“%(name)s” has been taken over from the GND.") % {"name": entity})
    return go_to(request, record.get_absolute_url())
