"""Reading and writing the bitmaps of the index."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from pyroaring import BitMap

from cataloguing.models.search import Posting
from core.db.bulk import among_sql, chunks, delete_rows, insert_rows, update_rows

_BLOCK_BITS = 16
_TABLE = Posting._meta.db_table
_LAST_CHARACTER = "\U0010ffff"


class PostingUpdate:
    """Gains and losses of terms, gathered so that each posting is written once."""

    def __init__(self) -> None:
        self._gains: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        self._losses: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))

    def add(self, pk: int, terms: Iterable[str]) -> None:
        gains = self._gains[pk >> _BLOCK_BITS]
        for term in terms:
            gains[term].append(pk)

    def remove(self, pk: int, terms: Iterable[str]) -> None:
        losses = self._losses[pk >> _BLOCK_BITS]
        for term in terms:
            losses[term].append(pk)

    def replace(self, pk: int, old: set[str], new: set[str]) -> None:
        self.add(pk, new - old)
        self.remove(pk, old - new)

    def write(self) -> None:
        for block in self._gains.keys() | self._losses.keys():
            gains, losses = self._gains[block], self._losses[block]
            for terms in chunks(sorted(gains.keys() | losses.keys()), 20_000):
                _write(block, terms, gains, losses)


def _write(block: int, terms: list[str], gains: dict[str, list[int]], losses: dict[str, list[int]]) -> None:
    condition, parameters = among_sql("term", terms)
    rows = _select("id, term, units", f"{condition} AND block = %s", [*parameters, block])
    stored = {term: (pk, bitmap) for pk, term, bitmap in rows}
    new, changed, emptied = [], [], []
    for term in terms:
        units = BitMap(gains.get(term, ()))
        if term not in stored:
            if units:
                new.append((term, block, units.serialize()))
            continue
        pk, bitmap = stored[term]
        units |= BitMap.deserialize(bitmap)
        if term in losses:
            units -= BitMap(losses[term])
        if units:
            changed.append((units.serialize(), pk))
        else:
            emptied.append(pk)
    insert_rows(Posting, ("term", "block", "units"), new)
    update_rows(Posting, ("units",), changed)
    delete_rows(Posting, "id", emptied)


def each_of(terms: Iterable[str]) -> dict[str, BitMap]:
    return _by_term(_select("term, units", *among_sql("term", list(terms))))


def each_starting(*starts: str) -> dict[str, BitMap]:
    return _by_term(_select("term, units", *_starting(starts))) if starts else {}


def any_of(terms: Iterable[str]) -> BitMap:
    return union(BitMap.deserialize(units) for (units,) in _select("units", *among_sql("term", list(terms))))


def any_starting(start: str) -> BitMap:
    return union(BitMap.deserialize(units) for (units,) in _select("units", *_starting([start])))


def in_block(block: int) -> dict[str, BitMap]:
    return _by_term(_select("term, units", "block = %s", [block]))


def block_of(pk: int) -> int:
    return pk >> _BLOCK_BITS


def keys_in(block: int) -> range:
    return range(block << _BLOCK_BITS, (block + 1) << _BLOCK_BITS)


def union(bitmaps: Iterable[BitMap]) -> BitMap:
    return BitMap.union(BitMap(), BitMap(), *bitmaps)


def _starting(starts: Sequence[str]) -> tuple[str, list[str]]:
    ranges = " OR ".join(["(term >= %s AND term < %s)"] * len(starts))
    return ranges, [bound for start in starts for bound in (start, start + _LAST_CHARACTER)]


def _by_term(rows: Iterable[Sequence[Any]]) -> dict[str, BitMap]:
    found: dict[str, BitMap] = {}
    for term, units in rows:
        if term in found:
            found[term] |= BitMap.deserialize(units)
        else:
            found[term] = BitMap.deserialize(units)
    return found


def _select(columns: str, condition: str, parameters: Sequence[Any]) -> list[Sequence[Any]]:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {columns} FROM {_TABLE} WHERE {condition}", parameters)
        return list(cursor.fetchall())
