"""Writes a collection's Kalliope delivery and reads it back, for comparison with an earlier one.

A delivery joins statements and renames kinds and roles. Where a file that comes back says just that, it has no news,
and the fuller description here must stay.
"""

import tempfile
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, walk
from exports.formats.ead.mapping import Profile
from exports.formats.ead.reading.document import read_finding_aids
from exports.formats.ead.writing.document import write_finding_aid
from exports.imports.ead.baseline import said_by


class Delivered(NamedTuple):
    pk: int
    said: str
    """As `baseline.said_by` gives it."""


def as_delivered(collection: Unit) -> dict[str, Delivered]:
    """By the ids that the delivery has."""
    if not gate.is_public(collection.hidden_until):
        return {}
    pks: list[int] = []
    with tempfile.TemporaryFile() as file, tempfile.TemporaryFile() as spool:
        write_finding_aid(_noting(pks, walk(collection, Edition.PUBLIC)), file, Profile.KALLIOPE)
        file.seek(0)
        (aid,) = read_finding_aids(file, spool)
        return {
            entry.source_id: Delivered(pk, said_by(entry, aid.description_of(entry)))
            for pk, entry in zip(pks, aid.entries, strict=True)
        }


def _noting(pks: list[int], units: Iterable[UnitInContext]) -> Iterator[UnitInContext]:
    for unit in units:
        pks.append(unit.pk)
        yield unit
