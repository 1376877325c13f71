"""The API's route for the pages and files of a unit."""

from ninja import Query, Router

from cataloguing.attachments.order import in_order
from cataloguing.attachments.rights import statement_of
from cataloguing.models import Attachment
from cataloguing.tracked.attachments import ATTACHMENTS
from cataloguing.visibility import gate
from core.db.locks import snapshot
from core.files.scaling import within
from core.models import Institution, StoredFile
from core.web.http import site_url
from exports.formats.common import addresses
from portal.interfaces.api.caller import ANYONE, ApiRequest
from portal.interfaces.api.schemas import FileOut, FilePage, Paging

router = Router(tags=["units"])
_THUMBNAIL = 300


@router.get("/units/{id}/files", auth=ANYONE, response=FilePage)
def list_files(request: ApiRequest, id: str, paging: Query[Paging]) -> FilePage:
    """Each page of an image or a PDF is an item, and so is each other file."""
    caller, base = request.auth, site_url(request)
    with snapshot():
        unit = caller.unit(id)
        public = gate.public_attachments().filter(unit=unit)
        readable = ATTACHMENTS.rows_for(caller.user).filter(unit=unit) if caller.user else public
        attachments = list(in_order(readable)[paging.window])
        shown = set(public.values_list("pk", flat=True))
        originals = {one.file_id: addresses.original_url(base, one.pk) for one in gate.public_downloads(unit.pk)}
        count = readable.count()
    items = []
    for attachment in attachments:
        item = _described(attachment, unit.institution, is_public=attachment.pk in shown)
        if item.is_public:
            item.original = originals.get(attachment.file_id)
        if item.is_public and (picture := attachment.picture):
            item.image = addresses.image_service_url(base, item.id)
            item.thumbnail = addresses.picture_url(base, item.id, within(picture.width, picture.height, _THUMBNAIL))
        if caller.user:
            item.name, item.checksum, item.size = attachment.name, attachment.file.checksum, attachment.file.size
            item.is_released = attachment.is_public
            item.page = attachment.picture.number + 1 if attachment.picture else None
        items.append(item)
    return FilePage(count=count, items=items)


def _described(attachment: Attachment, institution: Institution, *, is_public: bool) -> FileOut:
    picture = attachment.picture
    return FileOut(
        id=attachment.pk,
        form=StoredFile.Form(attachment.file.form),
        media_type=attachment.file.media_type,
        caption=attachment.label,
        rights=statement_of(attachment, institution).url,
        width=picture.width if picture else None,
        height=picture.height if picture else None,
        is_public=is_public,
    )
