"""The role of each line as the document alone suggests it, before any correction."""

import weakref
from collections import defaultdict
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exports.formats.documents.lines import Document, Furniture, Line
from exports.imports.documents.fields.amounts import CONTAINER
from exports.imports.documents.fields.columns import is_row_of_heads
from exports.imports.documents.outline import Role
from exports.imports.documents.structure import bounds, doubts, headings, starts
from exports.imports.documents.structure.doubts import Question
from exports.imports.documents.structure.looks import Setting, is_bare_fact, most_common
from exports.imports.documents.structure.nesting import Node, depths_of
from exports.imports.documents.structure.numbering import MOST_RIVALS, Numbering, heads_dated_lines, numbering_of
from exports.imports.documents.structure.numbers import CAPITAL, ROMAN, Number, numbers_of
from exports.imports.documents.structure.series import Series, series_of

_FURNITURE = {
    Furniture.RUNNING_HEAD: _("Running head or foot"),
    Furniture.PAGE_NUMBER: _("Page number"),
    Furniture.CONTENTS: _("Table of contents"),
    Furniture.INDEX: _("Index of the finding aid"),
    Furniture.FOOTNOTE: _("Footnote"),
}
_COLUMN_HEADS, _RULE, _REPEATED = _("Heads of the columns"), _("Dividing line"), _("Repeated heading")
_MOST_LINES_UNDER_A_HEADING = 15


@dataclass(eq=False)
class Guess:
    """All is kept by the number of the line."""

    setting: Setting
    roles: list[Role]
    reasons: dict[int, StrOrPromise]
    """Why a line is left out."""
    possible_numbers: dict[int, Number]
    numbers: dict[int, Number] = field(default_factory=dict)
    """Of the heading or entry that begins in the line. The number itself may stand in a later one."""
    groups: dict[int, int] = field(default_factory=dict)
    levels: dict[int, int] = field(default_factory=dict)
    labels: dict[int, int] = field(default_factory=dict)
    """Up to where a line only repeats the entry's number, or names the one below it."""
    shelfmarks_hold: bool = False
    """Whether each holds for the entries that follow, as a box does."""
    questions: list[Question] = field(default_factory=list)

    def node(self, line: Line, is_heading: bool, number: Number | None) -> Node:
        setting = self.setting
        own_type = setting.types.get(line.number, setting.usual_type)
        indent = setting.indent(line) if line.number in setting.types else 0
        level = self.levels.get(line.number, line.outline_level)
        return Node(is_heading, number, own_type, indent, level, self.groups.get(line.number))


_guesses: dict[int, Guess] = {}


def guess_for(document: Document) -> Guess:
    """It is kept as long as the document is, which nothing changes once it is read."""
    if id(document) not in _guesses:
        _guesses[id(document)] = _guess(document)
        weakref.finalize(document, _guesses.pop, id(document), None)
    return _guesses[id(document)]


def _guess(document: Document) -> Guess:
    reasons = {line.number: reason for line in document.lines if (reason := _reason_to_leave_out(line))}
    boxes = {line.number for line in document.lines if line.number not in reasons and _names_box(line)}
    setting = Setting(
        document, [line for line in document.lines if line.number not in reasons and line.number not in boxes]
    )
    guess = Guess(setting, [Role.PREFACE] * len(document.lines), reasons, numbers_of(setting.body))
    series = series_of(setting, guess.possible_numbers)
    numbering = numbering_of(setting, guess.possible_numbers, series)
    titles, entries, held = _by_numbers(guess, numbering) if numbering else _by_setting(guess, series)
    if entries:
        _give_roles(guess, titles, entries, boxes | held)
    elif setting.body:
        guess.questions.append(Question(setting.body[0].number, doubts.NO_LIST))
    for number in reasons:
        guess.roles[number] = Role.LEFT_OUT
    return guess


def _reason_to_leave_out(line: Line) -> StrOrPromise | None:
    if line.furniture:
        return _FURNITURE[line.furniture]
    if len(line.text) > 2 and not line.text.strip("*-_=~–—#+. \t"):
        return _RULE
    return _COLUMN_HEADS if is_row_of_heads(line) else None


def _names_box(line: Line) -> bool:
    container = CONTAINER.fullmatch(headings.CONTINUED.sub("", line.text[:60]).strip(" .:"))
    return container is not None and bool(container["box"])


