"""What each series of numbers stands for: the entries, the groups or headings above them, or a list within one."""

from collections.abc import Container
from dataclasses import dataclass, field
from itertools import pairwise

from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.structure.looks import NEAR, Setting, Type, field_label, is_bare_fact, share
from exports.imports.documents.structure.numbers import FIGURES, Number
from exports.imports.documents.structure.series import Series

_WORDS_OF_HEADINGS = ("seri", "subs", "teil", "abte", "abt", "absc", "grup", "kapi", "part", "sect", "reih", "afde")
_LINES_OF_AN_ENTRY = 25
_WIDEST_MARGIN = 150
MOST_RIVALS = 8
_MOST_HEADINGS = 30


@dataclass
class Numbering:
    """All is kept by the number of the line."""

    main: Series
    body_type: Type
    entries: dict[int, Number] = field(default_factory=dict)
    headings: dict[int, Number] = field(default_factory=dict)
    groups: dict[int, int] = field(default_factory=dict)
    """For entries that hold the following ones, such as volumes, which series they belong to."""
    of_entries: list[Series] = field(default_factory=list)
    inner: list[Series] = field(default_factory=list)


def numbering_of(setting: Setting, numbers: dict[int, Number], found: list[Series]) -> Numbering | None:
    """Nothing, if the entries have no numbers."""
    in_order = sorted((number.span.line, place) for place, series in enumerate(found) for number in series.members)
    next_series = {line: found[place] for (line, _own), (_next, place) in pairwise(in_order)}
    if not (main := _main(found[:MOST_RIVALS], next_series)):
        return None
    usual = setting.usual_type
    is_title_bold = main.type.is_bold and share(number.is_alone for number in main.members) < 0.5
    body_type = Type(max(main.type.size, usual.size), is_title_bold or usual.is_bold, False, usual.is_capitals)
    numbering = Numbering(main, body_type)
    for place, series in enumerate(found):
        by_line = {number.span.line: number for number in series.members}
        leads = share(next_series.get(line, series) is not series for line in by_line) >= 0.6
        if series is main:
            is_entry = True
        elif _are_headings(series, numbering, leads):
            numbering.headings |= by_line
            continue
        elif _stands_within_blocks(series, main):
            is_entry = False
        elif leads and _may_be_groups(series, main):
            numbering.groups |= dict.fromkeys(by_line, place)
            is_entry = True
        else:
            is_entry = _are_entries_too(series, main)
        if is_entry:
            numbering.entries |= by_line
        (numbering.of_entries if is_entry else numbering.inner).append(series)
    _add_strays(setting, numbering, numbers)
    return numbering if _covers_enough(setting, numbering) else None


def _main(rivals: list[Series], next_series: dict[int, Series]) -> Series | None:
    def is_inner(series: Series) -> bool:
        return bool(series.restarts) and any(
            other.edge < series.edge - NEAR
            and len(other.members) > 2 * series.restarts + 2
            and share(next_series.get(number.span.line) is other for number in other.members) > 0.5
            for other in rivals
        )

    return next((one for one in rivals if not is_inner(one) and not _heads_other_lines(one, next_series)), None)


def _heads_other_lines(series: Series, numbered: Container[int]) -> bool:
    setting = series.setting
    lines = [setting.lines[number.span.line] for number in series.members]
    if share(line.outline_level for line in lines) > 0.5 or heads_dated_lines(series):
        return True
    if not series.type.stands_out_from(setting.usual_type):
        return False
    followers = [setting.after[line.number] for line in lines if line.number in setting.after]
    if series.type.size > setting.usual_type.size + 1.5 or share(line.number in numbered for line in followers) > 0.5:
        return True
    is_bare = not series.is_worded and share(len(line.pieces) > 2 for line in lines) < 0.5
    heads_rows = share(len(line.pieces) > 1 and not line.numbering for line in followers) > 0.5
    return is_bare and heads_rows and 6 * len(lines) < len(setting.body)


def heads_dated_lines(series: Series) -> bool:
    """Whether its own lines have no dates, and each is followed by several that have one and say more than that."""
    setting, lines = series.setting, [number.span.line for number in series.members]
    if series.is_worded or share(number.is_alone or number.is_at_right for number in series.members) > 0.5:
        return False
    if share(dates_in(setting.lines[line].text) for line in lines) > 0.25:
        return False
    is_outline = series.members[0].kind != FIGURES or any(number.is_dotted for number in series.members)
    may_indent = is_outline and series.type.stands_out_from(setting.usual_type)
    below = (
        line
        for line in setting.lines[lines[0] : lines[-1] + _LINES_OF_AN_ENTRY]
        if line.number in setting.edges and (may_indent or setting.edges[line.number] <= series.edge + NEAR)
    )
    dated = [line for line in below if dates_in(line.text) and not (field_label(line) or is_bare_fact(line))]
    return sum(not setting.is_wrapped(line) for line in dated) >= 2 * len(lines) + 1


