"""ODS. Read here because calamine gives neither its merged cells nor the text that a number is shown as."""

import datetime
import re

from django.utils.translation import gettext as _
from lxml import etree

from core.spreadsheets.opendocument import OFFICE, STYLE, TABLE, TEXT
from exports.formats.spreadsheet.days import as_calc_shows
from exports.formats.spreadsheet.grid import COMMENT, ERROR, NO_RESULT, TIME_OF_DAY, Grid, Merge
from exports.formats.spreadsheet.package import Package
from exports.formats.spreadsheet.sheet import Day, Number, Sheet, as_text

_TAGS = _STYLE, _SHEET, _COLUMN, _ROW = (f"{STYLE}style", f"{TABLE}table", f"{TABLE}table-column", f"{TABLE}table-row")
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_HREF = "{http://www.w3.org/1999/xlink}href"
_BLANKS = {f"{TEXT}s": " ", f"{TEXT}tab": " ", f"{TEXT}line-break": "\n"}


def read_opendocument(package: Package) -> list[Sheet]:
    sheets: list[Sheet] = []
    grid = Grid(Sheet(""), package.allowance)
    hidden_styles, column = set(), 0
    for event, element in package.events("content.xml", _TAGS):
        if event == "start":
            if element.tag == _SHEET:
                sheets.append(grid.finished())
                package.sheet, package.row, column = element.get(f"{TABLE}name", ""), 1, 0
                is_hidden = element.get(f"{TABLE}style-name", "") in hidden_styles
                grid = Grid(Sheet(package.sheet, is_hidden=is_hidden), package.allowance)
        elif element.tag == _ROW:
            _read_row(grid, element, package.row)
            package.row += _count(element, "rows-repeated")
        elif element.tag == _COLUMN:
            first, column = column, column + _count(element, "columns-repeated")
            if _is_hidden(element):
                grid.hide_columns(first, column - 1)
        elif element.tag == _STYLE and any(part.get(f"{TABLE}display") == "false" for part in element):
            hidden_styles.add(element.get(f"{STYLE}name"))
    return [*sheets, grid.finished()]


def _count(element: etree._Element, what: str) -> int:
    return max(int(element.get(f"{TABLE}number-{what}", 1)), 1)


def _is_hidden(element: etree._Element) -> bool:
    return element.get(f"{TABLE}visibility", "visible") != "visible"


def _read_row(grid: Grid, row: etree._Element, number: int) -> None:
    cells: list[str] = []
    merges, column = [], 0
    links: list[tuple[int, str]] = []
    has_links = next(row.iter(f"{TEXT}a"), None) is not None
    for cell in row:
        if not (len(cell) or cell.keys()):
            column += 1
            continue
        repeats = _count(cell, "columns-repeated")
        if text := _told_cell(grid, cell, number, column):
            for repeat in range(repeats):
                grid.put(cells, number, column + repeat, text)
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height > 1 or width > 1:
                merges.append(Merge(number, column, number + height - 1, column + width - 1))
            if has_links:
                links += [(column, link.get(_HREF, "")) for link in cell.iter(f"{TEXT}a")]
        column += repeats
    grid.add(number, cells, times=_count(row, "rows-repeated"), is_hidden=_is_hidden(row))
    for merge in merges:
        grid.merge(merge)
    for column, address in links:
        grid.link(number, column, address)


def _told_cell(grid: Grid, cell: etree._Element, row: int, column: int) -> str:
    """Its text, with a remark on whatever else it holds."""
    text = _cell(cell)
    if len(cell) and cell[0].tag == f"{OFFICE}annotation":
        grid.remark(COMMENT, row, column, _paragraphs(cell[0]))
    if isinstance(text, Day) and cell.get(f"{OFFICE}date-value", "")[11:16] not in ("", "00:00"):
        grid.remark(TIME_OF_DAY, row, column, text)
    elif cell.get(_CALC_TYPE) == "error":
        text = _paragraphs(cell)
        grid.remark(ERROR, row, column, text)
    elif not (text or len(cell) or cell.get(f"{OFFICE}value-type")) and (formula := cell.get(f"{TABLE}formula")):
        text = formula[max(formula.find("="), 0) :]
        grid.remark(NO_RESULT, row, column, text)
    return text


def _paragraphs(element: etree._Element) -> str:
    return as_text("\n".join(_text(paragraph) for paragraph in element.iterchildren(f"{TEXT}p")))


def _cell(cell: etree._Element) -> str:
    shown = _paragraphs(cell)
    match cell.get(f"{OFFICE}value-type"):
        case "date" if value := cell.get(f"{OFFICE}date-value"):
            day = as_calc_shows(datetime.date.fromisoformat(value[:10]))
            parts = re.findall(r"\d+|[^\W\d]+", shown)
            if len(parts) == 2:
                is_day = parts[0].isdigit() and int(parts[0]) == day.day and str(day.year) not in parts
                is_year = parts[1] in (str(day.year), str(day.year)[2:]) and day.day == 1
                return day.cell("dm" if is_day and not is_year else "my" if day.day == 1 else "dmy")
            return day.cell("y" if parts == [str(day.year)] else "dmy")
        case "float" if value := cell.get(f"{OFFICE}value"):
            plain = f"{float(value):.15g}"
            dotted = shown.replace(",", ".")
            if re.fullmatch(r"\d+(?:\.\d+)?", dotted) and float(dotted) == float(value):
                return Number(plain) if dotted in (plain, f"{plain}.0") else dotted
            return shown if re.match(r"[^\W\d]", shown) else Number(plain)
        case "boolean":
            return _("yes") if cell.get(f"{OFFICE}boolean-value") == "true" else _("no")
    return shown or as_text(cell.get(f"{OFFICE}string-value", ""))


def _text(element: etree._Element) -> str:
    inner = ((_BLANKS.get(str(child.tag)) or _text(child)) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
