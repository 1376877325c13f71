"""Fetches the unit that an address names, and checks that the user may read or write it."""

from django.db.models import QuerySet
from django.http import Http404

from cataloguing.models import Unit
from core.accounts.rights import Right, Standing, require, standing_of
from core.db.prepared import Prepared, Slot
from core.history.trash import refuse_if_in_trash
from core.web.http import EditorRequest


def readable_unit(request: EditorRequest, pk: int) -> Unit:
    if unit := _readable.first(pk, by=standing_of(request.user)):
        return unit
    refuse_if_in_trash("unit", pk, by=request.user)
    raise Http404


def writable_unit(request: EditorRequest, pk: int) -> Unit:
    unit = readable_unit(request, pk)
    require(request.user, Right.DESCRIBE, unit.institution_id)
    return unit


@Prepared
def _readable(pk: Slot, *, by: Standing) -> QuerySet[Unit]:
    return Unit.objects.readable_by(by).filter(pk=pk)
