"""Finds the records that are called like a new name, whether its surname stands first or last.

Only records that the user knows of count, so that nothing tells what another institution keeps hidden.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from authority.description.headings import Heading
from authority.description.kinds import interchangeable
from authority.search.by_name import names_of
from authority.search.name_terms import plain_words, starts_of
from core.accounts.rights import By
from core.db.bulk import chunks

_COLUMNS = ("text", "kind", "dates", "record__gnd_id")
_Row = tuple[str, str, str, str | None]


def words_of(name: str) -> tuple[str, ...]:
    return tuple(sorted(plain_words(name)))


class Namesakes:
    def __init__(self, rows: Iterable[_Row]) -> None:
        self._by_words: dict[tuple[str, ...], list[_Row]] = defaultdict(list)
        for row in rows:
            self._by_words[words_of(row[0])].append(row)

    def may_be(self, new: Heading) -> bool:
        """Whether one has its words, and neither its kind, its years nor its GND number say that it is another."""
        rows = self._by_words.get(words_of(new.name), ()) if self._by_words else ()
        return any(
            interchangeable(kind, new.kind) and not (gnd_id and new.gnd_id) and _years_agree(dates, new.dates)
            for _text, kind, dates, gnd_id in rows
        )


def withdrawn_names(by: By) -> Namesakes:
    return Namesakes(names_of(None, by=by).filter(record__is_publishable=False).values_list(*_COLUMNS))


def with_namesakes(new: Collection[Heading], by: By) -> list[Heading]:
    """Those of these planned records that may be one which is here already."""
    names = names_of(None, by=by).filter(record__is_linkable=True).values_list(*_COLUMNS)
    starts = {start for heading in new for start in starts_of(heading.name)}
    here = Namesakes(row for chunk in chunks(starts) for row in names.filter(start__in=chunk))
    return list(filter(here.may_be, new))


def _years_agree(one: str, other: str) -> bool:
    """A year of birth and one of death do not contradict each other, and one year may be mistaken."""
    pairs = [(ours, theirs) for ours, theirs in zip(one.split("-"), other.split("-"), strict=False) if ours and theirs]
    return not pairs or any(ours == theirs for ours, theirs in pairs)
