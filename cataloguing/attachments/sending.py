"""Gives staff the pictures and originals of their institution's units."""

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_safe

from cataloguing.tracked.attachments import ATTACHMENTS
from core.accounts.rights import Standing, standing_of
from core.db.prepared import Prepared, Slot
from core.files.iiif import image_response
from core.files.sending import original_response
from core.models import Picture
from core.web.http import EditorRequest, whole_number


@require_safe
def image(request: EditorRequest, pk: int, parameters: str) -> HttpResponse:
    if not (picture := _picture.first(whole_number(pk), by=standing_of(request.user))):
        raise Http404
    return image_response(request, picture, parameters)


@require_safe
def original(request: EditorRequest, pk: int) -> HttpResponseBase:
    if not (attachment := ATTACHMENTS.rows_for(request.user).filter(pk=whole_number(pk)).first()):
        raise Http404
    return original_response(request, attachment.file, attachment.name)


@Prepared
def _picture(pk: Slot, *, by: Standing) -> QuerySet[Picture]:
    return Picture.objects.filter(pk__in=ATTACHMENTS.rows_for(by).filter(pk=pk).values("picture")).select_related(
        "file"
    )