def _are_headings(series: Series, numbering: Numbering, leads: bool) -> bool:
    setting, first = series.setting, series.members[0]
    lines = [setting.lines[number.span.line] for number in series.members]
    if series.is_worded:
        return first.kind in _WORDS_OF_HEADINGS and leads
    if share(number.is_alone or number.until for number in series.members) > 0.5:
        return False
    is_small = series.type.size < numbering.body_type.size - 0.5 and not series.type.is_bold
    if is_small or _count_on(series) or share(len(line.pieces) > 3 for line in lines) > 0.5:
        return False
    if series.type.stands_out_from(numbering.body_type) or share(line.outline_level for line in lines) > 0.5:
        return True
    is_outer = series.edge <= numbering.main.edge + NEAR or share(map(setting.is_spaced, lines)) > 0.7
    is_bare = share(len(line.pieces) > 2 or dates_in(line.text) for line in lines) <= 0.5
    is_of_decimals = series.order > 0.8 and share(number.is_dotted for number in series.members) > 0.3
    return is_outer and is_bare and (leads or (is_of_decimals and first.kind != numbering.main.members[0].kind))


def _count_on(series: Series) -> bool:
    """Headings are counted from the start. Higher numbers in other type are entries of more weight."""
    return all(number.path[0] > _MOST_HEADINGS and not number.is_year for number in series.members)


def _stands_within_blocks(series: Series, main: Series) -> bool:
    """As “Bd. 2” does below a title, in a list whose entries are set apart by space."""
    setting = main.setting

    def spaced(one: Series) -> float:
        return share(setting.is_spaced(setting.lines[number.span.line]) for number in one.members)

    are_alone = all(number.is_alone for number in series.members)
    return series.is_worded and are_alone and spaced(series) == 0 and spaced(main) >= 0.7


def _may_be_groups(series: Series, main: Series) -> bool:
    is_marked = series.is_set_off or series.type.stands_out_from(main.type) or series.order >= 0.8
    is_once_an_entry = len(series.members) > 0.8 * len(main.members)
    is_marked = is_marked and (series.order >= 0.3 or series.restarts > 0 or series.type.stands_out_from(main.type))
    is_marked = (
        is_marked
        and series.type.size >= main.type.size - 0.5
        and not (_count_on(series) and not series.is_worded and not series.members[0].until)
    )
    return series.edge <= main.edge + NEAR and is_marked and len(series.members) > 1 and not is_once_an_entry


def _are_entries_too(series: Series, main: Series) -> bool:
    """As under another heading that has shelfmarks of its own."""
    if _count_on(series) and series.members[0].kind == main.members[0].kind == FIGURES:
        known = {number.path[0] for number in main.members}
        if (
            share(
                min(known) < number.path[0] <= max(known) + _MOST_HEADINGS and number.path[0] not in known
                for number in series.members
            )
            >= 0.7
        ):
            return True
    if series.edge > main.edge + NEAR:
        is_running = not series.restarts and series.order >= 0.8 and len(series.members) >= 5
        return is_running and series.members[0].kind == main.members[0].kind and not series.members[0].is_first
    is_alike = share(n.is_alone for n in series.members) >= 0.5 if main.members[0].is_alone else series.is_set_off
    is_on_its_own = len(series.members) >= 3 and series.order >= 0.6 and not series.restarts
    return is_alike if main.is_set_off else is_on_its_own or series.type.stands_out_from(main.type)


def _add_strays(setting: Setting, numbering: Numbering, numbers: dict[int, Number]) -> None:
    """Numbers that are set otherwise than their series, but have a place in it, or that stand in its column."""
    main, entries = numbering.main, numbering.entries
    has_column = share(number.is_set_off and not number.is_alone for number in main.members) >= 0.6
    following = {one: entries[other] for one, other in pairwise(sorted(entries))}
    before = after = parent = None
    for line, number in numbers.items():
        if line in entries:
            before, after, parent = entries[line], following.get(line), entries[line]
            continue
        if not before or not parent or line in numbering.headings or (number.is_suspect and not number.is_set_off):
            continue
        is_like = number.is_set_off or number.closing == before.closing
        is_plain = not number.is_suspect and not setting.types[line].stands_out_from(numbering.body_type)
        is_below = number.lies_in(parent) and (number.is_set_off or number.follows(before))
        is_in_column = has_column and number.is_set_off and not number.is_alone and setting.edges[line] == main.edge
        belongs = (is_below and (is_like or not parent.until)) or is_in_column
        if (is_like and after and _fills_gap(number, before, after)) or (is_plain and belongs):
            entries[line] = before = number


def _fills_gap(number: Number, before: Number, after: Number) -> bool:
    return number.kind == before.kind and number.follows(before) and after.follows(number) and not after.follows(before)


def _covers_enough(setting: Setting, numbering: Numbering) -> bool:
    """A few numbered lines in a preface, or titles such as “Tagebuch 2”, do not make a numbered list."""
    lines = [setting.lines[number.span.line] for number in numbering.main.members]
    in_margin = share(len(line.pieces) > 1 and line.pieces[1].left - line.left < _WIDEST_MARGIN for line in lines)
    starts = sorted(numbering.entries)
    covered = sum(min(end - start, _LINES_OF_AN_ENTRY) for start, end in pairwise([*starts, len(setting.lines)]))
    return 4 * covered >= len(setting.body) or (in_margin >= 0.6 and len(lines) >= 5)
