"""Where the list begins and ends. What stands before and after it becomes the collection's prose."""

import re
from bisect import bisect_left
from collections import Counter
from itertools import groupby, pairwise

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.structure.looks import SPACE, Setting, share, usual_space
from exports.imports.documents.structure.numbering import Numbering
from exports.imports.documents.structure.numbers import Number

NAMES_THE_LIST = re.compile(
    r"verzeichnis|findbuch|inventa|repertorium|répertoire|nachlass|nachlaß|bestand|\blist(?:e|ing)?\b|collection|papers",
    re.IGNORECASE,
)
NAMES_PROSE = re.compile(
    r"[\W\dIVX]*(?:vorwort|vorbemerkung|einleitung|einführung|zur person|zum bestand|bestandsgeschichte|lebenslauf$|"
    r"biogra(?:ph|f)(?:ie|ische notiz|ical note)|zeittafel|benutzungshinweis|abkürzung|inhalt$|inhaltsübersicht|"
    r"nachwort|preface|introduction|inleiding)",
    re.IGNORECASE,
)
_PLACE_AND_DAY = re.compile(r"[^\W\d][\w ./-]{1,30}, (?:den |im |am |le )?[\w. ]{0,16}\d{4}\b")
_SIGNED = re.compile(r"(?:gez\.|bearbeitet|verzeichnet|erstellt|abgeschlossen|bearbeiter(?:in)?:) ", re.IGNORECASE)
_FAR = 30
_LONGEST_LIST_IN_PROSE = 12
_LONGEST_CLOSING_NOTE = 6
_LONGEST_ENTRY = 200


def listed_numbers(setting: Setting, numbering: Numbering, headings: set[int]) -> tuple[list[Number], int | None]:
    """The numbers of the list itself, and the first line of an overview that stands before it."""
    main = {number.span.line for number in numbering.main.members}
    numbers = [numbering.entries[line] for line in sorted(numbering.entries)]
    repeated = _overview(setting, numbers)
    overview, numbers = numbers[repeated.start].span.line if repeated else None, numbers[repeated.stop :]
    numbers = numbers[_strays_before(numbers, main, numbering) :]
    return _without_appendix(numbers, main, sorted(headings)), overview


def _overview(setting: Setting, numbers: list[Number]) -> range:
    def title(number: Number) -> str:
        text = setting.lines[number.span.line].text[number.span.end :].strip()
        return re.split(r"[\t.:(]|\d{4}", text, maxsplit=1)[0].strip().casefold()

    counts = Counter((number.kind, number.value) for number in numbers)
    last = {(number.kind, number.value): place for place, number in enumerate(numbers)}

    def recurs(number: Number, start: int) -> bool:
        place, own = last[number.kind, number.value], title(number)
        other = title(numbers[place])
        is_same = bool(own and other) and (own.startswith(other) or other.startswith(own))
        return place >= start and counts[number.kind, number.value] == 2 and is_same

    for place, first in enumerate(numbers[:_FAR]):
        start = last[first.kind, first.value]
        if (
            place + 1 < start <= place + len(numbers) / 2
            and share(recurs(number, start) for number in numbers[place:start]) >= 0.5
        ):
            return range(place, start)
    return range(0)


def _strays_before(numbers: list[Number], main: set[int], numbering: Numbering) -> int:
    """How many belong to the preface: a short list of its own, or a shelfmark far from the others."""
    own = [place for place, number in enumerate(numbers) if number.span.line in main] or [0]
    restarts = [one for before, one in pairwise(own) if numbers[one].restarts_after(numbers[before])]
    start = next((place for place in own[:_FAR] if numbers[place].is_set_off or not numbering.main.is_set_off), own[0])
    is_counted = numbering.main.order >= 0.6 and numbers[start].is_first
    if is_counted and len(restarts) == 1 and start < restarts[0] <= min(_LONGEST_LIST_IN_PROSE, len(numbers) / 5):
        is_set_otherwise = numbers[start].is_set_off != numbers[restarts[0]].is_set_off
        texts = [numbering.main.setting.lines[number.span.line].text for number in numbers[start : restarts[0]]]
        if is_set_otherwise or not any(map(dates_in, texts)):
            start = restarts[0]
    for place in range(start, min(start + _LONGEST_CLOSING_NOTE, len(numbers) - 1)):
        one, other = numbers[place : place + 2]
        if other.follows(one):
            break
        if other.span.line - one.span.line > _FAR and numbering.main.order >= 0.6:
            start = place + 1
    known = {
        number.span.line for series in numbering.of_entries if len(series.members) > 2 for number in series.members
    }
    while start and numbers[start - 1].span.line in known and numbers[start - 1].span.line not in main:
        is_listed = (
            numbers[start - 1].is_set_off
            or numbers[start].lies_in(numbers[start - 1])
            or numbers[start - 1].span.line in numbering.groups
        )
        if numbers[start].span.line - numbers[start - 1].span.line > _FAR or not is_listed:
            break
        start -= 1
    first, *others = numbers[start:]
    akin = [number for number in others if number.kind == first.kind]
    is_the_whole = first.until and first.is_alone and akin and all(number.lies_in(first) for number in akin)
    return start + bool(is_the_whole)


