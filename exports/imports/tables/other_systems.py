"""The import templates of AtoM and ArchivesSpace, in which several columns together make one statement."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from cataloguing.cells.words import audience_named
from cataloguing.description.levels import Audience
from core.vocabularies.lists import terms_of
from exports.formats.spreadsheet.sheet import Sheet
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse

_ARCHIVESSPACE = "archivesspace field code"
_NOTES = {
    "abstract": "contents",
    "scopecontent": "contents",
    "accessrestrict": "access",
    "acqinfo": "acquisition",
    "arrangement": "arrangement",
    "bioghist": "biography",
    "custodhist": "custody",
    "dimensions": "dimensions",
    "odd": "notes",
    "langmaterial": "notes",
    "prefercite": "notes",
    "physdesc": "physical_details",
    "physfacet": "physical_details",
    "physloc": "location",
    "relatedmaterial": "related_material",
    "separatedmaterial": "related_material",
    "userestrict": "use_conditions",
}
_CONTAINERS = {"box": "Kasten", "folder": "Mappe"}
_EVENT_ROLES = {"": "Verfasser", "creation": "Verfasser", "accumulation": "Bestandsbildner", "collection": "Sammler"}


def template_header(sheet: Sheet) -> int:
    """ArchivesSpace's row of field codes, which has rows of labels around it."""
    return next((row.number for row in sheet.rows[:20] if row.cells[0].lower().startswith(_ARCHIVESSPACE)), 0)


def without_labels(sheet: Sheet) -> Sheet:
    """Its first column is filled only in the rows that explain the template."""
    if not (header := template_header(sheet)):
        return sheet
    rows = [row for row in sheet.rows if row.number == header or not row.cells[0]]
    return replace(sheet, rows=rows)


def combine_columns(table: Table) -> None:
    columns = _Columns(table)
    if columns.named.keys() & {"legacyid", "qubitparentslug", "eventdates", "eventactors", "levelofdescription"}:
        _atom(columns)
    elif columns.named.keys() & {"res_uri", "ead", "unit_id", "n_scopecontent"} and "hierarchy" in columns.named:
        _archivesspace(columns)


class _Columns:
    def __init__(self, table: Table) -> None:
        self.table, self.named = table, {source.header.lower(): source for source in table.sources}

    def use(self, name: str, target: str) -> None:
        if name in self.named:
            self.named[name].target = target

    def matching(self, pattern: str) -> list[re.Match[str]]:
        return [match for name in self.named if (match := re.fullmatch(pattern, name))]

    def combine(self, names: list[str], read: Callable[..., tuple[str, str]], *, piped: bool = False) -> None:
        """Replace columns by one for each target. `read` makes a target and a text of their values in one row."""
        if not (present := [self.named[name] for name in names if name in self.named]):
            return
        count, first = len(self.table.numbers), present[0]
        made: dict[str, list[str]] = {}
        cells = (self.named[name].cells if name in self.named else [""] * count for name in names)
        for index, row in enumerate(zip(*cells, strict=True)):
            for values in filter(any, _piped(*row) if piped else [row]):
                target, text = read(*values)
                if text:
                    column = made.get(target) or made.setdefault(target, [""] * count)
                    column[index] = f"{column[index]} | {text}" if column[index] else text
        at = self.table.sources.index(first)
        self.table.sources[at:at] = [SourceColumn(first.letter, first.header, c, target) for target, c in made.items()]
        self.table.sources = [source for source in self.table.sources if source not in present]


def _piped(*cells: str) -> list[tuple[str, ...]]:
    """AtoM lists values side by side in several columns, with NULL for a gap."""
    lists = (["" if value.strip() == "NULL" else value.strip() for value in cell.split("|")] for cell in cells)
    return list(zip_longest(*lists, fillvalue=""))


def _date(text: str, start: str, end: str) -> tuple[str, str]:
    start, end = (re.sub(r"(?:-00)+$", "", day) for day in (start, end))
    return "dates", text or (f"{start}/{end}" if start and end and start != end else start or end)


