"""ODS. Read here because calamine gives neither its merged cells nor the text that a number is shown as."""

import datetime
import re
from zipfile import ZipFile

from django.utils.translation import gettext as _
from lxml import etree

from exports.formats.spreadsheet.days import as_calc_shows
from exports.formats.spreadsheet.sheet import MOST_COLUMNS, Number, Sheet, as_text, too_large

OFFICE, TABLE, TEXT, STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_BLANKS = {f"{TEXT}s": " ", f"{TEXT}tab": " ", f"{TEXT}line-break": "\n"}


def read_opendocument(archive: ZipFile) -> list[Sheet]:
    sheets: list[Sheet] = []
    hidden_styles, number = set(), 0
    merged: dict[int, tuple[int, str]] = {}
    tags = (f"{STYLE}style", f"{TABLE}table", f"{TABLE}table-row")
    with archive.open("content.xml") as file:
        for event, element in etree.iterparse(file, ("start", "end"), tag=tags, resolve_entities=False):
            if (event, element.tag) == ("start", tags[1]):
                is_hidden = element.get(f"{TABLE}style-name", "") in hidden_styles
                sheets.append(Sheet(element.get(f"{TABLE}name", ""), is_hidden=is_hidden))
                number, merged = 0, {}
            elif (event, element.tag) == ("end", tags[0]):
                if any(part.get(f"{TABLE}display") == "false" for part in element):
                    hidden_styles.add(element.get(f"{STYLE}name"))
            elif (event, element.tag) == ("end", tags[2]):
                cells, is_merged = _row(element, number, merged)
                repeats = int(element.get(f"{TABLE}number-rows-repeated", 1))
                for repeat in range(repeats if cells else 0):
                    sheets[-1].add(number + repeat + 1, cells, is_merged=is_merged)
                number += repeats
                element.clear()
    return sheets


def _row(row: etree._Element, number: int, merged: dict[int, tuple[int, str]]) -> tuple[list[str], bool]:
    """`merged` holds, by column, the text of a cell that is merged downwards and the row at which it ends."""
    texts = {column: text for column, (end, text) in merged.items() if number < end}
    column, is_merged = 0, False
    for cell in row:
        repeats = int(cell.get(f"{TABLE}number-columns-repeated", 1))
        if cell.tag == f"{TABLE}table-cell" and (text := _cell(cell)):
            if column + repeats > MOST_COLUMNS:
                raise too_large()
            texts |= dict.fromkeys(range(column, column + repeats), text)
            is_merged |= cell.get(f"{TABLE}number-columns-spanned", "1") != "1"
            if (height := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                merged[column] = (number + height, text)
        column += max(repeats, 1)
    return [texts.get(index, "") for index in range(max(texts, default=-1) + 1)], is_merged


def _cell(cell: etree._Element) -> str:
    shown = as_text("\n".join(_text(paragraph) for paragraph in cell.iterchildren(f"{TEXT}p")))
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
