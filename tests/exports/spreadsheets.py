"""Spreadsheets written by other libraries than the product's, and short ways to look at what came of them."""

import datetime
import io

import openpyxl
import xlwt
from odf import opendocument, table, text

from cataloguing.models import Unit
from cataloguing.visibility.reading import Edition, walk


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(rows, adjust=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    adjust(book.active)
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet, day = book.add_sheet("Liste"), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value, *([day] if isinstance(value, datetime.date) else []))
    return saved(book)


def ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Liste")
    book.spreadsheet.addElement(sheet)
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            kinds = {datetime.date: {"valuetype": "date", "datevalue": str(value)}, str: {"valuetype": "string"}}
            line.addElement(cell := table.TableCell(**kinds.get(type(value), {"valuetype": "float", "value": value})))
            cell.addElement(text.P(text=str(value)))
    return saved(book)


def outline(top, edition=Edition.FULL):
    return [f"{'-' * (unit.depth - 1)}{unit.title}" for unit in walk(top, edition)][1:]


def unit(title):
    return Unit.objects.get(title=title)
