"""The GND's hits for a name, beside the list of records and in the form of a new one."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.description.kinds import ACTORS, kinds_in
from authority.gnd.lookup import get_entity
from authority.gnd.numbers import clean_number
from authority.operations.pick_record import record_for_entity
from authority.picker.options import gnd_options
from authority.picker.typed import LONGEST_NAME
from authority.search.query import ALL_ACTORS
from authority.sharing.access import records_for
from core.accounts.rights import Right, require
from core.errors import Refused
from core.history.notices import notify
from core.web.http import EditorRequest, go_to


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
    if not records_for(request.user).filter(pk=record.pk).exists():
        raise Refused(_("This number cannot be given to a record here. Pick it in a unit to link to it."))
    notify(request, _("“%(name)s” has been taken over from the GND.") % {"name": entity})
    return go_to(request, record.get_absolute_url())
