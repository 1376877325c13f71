"""Tells whether a person may be alive. In doubt they may."""

from collections.abc import Collection, Sequence

from authority.description.kinds import RecordKind
from authority.description.life_dates import born_by, death_in
from authority.models import Record
from cataloguing.matching.lifetime import LONGEST_LIFE, YEAR
from cataloguing.visibility.closure import today
from core.dates import OPEN_END, Span

_LONGEST_WORKING_LIFE = 90


def may_be_alive(record: Record, documents: Sequence[Span] = ()) -> bool:
    """`documents` are the dates of what they wrote or received. They count where the record does not tell."""
    if record.kind != RecordKind.PERSON:
        return False
    if (death := death_in(record.combined)) and death // YEAR <= today() // YEAR:
        return False
    born = born_by(record.combined)
    if born in (None, OPEN_END):
        born = _born_by([span for span in documents if span.end])
    return not born or born + LONGEST_LIFE * YEAR >= today()


def _born_by(documents: Collection[Span]) -> int | None:
    """Documents that no one life can span are of two people, or one of them is misdated."""
    if not documents:
        return None
    earliest, latest = min(span.last_day for span in documents), max(span.first_day for span in documents)
    return earliest if latest - earliest < _LONGEST_WORKING_LIFE * YEAR else None
