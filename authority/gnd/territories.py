"""Towns and states, which have one number in the GND and are both a place and a corporate body.

So they have one record here too, of either kind, and units link to it as a place or as an actor.
"""

from collections.abc import Collection

from authority.description.headings import Heading
from authority.description.kinds import RecordKind
from authority.models import Record, RecordDraft

TERRITORY = "territory"
"""`from_gnd` has this key for them."""
_BOTH = (RecordKind.PLACE.value, RecordKind.BODY.value)


def with_territories(kinds: Collection[str]) -> list[str]:
    """The kinds of record among which those lie that can stand for one of these kinds."""
    return list(dict.fromkeys([*kinds, *(_BOTH if any(kind in kinds for kind in _BOTH) else ())]))


def stands_for(record: Record, kinds: Collection[str]) -> bool:
    return record.kind in (with_territories(kinds) if TERRITORY in record.from_gnd else kinds)


def may_be_one_territory(*records: Record | RecordDraft) -> bool:
    """A place and a corporate body, of which one is known to be both."""
    return {one.kind for one in records} == set(_BOTH) and any(TERRITORY in one.from_gnd for one in records)


def as_linked(heading: Heading, kinds: Collection[str]) -> Heading:
    """The heading with the kind that it has in an element which takes these kinds: as an actor, a town is a body."""
    if heading.kind in kinds or heading.kind not in _BOTH:
        return heading
    return heading._replace(kind=next((kind for kind in _BOTH if kind in kinds), heading.kind))


def is_territory_for(pk: int, kinds: Collection[str]) -> bool:
    record = Record.objects.filter(pk=pk, kind__in=with_territories(kinds)).first()
    return record is not None and TERRITORY in record.from_gnd
