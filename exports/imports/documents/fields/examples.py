"""What the archivist has marked, and the rules that follow from it and from a saved layout."""

from collections import defaultdict
from collections.abc import Sequence

from exports.imports.documents.corrections import Correction, Layout
from exports.imports.documents.fields.cutting import Claim
from exports.imports.documents.fields.facts import Cut, trimmed
from exports.imports.documents.fields.marks import given_marks, overlaid
from exports.imports.documents.fields.passages import Passage
from exports.imports.documents.fields.rules import Rule, claims_by, rule_from, without_overlaps
from exports.imports.documents.outline import Entry, Field, Marked, Span


class Examples:
    """Entries are named by their place in the list. What was marked in an entry itself wins over every rule."""

    def __init__(
        self, entries: list[Entry], passages: list[Passage], layout: Layout | None, corrections: Sequence[Correction]
    ) -> None:
        self._entries, self._passages = entries, passages
        self._claims: dict[int, list[Claim]] = defaultdict(list)
        self._marked: dict[int, list[Marked]] = defaultdict(list)
        self.rules = [Rule.from_json(stored) for stored in (layout or {}).get("fields", ())]
        marking = [correction for correction in corrections if correction["kind"] == "mark"]
        places = defaultdict(list)
        for place, entry in enumerate(entries) if marking else ():
            for line in entry.lines:
                places[line].append((entry.start if line == entry.lines[0] else 0, place))
        for correction in marking:
            if begun := [place for start, place in places[correction["line"]] if start <= correction["start"]]:
                span = Span(correction["line"], correction["start"], correction["end"])
                self._learn(begun[-1], Marked(span, Field(correction["field"])), correction["to_all_alike"])
        self._for_numbers = {rule.for_headings: rule.field for rule in self.rules if rule.by == "number"}

    def claims(self, place: int) -> tuple[Claim, ...]:
        if not self.rules and place not in self._claims:
            return ()
        return without_overlaps(claims_by(self.rules, self._passages[place]) + self._claims.get(place, []))

    def renumbered(self, place: int) -> list[Marked]:
        """The marks that the entry came with, in the fields that the archivist has given them."""
        entry = self._entries[place]
        marks = given_marks(entry)
        if marks and not marks[0].is_cited and (field := self._for_numbers.get(entry.is_heading)):
            marks[0] = marks[0]._replace(field=field)
        for mark in self._marked.get(place, ()):
            marks = overlaid(marks, mark.span, mark.field)
        return marks

    def _learn(self, place: int, example: Marked, to_all_alike: bool) -> None:
        entry, passage = self._entries[place], self._passages[place]
        claims = [
            Claim(at, Cut(*_without_signs(block.text, *stretch), example.field))
            for at, block in enumerate(passage.blocks)
            if (stretch := block.stretch_of(example.span))
        ]
        self._claims[place] += claims
        self._marked[place].append(example)
        if not to_all_alike:
            return
        line, start, end = example.span
        numbers = [mark.span for mark in given_marks(entry)[:1] if mark.span.line == line]
        is_number = any(start <= span.start + 1 and span.end - 1 <= end for span in numbers)
        rules = [Rule(example.field, "number", "", entry.is_heading)] if is_number else []
        for rule in rules + [rule_from(passage, claim, self._passages) for claim in claims]:
            self.rules = [*(earlier for earlier in self.rules if earlier != rule), rule]


def _without_signs(text: str, start: int, end: int) -> tuple[int, int]:
    """Words are chosen whole, and so with the comma that follows them."""
    first, last = trimmed(text, start, end, " \t,;")
    return (first, last) if first < last else (start, end)