def _without_appendix(numbers: list[Number], main: set[int], headings: list[int]) -> list[Number]:
    """Without the last sections, if they only cite the list's numbers, as a concordance does."""
    sections = [list(run) for _, run in groupby(numbers, lambda number: bisect_left(headings, number.span.line))]
    seen: set[tuple[str, object]] = set()
    cites = []
    for section in sections:
        values = [(number.kind, number.value) for number in section]
        counts_anew = section[0].is_first and share(b.follows(a) for a, b in pairwise(section)) >= 0.8
        is_known = len(section) > 1 and share(value in seen for value in values) >= 0.8 and not counts_anew
        cites.append(is_known or not any(number.span.line in main or number.is_set_off for number in section))
        seen.update(values)
    while len(sections) > 1 and cites[len(sections) - 1] and len(seen) > 0.4 * len(numbers):
        sections.pop()
    return [number for section in sections for number in section]


def listed_starts(setting: Setting, starts: set[int], headings: set[int]) -> list[int]:
    """In a list without numbers, those that are no paragraphs of its title page, preface or afterword."""
    prose = [number for number in sorted(headings) if NAMES_PROSE.match(setting.lines[number].text)]
    in_order, bounds = sorted(starts), sorted(headings)
    is_entry = [_is_like_an_entry(setting, one, other) for one, other in pairwise([*in_order, len(setting.lines)])]
    after_prose = max((number for number in prose if 2 * number < len(setting.lines)), default=-1)
    next_heading = next((number for number in bounds if number > after_prose), after_prose)
    earliest = bisect_left(in_order, next_heading) if after_prose >= 0 else 0
    runs = (
        place
        for place in range(earliest, len(in_order))
        if is_entry[place] and share(is_entry[place : place + 4]) > 0.7
    )
    first = next(runs, earliest)
    if first and first < len(in_order) and (above := bisect_left(bounds, in_order[first])):
        section = bisect_left(in_order, bounds[above - 1])
        if section >= earliest and first - section <= 2 and above > 1:
            first = section
    end = next(
        (
            number
            for number in prose
            if first < len(in_order) and number > in_order[first] and 2 * number > len(setting.lines)
        ),
        len(setting.lines),
    )
    return [number for number in in_order[first:] if number < end]


def _is_like_an_entry(setting: Setting, start: int, end: int) -> bool:
    line = setting.lines[start]
    is_long = len(line.text) > _LONGEST_ENTRY or (
        end - start > 3 and setting.is_wrapped(setting.after.get(start, line))
    )
    is_dated = any(dates_in(other.text[-60:]) for other in setting.lines[start : min(end, start + 3)])
    return len(line.pieces) > 1 or (is_dated and not is_long)


def end_of_list(setting: Setting, starts: list[int], headings: set[int], numbered: set[int]) -> int:
    """The first line of a closing note or an appendix."""
    end = min((number for number in headings if number > starts[-1]), default=len(setting.lines))
    known = set(starts) | headings
    lines = [line for line in setting.body if starts[0] <= line.number < end]
    inner = [line for line in lines if line.number not in known and line.number < starts[-1]]
    space, is_close = usual_space(inner), share(map(setting.is_spaced, inner)) < 0.1
    between = usual_space(setting.lines[number] for number in starts)
    last_numbered = max((number for number in starts if number in numbered), default=starts[0])
    tail = {line.number for line in lines[-_LONGEST_CLOSING_NOTE:]}

    def closes(line: Line) -> bool:
        is_signed = line.number in tail and bool(_PLACE_AND_DAY.match(line.text) or _SIGNED.match(line.text))
        if line.number in known:
            return is_signed and len(line.pieces) == 1 and (line.space_before >= between + 0.5 or ", den " in line.text)
        if is_signed and (line.space_before >= space + SPACE or (setting.begins_page(line) and ", den " in line.text)):
            return True
        is_apart = is_close and line.space_before >= max(space + 1, between) and not setting.begins_page(line)
        return line.number > starts[-1] and is_apart

    return next((line.number for line in lines if line.number > last_numbered and closes(line)), end)
