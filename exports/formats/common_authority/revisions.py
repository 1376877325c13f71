"""Finds what a file says of a record's history: a fingerprint of its creation, and the days of its public changes.

The fingerprint tells it from a record with the same identifier in another installation. Dating every edit would tell
of the internal ones.
"""

import datetime
from collections import defaultdict
from collections.abc import Collection

from authority.description.elements import ELEMENTS
from authority.models.record import HISTORY_KIND
from cataloguing.visibility import gate
from core.db.bulk import among
from core.history.kinds import State
from core.models import Change
from exports.formats.common_authority.incoming import digest

_SHOWN_COLUMNS = ("identifier", "kind", "gnd_id", "from_gnd", "parent_id", "is_publishable")


def fingerprints_of(pks: Collection[int]) -> dict[int, str]:
    """Made of the moment of its creation, so it outlasts every edit, the trash and a backup."""
    creations = Change.objects.filter(kind=HISTORY_KIND, object_id__in=among(list(pks)), action=Change.Action.CREATE)
    moments = dict(creations.order_by("-pk").values_list("object_id", "change_set__at"))
    return {pk: digest([pk, int(at.timestamp()), at.microsecond // 1000]) for pk, at in moments.items()}


def public_revisions(pks: Collection[int], *, with_creation: bool = False) -> dict[int, list[datetime.datetime]]:
    """The moments for each record, the earliest first."""
    actions = [Change.Action.UPDATE, *[Change.Action.CREATE] * with_creation]
    changes = Change.objects.filter(kind=HISTORY_KIND, object_id__in=among(list(pks)), action__in=actions).order_by(
        "pk"
    )
    moments = defaultdict(list)
    for pk, at, before, after in changes.values_list("object_id", "change_set__at", "before", "after"):
        if before is None or _shown(before) != _shown(after or {}):
            moments[pk].append(at)
    return moments


def _shown(state: State) -> object:
    description = {name: statements or [] for name, statements in state.items() if name in ELEMENTS}
    return gate.public_record_description(description), [state.get(column) for column in _SHOWN_COLUMNS]
