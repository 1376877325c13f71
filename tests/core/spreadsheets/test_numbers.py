"""What Konvolut counts can be summed, and what users have typed stays text."""

import io
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

from core.spreadsheets.lists import cells_of
from core.spreadsheets.sheets import write_sheet

VALUES = (0, 12, Decimal("1.12"), "007", "1.12", True)


def written(kind, **options):
    file, columns = io.BytesIO(), [("", lambda _item, value=value: value) for value in VALUES]
    write_sheet(file, kind, list("ABCDEF"), [cells_of(columns, None)], **options)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_workbook_tells_numbers_from_text(kind):
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(written(kind))).get_sheet_by_index(0)
    assert sheet.to_python()[1] == [0, 12, 1.12, "007", "1.12", "ja"]


def test_the_decimal_mark_goes_with_the_separator():
    assert written("csv", separator=";").decode().splitlines()[1] == '"0";"12";"1,12";"007";"1.12";"ja"'
    assert written("csv").decode().splitlines()[1] == '"0","12","1.12","007","1.12","ja"'