def _event(actor: str, kind: str) -> tuple[str, str]:
    return f"actors:{_EVENT_ROLES.get(kind.lower(), kind)}", actor


def _container(name: str, kind: str) -> tuple[str, str]:
    return f"containers:{_CONTAINERS.get(kind.lower(), kind)}", name


def _atom(columns: _Columns) -> None:
    for names, read in (
        (["eventdates", "eventstartdates", "eventenddates"], _date),
        (["creationdates", "creationdatesstart", "creationdatesend"], _date),
        (["eventactors", "eventtypes"], _event),
        (["alternativeidentifiers", "alternativeidentifierlabels"], lambda text, label: (f"identifiers:{label}", text)),
        (["physicalobjectname", "physicalobjecttype"], _container),
    ):
        columns.combine(names, read, piped=True)
    columns.use("physicalobjectlocation", "location")
    columns.use("eventplaces", "places:Entstehungsort")
    columns.use("nameaccesspoints", "actors:Behandelte Person")
    columns.use("placeaccesspoints", "places:Behandelter Ort")
    for name in ("languagenote", "locationoforiginals", "locationofcopies", "accruals"):
        columns.use(name, ColumnUse.PUBLIC_NOTE)
    for source in columns.table.sources:
        source.cells = ["" if cell == "NULL" else cell for cell in source.cells]


def _archivesspace(columns: _Columns) -> None:
    roles = {term.code: term.label for term in reversed(terms_of("roles")) if term.code}
    roles |= {term.english.lower(): term.label for term in terms_of("roles")} | {"author": "Verfasser"}

    def agent(name: str, role: str, relator: str) -> tuple[str, str]:
        general = {"subject": "Behandelte Person", "source": "Vorbesitzer"}.get(role.lower(), "Verfasser")
        return f"actors:{roles.get(relator.lower(), relator) if relator else general}", name

    def published(target: str, text: str, flag: str) -> tuple[str, str]:
        """Like ArchivesSpace, a note without a flag of its own follows its record."""
        is_unmarked = target == "location" or not flag or audience_named(flag) == Audience.EXTERNAL
        return target if is_unmarked else f"!{target}", text

    for match in columns.matching(r"(?:expression|begin)(_\d+|)"):
        names = [f"{name}{match[1]}" for name in ("expression", "begin", "end")]
        if match[0] == next(name for name in names if name in columns.named):
            columns.combine(names, _date)
    for match in columns.matching(r"number(_\d+|)"):
        columns.combine([match[0], f"extent_type{match[1]}"], lambda *parts: ("extent", " ".join(parts).strip()))
    for match in columns.matching(r"indicator(_\d.*)"):
        columns.combine([match[0], f"type{match[1]}"], _container)
    for match in columns.matching(r"(\w+_agent)_header(_\d+)"):
        columns.combine([match[0], f"{match[1]}_role{match[2]}", f"{match[1]}_relator{match[2]}"], agent)
    for match in columns.matching(rf"n_(({'|'.join(_NOTES)})(?:_\d+)?)"):
        columns.combine([match[0], f"p_{match[1]}"], partial(published, _NOTES[match[2]]))
    for match in columns.matching(r"file_version_file_uri(_\d+)|digital_object_link"):
        flag = f"file_version_publish{match[1]}" if match[1] else "digital_object_link_publish"
        columns.combine([match[0], flag], partial(published, "digital_copies"))
    for pattern, target in (
        (r"unit_id", "shelfmark"),
        (r"subject_\d+_term", "subjects"),
        (r"l_lang(_\d+)?", "languages"),
        (r"l_langscript(_\d+)?", "scripts"),
        (r"container_summary(_\d+)?", "extent"),
        (r"ead|res_uri|collection_id|restrictions_flag|other_level", ColumnUse.NOTE),
    ):
        for match in columns.matching(pattern):
            columns.use(match[0], target)
    if level := columns.named.get("level"):
        level.cells = ["" if cell.lower().replace(" ", "") == "otherlevel" else cell for cell in level.cells]
