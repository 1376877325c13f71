"""The tables of a DOCX or ODT file as sheets, for the imports that read spreadsheets."""

from collections.abc import Callable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from core.errors import Refused
from exports.formats.documents.kinds import Kind, kind_of
from exports.formats.documents.limits import check_size
from exports.formats.documents.pieces import plain
from exports.formats.documents.reading import is_mainly_table
from exports.formats.documents.word_processing.blocks import Body, Cell, Paragraph, Table, paragraphs_in
from exports.formats.documents.word_processing.reading import read_body
from exports.formats.documents.word_processing.setting import set_lines
from exports.formats.spreadsheet.grid import Grid, Merge
from exports.formats.spreadsheet.limits import Allowance
from exports.formats.spreadsheet.reading import read_sheets
from exports.formats.spreadsheet.sheet import Sheet, SheetRemark

_LONGEST_HEADING, _MOST_HEADINGS = 150, 4


def sheets_in(content: bytes, is_header: Callable[[str], object], encoding: str) -> list[Sheet]:
    """Of a spreadsheet, or of a document that is mainly a table. Any other document is sent to its own import."""
    kind = kind_of(content)
    if kind in (Kind.DOCX, Kind.ODT):
        check_size(len(content))
        body = read_body(content)
        document = set_lines(body)
        if is_mainly_table(document):
            return _sheets_of(body, document.remarks, Allowance(len(content)))
    elif kind not in (Kind.PDF, Kind.OTHER_DOCUMENT):
        return read_sheets(content, is_header, encoding)
    raise _no_table()


def _no_table() -> Refused:
    message = _("This is a document and no table. Read it with “%(import)s”, which you find under Import.")
    return Refused(message % {"import": _("Import an old finding aid")})


@dataclass
class _Series:
    """Tables with the same columns, each with the headings above it. Typists begin a new one for each chapter."""

    width: int
    tables: list[tuple[list[str], Table]] = field(default_factory=list)


def _sheets_of(body: Body, remarks: list[str], allowance: Allowance) -> list[Sheet]:
    series: dict[int, _Series] = {}
    outside: list[Paragraph] = []
    above: list[Paragraph] = []
    for block in body.blocks:
        if isinstance(block, Paragraph):
            above += [block] if _text(block) else []
        elif (width := _width(block)) < 2:
            above += filter(_text, paragraphs_in([block]))
        else:
            headings: list[str] = []
            while above and len(headings) < _MOST_HEADINGS and _is_heading(above[-1], is_next_to_table=not headings):
                headings.insert(0, _text(above.pop()))
            series.setdefault(width, _Series(width)).tables.append((headings, block))
            outside += above
            above = []
    sheets = [_sheet(one, number, allowance) for number, one in enumerate(series.values(), 1)]
    if not (sheets := [sheet for sheet in sheets if sheet.rows]):
        raise _no_table()
    footnotes = [note for paragraph in paragraphs_in(body.blocks) for note in paragraph.footnotes]
    left_out = _("“%(text)s” stands outside the tables, and is left out.")
    told = remarks + [left_out % {"text": _text(paragraph)} for paragraph in outside + above + footnotes]
    max(sheets, key=lambda sheet: len(sheet.rows)).remarks[:0] = map(SheetRemark, told)
    return sheets


def _text(paragraph: Paragraph) -> str:
    lines = (" ".join(plain(line).split()) for line in f"{paragraph.numbering} {paragraph.text}".split("\n"))
    return "\n".join(filter(None, lines))


def _cell_text(cell: Cell) -> str:
    return "\n".join(filter(None, map(_text, paragraphs_in(cell.blocks))))


def _width(table: Table) -> int:
    return max((row[-1].column + row[-1].width for row in table.rows if row), default=0)


def _is_heading(paragraph: Paragraph, *, is_next_to_table: bool) -> bool:
    stands_out = paragraph.outline_level or all(run.is_bold for run in paragraph.runs if run.text.strip())
    is_short = len(paragraph.text) < _LONGEST_HEADING and not paragraph.furniture
    return is_short and bool(stands_out or (is_next_to_table and not paragraph.text.rstrip().endswith((".", ":"))))


def _is_header(row: list[Cell], first_of_next_table: list[Cell]) -> bool:
    runs = [run for cell in row for paragraph in paragraphs_in(cell.blocks) for run in paragraph.runs]
    is_repeated = list(map(_cell_text, row)) == list(map(_cell_text, first_of_next_table))
    return all(cell.height == 1 for cell in row) and (
        is_repeated or all(run.is_bold for run in runs if run.text.strip())
    )


def _sheet(series: _Series, number: int, allowance: Allowance) -> Sheet:
    grid = Grid(Sheet(_("Table %(number)s") % {"number": number}), allowance)
    rows: list[list[Cell]] = []
    depth = max((len(headings) for headings, _table in series.tables[1:]), default=0)
    for headings, table in series.tables:
        banners = [[Cell([Paragraph(numbering=heading)], 0, series.width)] for heading in headings]
        # The first chapter's heading stands above the header, where it would be left out.
        if not rows and depth and _is_header(table.rows[0], series.tables[1][1].rows[0]):
            rows += [*banners[:-depth], table.rows[0], *banners[-depth:], *table.rows[1:]]
        else:
            rows += banners + table.rows
    for row_number, row in enumerate(rows, 1):
        cells: list[str] = []
        for cell in row:
            if text := _cell_text(cell):
                grid.put(cells, row_number, cell.column, text)
        grid.add(row_number, cells)
        for cell in row:
            if cell.width > 1 or cell.height > 1:
                grid.merge(Merge(row_number, cell.column, row_number + cell.height - 1, cell.column + cell.width - 1))
    return grid.finished()
