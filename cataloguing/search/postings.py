"""Reading and writing the bitmaps of the index."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from pyroaring import BitMap

from cataloguing.models.search import Posting
from cataloguing.search import positions
from cataloguing.search.positions import BLOCK_BITS, spot
from cataloguing.search.terms import IndexEntry, positions_of, terms_of
from core.db.bulk import among_sql, chunks, delete_rows, insert_rows, update_rows

_TABLE = Posting._meta.db_table
_LAST_CHARACTER = "\U0010ffff"


class _Gathered:
    """The units and the spots of each term within one block."""

    def __init__(self) -> None:
        self.units: dict[str, list[int]] = defaultdict(list)
        self.spots: dict[str, list[int]] = defaultdict(list)

    def add(self, pk: int, terms: Iterable[str], words: Iterable[tuple[str, int]] = ()) -> None:
        for term in terms:
            self.units[term].append(pk)
        for term, position in words:
            self.spots[term].append(spot(pk, position))

    def terms(self) -> set[str]:
        return self.units.keys() | self.spots.keys()


class PostingUpdate:
    """Gains and losses of terms, gathered so that each posting is written once."""

    def __init__(self) -> None:
        self._gains: dict[int, _Gathered] = defaultdict(_Gathered)
        self._losses: dict[int, _Gathered] = defaultdict(_Gathered)

    def add(self, pk: int, terms: Iterable[str]) -> None:
        self._gains[block_of(pk)].add(pk, terms)

    def remove(self, pk: int, terms: Iterable[str]) -> None:
        self._losses[block_of(pk)].add(pk, terms)

    def replace(self, pk: int, old: set[str], new: set[str]) -> None:
        self.add(pk, new - old)
        self.remove(pk, old - new)

    def add_entry(self, pk: int, entry: IndexEntry) -> None:
        self._gains[block_of(pk)].add(pk, terms_of(entry), positions_of(entry))

    def remove_entry(self, pk: int, entry: IndexEntry) -> None:
        self._losses[block_of(pk)].add(pk, terms_of(entry), positions_of(entry))

    def replace_entry(self, pk: int, old: IndexEntry, new: IndexEntry) -> None:
        self.replace(pk, terms_of(old), terms_of(new))
        before, after = set(positions_of(old)), set(positions_of(new))
        self._gains[block_of(pk)].add(pk, (), after - before)
        self._losses[block_of(pk)].add(pk, (), before - after)

    def write(self) -> None:
        for block in self._gains.keys() | self._losses.keys():
            gains, losses = self._gains[block], self._losses[block]
            for terms in chunks(sorted(gains.terms() | losses.terms()), 20_000):
                _write(block, terms, gains, losses)

    def differences(self, block: int) -> BitMap:
        """The units for which the stored postings of a block are not just what was added here."""
        expected = self._gains[block]
        stored = {term: bitmaps for term, *bitmaps in _select("term, units, spots", "block = %s", [block])}
        wrong_units, wrong_spots = BitMap(), BitMap()
        for term in expected.terms() | stored.keys():
            units, spots = stored.get(term, (None, None))
            wrong_units |= _bitmap(units) ^ BitMap(expected.units.get(term, ()))
            wrong_spots |= _bitmap(spots) ^ BitMap(expected.spots.get(term, ()))
        return wrong_units | positions.units_at(wrong_spots, block)


def _write(block: int, terms: list[str], gains: _Gathered, losses: _Gathered) -> None:
    condition, parameters = among_sql("term", terms)
    rows = _select("term, id, units, spots", f"{condition} AND block = %s", [*parameters, block])
    stored = {row[0]: row[1:] for row in rows}
    new, changed, emptied = [], [], []
    for term in terms:
        pk, units, spots = stored.get(term, (None, None, None))
        units = _changed(units, gains.units.get(term), losses.units.get(term))
        spots = _changed(spots, gains.spots.get(term), losses.spots.get(term))
        if pk is None:
            if units:
                new.append((term, block, units, spots))
        elif units:
            changed.append((units, spots, pk))
        else:
            emptied.append(pk)
    insert_rows(Posting, ("term", "block", "units", "spots"), new)
    update_rows(Posting, ("units", "spots"), changed)
    delete_rows(Posting, "id", emptied)


def _changed(stored: bytes | None, gained: list[int] | None, lost: list[int] | None) -> bytes | None:
    if not gained and not lost:
        return stored
    bitmap = _bitmap(stored)
    if gained:
        bitmap.update(gained)
    if lost:
        bitmap -= BitMap(lost)
    bitmap.run_optimize()
    return bitmap.serialize() if bitmap else None


def _bitmap(stored: bytes | None) -> BitMap:
    return BitMap.deserialize(stored) if stored else BitMap()


def each_of(terms: Iterable[str]) -> dict[str, BitMap]:
    return _by_term(_select("term, units", *among_sql("term", list(terms))))


def each_starting(*starts: str) -> dict[str, BitMap]:
    return _by_term(_select("term, units", *_starting(starts))) if starts else {}


def any_of(terms: Iterable[str]) -> BitMap:
    return union(BitMap.deserialize(units) for (units,) in _select("units", *among_sql("term", list(terms))))


def any_starting(start: str) -> BitMap:
    return union(BitMap.deserialize(units) for (units,) in _select("units", *_starting([start])))


def in_a_row(terms: Sequence[str]) -> BitMap:
    """The units in which these words follow each other. Long texts have no positions, and are not among them."""
    blocks: dict[int, dict[str, bytes | None]] = defaultdict(dict)
    for block, term, spots in _select("block, term, spots", *among_sql("term", terms)):
        blocks[block][term] = spots
    return union(
        positions.units_at(positions.in_a_row([_bitmap(spots.get(term)) for term in terms]), block)
        for block, spots in blocks.items()
    )


def block_of(pk: int) -> int:
    return pk >> BLOCK_BITS


def keys_in(block: int) -> range:
    return range(block << BLOCK_BITS, (block + 1) << BLOCK_BITS)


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
