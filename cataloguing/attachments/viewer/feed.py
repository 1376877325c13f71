"""What the viewer's script is told of a unit's pages, in the editor and in the catalogue.

A unit's own page holds only their number and one of them. The script asks for their keys, and then for those in view.
"""

from collections.abc import Callable, Sequence
from typing import NotRequired, TypedDict

from django.db.models import QuerySet
from django.http import HttpRequest, JsonResponse
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from cataloguing.attachments.order import in_order
from cataloguing.models import Attachment
from core.files.iiif import whole_within
from core.models import StoredFile
from core.web.addresses import address_of
from core.web.http import whole_number

WINDOW = 100
THUMBNAIL_SIDE = 256


class Link(TypedDict):
    url: str
    label: str
    name: NotRequired[str]
    """Under which a browser is to save it."""


class Image(TypedDict):
    service: str
    width: int
    height: int
    thumbnail: str


class Page(TypedDict):
    key: int
    form: str
    kind: str
    caption: str
    downloads: list[Link]
    image: Image | None
    original: NotRequired[str]
    rights: NotRequired[Link]
    name: NotRequired[str]
    isReleased: NotRequired[bool]


def plain_page(attachment: Attachment, image_route: str) -> Page:
    """As much as anyone may know who may see it."""
    file, image = attachment.file, None
    if picture := attachment.picture:
        service = address_of(image_route, attachment.pk, "-").removesuffix("/-")
        thumbnail = f"{service}/{whole_within(picture, THUMBNAIL_SIDE)}"
        image = Image(service=service, width=picture.width, height=picture.height, thumbnail=thumbnail)
    kind = file.get_form_display()
    return Page(key=attachment.pk, form=file.form, kind=kind, caption=attachment.label, downloads=[], image=image)


def offer_original(page: Page, attachment: Attachment, route: str) -> None:
    label = _("Whole PDF (%(size)s)") if page["form"] == StoredFile.Form.PDF else _("Original file (%(size)s)")
    page["original"] = address_of(route, attachment.pk)
    page["downloads"].append(Link(url=page["original"], label=label % {"size": filesizeformat(attachment.file.size)}))


def feed(
    request: HttpRequest, attachments: QuerySet[Attachment], describe: Callable[[Sequence[Attachment]], list[Page]]
) -> JsonResponse:
    """All keys in their order, or the pages that `?seiten=` names."""
    if "seiten" not in request.GET:
        return JsonResponse({"keys": list(in_order(attachments).values_list("pk", flat=True))})
    wanted = attachments.filter(pk__in=keys_in(request.GET["seiten"])[:WINDOW])
    return JsonResponse({"pages": describe(list(in_order(wanted)))})


def keys_in(text: str) -> list[int]:
    return list(dict.fromkeys(whole_number(key) for key in text.split(",") if key))