def _by_numbers(guess: Guess, numbering: Numbering) -> tuple[set[int], list[int], set[int]]:
    """The headings, the starts of the entries, and the shelfmarks that stand before a heading."""
    setting = guess.setting
    _take_out_continued(guess, numbering)
    titles = headings.marked_headings(setting, numbering.body_type, numbering) - guess.labels.keys()
    listed, overview = bounds.listed_numbers(setting, numbering, titles)
    numbering.entries = {number.span.line: number for number in listed}
    titles |= _headings_in_plain_type(setting, numbering, titles)
    announcing = starts.announcing_lines(setting, numbering)
    earlier = starts.earlier_starts(setting, numbering, titles) | announcing
    guess.labels |= {line: len(setting.lines[line].text) for line in announcing.values()}
    guess.numbers = {earlier.get(line, line): number for line, number in numbering.entries.items()}
    guess.groups = {earlier.get(line, line): series for line, series in numbering.groups.items()}
    within_blocks = {number for line, first in earlier.items() for number in range(first, line)}
    plain = headings.plain_headings(setting, numbering, titles, within_blocks)
    plain -= guess.labels.keys()
    titles = (titles | plain) - within_blocks
    guess.numbers |= {line: number for line, number in numbering.headings.items() if line in titles}
    own = {earlier.get(line, line) for line in numbering.entries}
    zone = range(min(own), max(own))
    taken = titles | within_blocks | set(numbering.entries)
    unnumbered = starts.starts_without_number(setting, numbering, taken, zone)
    held = {
        line
        for line, number in guess.numbers.items()
        if line in own
        and number.is_alone
        and number.span.line == line in setting.after
        and setting.after[line].number in titles
    }
    guess.shelfmarks_hold = len(held) > max(1, len(listed) / 20)
    held = held if guess.shelfmarks_hold else set()
    below = starts.starts_after_headings(setting, numbering, titles, held) if held else set()
    entries = sorted((own - held) | unnumbered | {line for line in below if line > zone.start})
    guess.questions += [Question(overview, doubts.OVERVIEW)] if overview is not None else []
    guess.questions += [Question(line, doubts.NO_NUMBER) for line in unnumbered]
    guess.questions += _questions_on(numbering, plain, zone, titles)
    return titles, entries, held


def _take_out_continued(guess: Guess, numbering: Numbering) -> None:
    """“291 (suite)” goes on with the entry 291."""
    seen = set()
    for line, number in sorted(numbering.entries.items()):
        text = guess.setting.lines[line].text
        if number.value in seen and (found := headings.CONTINUED.search(text)):
            del numbering.entries[line]
            if text[found.end() :].strip(".: "):
                guess.labels[line] = found.end() + text.startswith((".", ":"), found.end())
            else:
                guess.labels[line], guess.reasons[line] = len(text), _REPEATED
        seen.add(number.value)


def _headings_in_plain_type(setting: Setting, numbering: Numbering, titles: set[int]) -> set[int]:
    """Where entries are numbered like headings: those that have the next number of a heading, and entries below."""
    found, last = set(), None
    numbered = numbering.headings | numbering.entries
    for line, number in sorted(numbered.items()):
        after = setting.after.get(line)
        below = numbered.get(after.number) if after else None
        has_children = below is not None and below.is_dotted and below.lies_in(number)
        if line not in titles and has_children and last and last.kind == number.kind and number.path > last.path:
            found.add(line)
        if line in titles or line in found:
            last = number
    if len(found) >= len(numbering.entries):
        return set()
    for line in found:
        del numbering.entries[line]
    return found


def _questions_on(numbering: Numbering, plain: set[int], zone: range, titles: set[int]) -> list[Question]:
    setting = numbering.main.setting
    questions = list(doubts.about_numbering(setting.lines, list(numbering.entries.values())))
    by_look = defaultdict(list)
    for line in sorted(plain):
        by_look[setting.indent(setting.lines[line]), setting.types[line]].append(line)
    questions += [Question(lines[0], doubts.PLAIN_HEADING) for lines in by_look.values()]
    for series in numbering.inner:
        line = series.members[0].span.line
        if line in zone and series.order >= 0.5 and not series.is_worded and line not in numbering.entries:
            questions.append(Question(line, doubts.INNER_LIST))
    for number in numbering.main.refused:
        line, start, end = number.span
        is_in_place = setting.edges[line] == numbering.main.edge and (number.is_set_off or not number.is_suspect)
        if line in zone and is_in_place and line not in numbering.entries and line not in titles:
            questions.append(Question(line, doubts.ODD_NUMBER, setting.lines[line].text[start:end]))
    return questions


