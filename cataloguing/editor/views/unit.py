"""Opening and saving a unit."""

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cataloguing.description.proposals import proposal
from cataloguing.editor.fetching import readable_unit, writable_unit
from cataloguing.editor.views.adding import go_on
from cataloguing.editor.views.unit_page import changed_choice, edit_form, form_page, unit_page
from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.elements.forms import StatementForm
from core.errors import Conflict, Refused
from core.web.http import EditorRequest


@require_http_methods(["GET", "HEAD", "POST"])
def unit(request: EditorRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return unit_page(request, readable_unit(request, pk))
    unit = writable_unit(request, pk)
    form = edit_form(request, unit, request.POST)
    if what := request.POST.get("propose"):
        return form_page(request, unit, form, focus=_proposed(request, form, what, unit))
    try:
        changes, level, audience = form.changes(), _level(request.POST, unit), changed_choice(request.POST, "audience")
        saved = edit_unit(unit, changes, by=request.user, level=level, audience=audience, version=unit.version)
    except Refused as refusal:
        form.refuse(refusal)
        return form_page(request, unit, form)
    return go_on(request, saved)


def _proposed(request: EditorRequest, form: StatementForm, what: str, unit: Unit) -> str:
    """Fill the form as asked; gives the name of the first element that was filled."""
    try:
        found = proposal(what, form.typed(), unit, request.user)
    except Refused as refusal:
        messages.info(request, str(refusal))
        return ""
    form.propose(found)
    return next(iter(found))


def _level(data: QueryDict, unit: Unit) -> str | None:
    level = changed_choice(data, "level")
    if level and unit.level not in (level, data.get("level_seen")):
        message = _("Someone else has changed the level to “%(level)s” in the meantime. Save again to keep yours.")
        raise Conflict(message % {"level": unit.get_level_display()})
    return level
