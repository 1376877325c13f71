"""Gives every word of the headings and entries its field."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from exports.formats.documents.lines import Document
from exports.imports.documents.corrections import Correction, Layout
from exports.imports.documents.fields.columns import heads_by_line
from exports.imports.documents.fields.cutting import Cutting, Habits, cut_up
from exports.imports.documents.fields.examples import Examples
from exports.imports.documents.fields.habits import FEWEST, Tally, habits_of, usual_labels
from exports.imports.documents.fields.labels import field_named
from exports.imports.documents.fields.marks import given_marks, marks_of, names_of
from exports.imports.documents.fields.names import role_under
from exports.imports.documents.fields.passages import Passage, passage_of
from exports.imports.documents.fields.setting import setting_of
from exports.imports.documents.outline import Doubt, Entry, Field, Marked


def mark_all(
    document: Document, entries: list[Entry], layout: Layout | None, corrections: Sequence[Correction]
) -> list[Doubt]:
    """Adds marks for the words that have none yet."""
    passages = _passages(document, entries)
    examples = Examples(entries, passages, layout, corrections)
    sections = defaultdict(list)
    for place, entry in enumerate(entries):
        if not entry.is_heading:
            sections[entry.parent].append(place)
    labels = usual_labels(passages)
    anything = Habits(labels)
    surveyed = [cut_up(passage, anything) for passage in passages]
    whole = Tally(surveyed[place] for places in sections.values() for place in places)
    habits = {
        parent: habits_of(Tally(surveyed[place] for place in places), whole, labels)
        for parent, places in sections.items()
    }
    doubts, cuttings = [], []
    for place, (entry, passage) in enumerate(zip(entries, passages, strict=True)):
        cuttings.append(cut_up(passage, anything if entry.is_heading else habits[entry.parent], examples.claims(place)))
        marks, questions = marks_of(passage, cuttings[-1])
        entry.marks = _as_running_number(examples.renumbered(place), passage) + marks
        doubts += [question.as_doubt() for question in questions]
    _cite_names(entries, passages, cuttings, sections)
    return doubts


def learnt(
    document: Document, entries: list[Entry], layout: Layout | None, corrections: Sequence[Correction]
) -> list[dict[str, Any]]:
    """The rules of the layout and of the corrections, as JSON."""
    return [rule.to_json() for rule in Examples(entries, _passages(document, entries), layout, corrections).rules]


def _as_running_number(given: list[Marked], passage: Passage) -> list[Marked]:
    """Beside a line such as “Bestellsignatur: N 44/17”, the number before an entry only counts it."""
    if not any(field_named(name) == Field.SHELFMARK for name, _words, _is_first in passage.labels):
        return given
    return [mark._replace(field=Field.NOTATION) if mark.field == Field.SHELFMARK else mark for mark in given]


def _passages(document: Document, entries: list[Entry]) -> list[Passage]:
    heads, setting, lines = heads_by_line(document), setting_of(document), document.lines
    return [
        passage_of(
            tuple([lines[number] for number in entry.lines]),
            tuple([mark.span for mark in given_marks(entry) if not mark.is_cited]),
            entry.is_heading,
            heads[entry.lines[0]],
            setting,
        )
        for entry in entries
    ]


def _cite_names(
    entries: list[Entry], passages: list[Passage], cuttings: list[Cutting], sections: dict[int | None, list[int]]
) -> None:
    """Names become authority records, so they are marked only where most entries of a section, or of all, have them."""
    roles: dict[int | None, Field | None] = {None: None}
    for entry, passage in zip(entries, passages, strict=True):
        if entry.is_heading or entry.lines[0] in sections:
            own, above = role_under(passage.blocks[0].text) if passage.blocks else None, roles.get(entry.parent)
            roles[entry.lines[0]] = own or above
    names = {
        place: found
        for parent, places in sections.items()
        for place in places
        if (found := names_of(passages[place], cuttings[place], roles.get(parent)))
    }
    is_usual = len(names) >= FEWEST and 2 * len(names) > sum(map(len, sections.values()))
    for places in sections.values():
        named = [place for place in places if place in names]
        if is_usual or (len(named) >= FEWEST and 2 * len(named) > len(places)):
            for place in named:
                entries[place].marks += names[place]
