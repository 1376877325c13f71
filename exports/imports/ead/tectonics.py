"""Imports a Tektonik of the DDB: each `file` in it is a collection, and what stands above are the headings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.description.levels import Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.units import load_units, save_units
from core.elements.declaration import INTERNAL, Description, Statement, first_text
from core.elements.display import statement_text
from core.elements.statements import filled
from core.history.recording import Log
from exports.formats.ead.reading import outline, report
from exports.formats.ead.reading.outline import FileUnit, FindingAid, Marks
from exports.imports.ead.comparison import FROM_TECTONICS
from exports.imports.ead.own.tektonik import without_repeats


class TectonicsCollection(NamedTuple):
    aid: FindingAid
    headings: list[Statement]
    unmapped: list[Statement]
    """What the headings say besides their titles. It stays with the first collection below each."""


def holdings_in(tectonics: FindingAid) -> list[TectonicsCollection]:
    """Cuts the tree into one finding aid for each collection."""
    holdings: list[TectonicsCollection] = []
    within: dict[FileUnit | None, TectonicsCollection] = {}
    headings: dict[FileUnit | None, list[Statement]] = {tectonics.root: []}
    waiting = {tectonics.root: list(_unmapped(tectonics, tectonics.root, tectonics.description_of(tectonics.root)))}
    for entry in tectonics.entries[1:]:
        if entry.parent in within:
            within[entry] = within[entry.parent]
            within[entry].aid.entries.append(entry)
            continue
        description = tectonics.description_of(entry)
        if entry.source_level in (Level.FILE, Level.FONDS):
            unmapped = [statement for above in _ancestors(entry) for statement in waiting.pop(above, ())]
            marks = Marks(entry.source_id, "", first_text(description, "title"), first_text(description, "shelfmark"))
            aid = replace(tectonics, entries=[entry], is_tectonics=False, marks=marks)
            holdings.append(within.setdefault(entry, TectonicsCollection(aid, headings[entry.parent], unmapped)))
        else:
            headings[entry] = [*headings[entry.parent], _heading(entry, description)]
            waiting[entry] = list(_unmapped(tectonics, entry, description))
    for entry in waiting.keys() - {tectonics.root}:
        tectonics.context.report.repaired(report.EMPTY_HEADING, entry.line, headings[entry][-1]["text"])
    for holding in holdings:
        _detach(holding.aid)
    return without_repeats(tectonics, holdings)


def _ancestors(entry: FileUnit) -> list[FileUnit]:
    return [*_ancestors(entry.parent), entry.parent] if entry.parent else []


def _detach(aid: FindingAid) -> None:
    aid.root.parent, aid.root.source_level, aid.root.is_internal = None, Level.COLLECTION.value, aid.root.is_hidden
    outline.choose_levels(aid)
    outline.choose_keys(aid)
    if aid.owner:
        outline.note_other_holders(aid, aid.owner)


def _heading(entry: FileUnit, description: Description) -> Statement:
    title = description.get("title", [{}])[0]
    text = title.get("text") or first_text(description, "shelfmark") or entry.source_id or "–"
    parts = {"text": text, "id": entry.source_id, INTERNAL: entry.is_hidden or INTERNAL in title}
    return filled(parts)


def _unmapped(aid: FindingAid, entry: FileUnit, description: Description) -> Iterator[Statement]:
    names = (
        {key: mention.name for key, mention in aid.context.mentions.by_key.items()}
        if description.keys() & LINK_ELEMENTS
        else {}
    )
    for name, statements in description.items():
        for statement in statements if name != "title" else statements[1:]:
            text = " ".join(statement_text(ELEMENTS[name], statement | {INTERNAL: False}, names).split())
            aid.context.report.unmapped["Tektonik"] += name != "unmapped"
            hidden: Statement = {INTERNAL: True} if entry.is_hidden or INTERNAL in statement else {}
            yield {"kind": f"{FROM_TECTONICS} {first_text(description, 'title')}".strip(), "text": text, **hidden}


def arrange(log: Log, holdings: dict[int, TectonicsCollection]) -> None:
    units = load_units(holdings)
    save_units(log, arranged(units, holdings), units)


def arranged(units: dict[int, Unit], holdings: dict[int, TectonicsCollection]) -> list[UnitDraft]:
    """The collections trade their places among each other, so those that the file does not list stay where they are."""
    places = sorted(unit.position for unit in units.values())
    drafts, last = [], None
    for (pk, holding), place in zip(holdings.items(), places, strict=True):
        drafts.append(draft := units[pk].draft())
        draft.position = last = place if last is None else max(place, last + 1)
        own = [s for s in draft.description.get("unmapped", ()) if not s.get("kind", "").startswith(FROM_TECTONICS)]
        draft.description |= {"tectonics": holding.headings, "unmapped": own + holding.unmapped}
    return drafts
