"""The pages and files on a unit's public page. Numbers count only what the gate passes."""

import json
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, JsonResponse, QueryDict
from django.utils.translation import gettext as _

from cataloguing.attachments.order import in_order
from cataloguing.attachments.rights import statement_of
from cataloguing.attachments.viewer.feed import Link, Page, feed, offer_original, plain_page
from cataloguing.models import Attachment
from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext
from core.db.prepared import Prepared, Slot
from core.files.iiif import whole_within
from core.files.scaling import LONGEST_SIDE
from core.models import StoredFile
from core.text.prose import is_safe_link
from core.web.http import whole_number

_SIDE_WITHOUT_SCRIPT = 1200


class ShownScans(NamedTuple):
    total: int
    has_mets: bool
    number: int
    page: Page
    picture_url: str
    previous: int | None
    next: int | None
    """The keys of its neighbours."""

    @property
    def page_as_json(self) -> str:
        return json.dumps(self.page)


class MissingPage(NamedTuple):
    now_in: str | None
    """The identifier of the unit to which it has been moved, if it is public there."""


def shown_scans(unit: UnitInContext, query: QueryDict) -> ShownScans | None:
    """With the page that the address names by its lasting key, or that a visitor has asked for by its number."""
    total, for_viewers = _totals.first(unit.pk) or (0, 0)
    number = whole_number(query.get("scan"))
    if total and (key := whole_number(query.get("datei"))):
        keys = list(in_order(gate.public_attachments().filter(unit=unit.pk)).values_list("pk", flat=True))
        number = keys.index(key) + 1 if key in keys else 1
    number = min(max(number, 1), total)
    numbers = range(max(number - 1, 1), number + 2)
    around = _pages.sliced(range(numbers.start - 1, numbers.stop - 1), unit.pk) if total else []
    if number not in (found := dict(zip(numbers, around, strict=False))):
        return None
    page, picture = _described(unit, [found[number]])[0], found[number].picture
    url = _whole(page, whole_within(picture, _SIDE_WITHOUT_SCRIPT)) if picture else ""
    neighbours = (found[other].pk if other in found else None for other in (number - 1, number + 1))
    return ShownScans(total, bool(for_viewers), number, page, url, *neighbours)


def missing_page(unit: UnitInContext, query: QueryDict) -> MissingPage | None:
    """One that is withheld is not told apart from one that never was."""
    if "datei" not in query:
        return None
    page = gate.public_attachments().filter(pk=whole_number(query["datei"]))
    now_in = page.values_list("unit__identifier", flat=True).first()
    return None if now_in == unit.identifier else MissingPage(now_in)


def public_feed(request: HttpRequest, unit: UnitInContext) -> JsonResponse:
    return feed(request, gate.public_attachments().filter(unit=unit.pk), partial(_described, unit))


def _described(unit: UnitInContext, attachments: Sequence[Attachment]) -> list[Page]:
    # The gate answers alike for all pages of one file, and counts them each time that it is asked.
    asked = {one.file_id: one.pk for one in attachments if one.file.form != StoredFile.Form.IMAGE}
    given, pages = set(_files_given(list(asked.values()))), []
    for attachment in attachments:
        page, rights = plain_page(attachment, "portal:image"), statement_of(attachment, unit.institution)
        page["rights"] = Link(url=rights.url if is_safe_link(rights.url) else "", label=rights.label)
        if picture := attachment.picture:
            url, name = _whole(page, whole_within(picture, LONGEST_SIDE)), f"{unit.identifier}-{attachment.pk}.jpg"
            page["downloads"].append(Link(url=url, label=_("Large JPEG"), name=name))
        if attachment.file_id in given:
            offer_original(page, attachment, "portal:original")
        pages.append(page)
    return pages


def _whole(page: Page, parameters: str) -> str:
    return f"{page['image']['service']}/{parameters}" if page["image"] else ""


@Prepared
def _totals(unit: Slot) -> QuerySet[Attachment, tuple[int, int]]:
    shown = gate.public_attachments().filter(unit=unit).values("unit")
    for_viewers = Count("pk", filter=~Q(file__form=StoredFile.Form.OTHER))
    return shown.annotate(total=Count("*"), for_viewers=for_viewers).values_list("total", "for_viewers")


@Prepared
def _pages(unit: Slot) -> QuerySet[Attachment]:
    return in_order(gate.public_attachments().filter(unit=unit))


@Prepared
def _files_given(pks: Slot) -> QuerySet[Attachment, int]:
    return gate.public_originals().filter(pk__in=pks).values_list("file", flat=True)
