import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.edit_storage_places import delete_place, edit_place, merge_places
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_boxes import move_boxes, size_boxes
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet, Proposal
from tests.makers import make_unit
from tests.stacks import make_box, make_place, where

pytestmark = pytest.mark.database
MOVE, SIZE = "/magazin/kaesten/umstellen/", "/magazin/kaesten/groesse/"


@pytest.fixture
def shelves(institution):
    return [make_place(institution, "Raum", f"Regal {number}") for number in (1, 2, 3)]


def test_a_whole_list_moves_in_one_change_set_without_a_box_that_joined_it_later(archivist_client, collection, shelves):
    boxes, url = [make_box(collection, number, shelves[0]) for number in (1, 2)], f"{MOVE}?ort={shelves[0].pk}"
    carried = archivist_client.get(url).context["carried"]
    late = make_box(collection, 3, shelves[0])
    page = archivist_client.post(url, carried | {"place": shelves[1].pk}, follow=True)
    assert "2 Kästen" in page.text and "Rückgängig" in page.text
    assert [where(box) for box in (*boxes, late)] == ["Raum, Regal 2", "Raum, Regal 2", "Raum, Regal 1"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert {where(box) for box in boxes} == {"Raum, Regal 1"}


def test_a_stale_tab_is_told_where_the_box_stands_now_before_it_may_overrule(archivist_client, collection, shelves):
    one, other = (make_box(collection, number, shelves[0]) for number in (1, 2))
    stale = archivist_client.get(MOVE).context["carried"]
    move_boxes(one.institution_id, {one.pk: one.place_id}, shelves[1].pk, by=SYSTEM)
    incomplete = archivist_client.post(MOVE, stale)
    assert (incomplete.status_code, incomplete.context["carried"]) == (422, stale)
    refused = archivist_client.post(MOVE, stale | {"place": shelves[2].pk})
    assert refused.status_code == 422 and "Kasten 1: Raum, Regal 2" in refused.text
    assert (where(one), where(other)) == ("Raum, Regal 2", "Raum, Regal 1")
    archivist_client.post(MOVE, refused.context["carried"] | {"place": shelves[2].pk})
    assert where(one) == where(other) == "Raum, Regal 3"


def test_moving_a_full_box_takes_the_queries_of_an_empty_one_and_writes_no_unit(archivist_client, collection, shelves):
    full = make_box(collection, 1, shelves[0])
    for number in range(20):
        make_box(collection, 1, title=f"Mappe {number}", location="Raum, Regal 1")
    empty = Box.objects.create(
        institution=full.institution, collection=full.collection, kind="Kasten", number="2", place=shelves[0]
    )
    units = list(Unit.objects.values_list())

    def queries(box, start, end):
        with CaptureQueriesContext(connection) as asked:
            archivist_client.post(MOVE, {"seen": f"{box.pk}:{start.pk}", "place": end.pk})
        assert where(box) == f"Raum, {end}"
        return len(asked)

    queries(empty, shelves[0], shelves[2])  # fills what a process reads once
    assert queries(full, shelves[0], shelves[1]) == queries(empty, shelves[2], shelves[1])
    assert list(Unit.objects.values_list()) == units


def test_many_boxes_move_in_the_queries_of_one_and_come_back_only_to_a_place_that_exists(collection, shelves):
    owner = collection.institution_id
    made = (Box(institution_id=owner, collection=collection.pk, kind="Kasten", number=str(n)) for n in range(41))
    one, *many = (box.pk for box in Box.objects.bulk_create(made))

    def queries(pks):
        with CaptureQueriesContext(connection) as asked:
            move_boxes(owner, dict.fromkeys(pks), shelves[0].pk, by=SYSTEM)
        return len(asked)

    assert queries([one]) >= queries(many)
    move_boxes(owner, dict.fromkeys([one, *many], shelves[0].pk), shelves[1].pk, by=SYSTEM)
    moved = ChangeSet.objects.first()
    assert [box.former_places for box in Box.objects.filter(place=shelves[1])] == [["Raum, Regal 1"]] * 41
    delete_place(shelves[0], by=SYSTEM)
    with pytest.raises(Refused, match="Papierkorb"):
        undo(moved, by=SYSTEM)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    undo(moved, by=SYSTEM)
    assert Box.objects.filter(place=shelves[0]).count() == 41


@pytest.mark.parametrize(
    ("sent", "width"),
    [({"usual": "110"}, 110), ({"typed": "5,5"}, 55), ({"typed": " 12.50 cm"}, 125), ({"usual": "0"}, None)],
)
def test_a_size_is_chosen_or_typed_for_many_boxes(archivist_client, collection, sent, width):
    boxes = {make_box(collection, number).pk: None for number in (1, 2)}
    size_boxes(collection.institution_id, boxes, 70, by=SYSTEM)
    archivist_client.post(SIZE, archivist_client.get(SIZE).context["carried"] | sent)
    assert [box.width for box in Box.objects.all()] == [width, width]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert [box.width for box in Box.objects.all()] == [70, 70]


def test_a_size_that_is_unclear_or_stale_is_refused(archivist_client, collection):
    box = make_box(collection, 1)
    for typed in ("", "0", "-3", "1.000", "501", "39 x 28", "NaN", "1e2", "٣"):
        page = archivist_client.post(SIZE, {"seen": f"{box.pk}:", "typed": typed})
        assert page.status_code == 422 and "typed" in page.context["form"].errors
    assert archivist_client.post(SIZE, {"seen": f"{box.pk}:", "typed": "9", "usual": "110"}).status_code == 422
    assert archivist_client.post(SIZE, {"seen": f"{box.pk}:50", "typed": "9"}).status_code == 422
    assert Box.objects.get().width is None


def test_a_box_shows_what_lies_in_it_and_not_what_lies_in_another(archivist_client, collection):
    box = make_box(collection, 1, title="Eigene", shelfmark="NL 1/2")
    folder = Unit.objects.get(title="Eigene")
    make_unit(make_unit(folder, "Geerbte", "file"), "Tief geerbte")
    make_unit(make_unit(folder, "Überformat", "file", containers=[{"kind": "Kasten", "text": "9"}]), "Plan")
    make_unit(folder, "Blatt", containers=[{"kind": "Blatt", "text": "4"}])
    make_box(collection, 1, title="Erste", shelfmark="NL 1/1")
    shown = archivist_client.get(f"/magazin/kasten/{box.pk}/").context["units"]
    expected = [("Erste", 0), ("Eigene", 0), ("Geerbte", 1), ("Tief geerbte", 2), ("Blatt", 1)]
    assert [(unit.title, depth) for unit, depth, _restrictions in shown] == expected


def test_a_box_tells_hidden_units_from_closed_ones(archivist_client, collection):
    box = make_box(collection, 1, closure=[{"until": "2090-12-31", "hides": True}])
    make_box(collection, 1, closure=[{"until": "2090-12-31"}])
    page = archivist_client.get(f"/magazin/kasten/{box.pk}/").text
    assert (page.count(">verborgen<"), page.count(">gesperrt<")) == (1, 1)


def test_only_an_empty_box_is_deleted_and_an_undo_puts_it_back(archivist_client, collection, shelves):
    box = make_box(collection, 1, shelves[0])
    archivist_client.post(f"/magazin/kasten/{box.pk}/loeschen/")
    edit_unit(Unit.objects.get(title="Mappe"), {"containers": []}, by=SYSTEM)
    assert where(box) == "Raum, Regal 1"
    archivist_client.post(f"/magazin/kasten/{box.pk}/loeschen/")
    assert not Box.objects.exists()
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert where(box) == "Raum, Regal 1"


def test_a_location_reads_as_the_place_of_its_box_after_a_move_a_new_name_and_a_merge(collection, shelves):
    box, unit = make_box(collection, 1, location="Raum, Regal 1"), Unit.objects.get(title="Mappe")

    def location():
        return describe_one(unit, Edition.FULL).get("location")[0]["text"]

    move_boxes(box.institution_id, {box.pk: box.place_id}, shelves[1].pk, by=SYSTEM)
    assert location() == "Raum, Regal 2"
    edit_place(shelves[1].parent, {"name": "Keller"}, by=SYSTEM)
    assert location() == "Keller, Regal 2"
    merge_places(shelves[1], shelves[2].pk, by=SYSTEM)
    assert location() == "Keller, Regal 3"


def test_two_scans_in_either_order_offer_the_move(archivist_client, collection, shelves):
    box = make_box(collection, 1, shelves[0])
    box_page = f"/magazin/kasten/{box.pk}/"
    for opened, is_offered in ((shelves[1], True), (shelves[0], False), (shelves[0].parent, False)):
        archivist_client.get(f"/magazin/ort/{opened.pk}/")
        assert ("quick-move" in archivist_client.get(box_page).text) is is_offered
        assert ("quick-move" in archivist_client.get(f"/magazin/ort/{opened.pk}/").text) is is_offered
    assert where(box) == "Raum, Regal 1"


def test_a_trainee_moves_at_once_and_a_reader_only_looks(client, make_user, collection, shelves):
    box = make_box(collection, 1, shelves[0])
    sent = {"seen": f"{box.pk}:{box.place_id}", "place": shelves[1].pk}
    client.force_login(make_user("reader"))
    page = client.get(f"/magazin/kasten/{box.pk}/").text
    assert "Raum, Regal 1" in page and MOVE not in page
    assert client.post(MOVE, sent).status_code == 403
    client.force_login(make_user("trainee"))
    client.post(MOVE, sent)
    assert where(box) == "Raum, Regal 2" and not Proposal.objects.exists()


def test_another_institution_neither_sees_nor_moves_nor_houses_a_box(
    client, make_user, collection, shelves, foreign_collection
):
    box, foreign = make_box(collection, 1, shelves[0]), make_place(foreign_collection.institution, "Fremd")
    client.force_login(make_user("administrator", at=foreign_collection.institution))
    for url in (f"/magazin/kasten/{box.pk}/", f"/magazin/ort/{box.place_id}/", f"/einheiten/{collection.pk}/kaesten/"):
        assert client.get(url).status_code == 404
    for url in ("/magazin/standortliste/", f"{MOVE}?kasten={box.pk}", "/magazin/", "/verlauf/"):
        assert "Regal" not in client.get(url).text
    client.post(MOVE, {"seen": f"{box.pk}:{box.place_id}", "place": foreign.pk})
    for institution in (collection.institution_id, foreign.institution_id):
        with pytest.raises(Refused):
            move_boxes(institution, {box.pk: box.place_id}, foreign.pk, by=SYSTEM)
    assert where(box) == "Raum, Regal 1"