def _by_setting(guess: Guess, found: list[Series]) -> tuple[set[int], list[int], set[int]]:
    setting = guess.setting
    titles = headings.marked_headings(setting, setting.usual_type, None)
    for series in found[:MOST_RIVALS]:
        lines = [setting.lines[number.span.line] for number in series.members]
        if all(headings.may_be_heading(line, pieces=2) for line in lines) and heads_dated_lines(series):
            titles.update(line.number for line in lines)
    plain, own_lines = starts.lines_of_their_own(setting, titles)
    titles |= plain
    entries = bounds.listed_starts(setting, own_lines or starts.starts_by_setting(setting, titles), titles)
    guess.questions += [Question(line, doubts.UNNUMBERED) for line in entries[:1]]
    return titles, entries, set()


def _give_roles(guess: Guess, titles: set[int], entries: list[int], boxes: set[int]) -> None:
    setting = guess.setting
    for number in titles:
        own = guess.possible_numbers.get(number)
        if own and not own.is_suspect and not own.is_alone and (not own.is_worded or own.is_set_off or own.until):
            guess.numbers[number] = own
    repeated = {line for line in headings.repeated_headings(setting, titles) if line > entries[0]} - set(entries)
    guess.reasons |= dict.fromkeys(repeated, _REPEATED)
    titles = titles - repeated - headings.second_lines(setting, titles, set(guess.numbers))
    _level_by_type(guess, titles)
    end = bounds.end_of_list(setting, entries, titles, {line for line in entries if line in guess.numbers})
    start = _start_of_list(guess, sorted(number for number in titles if number < end), entries[0])
    while start and (start - 1 in boxes or start - 1 in guess.reasons):
        start -= 1
    beginnings = set(entries)
    for number in range(start, end):
        role = Role.HEADING if number in titles else Role.ENTRY if number in beginnings else Role.CONTINUATION
        guess.roles[number] = Role.BOX if number in boxes else role
    guess.questions = [
        question
        for question in guess.questions
        if question.message is doubts.OVERVIEW or (start <= question.line < end and question.line not in repeated)
    ]
    if end < len(guess.roles):
        guess.questions.append(Question(end, doubts.CLOSING))


def _level_by_type(guess: Guess, titles: set[int]) -> None:
    """A heading that was set by hand has the level of those that look like it."""
    lines, types, levels = guess.setting.lines, guess.setting.types, defaultdict(list)
    for number in sorted(titles):
        if lines[number].outline_level:
            levels[types[number]].append(lines[number].outline_level)
    usual = {own_type: most_common(found) for own_type, found in levels.items() if len(set(found)) == 1}
    for number in titles:
        guess.levels[number] = lines[number].outline_level or usual.get(types[number], 0)


def _is_counted(number: Number) -> bool:
    """As `B.` is, and a collection's shelfmark before its title is not."""
    return bool(number.closing) and number.kind in (CAPITAL, ROMAN)


def _start_of_list(guess: Guess, titles: list[int], first_entry: int) -> int:
    """The outermost heading above the first entry, unless that is the title of the whole list."""
    lines = guess.setting.lines

    def node(number: int) -> Node:
        return guess.node(lines[number], True, guess.numbers.get(number))

    later = [node(number) for number in titles if number > first_entry]
    ranks, start, chain = {each.rank for each in later}, first_entry, list[Node]()
    for number in reversed([number for number in titles if number < first_entry]):
        text, own = lines[number].text, node(number)
        between = sum(line in guess.setting.types for line in range(number + 1, start))
        is_usual = own.rank in ranks or any(own.level == each.level > 0 for each in later)
        if between > _MOST_LINES_UNDER_A_HEADING * is_usual + 1 or bounds.NAMES_PROSE.match(text):
            break
        is_above_columns = any(guess.reasons.get(line) is _COLUMN_HEADS for line in range(number, start))
        if not is_usual and (is_above_columns or is_bare_fact(lines[number])):
            break
        if depths_of([own, *chain]) != list(range(len(chain) + 1)):
            break
        holds_all = 0 not in depths_of([own, *chain, *later])[1:]
        before = guess.setting.before.get(number)
        is_on_title_page = not before or (before.number in titles and not guess.setting.is_spaced(lines[number]))
        is_title = bounds.NAMES_THE_LIST.search(text) or is_on_title_page or later or chain
        if holds_all and is_title and not (own.number and (own.number.is_first or _is_counted(own.number))):
            break
        start, chain = number, [own, *chain]
    return start
