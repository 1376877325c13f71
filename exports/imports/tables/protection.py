"""The column of an export that says what protects a unit from outside its row. Only a copy of the unit needs it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from authority.resolving.written import read_name
from cataloguing.cells.closures import closure_entry, counts_from_nothing, with_closure_entry
from cataloguing.cells.columns import AUDIENCE, Column
from cataloguing.cells.text import entry_text
from cataloguing.cells.words import audience_named
from cataloguing.description.cleaning import compute_closure_ends
from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.description.levels import Audience
from cataloguing.models import Link, Unit
from cataloguing.visibility.closure import NEVER, closed_until, creators_in, standing_in, today
from cataloguing.visibility.reading import UnitInContext
from core.elements.cleaning import clean_statements
from core.elements.declaration import INTERNAL
from core.errors import Refused
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.row_names import RowNames
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse

_WITHDRAWN = ("zurückgezogen", "withdrawn")


def needs_protection(top: Unit) -> bool:
    links = Link.objects.filter(unit__in=Unit.objects.branch(top).values("pk"), is_internal=False)
    above = Unit.objects.filter(pk=top.parent_id or 0).values_list("hidden_until", "closed_until")
    return any(max(ends) >= today() for ends in above) or links.filter(record__is_publishable=False).exists()


def protection_of(unit: UnitInContext, *, is_top: bool) -> str:
    """One entry a line: what the top of the export inherits, and the withdrawn names that a unit links."""
    entries, above = [], unit.ancestors if is_top else []
    if any(one.audience != Audience.EXTERNAL for one in above):
        entries.append(str(Audience.INTERNAL.label))
    entries += map(closure_entry, standing_in(closure for one in above for closure in one.get("closure")))
    for name in LINK_ELEMENTS:
        for link in unit.get(name):
            if INTERNAL not in link and not unit.headings[link["record"]].is_publishable:
                entries.append(_("withdrawn: %(name)s") % {"name": entry_text(Column(name), link, unit.headings)})
    return "\n".join(dict.fromkeys(entries))


def protect(table: Table, line: PlannedRow, names: RowNames) -> None:
    """For a new unit whose cells have been filled in."""
    for source, cell in _cells_for(table, line):
        for entry in filter(None, map(str.strip, cell.splitlines())):
            try:
                for message in _take(line, entry, names):
                    table.warn(message, line.number, source)
            except Refused as refusal:
                table.refuse(str(refusal), line.number, source)


def _cells_for(table: Table, line: PlannedRow) -> Iterator[tuple[SourceColumn, str]]:
    """A row that stands for the chosen unit does not hide that, so what it says falls to the rows below it."""
    sources, top = table.used_as(ColumnUse.PROTECTION), line.parent
    if line.index is not None:
        yield from ((source, source.cells[line.index]) for source in sources)
    if top and top.only_adds and top.unit and top.table is table and top.index is not None:
        yield from ((source, source.cells[top.index]) for source in sources)
        for source in table.used_as(AUDIENCE.key) if top.unit.hidden_until != NEVER else ():
            if audience_named(cell := source.cells[top.index]) == Audience.INTERNAL:
                yield source, cell


def _take(line: PlannedRow, entry: str, names: RowNames) -> Iterator[str]:
    description, (word, _colon, name) = line.draft.description, entry.partition(": ")
    if word in _WITHDRAWN:
        written = read_name(name)
        for element in description.keys() & LINK_ELEMENTS:
            links = description[element] = list(description[element])  # rows with the same cell share their list
            for at, link in enumerate(links):
                heading = names.headings[link["record"]]
                is_meant = heading.name == written.text or heading.gnd_id == written.number
                if is_meant and heading.is_publishable and INTERNAL not in link:
                    links[at] = link | {INTERNAL: True}
                    message = _("“%(name)s” was withdrawn where the table was exported, so the link is internal.")
                    yield message % {"name": heading}
    elif audience_named(entry) == Audience.INTERNAL:
        line.draft.audience = Audience.INTERNAL.value
        yield _("The exported unit lay in an internal one, so its copy is internal.")
    elif inherited := standing_in(clean_statements(ELEMENTS["closure"], [with_closure_entry({}, entry)])):
        compute_closure_ends(line.draft)
        line.draft.description["closure"] = standing_in([*line.draft.description.get("closure", ()), *inherited])
        yield _("The closure period of its former place is now its own.")


def remark_on_closures(table: Table, lines: list[PlannedRow]) -> None:
    """Of the new units, where the cell leaves something to be chosen."""
    for source in table.used_as("closure"):
        for line in lines:
            if line.unit or line.index is None or not (closures := line.draft.description.get("closure")):
                continue
            closure = closures[0]
            if counts_from_nothing(source.cells[line.index]):
                message = _("The cell does not say what the years follow. They count from the unit’s creation.")
                table.warn(message, line.number, source)
            elif closure.get("after") == "creator_death" and not _brings_its_creator(line):
                message = _("No new row names this unit’s creator, so the years follow the death of the one here.")
                table.warn(message, line.number, source)
            if not closure.get("hides") and closed_until(closures) >= today():
                message = _("Without the word “hidden”, a closure period closes the papers but hides no description.")
                table.inform(message, line.number, source)


def _brings_its_creator(line: PlannedRow) -> bool:
    above: PlannedRow | None = line
    for _step in range(line.depth + 1):
        if above is None or above.unit:
            break
        if creators_in(above.draft.description):
            return True
        above = above.parent
    return False
