"""Looks GND entities up in the service, or else in a loaded dump, and finds the records that hold their numbers."""

from collections.abc import Collection
from dataclasses import dataclass

from django.core.cache import cache
from django.utils.translation import gettext as _

from authority.gnd import client, offline
from authority.gnd.entities import Entity, read_entity
from authority.gnd.numbers import clean_number, read_number
from authority.gnd.transport import Unavailable
from authority.models import Record
from authority.search.identifiers import FORMER_NUMBERS, records_by_former_number
from authority.sharing.access import as_read_by, known_among
from authority.store.records import load_records
from core.accounts.rights import By
from core.db.bulk import among
from core.errors import Refused

_UNTIL_PICKED = 15 * 60


class UnknownNumber(Refused):
    """The service has no entity under a number, which may be one that the GND gave out today."""


@dataclass(frozen=True)
class Found:
    entities: list[Entity]
    notice: str = ""
    """Why the service was not used, if it was not."""


def find_entities(text: str, kinds: Collection[str], size: int = 10, *, fresh: bool = False) -> Found:
    """Those that can be records of these kinds. The text may be a number."""
    if read_number(text):
        try:
            entity = get_entity(clean_number(text))
            require_kind(entity, kinds)
        except Refused as refusal:
            return Found([], str(refusal))
        return Found([entity])
    try:
        entities, notice = [read_entity(json) for json in client.search(text, kinds, size, fresh=fresh)], ""
    except Unavailable as failure:
        entities, notice = offline.search(text, kinds, size), str(failure)
        if offline.has_dump():
            notice = _("Searched in the loaded copy of the GND.") + ("" if failure.cause == "off" else f" {notice}")
    usable = [entity for entity in entities if entity.is_named and entity.kind_among(kinds)]
    cache.set_many({_key(entity.number): entity for entity in usable}, _UNTIL_PICKED)
    return Found(usable, notice)


def get_entity(number: str) -> Entity:
    """What a search has just shown is not asked for again, so it can be picked even if the service fails meanwhile."""
    entity: Entity | None = cache.get(_key(number))
    if entity is None:
        try:
            json = client.entity(number)
            entity = read_entity(json) if json else None
        except Unavailable:
            if not (entity := offline.entity(number)):
                raise
    if entity is None or not entity.number:
        message = _(
            "The GND service does not know the number %(number)s; a new one takes a day to arrive there. "
            "Until then you can add the name and enter the number on its record's page."
        )
        raise UnknownNumber(message % {"number": number})
    return entity


def require_kind(entity: Entity, kinds: Collection[str]) -> str:
    if not entity.kinds:
        raise Refused(_("“%(name)s” is a mere name in the GND, which several people may share.") % {"name": entity})
    if not (kind := entity.kind_among(kinds)):
        raise Refused(_("“%(name)s” is of a kind that does not belong here.") % {"name": entity})
    return kind


def holder_keys(numbers: Collection[str]) -> dict[str, int]:
    """The local record for each number that one has, or had before a merger in the GND or here, whoever keeps it."""
    if not numbers:
        return {}
    pks = records_by_former_number(numbers)
    for column in ("redirects__former_gnd_id", "gnd_id"):
        pks.update(Record.objects.filter(**{f"{column}__in": among(numbers)}).values_list(column, "pk"))
    return pks


def holders_of(numbers: Collection[str]) -> dict[str, Record]:
    pks = holder_keys(numbers)
    records = load_records(set(pks.values()))
    return {number: records[pk] for number, pk in pks.items() if pk in records}


def known_holders(numbers: Collection[str], by: By) -> dict[str, Record]:
    """Those `holders_of` the numbers that the user knows of, as the user reads them."""
    holders = holders_of(numbers)
    known = known_among(by, (record.pk for record in holders.values()))
    return {number: as_read_by(by, record) for number, record in holders.items() if record.pk in known}


def record_numbered_as(entity: Entity) -> Record | None:
    numbers = [entity.number, *entity.texts(FORMER_NUMBERS)]
    holders = holders_of(numbers)
    return next((holders[number] for number in numbers if number in holders), None)


def _key(number: str) -> str:
    return f"gnd-entity:{number}"
