"""The checksum by which a confirmation names the plan that was shown."""

from hashlib import blake2b

import orjson
from django.db.models import Max

from authority.models import Record
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.references import REFERENCE_ELEMENTS
from exports.imports.plan import Effect, Entry, Plan

_HOLD_KEYS = frozenset({*LINK_ELEMENTS, *REFERENCE_ELEMENTS, "as_imported"})
"""Elements that name records and units by keys, which an earlier file of the same upload may have handed out."""


def newest_record() -> int:
    return Record.objects.aggregate(newest=Max("pk"))["newest"] or 0


class Seal:
    """Two plans of one file with the same choices do the same if their seals are equal.

    A record beyond `newest` was made since the job began, for an earlier file, and so is still a new name.
    """

    def __init__(self, plan: Plan, newest: int) -> None:
        self._hash, self._newest, self._linked = blake2b(digest_size=16), newest, set[int]()
        self._add((plan.basis(), sorted(str(plan.names.headings[pk]) for pk in plan.names.withheld)))
        for line in plan.disclosures:
            self._add((line.entry, line.subject))

    def add(self, entry: Entry) -> None:
        if entry.effect == Effect.UNCHANGED:
            return
        said = {key: value for key, value in entry.state.items() if key not in _HOLD_KEYS}
        place = (entry.depth, entry.within)
        self._add((entry.key, entry.effect, max(entry.pk, 0), entry.version, place, said, entry.other_changes))
        if entry.effect == Effect.CHANGED:
            self._add((entry.before, sorted(entry.names.values())))
        self._linked.update(map(int, entry.names))

    def __str__(self) -> str:
        whole = self._hash.copy()
        whole.update(orjson.dumps(sorted(pk for pk in self._linked if 0 < pk <= self._newest)))
        return whole.hexdigest()

    def _add(self, value: object) -> None:
        self._hash.update(orjson.dumps(value, option=orjson.OPT_SORT_KEYS))
