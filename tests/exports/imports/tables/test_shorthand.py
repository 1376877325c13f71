import io
import re

import pytest
import xlsxwriter

from authority.models import Record
from core.models import ChangeSet
from exports.imports.tables.shorthand import empty_fillers, repeat_dittos
from tests.exports.imports.tables.lists import imported, links, said, table_of, units_in
from tests.exports.spreadsheets import xlsx
from tests.makers import make_unit

DITTOS = [
    '"',
    "„",
    "“",
    '-"-',
    '– " –',
    '" "',
    "〃",
    ",,",
    "-//-",
    "dto.",
    "Dto",
    "do.",
    "dito",
    "ditto",
    "ders.",
    "dies.",
]
DITTOS += ["desgl.", "dgl.", "ebd.", "Ebda.", "ibid.", "idem", "s.o.", "s. o.", "wie oben", "[dto.]", "dieselbe"]
FILLERS = ["NULL", "(...)", "[…]", "-", "–", "---", "./.", "n/a", "N/A", "#NV", "k.A.", "k. A.", "keine Angabe"]


def column(*cells):
    table = table_of(xlsx([["Name", "Nr."], *([cell, number] for number, cell in enumerate(cells))]))
    repeat_dittos(table)
    empty_fillers(table)
    return table.sources[0].cells, table.findings


def test_every_ditto_mark_takes_the_value_above():
    cells, findings = column("Gotha", *DITTOS)
    assert set(cells) == {"Gotha"}
    assert [(line.row, line.is_doubt) for line in findings] == [(row, False) for row in range(3, 3 + len(DITTOS))]
    assert findings[0].message == '„"“ wird als „Gotha“ aus Zeile 2 gelesen.'


def test_every_filler_is_empty():
    cells, findings = column(*FILLERS)
    assert (set(cells), sorted(line.row for line in findings)) == ({""}, list(range(2, 2 + len(FILLERS))))


def test_words_that_only_look_like_marks_stay():
    words = ["Mo.", "Do.", "So.", "S. O.", "Dies", "Null", "K. A.", "Na", "Nan", '"Faust"', "Ida", "0", "?", "-1"]
    assert column(*words) == (words, [])


def test_a_ditto_mark_with_nothing_right_above_it_is_a_doubt():
    cells, findings = column("dto.", "Gotha", "", "dto.")
    assert cells == ["", "Gotha", "", "Gotha"]
    assert [(line.row, line.is_doubt) for line in findings] == [(2, True), (5, True)]


def test_a_column_of_fillers_gets_a_short_report():
    _cells, findings = column(*["NULL"] * 500)
    assert len(findings) == 21
    assert "bis Zeile 501, insgesamt 500" in findings[-1].message


def test_ditto_marks_make_no_records(shared, collection):
    report = imported(shared / "faults/inputs/ditto-marks.csv", collection)
    letters = units_in(collection)[:4]
    assert {(*links(unit), *links(unit, "places")) for unit in letters} == {
        (("Ast, Udo", "Verfasser"), ("Birk, Eva", "Adressat"), ("Gotha",))
    }
    assert letters[3].date_text == "4.3.1922"
    assert len(said(report[False], "aus Zeile")) == 10


def test_nothing_above_links_nobody_and_a_partial_ditto_is_queried(collection):
    report = imported("Titel;Verfasser;Enthält\na;ders.;\nb;NULL;dto., Teil 2\ndesgl. 1921;;", collection)
    assert not Record.objects.exists()
    assert (said(report[True], "darüber steht nichts"), said(report[True], "Zeile darüber")) == ([(2, "B")], [(4, "A")])


def test_no_answer_does_not_publish(collection):
    imported("Titel;Gesperrt\na;k.A.\nb;-\n", collection)
    assert [unit.audience for unit in units_in(collection)] == ["internal", "external"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_means_what_it_says(run, collection, tmp_path, kind):
    for text in ['"', "dto.", "NULL", "-", "(...)", "k.A.", "<emph>a</emph>"]:
        make_unit(collection, text, dates=[{"text": text}], dimensions="jpeg", location=text)
    run("export_table", "NL 1", "-o", path := tmp_path / f"t.{kind}")
    before = ChangeSet.objects.count()
    report = imported(path, collection)
    assert (ChangeSet.objects.count(), report[True]) == (before, [])


def test_struck_text_is_reported(load):
    with xlsxwriter.Workbook(file := io.BytesIO()) as workbook:
        sheet, struck = workbook.add_worksheet(), workbook.add_format({"font_strikeout": True})
        sheet.write_column(0, 0, ["Titel", "Karte"])
        sheet.write(2, 0, "Verlorener Brief", struck)
        sheet.write_rich_string(3, 0, "Brief ", struck, "und Foto")
    report = load(file.getvalue())
    assert re.findall(r"„(.*)“ ist ganz oder teilweise durchgestrichen", report) == [
        "Verlorener Brief",
        "Brief und Foto",
    ]
