"""The unit that an address names, if this user may have it."""

from django.shortcuts import get_object_or_404

from cataloguing.models import Unit
from core.http import EditorRequest
from core.rights import Right, require


def readable_unit(request: EditorRequest, pk: int) -> Unit:
    return get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)


def writable_unit(request: EditorRequest, pk: int) -> Unit:
    unit = readable_unit(request, pk)
    require(request.user, Right.DESCRIBE, unit.institution_id)
    return unit
