"""Any list as a spreadsheet. Its own view answers `?tabelle=xlsx`, so rights, filters and order are the page's."""

import datetime
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TypeAlias, TypeVar

from django.http import FileResponse, HttpRequest
from django.utils import timezone
from django.utils.formats import number_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from core.spreadsheets.writing import CONTENT_TYPES, Cell, add_worksheet, new_workbook, write_delimited
from core.web.http import download
from core.web.lanes import Lane

T = TypeVar("T")
Columns: TypeAlias = Sequence[tuple[StrOrPromise, Callable[[T], object]]]
"""Each with its heading, and what gives an item's value in it."""

PARAMETER = "tabelle"
MOST_ROWS, MOST_PUBLIC_ROWS = 50_000, 2_000


def wants_spreadsheet(request: HttpRequest) -> bool:
    return request.GET.get(PARAMETER) in ("xlsx", "csv")


def most_rows(request: HttpRequest) -> int:
    """A visitor's download has to fit into their time limit."""
    view = request.resolver_match.func if request.resolver_match else None
    return MOST_PUBLIC_ROWS if getattr(view, "lane", None) is Lane.PUBLIC else MOST_ROWS


def spreadsheet(request: HttpRequest, title: StrOrPromise, columns: Columns[T], items: Iterable[T]) -> FileResponse:
    """No more `items` are read than fit. A list that is cut short says so in its last row."""
    kind = "csv" if request.GET.get(PARAMETER) == "csv" else "xlsx"
    header, rows = [str(label) for label, _value_of in columns], _rows(columns, items, most_rows(request))
    today = timezone.localdate()
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    if kind == "csv":
        write_delimited(file, header, rows, separator=";" if get_language() == "de" else ",")
    else:
        with new_workbook(file, row_by_row=True) as workbook:
            # Without the time of day, the same list gives the same bytes.
            workbook.set_properties({"created": datetime.datetime.combine(today, datetime.time.min)})
            add_worksheet(workbook, None, header, rows)
    file.seek(0)
    return download(file, f"{title} {today.isoformat()}.{kind}", CONTENT_TYPES[kind])


def _rows(columns: Columns[T], items: Iterable[T], most: int) -> Iterator[list[Cell]]:
    for number, item in enumerate(items):
        if number == most:
            note = _("The list is longer. These are its first %(count)s rows. Narrow it down to get the others.")
            yield [note % {"count": number_format(most, force_grouping=True)}]
            return
        yield cells_of(columns, item)


def cells_of(columns: Columns[T], item: T) -> list[Cell]:
    return [_as_cell(value_of(item)) for _label, value_of in columns]


def _as_cell(value: object) -> Cell:
    return value if isinstance(value, int | Decimal) and not isinstance(value, bool) else _as_text(value)


def _as_text(value: object) -> str:
    """Days and times are written so that they sort as text."""
    match value:
        case None | False:
            return ""
        case True:
            return _("yes")
        case datetime.datetime():
            return timezone.localtime(value).strftime("%Y-%m-%d %H:%M")
        case list():
            return "; ".join(filter(None, map(_as_text, value)))
    return str(value)
