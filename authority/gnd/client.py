"""Requests to lobid. Call these outside any transaction: an answer can take seconds."""

import hashlib
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, TypeAlias
from urllib.parse import quote, urlencode

from django.conf import settings
from django.core.cache import cache

from authority.gnd.transport import INTERACTIVE, PATIENT, Pace, Unavailable, fetch, malformed, switched_off
from authority.kinds import RecordKind
from core.folding import clean_line

__all__ = ["INTERACTIVE", "PATIENT", "Organisation", "Unavailable", "entity", "is_on", "organisation", "search"]

Json: TypeAlias = dict[str, Any]

CACHE_SECONDS = 12 * 60 * 60
_SPECIAL = re.compile(r'([+\-=&|!(){}\[\]^"~*?:\\])')
_TYPES: dict[str, tuple[str, ...]] = {
    RecordKind.PERSON: ("Person",),
    RecordKind.FAMILY: ("Family",),
    RecordKind.BODY: ("CorporateBody",),
    RecordKind.PLACE: ("PlaceOrGeographicName",),
    RecordKind.SUBJECT: ("SubjectHeading",),
    RecordKind.GENRE: ("SubjectHeading",),
    RecordKind.FUNCTION: ("SubjectHeading",),
    RecordKind.EVENT: ("ConferenceOrEvent", "SubjectHeading"),
    RecordKind.WORK: ("Work",),
    RecordKind.OBJECT: ("PlaceOrGeographicName",),
}


@dataclass(frozen=True)
class Organisation:
    isil: str
    name: str
    url: str
    email: str
    phone: str
    street: str
    postal_code: str
    city: str
    gnd_id: str


def is_on() -> bool:
    return settings.KONVOLUT_GND_URL.strip().lower() not in ("", "off")


def entity(number: str, pace: Pace = INTERACTIVE, *, fresh: bool = False) -> Json | None:
    """None if the GND does not know the number. For a merged one, the entity under its present number."""
    found = _get(f"/gnd/{quote(number, safe='')}.json", pace, fresh=fresh)
    if found is not None and not is_entity(found):
        raise malformed()
    return found


def is_entity(value: object) -> bool:
    return isinstance(value, dict) and all(isinstance(value.get(k), str) for k in ("gndIdentifier", "preferredName"))


def search(text: str, kinds: Collection[str] = (), size: int = 10, pace: Pace = INTERACTIVE) -> list[Json]:
    if not (query := escaped(text)):
        return []
    parameters = {"q": query, "format": "json", "size": size}
    if types := sorted({name for kind in kinds for name in _TYPES.get(kind, ())}):
        parameters["filter"] = f"+({' OR '.join(f'type:{name}' for name in types)})"
    reply = _get(f"/gnd/search?{urlencode(parameters)}", pace)
    if reply is None or not isinstance(members := reply.get("member", []), list):
        raise malformed()
    return [member for member in members if is_entity(member)]


def escaped(text: str) -> str:
    """A user's text as a query in which nothing is an operator."""
    plain = re.sub("[<>/]", " ", clean_line(text[:200]).lower())
    return " ".join(_SPECIAL.sub(r"\\\1", word) for word in plain.split() if any(map(str.isalnum, word)))


def organisation(isil: str) -> Organisation | None:
    if not (found := _get(f"/organisations/{quote(clean_line(isil), safe='')}.json", INTERACTIVE)):
        return None
    locations = found.get("location")
    first = locations[0] if isinstance(locations, list) and locations else None
    address = first.get("address") if isinstance(first, dict) else None
    return Organisation(
        isil=_text(found, "isil") or isil,
        name=_text(found, "name"),
        url=_text(found, "url"),
        email=_text(found, "email").removeprefix("mailto:"),
        phone=_text(found, "telephone"),
        street=_text(address, "streetAddress"),
        postal_code=_text(address, "postalCode"),
        city=_text(address, "addressLocality"),
        gnd_id=_text(found, "gndIdentifier"),
    )


def _text(holder: object, key: str) -> str:
    value = holder.get(key) if isinstance(holder, dict) else None
    return clean_line(value) if isinstance(value, str) else ""


def _get(path: str, pace: Pace, *, fresh: bool = False) -> Json | None:
    if not is_on():
        raise switched_off()
    base = settings.KONVOLUT_GND_URL.strip().rstrip("/")
    key = "gnd:" + hashlib.sha256((base + path).encode()).hexdigest()
    reply: Json | None = None if fresh else cache.get(key)
    if reply is None and (reply := fetch(base, path, pace)) is not None:
        cache.set(key, reply, CACHE_SECONDS)
    return reply
