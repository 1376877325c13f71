"""Fetches the unit that an address names, and checks that the user may read or write it."""

from django.http import Http404

from cataloguing.models import Unit
from core.accounts.rights import Right, require
from core.history.trash import refuse_if_in_trash
from core.web.http import EditorRequest


def readable_unit(request: EditorRequest, pk: int) -> Unit:
    if unit := Unit.objects.readable_by(request.user).filter(pk=pk).first():
        return unit
    refuse_if_in_trash("unit", pk, by=request.user)
    raise Http404


def writable_unit(request: EditorRequest, pk: int) -> Unit:
    unit = readable_unit(request, pk)
    require(request.user, Right.DESCRIBE, unit.institution_id)
    return unit
