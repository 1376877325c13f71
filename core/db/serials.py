"""Hands out primary keys and identifiers, each once only. Call these inside an operation."""

import re
from collections.abc import Iterable

from django.db.models import F

from core.models import Counter

_NOT_IN_AN_ID = re.compile(r"[^A-Za-z0-9_.-]")
_NUMBERED = re.compile(r"(.+-N?)([1-9][0-9]{0,11})")


def take(name: str, count: int) -> range:
    if not count:
        return range(0)
    if not Counter.objects.filter(name=name).update(value=F("value") + count):
        Counter.objects.create(name=name, value=count)
    last = Counter.objects.values_list("value", flat=True).get(name=name)
    return range(last - count + 1, last + 1)


def xml_id(text: str) -> str:
    """A valid XML ID made from an ISIL or a foreign identifier."""
    name = _NOT_IN_AN_ID.sub("_", text)
    return name if name[:1].isalpha() or name[:1] == "_" else f"_{name}"


def new_identifiers(isil: str, count: int, *, of_records: bool = False) -> list[str]:
    """`DE-1a-17` for a unit, `DE-1a-N17` for an authority record."""
    prefix = f"{xml_id(isil)}-{'N' if of_records else ''}"
    return [f"{prefix}{serial}" for serial in take(prefix, count)]


def reserve(identifiers: Iterable[str]) -> None:
    """Move the serials past imported identifiers that look like ours."""
    highest: dict[str, int] = {}
    for identifier in identifiers:
        if match := _NUMBERED.fullmatch(identifier):
            highest[match[1]] = max(highest.get(match[1], 0), int(match[2]))
    if not highest:
        return
    known = dict(Counter.objects.filter(name__in=highest).values_list("name", "value"))
    Counter.objects.bulk_create(Counter(name=name, value=value) for name, value in highest.items() if name not in known)
    for name, value in known.items():
        if highest[name] > value:
            Counter.objects.filter(name=name).update(value=highest[name])
