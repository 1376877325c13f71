"""Shelfmarks: patterns, the next free one, and those that are used twice."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.shelfmarks import ShelfmarkPattern
from core.db.prepared import Prepared, Slot
from core.errors import Refused
from core.text.folding import clean_line, sort_key

LONGEST_PATTERN = 200
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_MEANINGS = {"bestand": "collection", "collection": "collection", "oben": "parent", "parent": "parent"}
_COUNTER = re.compile(r"#+")
_LAST_NUMBER = re.compile(r"(?<![0-9])([0-9]{1,9})([^0-9]*)$")
_SUBDIVIDING_LETTER = re.compile(r" ?[a-z]")


class Series(NamedTuple):
    """Shelfmarks that differ only in their number."""

    before: str
    digits: int = 1
    after: str = ""

    @property
    def pattern(self) -> str:
        return f"{self.before}{'#' * self.digits}{self.after}"

    def shelfmark(self, number: int) -> str:
        return clean_line(f"{self.before}{number:0{self.digits}}{self.after}")


def clean_pattern(typed: str) -> str:
    """`#` is the number and `###` one of three digits; `{Bestand}` and `{Oben}` are the shelfmarks above the unit."""
    pattern = clean_line(typed)
    if len(pattern) > LONGEST_PATTERN:
        raise Refused(_("A pattern has at most %(count)s characters.") % {"count": LONGEST_PATTERN})
    if len(_COUNTER.findall(pattern)) != 1:
        raise Refused(_("Put # in exactly one place of the pattern, where the number goes: NL 1/# or NL 1/###."))
    for name in _PLACEHOLDER.findall(pattern):
        if name.strip().lower() not in _MEANINGS:
            raise Refused(_("“{%(name)s}” means nothing in a pattern. Use {Bestand} or {Oben}.") % {"name": name})
    return pattern


def series_of(pattern: str, above: Sequence[str]) -> Series:
    """Fills in a clean pattern. `above` are the shelfmarks from the collection down to the parent."""
    values = {"collection": above[0], "parent": _nearest(above)}
    before, after = (
        _PLACEHOLDER.sub(lambda found: values[_MEANINGS[found[1].strip().lower()]], half)
        for half in _COUNTER.split(pattern)
    )
    return Series(before, pattern.count("#"), after)


def stored_pattern(collection_id: int) -> str:
    return ShelfmarkPattern.objects.filter(collection=collection_id).values_list("pattern", flat=True).first() or ""


def _nearest(above: Sequence[str]) -> str:
    return next(filter(None, reversed(above)), "")


def next_shelfmarks(parent: Unit, count: int = 1, after: Unit | None = None) -> list[str]:
    """Free shelfmarks for new children of `parent`; empty ones if nothing suggests any."""
    series = series_in(parent, after)
    if series is None:
        return [""] * count
    first = _highest_number(series, parent.collection_id) + 1
    return [series.shelfmark(number) for number in range(first, first + count)]


def series_in(parent: Unit, after: Unit | None = None) -> Series | None:
    """The collection's pattern; without one, the way in which the siblings or the latest units are numbered."""
    line = [unit.shelfmark for unit in (*parent.ancestors(), parent)]
    if pattern := stored_pattern(parent.collection_id):
        return series_of(pattern, line)
    collection, above = line[0], _nearest(line)
    siblings = Unit.stored.children_of(parent.pk).reverse()
    if after:
        siblings = siblings.filter(position__lte=after.position)
    if series := _series_like(siblings, above):
        return series
    if above != collection:
        return Series(f"{above}/")
    latest = Unit.stored.filter(collection=parent.collection_id).order_by("-pk")
    outermost = latest.filter(Q(parent__shelfmark="") | Q(parent=parent.collection_id))
    return _series_like(outermost, above) or (Series(f"{above}/") if above else None)


def _series_like(units: QuerySet[Unit], above: str) -> Series | None:
    """A number that belongs to the shelfmark above, as in `NL 1/A`, is not the one that counts up."""
    for shelfmark in units.values_list("shelfmark", flat=True)[:50]:
        if found := _LAST_NUMBER.search(shelfmark, len(above) if shelfmark.startswith(above) else 0):
            number, after = found.groups()
            digits = len(number) if number.startswith("0") else 1
            return Series(shelfmark[: found.start()], digits, "" if _SUBDIVIDING_LETTER.fullmatch(after) else after)
    return None


def _highest_number(series: Series, collection_id: int) -> int:
    """Sort keys put numbers in order, so the highest is among the first that the index gives from the top."""
    start = sort_key(f"{series.before}x")[:-1]
    shape = re.compile(rf"{re.escape(start)}0[1-9]([0-9]+)")
    ending = sort_key(f"x{series.after}")[1:]
    keys = Unit.stored.filter(shelfmark_key__gte=f"{start}0", shelfmark_key__lt=f"{start}1")
    rows = keys.order_by("-shelfmark_key").values_list("shelfmark_key", "collection", "pk")
    # The collection is compared here: as a condition it would lure SQLite away from the index of shelfmarks.
    for key, collection, pk in rows.iterator(200):
        if collection == collection_id != pk and (found := shape.match(key)) and key[found.end() :].startswith(ending):
            return int(found[1])
    return 0


def duplicates_of(unit: Unit) -> list[Unit]:
    """Others with its shelfmark in its collection; for a collection, also the institution's other collections."""
    if not unit.shelfmark_key:
        return []
    pks = [
        pk
        for pk, collection, institution in _others_with(unit.shelfmark_key, unit.pk)
        if collection == unit.collection_id
        or (unit.parent_id is None and pk == collection and institution == unit.institution_id)
    ]
    return list(Unit.objects.filter(pk__in=sorted(pks)[:20]).defer("description").order_by("pk")) if pks else []


@Prepared
def _others_with(key: Slot, pk: Slot) -> QuerySet[Unit, tuple[int, int, int]]:
    return Unit.objects.filter(shelfmark_key=key).exclude(pk=pk).values_list("pk", "collection", "institution")


def repeated_among(keys: Iterable[str], collection_id: int) -> set[str]:
    """Those of a few shelfmark keys that more than one unit of the collection has."""
    return {key for key, collection, _uses in _repeated(set(keys) - {""}) if collection == collection_id}


@Prepared
def _repeated(keys: Slot) -> QuerySet[Unit, tuple[str, int, int]]:
    counts = Unit.stored.filter(shelfmark_key__in=keys).values_list("shelfmark_key", "collection")
    return counts.annotate(uses=Count("pk")).filter(uses__gt=1)


def repeated_keys(collection_id: int) -> QuerySet[Unit, dict[str, str]]:
    """Every shelfmark key that more than one unit of the collection has, for use as a subquery."""
    marked = Unit.objects.filter(collection=collection_id).exclude(shelfmark_key="")
    return marked.values("shelfmark_key").annotate(uses=Count("pk")).filter(uses__gt=1).values("shelfmark_key")
