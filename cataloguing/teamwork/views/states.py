"""Setting the state of work: of the open unit, of a selection, or of the rows of a table."""

from django.http import HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import trigger_client_event

from cataloguing.arranging.parameters import numbers, parameters, selection
from cataloguing.editor.fetching import writable_unit
from cataloguing.models import Unit
from cataloguing.models.teamwork import Stage
from cataloguing.operations.set_work_state import set_work_state
from cataloguing.search.forms import SearchForm
from cataloguing.table.listing import TableOptions
from cataloguing.teamwork import jobs
from cataloguing.teamwork.drawing import rendered_marks
from cataloguing.teamwork.forms import StageForm
from cataloguing.teamwork.states import NO_STAGE, at_stage
from cataloguing.teamwork.views.answering import teamwork_changed
from core.accounts.rights import Right, may, require
from core.db.bulk import among
from core.db.turns import is_many
from core.errors import Refused
from core.history.notices import notify
from core.jobs import start_job
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted

dialog = require_http_methods(["GET", "POST"])


@require_POST
def of_unit(request: EditorRequest, pk: int) -> HttpResponse:
    unit, stage = writable_unit(request, pk), request.POST.get("stage") or "?"
    count = set_work_state([unit.pk], "" if stage == NO_STAGE else stage, by=request.user)
    response = teamwork_changed(request, unit.get_absolute_url())
    return trigger_client_event(response, "site:announce", {"text": jobs.marked_message(count)})


@require_safe
def marks(request: EditorRequest) -> HttpResponse:
    """For the rows of a table that is on show."""
    units = Unit.objects.readable_by(request.user).filter(pk__in=among(numbers(request.GET.get("units"))))
    return JsonResponse(rendered_marks(units.values_list("pk", flat=True)))


@dialog
def of_selection(request: EditorRequest) -> HttpResponse:
    units = selection(request)
    pks = [unit.pk for unit in units]
    return _dialog(request, pks, units[0].get_absolute_url(), Unit.objects.pks_below(pks))


@dialog
def of_branch(request: EditorRequest, pk: int) -> HttpResponse:
    """The rows of a branch's table, with its filters."""
    pks = TableOptions.read(request.GET, request.user).of_branch(writable_unit(request, pk))
    return _dialog(request, pks, f"{reverse('cataloguing:table', args=[pk])}?{request.GET.urlencode()}", [])


@dialog
def of_search(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    pks = TableOptions.read(request.GET, request.user).of_search(SearchForm.of(request.GET, request.user))
    return _dialog(request, pks, f"{reverse('cataloguing:search_table')}?{request.GET.urlencode()}", [])


def _dialog(request: EditorRequest, pks: list[int], back: str, below: list[int]) -> HttpResponse:
    if not pks:
        raise Refused(_("No unit is selected."))
    whole = list(dict.fromkeys([*pks, *below]))
    first = Unit.stored.get(pk=pks[0])
    form = StageForm(
        posted(request),
        may_finish=may(request.user, Right.PUBLISH, first.institution_id),
        below=len(whole) - len(pks),
        has_done=len(whole) > 1 and at_stage(Unit.stored.filter(pk__in=among(whole)), Stage.DONE).exists(),
    )
    if form.is_valid():
        with refusal_shown_in(form):
            return _set(request, form, whole if form.cleaned_data.get("below") else pks, first, back)
    title = ngettext("State of work of %(count)s unit", "State of work of %(count)s units", len(pks))
    title %= {"count": number_format(len(pks), force_grouping=True)}
    if len(pks) == 1:
        title = _("State of work of “%(title)s”") % {"title": first}
    carried = {"units": parameters(request).get("units", "")}
    return form_page(request, "core/forms/dialog.html", form, title=title, button=_("Save"), carried=carried)


def _set(request: EditorRequest, form: StageForm, pks: list[int], first: Unit, back: str) -> HttpResponse:
    stage, spare_done = form.cleaned_data["stage"], len(pks) > 1 and form.cleaned_data.get("spare_done", False)
    if not is_many(len(pks)):
        notify(request, jobs.marked_message(set_work_state(pks, stage, by=request.user, spare_done=spare_done)))
        return teamwork_changed(request, back)
    job = start_job(
        jobs.mark,
        title=f"{_('State of work')}: {first} (+{len(pks) - 1})",
        by=request.user,
        institution_id=first.institution_id,
        pks=pks,
        stage=stage,
        spare_done=spare_done,
        back=back,
        units=len(pks),
    )
    return go_to(request, job.get_absolute_url())
