"""Small images of pages, for lists."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import reverse

from cataloguing.models import Attachment, Unit
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition
from core.db.prepared import Prepared, Slot
from core.models import Picture

SIDE = 150


class Thumbnail(NamedTuple):
    url: str
    width: int
    height: int
    """Those of the whole picture, which tell a browser the proportions."""


def thumbnail(route: str, pk: int, picture: Picture, side: int = SIDE) -> Thumbnail:
    """`route` is the name of the address that sends the image with this key."""
    return Thumbnail(reverse(route, args=[pk, f"full/!{side},{side}/0/default.jpg"]), picture.width, picture.height)


def thumbnails_of(unit_pks: Collection[int], edition: Edition) -> dict[int, Thumbnail]:
    """The first page of each unit that has one in this edition, by one query."""
    is_public = edition is Edition.PUBLIC
    route = "portal:image" if is_public else "cataloguing:attachment_image"
    pages = _first_pages(unit_pks, is_public=is_public)
    return {page.unit_id: thumbnail(route, page.pk, page.picture) for page in pages if page.picture}


@Prepared
def _first_pages(unit_pks: Slot, *, is_public: bool) -> QuerySet[Attachment]:
    shown = gate.public_attachments() if is_public else Attachment.objects.all()
    pages = shown.filter(unit=OuterRef("pk"), picture__isnull=False).order_by("position", "pk")
    first = Unit.stored.filter(pk__in=unit_pks).values_list(Subquery(pages.values("pk")[:1]))
    return Attachment.objects.filter(pk__in=first).select_related("picture")
