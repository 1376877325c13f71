"""Writes the notes of a record for Kalliope. Each stands once, under a fixed head, with statements as paragraphs."""

from orjson import dumps

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from exports.formats.common.wording import closure_end, closure_text, relation_line
from exports.formats.ead import mapping
from exports.formats.ead.kalliope_profile import SUBHEADS
from exports.formats.ead.mapping import LINKS, OWN_FORM, PROSE, EadPlace
from exports.formats.ead.writing.kalliope_did import lines_for_the_note, techniques_of
from exports.formats.ead.writing.notes import add_bookkeeping, headed
from exports.formats.ead.writing.output import Output, add_copies
from exports.formats.ead.writing.terms import has_note_as_found
from exports.formats.ead.writing.text import put_prose
from exports.formats.xml import Node, add

_NOTE = PROSE["notes"]
_AS_FOUND = _NOTE._replace(label=mapping.AS_FOUND)


class _Notes:
    """Makes each note of a record when it is first asked for."""

    def __init__(self, did: Node, node: Node) -> None:
        self.did, self.node = did, node
        self.made: dict[tuple[EadPlace, str], Node] = {}

    def at(self, place: EadPlace, subhead: str = "") -> Node:
        if (place, subhead) not in self.made:
            if subhead:
                note = headed(self.at(place), place.tag, subhead)
            elif place.tag == _NOTE.tag:
                note = add(self.did, place.tag, None, {"label": place.label, "audience": "external"})
            else:
                note = headed(self.node, *place)
            self.made[place, subhead] = note
        return self.made[place, subhead]


def write_notes(_output: Output, unit: UnitInContext, did: Node, node: Node) -> None:
    notes = _Notes(did, node)
    if last_day := closure_end(unit):
        add(notes.at(OWN_FORM["closure"]), "p", closure_text(last_day))
    for technique in techniques_of(unit):
        add(notes.at(mapping.TECHNIQUE), "p", technique)
    for name in PROSE:
        for statement in unit.description.get(name, ()):
            note, heading = _place_for(notes, unit, name, statement.get("heading", ""))
            if heading:
                add(add(note, "p"), "emph", heading, {"render": "bold"})
            put_prose(note, statement)
    for line in lines_for_the_note(unit):
        add(notes.at(_NOTE), "p", line)
    _write_link_notes(notes, unit)
    for related in unit.related:  # Kalliope reads no `relatedmaterial`
        add(notes.at(_NOTE), "p", relation_line(related, unit))


def write_bookkeeping(output: Output, unit: UnitInContext, node: Node) -> None:
    dates, changed = unit.description.get("bookkeeping"), unit.changed_at.astimezone(output.time_zone).date()
    key = (dumps(dates) if dates else b"", unit.created, changed)
    add_copies(node, output.shared(key, _write_dates, unit, changed.isoformat()))


def _place_for(notes: _Notes, unit: UnitInContext, name: str, heading: str) -> tuple[Node, str]:
    """The note, and the statement's own heading if that is to open its text."""
    if name == "notes" and heading == mapping.AS_FOUND:
        return notes.at(_AS_FOUND), ""
    if name in SUBHEADS:
        is_subhead = bool(heading) and heading.lower().startswith("edition") == (name == "editions")
        note = notes.at(PROSE["literature"], heading if is_subhead else SUBHEADS[name])
        return note, "" if is_subhead else heading
    if name in ("custody", "acquisition"):
        head = PROSE["acquisition" if unit.level in DOCUMENT_LEVELS else "custody"].label
        return notes.at(PROSE["custody"]._replace(label=head)), heading
    return notes.at(PROSE[name]), "" if heading == PROSE[name].label else heading


def _write_link_notes(notes: _Notes, unit: UnitInContext) -> None:
    for name in LINKS:
        for link in unit.description.get(name, ()):
            if "as_found" in link and has_note_as_found(name, link, unit.headings[link["record"]]):
                add(notes.at(_AS_FOUND), "p", link["as_found"])
            if "note" in link or "dates" in link:
                details = "; ".join(link[part] for part in ("dates", "note") if part in link)
                add(notes.at(_NOTE), "p", f"{unit.headings[link['record']].name}: {details}")


def _write_dates(output: Output, node: Node, unit: UnitInContext, changed: str) -> None:
    """When the description was made, here or in the former system, when it last changed, and when it was supplied.

    A harvested record has no date of supply, as it must stay the same for as long as its datestamp does.
    """
    former = [date for date in unit.get("bookkeeping") if date.get("kind") not in (mapping.CHANGED, mapping.SUPPLIED)]
    is_dated = any(date.get("kind") == mapping.CREATED for date in former)
    created = [] if is_dated else [_dated(mapping.CREATED, unit.created)]
    supplied = [] if output.is_alone else [_dated(mapping.SUPPLIED, output.today)]
    add_bookkeeping(node, [*created, *former, _dated(mapping.CHANGED, changed), *supplied])


def _dated(kind: str, day: str) -> Statement:
    return {"kind": kind, "normal": day, "text": ".".join(reversed(day.split("-")))}
