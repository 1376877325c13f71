import csv
import datetime
import io

import openpyxl
import pytest
from django.core.management import CommandError

from authority.operations.edit_record import edit_record
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.store import positions
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from exports.imports.tables.exporting import write_template
from tests.exports.spreadsheets import outline, saved, unit, xlsx
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database

ODD = ["=1+1", "+49", "-x", "@a", "'=b", "<r>c</r>", "1.10", "Summe", "a_x000D_b"]


@pytest.fixture
def writer(collection):
    writer, letters = make_record("Muster, Erna"), make_unit(collection, "Briefe", "file")
    notes = [{"text": "<p><em>rot</em></p><ul><li>a</li></ul>"}, {"text": "<p>geheim</p>", "internal": True}]
    actors = [link(writer, "Verfasserin", "Gastgeber", remark="ermittelt"), link(make_record("X"), internal=True)]
    make_unit(letters, "Brief", actors=actors, notes=notes, dates="03/04/1921", contents=f"<p>{'lang ' * 7000}x</p>")
    make_unit(letters, "Karte", audience="internal")
    return writer


@pytest.fixture
def rows(run, collection, writer):
    return list(csv.DictReader(io.StringIO(run("export_table", "NL 1")[0], newline="")))


def as_csv(rows):
    writer = csv.DictWriter(text := io.StringIO(), rows[0], delimiter=";")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("kind", ["csv", "xlsx", "ods", "tsv"])
def test_an_untouched_file_changes_nothing(run, load, collection, writer, tmp_path, kind):
    for title in ODD:
        make_unit(collection, title)
    run("export_table", "NL 1", "-o", path := tmp_path / f"t.{kind}")
    before = ChangeSet.objects.count()
    assert load(path.read_bytes()) == ""
    assert ChangeSet.objects.count() == before
    if kind == "xlsx":
        assert {c.data_type for row in openpyxl.load_workbook(path).active for c in row if c.value} == {"s"}
    if kind == "csv":
        assert '"\'=1+1"' in path.read_text(encoding="utf-8")


def test_edits_moves_and_new_rows(load, collection, rows):
    before = unit("Brief").description
    rows[2]["Titel"] = "'=Brief"
    rows.insert(3, {"Titel": "Beilage", "Verfasser": rows[2].get("Verfasser") or rows[2]["Verfasserin"]})
    load(as_csv([*rows, {"Titel": "Neu"}]))
    assert outline(collection) == ["Briefe", "-=Brief", "-Beilage", "-Karte", "Neu"]
    assert unit("=Brief").description == before | {"title": [{"text": "=Brief"}]}
    assert unit("Beilage").description["actors"][0]["record"] == before["actors"][0]["record"]
    load(as_csv([rows[4] | {"Übergeordnete Kennung": collection.identifier}]))
    assert outline(collection)[-1] == "Karte"


def test_an_old_export_keeps_newer_edits(load, collection, writer, rows):
    edit_unit(unit("Brief"), described("Brief an Kubin"), by=SYSTEM)
    edit_record(writer, described(name="Muster, Ernestine"), by=SYSTEM)
    delete_units([unit("Karte")], by=SYSTEM)
    rows[2]["Umfang"] = "2 Bl."
    load(as_csv(rows))
    assert outline(collection) == ["Briefe", "-Brief an Kubin"]
    assert unit("Brief an Kubin").description["extent"] == [{"text": "2 Bl."}]
    rows[2]["Titel"] = "Anders"
    with pytest.raises(CommandError, match=r"Zeile 4.*Brief an Kubin"):
        load(as_csv(rows))
    load(as_csv(rows), "--overwrite")
    assert outline(collection) == ["Briefe", "-Anders"]


def test_the_filled_template_imports(load, collection):
    write_template(file := io.BytesIO())
    book = openpyxl.load_workbook(file)
    book.active.append(["Konvolut", "1", "Briefe"])
    load(saved(book))
    assert unit("Briefe").level == "file"


@pytest.mark.parametrize("gap", [positions.GAP, 1])
def test_many_rows_inserted_between_others_keep_their_places(run, load, collection, monkeypatch, gap):
    with monkeypatch.context() as crowded:
        crowded.setattr(positions, "GAP", gap)
        for title in "BDF":
            make_unit(collection, title)
    top, *stayed = csv.DictReader(io.StringIO(run("export_table", "NL 1")[0], newline=""))
    new = [dict.fromkeys(top, "") | {"Titel": title} for title in "ACE"]
    load(as_csv([top, *(row for pair in zip(new, stayed, strict=True) for row in pair)]))
    assert outline(collection) == list("ABCDEF")


def test_a_month_that_a_spreadsheet_made_its_first_day_is_no_edit(load):
    load("Titel;Datum\na;Mai 1933\nb;Mai 1933\n")
    days = {"a": datetime.date(1933, 5, 1), "b": datetime.date(1933, 5, 2)}
    load(xlsx([["Kennung", "Datum"], *([unit(title).identifier, day] for title, day in days.items())]))
    assert [unit(title).date_text for title in days] == ["Mai 1933", "02.05.1933"]
