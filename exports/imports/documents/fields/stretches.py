"""Some words within a block, described by what stands around them, so that their like is found in other blocks."""

import re
from dataclasses import dataclass
from functools import cached_property

from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.fields.facts import trimmed

_SIGNS_BEFORE = re.compile(r"[^\w\s]\s*$|\S+\s+$")
_SIGNS_AFTER = re.compile(r"\s*[^\w\s]|\s+\S+")
_WORD = re.compile(r"\S+")
_NEARBY = 40


@dataclass(frozen=True)
class Stretch:
    kind: str
    """`date`, `between` two delimiters, or a number of `words`."""
    before: str = ""
    """The sign or word before it. Nothing stands for the start of the block."""
    after: str = ""
    """Nothing stands for the end of the block."""
    skipped: int = 0
    """How many more of `before` precede it. Below zero, they are counted from the end."""
    inner: int = 0
    """How many of `after` it holds itself, or how many words."""
    has_digits: bool = False

    @classmethod
    def around(cls, text: str, start: int, end: int) -> "Stretch":
        start, end = trimmed(text, start, end, " \t,;:")
        opens, closes = not text[:start].strip(), not text[end:].strip(" .;")
        left, right = _SIGNS_BEFORE.search(text, max(start - _NEARBY, 0), start), _SIGNS_AFTER.match(text, end)
        before = "" if opens or not left else _delimiter(left[0], text[: left.start()].endswith(" "))
        after = (
            ""
            if closes or not right
            else _delimiter(right[0], right[0][0] == " " and text.startswith(" ", right.end()))
        )
        dates = dates_in(text)
        for place, (first, last) in enumerate(dates):
            if abs(first - start) <= 1 and abs(last - end) <= 1:
                sign = before if not before[:1].isalnum() else " "
                return cls("date", sign, "" if closes else " ", -1 if place and place == len(dates) - 1 else 0)
        has_digits = any(map(str.isdigit, text[start:end]))
        if (opens and _is_chance(after)) or (closes and _is_chance(before)):
            return cls("words", skipped=0 if opens else -1, inner=len(text[start:end].split()), has_digits=has_digits)
        found = [match.end() for match in _pattern(before).finditer(text)] if before else []
        preceding = sum(place <= start for place in found)
        is_nearer_the_end = closes or (preceding > 1 and len(found) - preceding < preceding - 1)
        skipped = preceding - len(found) - 1 if is_nearer_the_end and before else max(preceding - 1, 0)
        inner = len(_pattern(after).findall(text, start, end)) if after else 0
        return cls("between", before, after, skipped, inner, has_digits)

    def within(self, text: str) -> tuple[int, int] | None:
        if self.kind == "date":
            return self._date(text)
        found = self._words(text) if self.kind == "words" else self._between(text)
        if not found or any(map(str.isdigit, text[found[0] : found[1]])) != self.has_digits:
            return None
        return trimmed(text, *found, " \t,;:")

    def _date(self, text: str) -> tuple[int, int] | None:
        dates = [date for date in dates_in(text) if self._is_set_off(text, *date)]
        return dates[self.skipped] if dates else None

    def _is_set_off(self, text: str, start: int, end: int) -> bool:
        lead = text[max(start - _NEARBY, 0) : start].rstrip()
        if not self.after and text[end : end + _NEARBY].strip(" .;"):
            return False
        if self.before == " ":
            return bool(lead)
        return lead.endswith(self.before.strip()) if self.before else not lead

    def _words(self, text: str) -> tuple[int, int] | None:
        words = list(_WORD.finditer(text))
        if not 0 < self.inner < len(words):
            return None
        chosen = words[-self.inner :] if self.skipped else words[: self.inner]
        return chosen[0].start(), chosen[-1].end()

    def _between(self, text: str) -> tuple[int, int] | None:
        starts = [match.end() for match in self._before.finditer(text)] if self.before else [0]
        if not -len(starts) <= self.skipped < len(starts):
            return None
        start = starts[self.skipped]
        if not self.after:
            return start, len(text)
        ends = [match.start() for match in self._after.finditer(text, start)]
        if not ends:
            return (start, len(text)) if self.before[:1].isalpha() else None
        return start, ends[min(self.inner, len(ends) - 1)]

    @cached_property
    def _before(self) -> re.Pattern[str]:
        return _pattern(self.before)

    @cached_property
    def _after(self) -> re.Pattern[str]:
        return _pattern(self.after)


def _delimiter(found: str, stands_alone: bool) -> str:
    """A dash between blanks is another sign than the hyphen of a double name."""
    sign = found.strip()
    return f" {sign} " if stands_alone and sign in "-–/" else sign


def _is_chance(delimiter: str) -> bool:
    """A name or a number beside the example is not what sets it off. A word such as “an” is."""
    return delimiter[:1].isalnum() and not delimiter.islower()


def _pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter[:1].isdigit():
        return re.compile(r"(?<!\S)\d\S*")
    return re.compile(rf"(?<!\w){re.escape(delimiter)}(?!\w)" if delimiter[:1].isalpha() else re.escape(delimiter))
