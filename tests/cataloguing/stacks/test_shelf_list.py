import csv
import io
import zipfile

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.move_boxes import size_boxes
from core.accounts.rights import SYSTEM
from tests.makers import described, make_unit
from tests.stacks import make_box, make_place

pytestmark = pytest.mark.database
LIST = "/magazin/standortliste/"


@pytest.fixture
def other(institution, collection):
    other = add_collection(institution, described("Sammlung Müller", shelfmark="NL 3"), by=SYSTEM)
    late, early = (make_place(institution, "=Raum", f"Regal {number}") for number in (10, 2))
    make_box(collection, 30, early)
    box = make_box(collection, 3, early, title="Briefe", shelfmark="NL 1/9")
    make_unit(Unit.objects.get(title="Briefe"), "Brief", shelfmark="NL 1/10")
    size_boxes(institution.pk, {box.pk: None}, 55, by=SYSTEM)
    make_box(collection, 1)
    make_box(other, 1, late)
    return other


def exported(*arguments):
    call_command("export_shelf_list", *arguments, stdout=(out := io.StringIO()))
    return list(csv.reader(io.StringIO(out.getvalue())))


def test_the_command_and_the_download_list_the_boxes_as_they_stand(archivist_client, other):
    rows = exported()
    assert [row[:3] for row in rows[1:]] == [
        ["'=Raum, Regal 2", "Kasten 3", "NL 1"],
        ["'=Raum, Regal 2", "Kasten 30", "NL 1"],
        ["'=Raum, Regal 10", "Kasten 1", "NL 3"],
        ["", "Kasten 1", "NL 1"],
    ]
    assert rows[1][3:] == ["Nachlass Erna Muster", "NL 1/9 – NL 1/10", "2", "5.5", "DE-MUS-000001"]
    download = archivist_client.get(LIST, {"tabelle": "csv"}).getvalue().decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(download.replace('"5,5"', '"5.5"')), delimiter=";")) == rows


def test_the_command_takes_an_institution_and_a_format(other, foreign_collection, tmp_path):
    make_box(foreign_collection, 7)
    assert [row[1] for row in exported("--isil", foreign_collection.institution.isil)[1:]] == ["Kasten 7"]
    for name in ("list.xlsx", "list.ods"):
        exported("-o", str(tmp_path / name))
        with zipfile.ZipFile(tmp_path / name) as archive:
            assert any(b"Regal 10" in archive.read(part) for part in archive.namelist())
    for arguments, status in ((["--isil", "DE-0"], 1), (["-o", str(tmp_path / "list.doc")], 2)):
        with pytest.raises(CommandError) as refusal:
            exported(*arguments)
        assert refusal.value.returncode == status


def test_a_box_is_found_by_typing(archivist_client, other):
    for typed, found in {
        "NL 1 Kasten 3": ["NL 1 · Kasten 3"],
        "nl 3 · kast 1": ["NL 3 · Kasten 1"],
        "muster 30": ["NL 1 · Kasten 30"],
        "3": ["NL 1 · Kasten 3"],
        "mueller": ["NL 3 · Kasten 1"],
        "Regal 10": ["NL 3 · Kasten 1"],
        "NL 1/10": ["NL 1 · Kasten 3"],
        "Kasten 4": [],
        "(%": [],
    }.items():
        assert list(map(str, archivist_client.get(LIST, {"q": typed}).context["rows"])) == found, typed


def test_lists_keep_to_a_collection_or_to_what_is_missing(archivist_client, collection, other):
    def numbers(url):
        return [row.box.number for row in archivist_client.get(url).context["rows"]]

    assert numbers(f"/einheiten/{collection.pk}/kaesten/") == ["1", "3", "30"]
    assert numbers(f"{LIST}?ohne=ort") == ["1"]
    assert numbers(f"/einheiten/{collection.pk}/kaesten/?ohne=groesse") == ["1", "30"]


def test_a_box_still_stands_there_while_its_collection_lies_in_the_trash(archivist_client, other):
    delete_units([other], by=SYSTEM)
    (row,) = archivist_client.get(LIST, {"q": "Regal 10"}).context["rows"]
    assert (row.collection, row.units) == (None, 0)
    assert archivist_client.get(f"/magazin/kasten/{row.box.pk}/").status_code == 200


def test_more_boxes_take_no_more_queries(archivist_client, institution, collection, other):
    def queries():
        with CaptureQueriesContext(connection) as asked:
            assert archivist_client.get(LIST).status_code == archivist_client.get("/magazin/").status_code == 200
        return len(asked)

    few = queries()
    for number in range(40, 46):
        make_box(collection, number, make_place(institution, "Keller", f"Regal {number}"))
    assert queries() <= few
