import pytest

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, StoragePlace
from cataloguing.operations.edit_storage_places import add_places, delete_place, edit_place, merge_places
from cataloguing.operations.move_boxes import size_boxes
from cataloguing.stacks.place_ranges import names_in
from cataloguing.stacks.places import Places
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet
from tests.konvolut.routes import filled_in
from tests.stacks import make_box, make_place, where

pytestmark = pytest.mark.database


def tree(institution):
    places = Places(institution.pk)
    return [places.text(place.pk) for place in places.below(None)]


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("Regal 9-11", ["Regal 9", "Regal 10", "Regal 11"]),
        (" Fach 3.08 – 10 \r\n\r\nTresor", ["Fach 3.08", "Fach 3.09", "Fach 3.10", "Tresor"]),
        ("R1 bis 2", ["R1", "R2"]),
        ("Fach A-C", ["Fach A", "Fach B", "Fach C"]),
        ("Nord-Ost\nRaum U-1\nHaus A-b", ["Nord-Ost", "Raum U-1", "Haus A-b"]),
    ],
)
def test_a_line_that_ends_in_a_range_names_a_run_of_places(typed, names):
    assert names_in(typed) == names


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("Regal 20-1", "rückwärts"), ("Regal 1-999999999", "500"), ("A 1-300\nB 1-300", "500"), ("x" * 201, "200")],
)
def test_names_that_cannot_be_meant_are_refused_and_stay_in_the_form(archivist_client, typed, cause):
    page = archivist_client.post("/magazin/ort/neu/", {"names": typed})
    assert page.status_code == 422
    assert cause in page.context["form"].errors["names"][0] and typed in page.text
    assert not StoragePlace.objects.exists()


