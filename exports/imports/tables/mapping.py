"""Proposes a use for each column, from its name and, where the name leaves a doubt, from what it holds."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from cataloguing.cells.columns import column_named
from cataloguing.cells.words import audience_named, level_named, squeezed
from core.text.folding import fold
from core.vocabularies.lists import terms_of
from exports.imports.tables.headers import Headers
from exports.imports.tables.other_systems import combine_columns
from exports.imports.tables.synonyms import STANDS_FOR_TITLE, TITLE_LIKE
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse

DOTTED = re.compile(r"(?:\d+|[A-Z]|[IVX]+)(?:[.,] ?(?:\d+|[a-zA-Z]))*\.?")
_SINGLE = (
    ColumnUse.KEY,
    ColumnUse.PARENT,
    ColumnUse.DEPTH,
    ColumnUse.FROM,
    ColumnUse.TO,
    ColumnUse.STAMP,
    ColumnUse.NUMBERING,
)
ADDRESSEE_COLUMN = "actors:Adressat"
_MAY_BE_A_LEVEL = ("typ", "art", "type", "einheit", "kategorie")
_SAMPLE = 1000


def propose(table: Table, headers: Headers) -> None:
    combine_columns(table)
    for source in table.sources:
        source.target = source.target or _by_content(source, headers.target_of(source.header))
    _settle_meanings(table)
    _settle_rivals(table)
    for source in table.sources:
        source.target = source.target or ColumnUse.NOTE


def check_mapping(table: Table) -> None:
    seen: dict[str, SourceColumn] = {}
    for source in table.sources:
        if is_single(source.target) and any(source.cells) and seen.setdefault(source.target, source) is not source:
            message = _("Column %(other)s holds the same. Rename one of the two, or choose another use for it.")
            table.refuse(message % {"other": seen[source.target]}, source=source)
        if source.target == ColumnUse.GND and any(source.cells) and not names_for(source, table):
            table.refuse(_("It is not clear which column has the names for these GND numbers."), source=source)
    if table.used_as("title", "!title", ColumnUse.TIER, ColumnUse.KEY):
        return
    if table.used_as(ADDRESSEE_COLUMN):
        table.warn(_("No column holds the title, so titles are built as for letters: “Brief von … an …”."))
    else:
        message = _(
            "No column holds the title. Name one of them “Titel”, or choose it in the assistant. Found: %(names)s."
        )
        table.refuse(message % {"names": ", ".join(source.heading[:40] for source in table.sources[:30])})


def is_single(target: str) -> bool:
    column = column_named(target)
    return not (column.is_element and column.element.repeatable) if column else target in _SINGLE


def names_for(numbers: SourceColumn, table: Table) -> SourceColumn | None:
    """The column of names that is called like this column of GND numbers, or else the one right before it."""
    links = [source for source in table.sources if (column := column_named(source.target)) and column.is_link]
    words = set(fold(numbers.header).split())
    named = [source for source in links if source.header and set(fold(source.header).split()) <= words]
    before = [source for source in links if table.sources.index(source) == table.sources.index(numbers) - 1]
    if named:
        return max(named, key=lambda source: len(source.header))
    return next(iter(before), links[0] if len(links) == 1 else None)


def _all(source: SourceColumn, test: Callable[[str], object]) -> bool:
    return all(test(cell) for cell in set(source.cells) if cell)


def _mostly_resource_types(source: SourceColumn) -> bool:
    listed = {fold(name) for term in terms_of("resource_types") for name in (term.label, term.english)}
    filled = [cell for cell in source.cells[:_SAMPLE] if cell]
    return bool(filled) and 2 * sum(fold(cell) in listed for cell in filled) >= len(filled)


def _by_content(source: SourceColumn, target: str) -> str:
    word = squeezed(source.header)
    if word in _MAY_BE_A_LEVEL and any(source.cells) and _all(source, level_named):
        return "level"
    if word in _MAY_BE_A_LEVEL and _mostly_resource_types(source):
        return "resource_types"
    if word == "status" and any(source.cells) and _all(source, lambda cell: len(cell) > 4 and audience_named(cell)):
        return "audience"
    if word in ("bl", "blatter") and not any("-" in cell or "–" in cell for cell in source.cells):
        return "extent"  # with ranges, they would be the numbers of leaves
    if target == "level" and any(source.cells) and _all(source, str.isdecimal):
        return ColumnUse.DEPTH
    if (
        target in (ColumnUse.TIER, ColumnUse.DEPTH)
        and any("." in cell for cell in source.cells)
        and _all(source, DOTTED.fullmatch)
    ):
        return ColumnUse.NUMBERING
    if target == ColumnUse.DEPTH and not _all(source, str.isdecimal):
        return "level"
    if target == ColumnUse.TIER and _all(source, str.isdecimal):
        return ""
    if target == ColumnUse.HIDDEN and word.startswith("intern") and not _all(source, audience_named):
        return ColumnUse.NOTE
    return target


def _settle_meanings(table: Table) -> None:
    """Names whose meaning depends on the other columns."""
    named = {squeezed(source.header): source for source in reversed(table.sources)}
    for sender, addressee in (("von", "an"), ("from", "to")):
        if sender in named and addressee in named and not any(c[:1].isdigit() for c in named[sender].cells[:3]):
            named[sender].target, named[addressee].target = "actors:Verfasser", ADDRESSEE_COLUMN
    if "identifier" in named and not table.used_as(ColumnUse.KEY) and len(table.used_as("shelfmark")) > 1:
        named["identifier"].target = ColumnUse.KEY
    if not table.used_as("title"):
        tiers = table.used_as(ColumnUse.TIER)
        stand_ins = TITLE_LIKE if len(tiers) > 1 else STANDS_FOR_TITLE
        if stand_in := next((named[word] for word in stand_ins if word in named), None):
            stand_in.target = "title"
        elif tiers and "mappe" in named and not _all(named["mappe"], str.isdecimal):
            named["mappe"].target = ColumnUse.TIER
    for source in table.used_as(ColumnUse.TIER):
        if level_named(source.header) == "collection" and len(set(source.cells) - {""}) == 1 and table.used_as("title"):
            source.target = ColumnUse.NOTE
    for source in table.used_as(ColumnUse.GND):
        if not names_for(source, table):
            source.target = ColumnUse.NOTE


def _settle_rivals(table: Table) -> None:
    """Of two columns for one use, an empty one gives way, and a running number gives way to a dotted one."""
    for target in {source.target for source in table.sources if is_single(source.target)}:
        rivals = table.used_as(target)
        best = [source for source in rivals if any(source.cells)] or rivals[:1]
        if target == ColumnUse.NUMBERING:
            best = [source for source in best if any("." in cell.rstrip(".") for cell in source.cells)] or best[:1]
        elif target == "title":
            best = [source for source in best if squeezed(source.header) in ("titel", "title")] or best
        for source in rivals:
            if source not in best:
                source.target = "further_titles" if target == "title" else ColumnUse.NOTE
