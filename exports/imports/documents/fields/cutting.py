"""Gives each block of an entry its fields, by its label, column, style, place and wording."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from exports.imports.documents.fields.blocks import BULLET, Block
from exports.imports.documents.fields.dates import dates_in, is_date
from exports.imports.documents.fields.facts import (
    Cut,
    Hanging,
    are_facts,
    facts_in,
    hanging_on,
    opens_with_fact,
    sign_before,
    trimmed,
)
from exports.imports.documents.fields.false_dates import is_in_sentence, is_of_a_life
from exports.imports.documents.fields.labels import field_named, key_named, label_of, labels_within
from exports.imports.documents.fields.passages import Passage
from exports.imports.documents.fields.restrictions import remark_at_the_end
from exports.imports.documents.outline import Field

_PROSE = (Field.CONTAINS, Field.ALSO_CONTAINS, Field.NOTE)
_EMPTY_BRACKETS = re.compile(r"\([ ;,]*\)[;.]?$")
_NUMBERS = (Field.SHELFMARK, Field.BOX, Field.FOLDER)
_DAY_AND_MONTH = re.compile(r"\[?[0-3]?\d\.[01]?\d\.(?!\d)")


class Habits(NamedTuple):
    """What is usual in a part of a list."""

    labels: frozenset[tuple[str, Field]] = frozenset()
    """Those that Konvolut does not know, and that the list uses again and again."""
    hanging: frozenset[tuple[Field, str]] | None = None
    """The fields that hang on the end of a title, each with a sign by which it does. None allows all."""
    has_dates_in_titles: bool = False
    date_sign: str = ""
    """That by which nearly all dates hang on, if there is one."""
    has_facts_last: bool = False
    """They follow “Enthält” or a note in the same paragraph."""
    has_places: bool = True
    """The word before a date is a place, although no label or head says so."""


class Claim(NamedTuple):
    """What a correction says of a stretch of a block."""

    block: int
    cut: Cut


@dataclass(frozen=True, eq=False)
class Cutting:
    cuts: list[list[Cut]]
    """For each block."""
    apart: frozenset[Field]
    """The fields that have a label, a column or a paragraph of their own."""
    hung: tuple[tuple[Field, str], ...]
    passed_over: str
    """A date at the end of the title that was not taken."""
    ends_with_facts: bool


@lru_cache(maxsize=60_000)
def cut_up(passage: Passage, habits: Habits, claims: tuple[Claim, ...] = ()) -> Cutting:
    return _Cutter(passage, habits, claims).cutting()


class _Cutter:
    def __init__(self, passage: Passage, habits: Habits, claims: tuple[Claim, ...]) -> None:
        self.passage, self.habits, self.claims = passage, habits, claims
        self.labels = dict(habits.labels)
        self.cuts: list[list[Cut]] = [[] for _block in passage.blocks]
        self.found: set[Field] = {claim.cut.field for claim in claims if claim.cut.field != Field.TITLE}
        self.running: Field | None = None
        """The field of the last label, which holds for the paragraphs below it."""
        self.hung: list[tuple[Field, str]] = []
        self.passed_over = ""

    def cutting(self) -> Cutting:
        for place, block in enumerate(self.passage.blocks):
            start = 0
            for claimed in sorted(claim.cut for claim in self.claims if claim.block == place):
                self._read(place, block, start, claimed.start)
                self._add(place, [claimed])
                start = claimed.end
            self._read(place, block, start, len(block.text))
        if Field.TITLE not in self.found and not self.passage.ends:
            self._choose_title()
        apart = frozenset(self.found)
        if not self.passage.is_heading:
            self._shorten_title()
        ends_with_facts = self._shorten_last_paragraph()
        if Field.DATES not in self.found and not self.passage.is_heading:
            self._cite_dates()
        return Cutting(self.cuts, apart, tuple(self.hung), self.passed_over, ends_with_facts)

    def _add(self, place: int, cuts: list[Cut]) -> None:
        self.cuts[place] += cuts
        self.found.update(cut.field for cut in cuts)

    def _read(self, place: int, block: Block, start: int, end: int) -> None:
        if start >= end:
            return
        text = block.text[start:end]
        inner = [at for at in labels_within(text) if self._labelled(text[at:], is_within=True)]
        if (remark := remark_at_the_end(text)) and remark > max(inner, default=0) and not block.is_listed:
            inner.append(remark)
        for first, last in pairwise([0, *inner, len(text)]):
            is_whole = last - first == len(block.text)
            if not is_whole:
                first, last = _without_loose_signs(text, first, last)
            if any(map(str.isalnum, words := text[first:last])) or (is_whole and "?" in words):
                self._add(place, [cut.moved(start + first) for cut in self._cuts_of(block, words)])

    def _labelled(self, text: str, *, is_within: bool = False) -> tuple[Field, int] | None:
        """The field, and where its words begin. A note keeps a label that says more than “note”."""
        if not (label := label_of(text)):
            return None
        known = field_named(label.name)
        if not (field := known or (None if is_within else self.labels.get(label.name))):
            return None
        is_first = Field.TITLE not in self.found
        if known and field in (Field.WRITER, Field.ADDRESSEE, Field.TITLE, Field.SUBJECT) and is_within:
            return None
        if (
            known
            and field in (Field.NOTE, Field.SUBJECT)
            and is_first
            and label.name not in self.labels
            and not is_within
        ):
            return None
        if field == Field.ALSO_CONTAINS and is_first and not is_within and ":" not in text[:30]:
            return None
        is_kept = field == Field.NOTE and (not known or key_named(label.name)) and label.end < len(text)
        return field, 0 if is_kept else label.end

    def _cuts_of(self, block: Block, text: str) -> list[Cut]:
        if block.is_listed:
            return [Cut(0, len(text), Field.CONTAINS)]
        if labelled := self._labelled(text):
            field, start = labelled
            self.running = field if field in _PROSE and start else None
            return [cut.moved(start) for cut in _as_field(text[start:], field)]
        if Field.TITLE in self.found and remark_at_the_end(text) == 0:
            return [Cut(0, len(text), Field.NOTE)]
        if block.head and block.head.field and not (block.head.field in _NUMBERS and len(text.split()) > 2):
            is_later = block.head.field == Field.TITLE and Field.TITLE in self.found
            return _as_field(text, self.running or Field.NOTE if is_later else block.head.field)
        is_first = Field.TITLE not in self.found and not block.is_aside
        facts = facts_in(text) if not is_first or opens_with_fact(text) else ()
        if self._are_new(facts):
            return self._without_chance_places(facts)
        if is_first and Field.DATES in self.found and text[0].islower():
            return [Cut(0, len(text), Field.NOTE)]
        if is_first:
            empty, bullet = _EMPTY_BRACKETS.search(text, max(len(text) - 10, 1)), BULLET.match(text)
            start = bullet.end() if bullet else 0
            return [Cut(*trimmed(text, start, empty.start() if empty else len(text), " \t,;:"), Field.TITLE)]
        styled = field_named(block.parts[0].line.style)
        if styled in _PROSE:
            return _as_field(text, styled)
        if self.running and not block.is_aside:
            return _as_field(text, self.running)
        if BULLET.match(text) and facts[0].field != Field.DATES:
            return [Cut(0, len(text), Field.CONTAINS)]
        if self._opens_with_facts(text, facts):
            return self._without_chance_places(facts)
        if (
            Field.DATES not in self.found
            and (block.is_aside or styled == Field.DATES or len(text) < 40)
            and _is_mostly_date(text)
        ):
            return [Cut(0, len(text), Field.DATES)]
        if Field.TITLE not in self.found and not block.head:
            return [Cut(0, len(text), Field.TITLE)]
        return [Cut(0, len(text), Field.NOTE)]

    def _without_chance_places(self, facts: tuple[Cut, ...]) -> list[Cut]:
        return [
            cut._replace(field=Field.NOTE) if cut.field == Field.PLACE and not self.habits.has_places else cut
            for cut in facts
        ]

    def _are_new(self, facts: tuple[Cut, ...]) -> bool:
        """Below “Enthält”, a second date or extent is one of the things contained."""
        return are_facts(facts) and not (self.running and all(cut.field in self.found for cut in facts))

    def _opens_with_facts(self, text: str, facts: tuple[Cut, ...]) -> bool:
        fields = [cut.field for cut in facts if cut.field != Field.NOTE]
        is_short = len(text) < 80 and Field.DATES in fields and facts[-1].field != Field.NOTE
        return bool(fields) and self.found.isdisjoint(fields) and (facts[0].field != Field.NOTE or is_short)

    def _choose_title(self) -> None:
        """Where nothing is called the title, what is called the contents is."""
        claimed = {claim.cut for claim in self.claims}
        for block, cuts in zip(self.passage.blocks, self.cuts, strict=True):
            for at, cut in enumerate(cuts):
                is_vermerk = block.label is not None and block.label.name.startswith("enth")
                if cut.field == Field.CONTAINS and cut not in claimed and not is_vermerk:
                    cuts[at] = cut._replace(field=Field.TITLE)
                    return

    def _unclaimed(self, fields: tuple[Field, ...]) -> list[tuple[int, Cut]]:
        cuts = ((place, cut) for place, cuts in enumerate(self.cuts) for cut in cuts if cut.field in fields)
        return [(place, cut) for place, cut in cuts if (place, cut) not in self.claims]

    def _shorten_title(self) -> None:
        for place, cut in reversed(self._unclaimed((Field.TITLE,))):
            text = self.passage.blocks[place].text[cut.start : cut.end]
            taken = []
            for hanging in hanging_on(text, sign) if (sign := self.habits.date_sign) else hanging_on(text):
                if not self._is_usual(text, hanging):
                    if hanging.cuts[-1].field == Field.DATES and Field.DATES not in self.found:
                        self.passed_over = text[hanging.cuts[-1].start : hanging.cuts[-1].end]
                    break
                taken.append(hanging)
                self.hung += [(fact.field, hanging.sign) for fact in hanging.cuts]
            self._take(place, cut, text, taken)

    def _is_usual(self, text: str, hanging: Hanging) -> bool:
        first, usual = hanging.cuts[0], self.habits.hanging
        if any(cut.field in self.found for cut in hanging.cuts) or is_of_a_life(text, first):
            return False
        if first.field != Field.DATES and (not hanging.rest or is_in_sentence(text, hanging)):
            return False
        if usual is not None and first.field == Field.DATES and _has_other_bracketed_dates(text, hanging):
            return False
        if usual is None or (first.field == Field.DATES and self.habits.has_dates_in_titles):
            return True
        return any((cut.field, hanging.sign) in usual for cut in hanging.cuts)

    def _take(self, place: int, cut: Cut, text: str, taken: list[Hanging]) -> None:
        """A date that ends a sentence, as in “Bericht für 1920”, stays in it."""
        if not taken:
            return
        rest = len(text)
        for hanging in taken:
            is_cited = is_in_sentence(text, hanging)
            self._add(place, [fact._replace(is_cited=is_cited).moved(cut.start) for fact in hanging.cuts])
            if is_cited:
                break
            rest = hanging.rest
        self.cuts[place].remove(cut)
        if rest:
            self.cuts[place].append(cut._replace(end=cut.start + rest))

    def _shorten_last_paragraph(self) -> bool:
        """Whether it ends with a date that the entry lacks."""
        if Field.DATES in self.found or not (prose := self._unclaimed(_PROSE)):
            return False
        place, cut = prose[-1]
        text = self.passage.blocks[place].text[cut.start : cut.end]
        tail = [hanging for hanging in hanging_on(text) if hanging.cuts[0].field not in self.found]
        ends_with_date = any(fact.field == Field.DATES for hanging in tail for fact in hanging.cuts)
        if ends_with_date and self.habits.has_facts_last and len(tail) == len(hanging_on(text)):
            self._take(place, cut, text, tail)
        return ends_with_date

    def _cite_dates(self) -> None:
        """Those within the title, or in a list below it, if they are set off as the dates of other entries are."""
        for place, cut in self._unclaimed((Field.TITLE, Field.CONTAINS)):
            block = self.passage.blocks[place]
            text = block.text[cut.start : cut.end]
            if cut.field == Field.CONTAINS and not (block.is_listed or BULLET.match(text)):
                continue
            takes_any = block.is_listed or self.habits.has_dates_in_titles
            for date in (Cut(start, end, Field.DATES, True) for start, end in dates_in(text)):
                is_usual = (Field.DATES, sign_before(text, date.start)) in (self.habits.hanging or ())
                if (takes_any or is_usual) and not is_of_a_life(text, date):
                    self._add(place, [date.moved(cut.start)])
        if Field.DATES in self.found:
            self.passed_over = ""


def _has_other_bracketed_dates(text: str, hanging: Hanging) -> bool:
    """In “Schloss (1967). Kirche (1970)”, the last dates only its own part."""
    others = (Cut(start, end, Field.DATES) for start, end in dates_in(text) if end <= hanging.rest)
    bracketed = (date for date in others if text[date.start - 1 : date.start] == "(" and not is_of_a_life(text, date))
    return hanging.sign == "(" and any(bracketed)


def _as_field(text: str, field: Field) -> list[Cut]:
    """Under the label or head of one fact, others may stand too: “Wien, 3.4.1921”."""
    facts = facts_in(text) if field in (Field.DATES, Field.EXTENT) else ()
    if are_facts(facts) and any(cut.field == field for cut in facts):
        return list(facts)
    start, end = trimmed(text, 0, len(text), " \t" if field in _PROSE else " \t,;")
    return [Cut(start, end, field)] if text[start:end].strip("-–— ") else []


def _without_loose_signs(text: str, start: int, end: int) -> tuple[int, int]:
    """Those that set off a label or a marked stretch beside these words."""
    words = text[start:end]
    last = start + len(words.rstrip("([<{").removesuffix(" - "))
    return trimmed(text, end - len(words.lstrip(")]>}:")), last, " \t,;|–—/")


def _is_mostly_date(text: str) -> bool:
    return (
        is_date(text)
        or bool(_DAY_AND_MONTH.match(text))
        or 2 * sum(end - start for start, end in dates_in(text)) > len(text)
    )
