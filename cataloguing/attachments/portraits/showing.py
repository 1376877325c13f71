"""The portraits that an account or a visitor sees on a record's page."""

from typing import NamedTuple

from django.db.models import Q, QuerySet

from cataloguing.attachments.thumbnails import Thumbnail, thumbnail
from cataloguing.models import Portrait
from cataloguing.visibility import gate
from core.accounts.rights import By, institutions_for
from core.vocabularies.rights_statements import RightsStatement, statement_at

_SIDE = 600


class Shown(NamedTuple):
    portrait: Portrait
    image: Thumbnail
    statement: RightsStatement


def portraits_for(by: By) -> QuerySet[Portrait]:
    """Of other institutions, only what a visitor sees too."""
    return Portrait.objects.filter(Q(institution__in=institutions_for(by)) | gate.portrait_is_public())


def shown_of(record_pk: int, portraits: QuerySet[Portrait], route: str) -> list[Shown]:
    found = portraits.filter(record=record_pk).select_related("picture", "institution").order_by("pk")
    return [Shown(one, thumbnail(route, one.pk, one.picture, _SIDE), statement_at(one.rights)) for one in found]
