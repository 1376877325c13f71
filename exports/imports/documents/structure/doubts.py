"""What the archivist should look at. A doubt is put into the language of each request."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from cataloguing.cells.words import squeezed
from exports.formats.documents.lines import Line
from exports.imports.documents.outline import Doubt
from exports.imports.documents.structure.looks import share
from exports.imports.documents.structure.numbers import Number

GAP = _("The numbering jumps from “%(before)s” to “%(text)s”. Is an entry missing, or hidden in the one before?")
REPEAT = _("The number “%(text)s” has occurred before.")
DISORDER = _("“%(text)s” does not follow “%(before)s”. Does an entry begin here?")
SPELLING = _("“%(text)s” is spelt otherwise than the other shelfmarks, such as “%(before)s”. It is kept as typed.")
ODD_NUMBER = _("“%(text)s” stands where the numbers stand, but does not fit them. It was read as part of the entry.")
NO_NUMBER = _("An entry without a number seems to begin here.")
PLAIN_HEADING = _("Only its position suggests that this line is a heading.")
INNER_LIST = _("This numbered list was read as part of its entry. If its items are units, make this line an entry.")
OVERVIEW = _("An overview seems to begin here, since its numbers recur in the list. It goes to the preface.")
CLOSING = _("The list seems to end before this line. What follows goes to the preface.")
UNNUMBERED = _("No numbering was found, so entries were told apart by their setting. The list seems to begin here.")
NO_LIST = _("No list was found. Give its first line the role of an entry.")

_MOST_OF_A_KIND = 20
_RARE = 4
"""A spelling is a slip if another is so many times as common."""


class Question(NamedTuple):
    line: int
    message: StrOrPromise
    text: str = ""
    before: str = ""


def about_numbering(lines: list[Line], numbers: list[Number]) -> Iterator[Question]:
    """Only what is unusual for this list: one in the order of its subjects has no gaps to speak of."""

    def typed(number: Number) -> str:
        return lines[number.span.line].text[number.span.start : number.span.end]

    by_kind: dict[str, list[Number]] = {}
    for number in numbers:
        by_kind.setdefault(number.kind, []).append(number)
    for akin in by_kind.values():
        yield from _spelt_otherwise({number.span.line: typed(number) for number in akin})
        is_ordered = share(number.follows(before) or number.is_first for before, number in pairwise(akin)) >= 0.75
        are_distinct, seen = len({number.value for number in akin}) >= 0.9 * len(akin), {akin[0].value}
        for before, number in pairwise(akin):
            is_odd = is_ordered and not (number.follows(before) or number.is_first or number.lies_in(before))
            if number.is_first and number.path < before.path and is_ordered:
                seen.clear()
            if are_distinct and number.value in seen:
                yield Question(number.span.line, REPEAT, typed(number))
            elif is_odd and number.path != before.path and number.path[:-1] == before.path[:-1]:
                yield Question(
                    number.span.line, GAP if number.path > before.path else DISORDER, typed(number), typed(before)
                )
            seen.add(number.value)


def _spelt_otherwise(numbers: dict[int, str]) -> Iterator[Question]:
    """`N12/37` among `N 12/…`. The numbers are given by their lines."""
    shapes = {line: re.sub(r"\d+", "0", text.rstrip(".:) ")) for line, text in numbers.items()}
    counts = Counter(shapes.values())
    usual = {squeezed(shape): shape for shape, _count in reversed(counts.most_common())}
    examples = {shape: numbers[line] for line, shape in reversed(shapes.items())}
    odd = {shape for shape, count in counts.items() if _RARE * count <= counts[usual[squeezed(shape)]]}
    for line, shape in shapes.items():
        if shape in odd:
            yield Question(line, SPELLING, numbers[line], examples[usual[squeezed(shape)]])


def as_doubts(questions: Iterable[Question]) -> list[Doubt]:
    """Of a kind that is very common, only the first few. More appear as those are settled."""
    in_order = sorted(questions, key=lambda question: question.line)
    counts, shown = Counter(id(question.message) for question in in_order), Counter[int]()
    doubts = []
    for question in in_order:
        kind = id(question.message)
        shown[kind] += 1
        if shown[kind] > _MOST_OF_A_KIND:
            continue
        message = question.message % {"text": question.text, "before": question.before}
        if shown[kind] == _MOST_OF_A_KIND and (more := counts[kind] - _MOST_OF_A_KIND):
            rest = ngettext("%(count)s more like this follows.", "%(count)s more like this follow.", more)
            message = f"{message} {rest % {'count': more}}"
        doubts.append(Doubt(question.line, message))
    return doubts
