"""A unit's `location` follows its box, wherever it is read and written."""

import re
from io import StringIO

import pytest
from django.core.management import call_command

from cataloguing.cells.columns import Column
from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.edit_cells import CellEdit, edit_cells
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.settle_contradiction import Verdict, settle_contradiction
from core.accounts.rights import SYSTEM
from core.errors import Conflict
from core.models import ChangeSet, Proposal
from konvolut import api
from portal.interfaces.api.tokens import issue_token
from tests.exports.imports.tables.lists import imported
from tests.importing import import_ead
from tests.konvolut.routes import filled_in
from tests.makers import described, make_unit
from tests.stacks import contradictions, in_box, location_of, move, undo_last, where
from tests.targets import made, pdf_text

pytestmark = pytest.mark.database
OLD, NEW = "Mag. 2 / Regal 5", "Keller, Regal 9"


@pytest.fixture
def letter(collection):
    folder = make_unit(collection, "Briefe", "file", containers=in_box(1))
    return make_unit(folder, "Brief", location=OLD)


@pytest.fixture
def box(letter):
    return Box.objects.get()


@pytest.fixture
def moved(box):
    move(box, "Keller", "Regal 9")
    return ChangeSet.objects.latest("pk")


def table_of(collection):
    call_command("export_table", collection.identifier, stdout=(output := StringIO()), stderr=StringIO())
    return output.getvalue()


def test_a_location_gives_a_box_its_place_and_reads_as_written_until_the_box_moves(letter, box):
    assert (where(box), location_of(letter)) == ("Mag. 2, Regal 5", [OLD])
    move(box, "Keller", "Regal 9")
    assert (location_of(letter), location_of(letter.parent), contradictions()) == ([NEW], [], [])
    assert Unit.objects.get(pk=letter.pk).version == letter.version
    undo_last()
    assert location_of(letter) == [OLD]


def test_staff_and_programs_read_the_present_place(collection, letter, moved, archivist_client):
    pages = [letter.get_absolute_url(), f"/tabelle/{collection.pk}/?t_column=location&t_filter.location=Keller"]
    outputs = [archivist_client.get(address).text for address in pages]
    outputs += [made("full", collection).decode(), pdf_text(made("pdf-internal", collection)), table_of(collection)]
    outputs.append(str(api.find_unit(letter.identifier).description))
    assert [(NEW in output, OLD in output) for output in outputs] == [(True, False)] * len(outputs)


def test_saving_back_what_was_read_changes_nothing(collection, letter, moved, archivist_client, make_user, tmp_path):
    read = api.find_unit(letter.identifier)
    api.edit_unit(read, read.description, by=None)
    api.edit_unit(read, read.description, by=make_user("trainee"))
    address = letter.get_absolute_url()
    assert archivist_client.post(address, filled_in(archivist_client.get(address))).status_code < 400
    edit_cells([CellEdit(letter.pk, Column("location"), NEW, NEW)], by=SYSTEM)
    imported(table_of(collection), collection)
    (file := tmp_path / "full.xml").write_bytes(made("full", collection))
    import_ead([file], {"update": True}, by=SYSTEM)
    assert (Unit.objects.get(pk=letter.pk).version, Proposal.objects.count()) == (letter.version, 0)


def test_the_json_api_gives_the_present_place_to_staff_alone_and_takes_it_back(letter, moved, client, archivist):
    address, token = f"/api/v1/units/{letter.identifier}", {"Authorization": f"Bearer {issue_token('a', by=archivist)}"}
    read = client.get(address, headers=token).json()
    assert read["description"]["location"] == [{"text": NEW}]
    sent = {"version": read["version"], "description": read["description"]}
    assert client.patch(address, sent, "application/json", headers=token).json() == read | {"warnings": []}
    assert "location" not in client.get(address).json()["description"]


def test_a_location_that_stays_survives_its_own_export(collection, letter, moved, tmp_path):
    version = edit_unit(letter, described(location=OLD), by=SYSTEM).version
    (file := tmp_path / "full.xml").write_bytes(made("full", collection))
    import_ead([file], {"update": True}, by=SYSTEM)
    assert (Unit.objects.get(pk=letter.pk).version, location_of(letter)) == (version, [OLD])


