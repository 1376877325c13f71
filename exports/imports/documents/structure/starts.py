"""Where entries begin, if not in the line that has their number."""

import re
from collections import Counter, defaultdict

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.fields.wrapping import is_unfinished
from exports.imports.documents.structure.headings import may_be_heading, text_column
from exports.imports.documents.structure.looks import NEAR, Setting, field_label, is_bare_fact, most_common, share
from exports.imports.documents.structure.numbering import Numbering

_MOST_LINES_ABOVE = 8
_FEWEST = 3
_TO_SOMEONE = re.compile(r"an [A-ZÄÖÜ]")


def earlier_starts(setting: Setting, numbering: Numbering, headings: set[int]) -> dict[int, int]:
    """For each number that stands beside or below a later line of its block, the first line of that block."""
    entries = numbering.entries
    found: dict[int, int] = {}
    unsure: dict[int, int] = {}
    for number, own in entries.items():
        line = first = setting.lines[number]
        for _step in range(_MOST_LINES_ABOVE):
            before = setting.before.get(first.number)
            if setting.is_spaced(first) or not before or before.number in entries or before.number in headings:
                break
            if setting.begins_page(first) or not (own.is_alone or own.is_at_right or before.left > line.left + NEAR):
                break
            first = before
        if first is line or (field_label(first) and not own.is_alone):
            continue
        if setting.is_spaced(first):
            found[number] = first.number
        elif setting.begins_page(first) or setting.before[first.number].number in headings:
            unsure[number] = first.number
    firsts = (setting.lines[found.get(number, unsure.get(number, number))] for number in entries)
    are_blocks = share(setting.is_spaced(line) or setting.begins_page(line) for line in firsts) >= 0.7
    return found | unsure if are_blocks and len(found) >= min(_FEWEST, len(entries) / 4) else {}


def announcing_lines(setting: Setting, numbering: Numbering) -> dict[int, int]:
    """For each number of a series, the line before it, if that is always the same word, such as “Band”."""
    found: dict[int, int] = {}
    for series in numbering.of_entries:
        alone = [number.span.line for number in series.members if number.is_alone]
        before = {number: setting.before[number] for number in alone if number in setting.before}
        for word, count in Counter(line.text for line in before.values()).most_common(1):
            is_first = bool(before) and word in [line.text for line in before.values()][:2]
            if word.isalpha() and is_first and count >= max(_FEWEST, 0.8 * len(alone)):
                found |= {number: line.number for number, line in before.items() if line.text == word}
    return found


def starts_without_number(setting: Setting, numbering: Numbering, taken: set[int], zone: range) -> set[int]:
    """In a numbered list, the blocks that stand as its entries do, but lack a number."""
    column = text_column(setting, numbering)
    if column is None or share(setting.is_spaced(setting.lines[number]) for number in numbering.entries) < 0.7:
        return set()
    in_column = [
        line
        for line in setting.body
        if line.number in zone and line.number not in taken and abs(setting.left(line) - column) <= NEAR
    ]
    spaced = [line for line in in_column if setting.is_spaced(line) and not _only_adds(line)]
    return {line.number for line in spaced} if 5 * len(spaced) <= len(numbering.entries) else set()


def starts_after_headings(setting: Setting, numbering: Numbering, headings: set[int], held: set[int]) -> set[int]:
    """Where a shelfmark holds for several entries, each description below a heading or a shelfmark is one."""
    followers = (setting.after.get(number) for number in headings | held)
    taken = headings | set(numbering.entries)
    return {line.number for line in followers if line and line.number not in taken and not _only_adds(line)}


def starts_by_setting(setting: Setting, headings: set[int]) -> set[int]:
    """In a list without numbers: by the outer edge, by space, or by the end of the line before."""
    by_edge = defaultdict(list)
    for line in setting.body:
        if line.number not in headings:
            by_edge[setting.edges[line.number]].append(line)
    most = max(map(len, by_edge.values()), default=0)
    outer = next((by_edge[edge] for edge in sorted(by_edge) if 4 * len(by_edge[edge]) >= most), [])
    are_spaced = share(map(setting.is_spaced, outer)) >= 0.2
    are_hanging = len(outer) < 0.8 * sum(map(len, by_edge.values()))
    are_rows = share(len(line.pieces) > 1 for line in outer) >= 0.3
    tag = next((name for line in outer if (name := field_label(line))), "")
    if tag and share(map(field_label, outer)) >= 0.8:
        return {line.number for line in outer if field_label(line) == tag}

    def begins(line: Line) -> bool:
        before = setting.before.get(line.number)
        if not before or before.number in headings:
            return not field_label(line)
        if _only_adds(line):
            return False
        if setting.is_spaced(line) or (are_rows and len(line.pieces) > 1 and not setting.has_paragraphs):
            return not setting.is_wrapped(line) or len(before.pieces) > 1 or setting.edges[before.number] > line.left
        if setting.begins_page(line) or not are_spaced or (are_rows and len(line.pieces) > 1):
            return (are_hanging and not are_spaced) or not setting.is_wrapped(line)
        return False

    return {line.number for line in outer if begins(line)}


def lines_of_their_own(setting: Setting, headings: set[int]) -> tuple[set[int], set[int]]:
    """For a list in which nearly each line is a whole entry with its date: the plain headings, and the entries."""
    lines = [line for line in setting.body if line.number not in headings and not _only_adds(line)]
    opening = (line for line in lines if not line.text[0].islower() or _TO_SOMEONE.match(line.text))
    dated = {line.number for line in opening if dates_in(line.text[-60:])}
    apart = [line for line in lines if line.number not in dated and setting.is_spaced(line) and may_be_heading(line)]
    if len(dated) < max(_FEWEST, 0.8 * (len(lines) - len(apart))):
        return set(), set()
    edge = most_common(setting.edges[number] for number in sorted(dated))
    outer = [line for line in lines if setting.edges[line.number] <= edge + NEAR]
    whole = dated | headings
    starts = {line.number for line in outer if not setting.is_wrapped(line) or _follows_an_entry(setting, line, whole)}
    plain: set[int] = set()
    for line in reversed(apart):
        if (after := setting.after.get(line.number)) and (after.number in dated or after.number in plain):
            plain.add(line.number)
    return plain, {number for number in starts - plain if number >= min(dated)}


def _follows_an_entry(setting: Setting, line: Line, whole: set[int]) -> bool:
    before = setting.before[line.number]
    return {line.number, before.number} <= whole and not is_unfinished(before.text)


def _only_adds(line: Line) -> bool:
    return bool(field_label(line)) or is_bare_fact(line)
