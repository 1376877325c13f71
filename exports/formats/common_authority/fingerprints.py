"""Tells a record from the one that has the same identifier in another installation with the same ISIL."""

from collections.abc import Collection

from authority.models.record import HISTORY_KIND
from core.db.bulk import among
from core.models import Change
from exports.formats.common_authority.incoming import digest


def fingerprints_of(pks: Collection[int]) -> dict[int, str]:
    """Made of the moment of its creation, so it outlasts every edit, the trash and a backup."""
    creations = Change.objects.filter(kind=HISTORY_KIND, object_id__in=among(list(pks)), action=Change.Action.CREATE)
    moments = dict(creations.order_by("-pk").values_list("object_id", "change_set__at"))
    return {pk: digest([pk, int(at.timestamp()), at.microsecond // 1000]) for pk, at in moments.items()}
