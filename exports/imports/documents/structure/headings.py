"""The headings that no series of numbers shows, and the lines that only repeat one."""

import re
from collections import Counter, defaultdict

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.wrapping import is_unfinished
from exports.imports.documents.structure.looks import (
    NEAR,
    SPACE,
    Setting,
    Type,
    field_label,
    is_bare_fact,
    most_common,
    share,
    usual_space,
)
from exports.imports.documents.structure.numbering import Numbering

CONTINUED = re.compile(
    r"[(\[,–-] ?(?:Forts(?:etzung|\.)?|cont(?:'d|’d|inued|\.)|suite|fin|vervolg) ?[)\]]?"
    r"(?=[.:]?(?:\s|$))|^noch:? |^Fortsetzung:? ",
    re.IGNORECASE,
)
_LONGEST = 160
_LONGEST_PLAIN = 90


def marked_headings(setting: Setting, body_type: Type, numbering: Numbering | None) -> set[int]:
    """Those that the document calls so, or whose type stands out."""
    entries = numbering.entries if numbering else {}
    found = set(numbering.headings) if numbering else set()
    for line in setting.body:
        before, own_type = setting.before.get(line.number), setting.types[line.number]
        if line.number in entries or line.number in found:
            continue
        if line.outline_level:
            found.add(line.number)
        elif own_type.stands_out_from(body_type) and len(line.text) <= _LONGEST and not field_label(line):
            is_title = (
                before and before.number in entries and (entries[before.number].is_alone or setting.is_wrapped(line))
            )
            if before and before.number in entries and setting.types[before.number] == own_type:
                is_title = is_title or not (setting.is_spaced(line) or setting.begins_page(line))
            is_outer = not numbering or setting.edges[line.number] <= numbering.main.edge + NEAR
            after = setting.after.get(line.number)
            if (own_type.size > body_type.size + 1 or setting.is_spaced(line)) and not is_title:
                found.add(line.number)
            elif own_type.size >= body_type.size - 0.5 and not is_title and len(line.pieces) <= 2:
                leads = after and (after.number in entries or after.number in found or setting.is_spaced(after))
                is_apart = setting.begins_page(line) or (before and before.number in found)
                has_words = any(map(str.isalpha, line.pieces[0].text)) or len(line.pieces) > 1
                if (is_outer and own_type.is_bold and has_words and not setting.is_wrapped(line)) or (
                    is_apart and (leads or own_type.is_bold)
                ):
                    found.add(line.number)
    return found


def plain_headings(setting: Setting, numbering: Numbering, headings: set[int], blocks: set[int]) -> set[int]:
    """Those that only space or position shows: short lines that stand apart, directly before an entry."""
    entries = numbering.entries
    first, last = min(entries), max(entries)
    taken = headings | blocks | set(entries)
    others = [line for line in setting.body if line.number not in taken]
    within = [line for line in others if first < line.number < last]
    space = usual_space(within) if len(within) > len(entries) / 2 else 0
    column, repeats = text_column(setting, numbering), Counter(line.text for line in within)

    def look(line: Line) -> tuple[int, Type]:
        return setting.indent(line), setting.types[line.number]

    possible: set[int] = set()
    for line in reversed(others):
        after = setting.after.get(line.number)
        leads = after and (
            after.number in entries
            or after.number in possible
            or after.number in blocks
            or after.number in numbering.headings
        )
        is_common = repeats[line.text] > max(3, len(entries) / 10)
        if leads and line.number < last and not is_common and may_be_heading(line):
            before = setting.before.get(line.number)
            is_apart = line.space_before >= space + SPACE or setting.begins_page(line)
            is_outdented = column is not None and setting.edges[line.number] < column - NEAR
            is_title = before and before.number in entries and entries[before.number].is_alone
            closes_block = before is not None and before.number - 1 in blocks and setting.is_spaced(line)
            if (closes_block or not is_title) and (
                is_apart or (is_outdented and not setting.is_wrapped(line) and not is_bare_fact(line))
            ):
                possible.add(line.number)
    by_look = defaultdict(list)
    for line in within:
        by_look[look(line)].append(line)
    usual = {
        key
        for key, alike in by_look.items()
        if share(line.number in possible for line in alike) >= 0.6 and len(alike) < 0.7 * len(entries)
    }
    spaces = {key: usual_space(alike) for key, alike in by_look.items() if len(alike) >= 0.3 * len(entries)}
    lines = (setting.lines[number] for number in possible)
    return {
        line.number
        for line in lines
        if look(line) in usual
        or (
            setting.is_spaced(line)
            and line.space_before >= spaces.get(look(line), space) + SPACE
            and not is_bare_fact(line)
        )
        or (line.number not in setting.before and len(by_look) > 0 and look(line) not in by_look)
    }


def text_column(setting: Setting, numbering: Numbering) -> float | None:
    """Where the titles begin, if the numbers have a column of their own."""
    lines = [setting.lines[number.span.line] for number in numbering.main.members]
    if numbering.main.members[0].is_at_right:
        return None
    lefts = [round(setting.left(line, 1)) for line in lines if len(line.pieces) > 1]
    return most_common(lefts) if numbering.main.is_set_off and 2 * len(lefts) > len(lines) else None


def second_lines(setting: Setting, headings: set[int], numbered: set[int]) -> set[int]:
    """Those that only go on with the heading before them."""
    found = set()
    for number in headings - numbered:
        line, before = setting.lines[number], setting.before.get(number)
        if before and before.number in headings and setting.types[before.number] == setting.types[number]:
            is_close = not setting.has_paragraphs and not setting.is_spaced(line) and not setting.begins_page(line)
            is_hanging = before.number in numbered and line.left > before.left + NEAR and len(before.text) > 30
            if not line.outline_level and (setting.is_wrapped(line) or (is_close and is_hanging)):
                found.add(number)
    return found


def repeated_headings(setting: Setting, headings: set[int]) -> set[int]:
    """Such as “Briefe (Fortsetzung)” at the top of a page."""
    seen, found = set(), set()
    for line in setting.body:
        if len(line.text) > _LONGEST:
            continue
        if CONTINUED.search(line.text) and _letters(CONTINUED.sub("", line.text)) in seen:
            found.add(line.number)
        elif line.number in headings:
            seen.add(_letters(line.text))
    return found


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text)).casefold() or "".join(filter(str.isdigit, text))


def may_be_heading(line: Line, pieces: int = 1) -> bool:
    is_open = is_unfinished(line.text) or line.text.count("(") > line.text.count(")")
    is_sentence = is_open or line.text.endswith(";") or (line.text.endswith(".") and len(line.text.split()) > 5)
    is_short = len(line.pieces) <= pieces and len(line.text) <= _LONGEST_PLAIN
    return (
        is_short
        and not is_sentence
        and line.text[0] not in "•-–"
        and not line.text[0].islower()
        and not field_label(line)
    )
