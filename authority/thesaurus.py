"""Each kind of record as a tree of broader and narrower terms."""

from collections.abc import Iterable

from authority.models import Record
from core.bulk import chunks


def broader_terms(record: Record) -> list[Record]:
    """From the top of the thesaurus down to the record's own broader term."""
    above: list[Record] = []
    while record.parent:
        record = record.parent
        above.append(record)
    return above[::-1]


def with_narrower(pks: Iterable[int]) -> set[int]:
    """These records and all that stand below them."""
    found = level = set(pks)
    while level:
        rows = (Record.objects.filter(parent__in=chunk).values_list("pk", flat=True) for chunk in chunks(level))
        level = {pk for row in rows for pk in row} - found
        found = found | level
    return found
