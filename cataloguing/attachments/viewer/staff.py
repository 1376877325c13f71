"""A unit's pages as staff see them beside its form."""

import json
from typing import NamedTuple

from django.db.models import Count, QuerySet

from cataloguing.attachments.order import in_order
from cataloguing.attachments.viewer.feed import Page, offer_original, plain_page
from cataloguing.models import Attachment, Unit
from core.db.prepared import Prepared, Slot


class Scans(NamedTuple):
    total: int
    first: str
    """The first page, in JSON."""


def scans_of(unit: Unit) -> Scans | None:
    if not (first := _pages.first(unit.pk)):
        return None
    return Scans(_total.first(unit.pk) or 1, json.dumps(staff_page(first)))


def staff_page(attachment: Attachment) -> Page:
    page = plain_page(attachment, "cataloguing:attachment_image")
    page["name"], page["isReleased"] = str(attachment), attachment.is_public
    offer_original(page, attachment, "cataloguing:attachment_original")
    return page


@Prepared
def _pages(unit: Slot) -> QuerySet[Attachment]:
    return in_order(Attachment.objects.filter(unit=unit))


@Prepared
def _total(unit: Slot) -> QuerySet[Attachment, int]:
    counted = Attachment.objects.filter(unit=unit).values("unit").annotate(total=Count("*"))
    return counted.values_list("total", flat=True)
