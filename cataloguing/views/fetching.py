"""The unit that an address names, if this user may have it."""

from django.http import Http404
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.errors import InTrash
from core.history.reading import changes_for
from core.history.trash import trash_for
from core.http import EditorRequest
from core.rights import Right, require


def readable_unit(request: EditorRequest, pk: int) -> Unit:
    if unit := Unit.objects.readable_by(request.user).filter(pk=pk).first():
        return unit
    deletion = changes_for(request.user).filter(kind="unit", object_id=pk).order_by("pk").last()
    if deletion and deletion.head:
        branch = trash_for(request.user).filter(kind="unit", change_set=deletion.change_set_id, head=deletion.head)
        if top := branch.first():
            message = _("“%(title)s” has been deleted in the meantime. It is in the trash.")
            raise InTrash(message % {"title": deletion.label}, top.label)
    raise Http404


def writable_unit(request: EditorRequest, pk: int) -> Unit:
    unit = readable_unit(request, pk)
    require(request.user, Right.DESCRIBE, unit.institution_id)
    return unit
