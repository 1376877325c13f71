"""What is usual in a list: which labels it uses, and how dates and extents hang on its titles."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from exports.imports.documents.fields.amounts import is_extent
from exports.imports.documents.fields.cutting import Cutting, Habits
from exports.imports.documents.fields.dates import is_date
from exports.imports.documents.fields.labels import field_abbreviated, field_named
from exports.imports.documents.fields.passages import Passage
from exports.imports.documents.outline import Field

FEWEST = 3
"""What happens less often is no habit."""
_SAMPLE = 40
_RARE = 0.08


def usual_labels(passages: Sequence[Passage]) -> frozenset[tuple[str, Field]]:
    """A word that opens a few titles with a colon is no label. One that opens most entries is."""
    values, opening = defaultdict(list), Counter[str]()
    for passage in passages:
        for name, value, is_first in passage.labels:
            values[name].append(value)
            opening[name] += is_first
    entries = sum(not passage.is_heading for passage in passages)
    labels = {}
    for name, texts in values.items():
        opens_most = opening[name] >= max(FEWEST, 0.8 * entries)
        if opens_most or len(texts) - opening[name] >= max(FEWEST, opening[name]):
            labels[name] = field_named(name) or _field_by_words(name, texts[:_SAMPLE], opens_most)
    return frozenset(labels.items())


def _field_by_words(name: str, texts: list[str], opens_most: bool) -> Field:
    filled = [text for text in texts if text]
    for field, test in ((Field.DATES, is_date), (Field.EXTENT, is_extent)):
        if sum(map(test, filled)) > 0.7 * len(filled):
            return field
    named = field_abbreviated(name)
    return Field.TITLE if opens_most else named if named in (Field.CONTAINS, Field.TITLE) else Field.NOTE


class Tally:
    """How the entries of a list, or of one of its sections, give their facts."""

    def __init__(self, cuttings: Iterable[Cutting]) -> None:
        kinds = Counter((cutting.apart, cutting.hung, cutting.ends_with_facts) for cutting in cuttings)
        self.entries, self.facts_last = kinds.total(), 0
        self.apart, self.hung, self.signs = Counter[Field](), Counter[Field](), Counter[tuple[Field, str]]()
        for (apart, hung, ends_with_facts), count in kinds.items():
            self.facts_last += count * ends_with_facts
            for field in apart:
                self.apart[field] += count
            for field, sign in hung:
                self.hung[field] += count
                self.signs[field, sign] += count

    def hanging(self) -> set[tuple[Field, str]]:
        """Where nearly all hang on in one way, the few others belong to their titles."""
        return {key for key, count in self.signs.items() if self.hangs(key[0]) and self._is_usual(key[0], count)}

    def hangs(self, field: Field) -> bool:
        hung = self.hung[field]
        if field == Field.PLACE:
            return hung >= max(FEWEST, 0.4 * self.entries)
        is_frequent = field == Field.DATES or hung >= 0.1 * self.entries
        return is_frequent and hung * 2 > self.apart[field]

    def is_uniform(self, field: Field) -> bool:
        most = max((count for (own, _sign), count in self.signs.items() if own == field), default=0)
        return most >= max(0.85 * self.hung[field], 0.3 * self.entries, FEWEST)

    def _is_usual(self, field: Field, count: int) -> bool:
        return not self.is_uniform(field) or count > 2 * _RARE * self.hung[field]


def habits_of(section: Tally, whole: Tally, labels: frozenset[tuple[str, Field]]) -> Habits:
    """A section goes its own way where nearly all of its entries do."""
    own = {key for key, count in section.signs.items() if count >= max(FEWEST + 2, 0.8 * section.entries)}
    hanging = whole.hanging()
    signs = [sign for field, sign in hanging if field == Field.DATES and whole.is_uniform(field)]
    dates_hang = whole.hangs(Field.DATES) or not whole.apart[Field.DATES]
    return Habits(
        labels,
        frozenset(hanging | own),
        has_places=any(t.apart[Field.PLACE] >= max(FEWEST, 0.3 * t.entries) for t in (section, whole)),
        has_dates_in_titles=dates_hang and not whole.is_uniform(Field.DATES),
        date_sign=signs[0] if len(signs) == 1 else "",
        has_facts_last=whole.facts_last >= FEWEST
        and whole.facts_last > 0.15 * whole.entries > whole.apart[Field.DATES],
    )
