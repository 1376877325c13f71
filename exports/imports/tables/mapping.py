"""Proposes a use for each column, from its name and, where the name leaves a doubt, from what it holds."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from cataloguing.cells.columns import column_named
from cataloguing.cells.words import audience_named, level_named, squeezed
from exports.imports.tables.ambiguous import are_resource_types, judge_ambiguous
from exports.imports.tables.companions import COMPANIONS, partner_of
from exports.imports.tables.date_columns import END, START
from exports.imports.tables.headers import Headers
from exports.imports.tables.name_columns import is_identifier
from exports.imports.tables.shorthand import is_filler, repeat_dittos
from exports.imports.tables.synonyms import DATE_PARTS, STANDS_FOR_TITLE, TITLE_LIKE
from exports.imports.tables.system_reading import read_as_system
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse, target_label

DOTTED = re.compile(r"(?:\d+[a-z]?|[A-Z]|[IVX]+)(?:[.,] ?(?:\d+[a-z]?|[a-zA-Z]))*\.?")
_SINGLE = (
    ColumnUse.KEY,
    ColumnUse.PARENT,
    ColumnUse.DEPTH,
    ColumnUse.FROM,
    ColumnUse.TO,
    ColumnUse.STAMP,
    ColumnUse.NUMBERING,
    *START,
    *END,
)
ADDRESSEE_COLUMN = "actors:Adressat"
_MAY_BE_A_LEVEL = ("typ", "art", "type", "einheit", "kategorie")
_DAY_AND_MONTH = re.compile(r"\d\d?\. ?(?:\d\d?\.|[^\W\d]+\.?)")


def propose(table: Table, headers: Headers) -> None:
    """Writes out the ditto marks first, since columns are judged by what they hold."""
    repeat_dittos(table)
    is_own = bool(table.exported_rows())
    if not is_own:
        read_as_system(table)
    for source in table.sources:
        if not source.target:
            source.target = _by_content(source, headers.target_of(source.header))
            source.speaks_of = headers.name_part(source.header)[1]
            if len(named := headers.alternatives_in(source.header)) > 1 and source.target == named[0]:
                source.propose(*named)
            elif headers.drops_aside(source.header):
                _doubt_aside(source)
    _drop_state_of_work(table)
    _settle_split_dates(table)
    _settle_meanings(table)
    if not is_own:
        judge_ambiguous(table)
    for source in table.used_as(*COMPANIONS):
        if not partner_of(source, table):
            source.target = "dates" if source.target == ColumnUse.NORMAL else ColumnUse.NOTE
    _settle_rivals(table)
    for source in table.sources:
        source.target = source.target or ColumnUse.NOTE


def _doubt_aside(source: SourceColumn) -> None:
    """`Inhalt (gesperrt)` may not be meant for the public, and `Datum (Erfassung)` is no date of the papers."""
    column = column_named(source.target)
    if column and column.is_prose and not column.element.private:
        source.propose(f"!{column.key}", column.key)
    elif column and column.name != "extent":
        source.propose(source.target, ColumnUse.NOTE)


def check_mapping(table: Table) -> None:
    seen: dict[str, SourceColumn] = {}
    for source in (source for source in table.sources if any(source.cells)):
        if is_single(source.target) and seen.setdefault(source.target, source) is not source:
            message = _("Column %(other)s holds the same. Rename one of the two, or choose another use for it.")
            table.refuse(message % {"other": seen[source.target]}, source=source)
        if source.alternatives[:1] == (source.target,):
            _query(source, table)
        if source.target in COMPANIONS:
            _report_partner(source, table)
    if table.used_as("title", "!title", ColumnUse.TIER, ColumnUse.KEY):
        return
    if table.used_as(ADDRESSEE_COLUMN):
        table.warn(_("No column holds the title, so titles are built as for letters: “Brief von … an …”."))
    else:
        message = _(
            "No column holds the title. Name one of them “Titel”, or choose it in the preview. Found: %(names)s."
        )
        table.refuse(message % {"names": ", ".join(source.heading[:40] for source in table.sources[:30])})


def _query(source: SourceColumn, table: Table) -> None:
    taken, *others = (_("“%(name)s”") % {"name": target_label(target)} for target in source.alternatives)
    message = _("The column is read as %(use)s, but might also be: %(others)s. If so, choose that use or rename it.")
    table.warn(message % {"use": taken, "others": ", ".join(others)}, source=source)


def _report_partner(source: SourceColumn, table: Table) -> None:
    if partner := partner_of(source, table):
        table.inform(_("The column is joined to column %(other)s.") % {"other": partner}, source=source)
    else:
        table.warn(_("It is not clear which column this one completes. It is kept as an internal note."), source=source)


def is_single(target: str) -> bool:
    column = column_named(target)
    return not (column.is_element and column.element.repeatable) if column else target in _SINGLE


def _drop_state_of_work(table: Table) -> None:
    """The table view's download ends with it, behind the identifier. It describes nothing."""
    if [source.header for source in table.sources[-2:]] == [_("Identifier"), _("State of work")]:
        table.sources[-1].target = ColumnUse.DROP