def test_a_table_from_before_the_move_does_not_put_the_old_place_back(collection, letter, box):
    table = table_of(collection)
    move(box, "Keller", "Regal 9")
    imported(re.sub(r"\bBrief\b", "Postkarte", table), collection)
    assert (Unit.objects.get(pk=letter.pk).title, location_of(letter)) == ("Postkarte", [NEW])


@pytest.mark.parametrize("text", [OLD, "Magazin 2, Regal 5", "Tresor"])
@pytest.mark.parametrize("way", ["form", "cell", "table", "new unit"])
def test_what_someone_writes_reads_back_and_is_listed(collection, letter, moved, way, text):
    if way == "form":
        edit_unit(letter, described(location=text), by=SYSTEM)
    elif way == "cell":
        edit_cells([CellEdit(letter.pk, Column("location"), NEW, text)], by=SYSTEM)
    elif way == "table":
        imported(table_of(collection).replace(NEW, text), collection)
    else:
        letter = make_unit(letter.parent, "Karte", location=text)
    read = api.find_unit(letter.identifier)
    assert read.description["location"] == [{"text": text}]
    assert api.edit_unit(read, read.description, by=None).version == read.version
    assert contradictions() == [("Kasten 1", NEW, text, 1)]


def test_a_unit_that_changes_its_box_keeps_the_location_that_it_showed(letter, moved):
    edit_unit(letter, {"containers": in_box(2)}, by=SYSTEM)
    assert (location_of(letter), where(Box.objects.get(number="2"))) == ([NEW], NEW)


def test_a_unit_in_several_boxes_names_the_place_of_each(collection):
    unit = make_unit(collection, "Roman", containers=in_box("1-3"), location="Regal 1")
    move(Box.objects.get(number="3"), "Regal 2")
    assert (location_of(unit), contradictions()) == (["Regal 1", "Regal 2"], [])


def test_a_box_that_is_taken_off_its_shelf_stays_off(letter, box):
    move(box)
    edit_unit(letter, {"containers": in_box(4, "Mappe")}, by=SYSTEM)
    assert (where(box), location_of(letter), contradictions()) == ("", [OLD], [])


@pytest.mark.parametrize(
    ("verdict", "place", "read", "afterwards"),
    [
        (Verdict.BOX, NEW, NEW, "Dachboden"),
        (Verdict.UNITS, "Mag. 2, Regal 5", OLD, "Dachboden"),
        (Verdict.APART, NEW, OLD, OLD),
    ],
)
def test_a_contradiction_is_settled_in_three_ways(letter, box, moved, verdict, place, read, afterwards):
    edit_unit(letter, described(location=OLD), by=SYSTEM)
    with pytest.raises(Conflict):
        settle_contradiction(box, OLD, verdict, by=SYSTEM, seen_place=box.place_id)
    settle_contradiction(box, OLD, verdict, by=SYSTEM, seen_place=Box.objects.get().place_id)
    assert (contradictions(), where(box), location_of(letter)) == ([], place, [read])
    undo_last()
    assert contradictions() == [("Kasten 1", NEW, OLD, 1)]
    undo_last()
    move(box, "Dachboden")
    assert (location_of(letter), contradictions()) == ([afterwards], [])


def test_a_box_gets_no_place_from_units_above_that_disagree(collection):
    series = make_unit(collection, "Werke", "class", location=[{"text": "Regal 1"}, {"text": "Regal 2"}])
    make_unit(series, "Roman", containers=in_box(1))
    assert contradictions() == [("Kasten 1", "", "Regal 1", 1), ("Kasten 1", "", "Regal 2", 1)]
    settle_contradiction(Box.objects.get(), "Regal 2", Verdict.UNITS, by=SYSTEM, seen_place=None)
    assert (contradictions(), where(Box.objects.get())) == ([], "Regal 2")


def test_a_sentence_makes_no_place(collection):
    edit_unit(collection, described(location="Den Standort erfahren Sie bei der Aufsicht im Lesesaal."), by=SYSTEM)
    make_unit(collection, "Roman", containers=in_box(1))
    assert (where(Box.objects.get()), contradictions()) == ("", [])
