"""Which of the numbers at the starts of lines are real: those that belong to a series of their like."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from rapidfuzz.distance import Levenshtein

from exports.imports.documents.structure.looks import Setting, Type, most_common, share
from exports.imports.documents.structure.numbers import BRACKETED, LETTER_AND_FIGURES, Number

_MOST_USUAL_WORDS = 10
_WIDEST_GAP = 100
_SLIP = 20
"""How far a typist may miss the edge."""


@dataclass(eq=False)
class Series:
    setting: Setting
    members: list[Number]
    refused: list[Number] = field(default_factory=list)
    """Those that look like members, but do not fit."""

    @cached_property
    def edge(self) -> int:
        return most_common(self.setting.edges[number.span.line] for number in self.members)

    @cached_property
    def type(self) -> Type:
        return most_common(self.setting.types[number.span.line] for number in self.members)

    @cached_property
    def is_set_off(self) -> bool:
        return share(number.is_set_off for number in self.members) >= 0.6

    @cached_property
    def is_worded(self) -> bool:
        return self.members[0].is_worded

    @cached_property
    def order(self) -> float:
        """The share of its numbers that follow the one before."""
        return share(number.follows(before) for before, number in pairwise(self.members))

    @cached_property
    def restarts(self) -> int:
        return sum(number.restarts_after(before) for before, number in pairwise(self.members))


def series_of(setting: Setting, numbers: dict[int, Number]) -> list[Series]:
    """The longest first."""
    groups = _joined(_grouped(setting, _with_usual_words(list(numbers.values()))), setting)
    found = [_sifted(Series(setting, members)) for members in groups if _is_series(setting, members)]
    return sorted((series for series in found if series.members), key=lambda series: -len(series.members))


def _with_usual_words(numbers: list[Number]) -> list[Number]:
    """A rare `ma. 280` among many `ms.` is a slip of the typist."""
    counts = Counter(number.kind for number in numbers if number.is_worded)
    meant = {
        rare: usual
        for usual, often in reversed(counts.most_common(_MOST_USUAL_WORDS))
        for rare, seldom in counts.items()
        if 5 * seldom <= often and Levenshtein.distance(rare, usual) == 1
    }
    return [replace(number, kind=meant[number.kind]) if number.kind in meant else number for number in numbers]


def _grouped(setting: Setting, numbers: list[Number]) -> list[tuple[Hashable, Number]]:
    def group_of(number: Number) -> Hashable:
        line = number.span.line
        if number.is_worded or number.kind == BRACKETED:
            return number.kind
        return number.kind, number.closing, setting.edges[line], setting.types[line][:2], number.is_alone

    return [(group_of(number), number) for number in numbers]


def _joined(grouped: list[tuple[Hashable, Number]], setting: Setting) -> list[list[Number]]:
    """Groups between which the counting goes on are one, though their indent or punctuation differs."""
    last: dict[Hashable, tuple[Hashable, Number]] = {}
    steps: dict[frozenset[Hashable], list[bool]] = defaultdict(list)
    for group, number in grouped:
        if number.is_suspect and not number.is_set_off:
            continue
        akin = number.kind, setting.types[number.span.line][:2], number.is_set_off or bool(number.closing)
        if (
            akin in last
            and last[akin][0] != group
            and not (number.is_set_off and number.value == last[akin][1].value and not number.is_first)
        ):
            steps[frozenset((group, last[akin][0]))].append(number.follows(last[akin][1]))
        last[akin] = group, number
    leaders: dict[Hashable, Hashable] = {}

    def leader(group: Hashable) -> Hashable:
        while group in leaders:
            group = leaders[group]
        return group

    for pair, goes_on in steps.items():
        one, other = map(leader, pair)
        if one != other and share(goes_on) > 0.6:
            leaders[one] = other
    members = defaultdict(list)
    for group, number in grouped:
        members[leader(group)].append(number)
    return list(members.values())


def _is_series(setting: Setting, members: list[Number]) -> bool:
    sure = [number for number in members if not number.is_suspect]
    if len(sure) < 2:
        is_spaced = bool(sure) and setting.is_spaced(setting.lines[sure[0].span.line])
        return bool(sure) and sure[0].is_first and (sure[0].is_set_off or (is_spaced and bool(sure[0].closing)))
    steps = sum(number.follows(before) for before, number in pairwise(sure))
    restarts = sum(number.is_first and not number.follows(before) for before, number in pairwise(sure))
    is_marked = share(n.is_set_off or setting.is_spaced(setting.lines[n.span.line]) for n in sure) >= 0.6
    if 2 * steps >= len(sure) - 1 - restarts * (is_marked or bool(sure[0].closing)) and (steps or is_marked):
        return is_marked or 2 * steps >= restarts
    if len(sure) < 3 or 2 * len(sure) < len(members):
        return False
    distinct = len({setting.lines[n.span.line].text[n.span.start : n.span.end] for n in sure}) / len(sure)
    if share(number.is_set_off and not number.is_alone for number in sure) >= 0.6:
        return distinct >= 0.1 and (steps > 0 or distinct >= 0.5)
    rises = share(number.path >= before.path for before, number in pairwise(sure))
    is_distinctive = sure[0].is_worded or sure[0].kind == LETTER_AND_FIGURES or len(sure[0].path) > 1
    if share(number.is_alone for number in sure) >= 0.6:
        return distinct >= 0.8 or (rises >= 0.8 and distinct >= 0.2)
    return len(sure) >= 5 and (
        (rises >= 0.85 and distinct >= 0.4) or (distinct >= 0.9 and (is_distinctive or is_marked))
    )


def _sifted(series: Series) -> Series:
    """Without the dates, counts, initials and cited shelfmarks that happen to begin a line."""
    setting, sure = series.setting, [number for number in series.members if not number.is_suspect]
    usual = Series(setting, sure)
    is_spaced = share(setting.is_spaced(setting.lines[number.span.line]) for number in sure) >= 0.7
    is_alone = share(number.is_alone for number in sure) >= 0.7
    is_ordered = usual.order >= 0.6

    def is_plain(number: Number) -> bool:
        line = setting.lines[number.span.line]
        if number.is_suspect:
            return False
        if number.is_set_off:
            return is_alone or not number.is_alone or setting.edges[line.number] == usual.edge
        if usual.is_set_off:
            return usual.is_worded and not is_alone and setting.edges[line.number] == usual.edge and not is_ordered
        is_as_usual = not is_spaced or setting.is_spaced(line) or setting.begins_page(line)
        return is_as_usual and (usual.is_worded or not is_ordered or bool(number.closing))

    kept: list[Number] = []
    refused: list[Number] = []
    for number, following in zip(series.members, _next_sure(series.members), strict=True):
        is_cited = usual.is_set_off and not number.is_set_off and setting.edges[number.span.line] > usual.edge + _SLIP
        fits = not is_cited and _fits(number, kept[-1] if kept else None, following)
        is_in_column = usual.is_set_off and number.is_set_off and setting.edges[number.span.line] == usual.edge
        goes_on = is_in_column and not number.is_alone and bool(kept) and _is_just_beyond(number, kept[-1])
        (kept if fits or goes_on or is_plain(number) else refused).append(number)
    return Series(setting, kept, refused)


def _is_just_beyond(number: Number, before: Number) -> bool:
    """From 1000 on every number looks like a year, and one gap must not end the series there."""
    return len(number.path) == 1 and 0 <= number.path[0] - before.path[0] <= _WIDEST_GAP


def _next_sure(members: list[Number]) -> list[Number | None]:
    """For each, the first after it that is no date or count."""
    found: list[Number | None] = [None]
    for number in reversed(members[1:]):
        found.append(found[-1] if number.is_suspect and not number.is_set_off else number)
    return found[::-1]


def _fits(number: Number, before: Number | None, following: Number | None) -> bool:
    leads_on = following is not None and following.follows(number)
    if before and number.follows(before):
        is_taken = following is not None and following.follows(before) and not leads_on
        return not is_taken and not (number.is_year and before.is_year and not leads_on)
    if number.is_suspect:
        return leads_on and number.is_first and not (before and before.is_first)
    is_between = bool(before and following and before.path <= number.path <= following.path)
    return leads_on or (is_between and not number.is_alone)