def _all(source: SourceColumn, test: Callable[[str], object]) -> bool:
    return all(test(cell) or is_filler(cell) for cell in set(source.cells) if cell)


def _by_content(source: SourceColumn, target: str) -> str:
    word = squeezed(source.header)
    if target in ("", ColumnUse.KEY) and source.mostly(is_identifier):
        return ColumnUse.GND
    if word in _MAY_BE_A_LEVEL and any(source.cells) and _all(source, level_named):
        return "level"
    if word in _MAY_BE_A_LEVEL and are_resource_types(source):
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


def _settle_split_dates(table: Table) -> None:
    """A year is a date of its own, and `Tag` may be a keyword, unless the other parts stand beside them."""
    parts = {source: use for source in table.sources if (use := DATE_PARTS.get(squeezed(source.header)))}
    uses = set(parts.values())
    if ColumnUse.YEAR in uses and not uses & {ColumnUse.MONTH, ColumnUse.END_MONTH}:
        days = [source for source in table.sources if source.target == "dates" or parts.get(source) == ColumnUse.DAY]
        if not (day := next((source for source in days if source.mostly(_DAY_AND_MONTH.fullmatch)), None)):
            return
        parts[day] = ColumnUse.DAY
    elif not (uses & {ColumnUse.MONTH, ColumnUse.END_MONTH} and uses & {ColumnUse.YEAR, ColumnUse.END_YEAR}):
        return
    for source, use in parts.items():
        source.target = use


def _settle_meanings(table: Table) -> None:
    """Names whose meaning depends on the other columns."""
    named = {squeezed(source.header): source for source in reversed(table.sources)}
    for sender, addressee in (("von", "an"), ("from", "to")):
        if sender in named and addressee in named and not any(c[:1].isdigit() for c in named[sender].cells[:3]):
            named[sender].target, named[addressee].target = "actors:Verfasser", ADDRESSEE_COLUMN
    if "identifier" in named and len(table.used_as("shelfmark")) > 1:
        is_key = not table.used_as(ColumnUse.KEY)
        named["identifier"].propose(ColumnUse.KEY if is_key else "identifiers:weitere Signaturen", "shelfmark")
    has_forenames = any(not source.speaks_of for source in table.used_as(ColumnUse.FORENAME))
    if "name" in named and has_forenames and table.used_as("title", ADDRESSEE_COLUMN):
        named.pop("name").target = "actors"
    if not table.used_as("title"):
        tiers = table.used_as(ColumnUse.TIER)
        stand_ins = TITLE_LIKE if len(tiers) > 1 else STANDS_FOR_TITLE
        is_free = {word for word in named if named[word].target != "actors" or not table.used_as(ADDRESSEE_COLUMN)}
        if stand_in := next((named[word] for word in stand_ins if word in is_free), None):
            stand_in.target = "title"
        elif tiers and "mappe" in named and not _all(named["mappe"], str.isdecimal):
            named["mappe"].target = ColumnUse.TIER
    for source in table.used_as(ColumnUse.TIER):
        if level_named(source.header) == "collection" and len(set(source.cells) - {""}) == 1 and table.used_as("title"):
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
                source.propose("further_titles" if target == "title" else ColumnUse.NOTE, target)
