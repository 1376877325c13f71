"""Requests to lobid. Call these outside any transaction: an answer can take seconds."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, TypeAlias
from urllib.parse import quote, urlencode

from django.conf import settings
from django.core.cache import cache

from authority.description.kinds import RecordKind
from authority.gnd.entities import TERRITORIAL, read_entity
from authority.gnd.transport import INTERACTIVE, Pace, Unavailable, fetch, malformed
from authority.search.name_terms import plain_words
from core.text.checksums import checksum
from core.text.folding import clean_line

Json: TypeAlias = dict[str, Any]

CACHE_SECONDS = 12 * 60 * 60
_SIZE_TO_FILTER = 100
_WORD = re.compile(r"[^\s,]+,?")
_SPECIAL = re.compile(r'([+\-=&|!(){}\[\]^"~*?:\\])')
_TYPES: dict[str, tuple[str, ...]] = {
    RecordKind.PERSON: ("Person",),
    RecordKind.FAMILY: ("Family",),
    RecordKind.BODY: ("CorporateBody", TERRITORIAL),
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
    name: str
    url: str
    email: str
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
    return isinstance(value, dict) and isinstance(value.get("gndIdentifier"), str)


def search(text: str, kinds: Collection[str] = (), size: int = 10, *, fresh: bool = False) -> list[Json]:
    """lobid finds the start of a word only from two letters on, so initials are not sent but sifted for here."""
    words = _WORD.findall(_plain(text))
    initials = [letter for word in words if _is_initials(word) for letter in plain_words(word)]
    rest = " ".join(word for word in words if not _is_initials(word))
    if not (query := escaped(rest)):
        return []
    parameters = {"q": query, "format": "json", "size": max(size, _SIZE_TO_FILTER) if initials else size}
    if types := sorted({name for kind in kinds for name in _TYPES.get(kind, ())}):
        parameters["filter"] = f"+({' OR '.join(f'type:{name}' for name in types)})"
    reply = _get(f"/gnd/search?{urlencode(parameters)}", INTERACTIVE, fresh=fresh)
    members = None if reply is None else reply.get("member", [])
    if not isinstance(members, list):
        raise malformed()
    found = [member for member in members if is_entity(member)]
    return [member for member in found if not initials or _has_initials(member, initials, rest)][:size]


def _is_initials(word: str) -> bool:
    """`a`, `a.` or `j.w.`; a digit or a Chinese character is a word."""
    return all(len(letters) == 1 and letters.islower() for letters in re.findall(r"[^\W_]+", word))


def _has_initials(member: Json, initials: list[str], rest: str) -> bool:
    """Each starts a word of its own in one of the names: `Kubin K` is not Kubin, Alfred."""
    for name in read_entity(member).names:
        words = plain_words(name)
        for start in plain_words(rest):
            _take(words, start)
        if all(_take(words, initial) for initial in initials):
            return True
    return False


def _take(words: list[str], start: str) -> bool:
    if word := next((word for word in words if word.startswith(start)), None):
        words.remove(word)
    return bool(word)


def _plain(text: str) -> str:
    return re.sub("[<>/]", " ", clean_line(text[:200]).lower())


def escaped(text: str) -> str:
    """A user's text as a query in which nothing is an operator."""
    return " ".join(_SPECIAL.sub(r"\\\1", word) for word in _plain(text).split() if any(map(str.isalnum, word)))


def organisation(isil: str) -> Organisation | None:
    if not (found := _get(f"/organisations/{quote(clean_line(isil), safe='')}.json", INTERACTIVE)):
        return None
    locations = found.get("location")
    first = locations[0] if isinstance(locations, list) and locations else None
    address = first.get("address") if isinstance(first, dict) else None
    return Organisation(
        name=_text(found, "name"),
        url=_text(found, "url"),
        email=_text(found, "email").removeprefix("mailto:"),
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
        raise Unavailable("off")
    base = settings.KONVOLUT_GND_URL.strip().rstrip("/")
    key = "gnd:" + checksum(base + path)
    reply: Json | None = None if fresh else cache.get(key)
    if reply is None and (reply := fetch(base, path, pace)) is not None:
        cache.set(key, reply, CACHE_SECONDS)
    return reply