def test_many_places_complete_those_that_are_there_and_go_by_one_undo(archivist_client, institution):
    room = make_place(institution, "Raum", "regal 9").parent
    page = archivist_client.post(f"/magazin/ort/{room.pk}/neu/", {"names": "Regal 8-10", "kind": "shelf"}, follow=True)
    assert "Die übrigen" in page.text
    assert tree(institution) == ["Raum", "Raum, Regal 8", "Raum, regal 9", "Raum, Regal 10"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert tree(institution) == ["Raum", "Raum, regal 9"]
    archivist_client.post("/magazin/ort/neu/", {"names": "Raum 2-1", "as_typed": "on"})
    assert tree(institution)[-1] == "Raum 2-1"


def test_boxes_follow_a_place_that_is_renamed_or_moved_and_no_unit_is_written(institution, collection):
    shelf, annex = make_place(institution, "Haus", "Raum", "Regal"), make_place(institution, "Anbau")
    box, before = make_box(collection, 1, shelf), list(Unit.objects.values_list())
    edit_place(shelf.parent, {"name": "Keller", "parent": annex.pk}, by=SYSTEM)
    assert where(box) == "Anbau, Keller, Regal"
    assert "Haus, Raum, Regal" in Box.objects.get().former_places
    assert list(Unit.objects.values_list()) == before
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert where(box) == "Haus, Raum, Regal"


def test_neither_an_edit_nor_an_undo_makes_a_circle_or_twins(institution, foreign_collection):
    inner = make_place(institution, "A", "B")
    outer, foreign = inner.parent, make_place(foreign_collection.institution, "Fremd")
    for values in ({"parent": outer.pk}, {"parent": inner.pk}, {"parent": foreign.pk}, {"parent": 10**6}):
        with pytest.raises(Refused):
            edit_place(outer, values, by=SYSTEM)
    with pytest.raises(Refused, match="zusammen"):
        edit_place(inner, {"name": "a", "parent": None}, by=SYSTEM)
    edit_place(inner, {"parent": None}, by=SYSTEM)
    raised = ChangeSet.objects.first()
    edit_place(outer, {"parent": inner.pk}, by=SYSTEM)
    with pytest.raises(Refused, match="in sich selbst"):
        undo(raised, by=SYSTEM)
    assert tree(institution) == ["B", "B, A"]


def test_a_second_tab_does_not_overwrite_a_new_name(archivist_client, institution):
    shelf = make_place(institution, "Raum", "Regal")
    url = f"/magazin/ort/{shelf.pk}/aendern/"
    opened = filled_in(archivist_client.get(url)) | {"parent": shelf.parent_id, "kind": ""}
    edit_place(shelf, {"name": "Schrank"}, by=SYSTEM)
    assert archivist_client.post(url, opened | {"name": "Tresor"}).status_code == 422
    archivist_client.post(url, opened | {"name": "Regal", "kind": "shelf"})
    assert StoragePlace.objects.values_list("name", "kind").get(pk=shelf.pk) == ("Schrank", "shelf")


def test_merging_two_spellings_joins_their_shelves_and_can_be_undone(institution, collection):
    first = make_box(collection, 1, make_place(institution, "Mgz. 1", "regal 1"))
    second = make_box(collection, 2, make_place(institution, "Mgz. 1", "Regal 2"))
    kept, before = make_place(institution, "Magazin 1", "Regal 1").parent, tree(institution)
    for into in (first.place.parent_id, first.place_id):
        with pytest.raises(Refused):
            merge_places(first.place.parent, into, by=SYSTEM)
    merge_places(first.place.parent, kept.pk, by=SYSTEM)
    merged = ChangeSet.objects.first()
    assert tree(institution) == ["Magazin 1", "Magazin 1, Regal 1", "Magazin 1, Regal 2"]
    assert [where(first), where(second)] == tree(institution)[1:]
    undo(merged, by=SYSTEM)
    assert (tree(institution), where(first), where(second)) == (before, "Mgz. 1, regal 1", "Mgz. 1, Regal 2")
    redo(merged, by=SYSTEM)
    assert where(first) == "Magazin 1, Regal 1"


def test_only_an_empty_place_goes_to_the_trash(archivist_client, institution, collection):
    full = make_box(collection, 1, make_place(institution, "Voll", "Regal")).place.parent
    with pytest.raises(Refused, match="noch Kästen"):
        delete_place(full, by=SYSTEM)
    empty = make_place(institution, "Leer", "Regal").parent
    archivist_client.post(f"/magazin/ort/{empty.pk}/loeschen/")
    assert tree(institution) == ["Voll", "Voll, Regal"]
    assert "Papierkorb" in archivist_client.get(f"/magazin/ort/{empty.pk}/").context["message"]
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert tree(institution)[:2] == ["Leer", "Leer, Regal"]


def test_each_place_counts_the_boxes_and_metres_below_it(archivist_client, institution, collection):
    one, two = (make_place(institution, "Raum", name) for name in ("Regal 1", "Regal 2"))
    for number, (place, width) in enumerate([(one, 110), (one, 55), (two, None), (two, 1000), (None, 80)]):
        size_boxes(institution.pk, {make_box(collection, number, place).pk: None}, width, by=SYSTEM)
    page = archivist_client.get("/magazin/").context
    totals = [*(row.total for row in page["tree"]), page["placeless"], page["total"]]
    assert [(str(t.metres), t.boxes, t.without_size) for t in totals] == [
        ("1.165", 4, 1),
        ("0.165", 2, 0),
        ("1", 2, 1),
        ("0.08", 1, 0),
        ("1.245", 5, 1),
    ]


def test_a_trainee_adds_places_but_deletes_none_and_a_reader_adds_none(institution, make_user):
    trainee = make_user("trainee")
    one, other = add_places(institution.pk, None, ["A", "B"], by=trainee)
    with pytest.raises(Forbidden):
        delete_place(one, by=trainee)
    with pytest.raises(Forbidden):
        merge_places(one, other.pk, by=trainee)
    with pytest.raises(Forbidden):
        add_places(institution.pk, None, ["C"], by=make_user("reader"))
