"""The picker's three requests, answered in JSON."""

from collections.abc import Sequence
from dataclasses import asdict

from django.http import JsonResponse, QueryDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.gnd.lookup import get_entity
from authority.gnd.numbers import clean_number, read_number
from authority.kinds import RecordKind, kinds_in
from authority.models import Record
from authority.picker import picking
from authority.picker.options import gnd_options, local_options, option_for, resource_types
from authority.picker.typed import LONGEST_NAME, proposed_kind
from core.errors import Refused
from core.http import EditorRequest
from core.models import User
from core.numbers import whole_number
from core.rights import Right, may, require


@require_safe
def local(request: EditorRequest) -> JsonResponse:
    require(request.user, Right.READ)
    text, kinds = request.GET.get("q", "")[:LONGEST_NAME].strip(), kinds_in(request.GET.get("kinds", ""))
    may_add = bool(text) and may(request.user, Right.ADD_NAMES)
    new = [
        {
            "heading": RecordKind(kind).label,
            "kind": kind,
            "name": text,
            "isNew": True,
            "close": kind == proposed_kind(text, kinds),
        }
        for kind in (kinds if may_add and not read_number(text) else ())
    ]
    options = [asdict(option) for option in local_options(text, kinds, request.user)]
    return JsonResponse({"options": options, "new": new, "askGnd": may_add and len(text) > 2})


@require_safe
def gnd(request: EditorRequest) -> JsonResponse:
    require(request.user, Right.ADD_NAMES)
    options, notice = gnd_options(request.GET.get("q", "")[:LONGEST_NAME], kinds_in(request.GET.get("kinds", "")))
    return JsonResponse({"options": [asdict(option) for option in options], "notice": notice})


@require_POST
def pick(request: EditorRequest) -> JsonResponse:
    require(request.user, Right.READ)
    kinds = kinds_in(request.POST.get("kinds", ""))
    try:
        record = _picked(request.POST, kinds, request.user)
        picking.require_linkable(record, kinds)
    except Refused as refusal:
        return JsonResponse({"error": str(refusal)}, status=422)
    picking.remember(request.user, record)
    return JsonResponse(asdict(option_for(record)))


def _picked(sent: QueryDict, kinds: Sequence[str], user: User) -> Record:
    if record := Record.objects.filter(pk=whole_number(sent.get("pk"))).first():
        return record
    if term := resource_types().filter(pk=whole_number(sent.get("term"))).first():
        return picking.record_for_term(term, by=user)
    if number := sent.get("gnd"):
        require(user, Right.ADD_NAMES)
        return picking.record_for_entity(get_entity(clean_number(number)), kinds, by=user)
    if (kind := sent.get("kind", "")) in kinds:
        return picking.record_for_name(sent.get("name", ""), kind, by=user)
    raise Refused(_("This record no longer exists. Search again."))
