import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.assign_box import assign_box
from cataloguing.operations.delete_box import delete_box
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.move_units import move_units
from cataloguing.stacks.box_names import BoxName
from cataloguing.stacks.unboxed import unboxed_among
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution, Proposal
from tests.jobs import run_pending
from tests.makers import described, make_unit
from tests.stacks import boxes_around, contradictions, in_box, location_of, make_box, move, undo_last, where

pytestmark = pytest.mark.database
SEVEN = BoxName("Kasten", "7")


@pytest.fixture
def files(collection):
    return [make_unit(collection, f"Mappe {n}", "file", shelfmark=f"NL 1/{n}") for n in (1, 2, 9, 10, 11)]


def containers_of(unit):
    return Unit.objects.get(pk=unit.pk).description.get("containers")


def unboxed():
    return [Unit.objects.get(pk=pk).title for pk in unboxed_among(Unit.objects.collections())]


def test_the_box_is_written_where_it_is_not_inherited_and_folders_stay(collection):
    folder = make_unit(collection, "A", "file", containers=[*in_box(2, "Mappe"), *in_box(1)])
    plain, own, apart = (make_unit(folder, "B", containers=boxes) for boxes in ([], in_box(3), in_box(4)))
    assign_box([folder.pk, plain.pk, own.pk], SEVEN, by=SYSTEM)
    assert [containers_of(unit) for unit in (folder, plain, own, apart)] == [
        [*in_box(2, "Mappe"), *in_box(7)],
        None,
        in_box(7),
        in_box(4),
    ]
    undo_last()
    assert sorted(Box.objects.values_list("number", flat=True)) == ["1", "3", "4"]


def test_a_location_goes_along_unless_it_said_something_else(collection):
    make_box(collection, 7, location="Regal 7")
    folder = make_unit(collection, "A", "file", containers=in_box(1), location="Regal 1")
    inside, apart = (make_unit(folder, "B", location=text) for text in ("Regal 1", "Tresor"))
    assign_box([folder.pk], SEVEN, by=SYSTEM)
    assert [location_of(unit) for unit in (folder, inside, apart)] == [["Regal 7"], ["Regal 7"], ["Tresor"]]
    assert contradictions() == [("Kasten 7", "Regal 7", "Tresor", 1)]


def test_a_range_of_shelfmarks_goes_by_number_and_names_its_faults(collection, files, archivist_client):
    def send(first, last, number="7"):
        sent = {"first": first, "last": last, "kind": "Kasten", "number": number}
        return archivist_client.post(f"/einheiten/{collection.pk}/kaesten/fuellen/", sent)

    for sent, field in (
        (("NL 1/3", "NL 1/9"), "first"),
        (("NL 1/9", "NL 1/2"), "last"),
        (("NL 1/1",) * 2 + ("3-5",), "number"),
    ):
        assert list(send(*sent).context["form"].errors) == [field]
    assert send("nl 1/2", "NL 1/10").status_code == 302
    assert unboxed() == ["Mappe 1", "Mappe 11"]


def test_a_range_ignores_gaps_leaves_headings_out_and_tells_what_it_repacks(collection, files, archivist_client):
    heading = make_unit(collection, "Briefe", "class", shelfmark="NL 1/4")
    make_unit(heading, "Ohne Lücke", "file", shelfmark="NL1/3")
    make_unit(heading, "Dahinter", "file", shelfmark="NL 1/12")
    assign_box([files[1].pk], BoxName("Kasten", "1"), by=SYSTEM)
    sent = {"first": "2", "last": "NL1/9", "kind": "Kasten", "number": "7"}
    page = archivist_client.post(f"/einheiten/{collection.pk}/kaesten/fuellen/", sent, follow=True).text
    assert "3 Einheiten wurden in Kasten 7 gelegt. 1 davon lag in Kasten 1." in page and "NL 1/2 – NL 1/9" in page
    assert unboxed() == ["Mappe 1", "Mappe 10", "Mappe 11", "Dahinter"]


def test_a_trainee_cannot_change_whose_box_is_meant(collection, institution, make_user):
    small, trainee = add_collection(institution, described("Splitter"), by=SYSTEM), make_user("trainee")
    box, letter = make_box(collection, 7), make_unit(small, "Brief")
    with pytest.raises(Refused, match="veröffentlichen"):
        assign_box([letter.pk], SEVEN, by=trainee, numbered_in=collection.pk)
    assign_box([letter.pk], SEVEN, by=SYSTEM, numbered_in=collection.pk)
    with pytest.raises(Refused, match="veröffentlichen"):
        assign_box([letter.pk], SEVEN, by=trainee)
    assert (boxes_around(letter), Proposal.objects.count()) == ([box], 0)


def test_many_units_are_assigned_by_a_job_in_one_change_set(files, archivist_client, few_are_many):
    sent = {"units": ",".join(str(unit.pk) for unit in files), "kind": "Kasten", "number": "7"}
    archivist_client.post("/magazin/einlegen/", sent)
    run_pending()
    assert (unboxed(), find_damage()) == ([], [])
    undo_last()
    assert (len(unboxed()), Box.objects.count()) == (5, 0)


def test_small_collections_share_a_box(collection, files, institution):
    small = add_collection(institution, described("Splitter"), by=SYSTEM)
    box = make_box(collection, 7)
    with pytest.raises(Refused):
        assign_box([small.pk, files[0].pk], SEVEN, by=SYSTEM)
    assign_box([small.pk], SEVEN, by=SYSTEM, numbered_in=collection.pk)
    assert (boxes_around(make_unit(small, "Brief")), Box.objects.count()) == ([box], 1)


def test_who_may_assign_and_see(collection, files, make_user, client):
    box = make_box(collection, 1, location="Geheimregal")
    make_unit(collection, "Abweichler", containers=in_box(1), location="Tresor")
    outsider = make_user("archivist", "otto", Institution.objects.create(isil="DE-2b", name="B"))
    sent = {"units": files[0].pk, "kind": "Kasten", "number": "7", "text": "Tresor", "verdict": "units"}
    for user, sees in ((make_user("reader"), True), (outsider, False)):
        client.force_login(user)
        assert ("Geheimregal" in client.get("/magazin/widersprueche/").text) is sees
        assert ("Mappe 9" in client.get("/magazin/ohne-kasten/").text) is sees
        for address in (
            "/magazin/einlegen/",
            f"/magazin/kasten/{box.pk}/klaeren/",
            f"/magazin/kasten/{box.pk}/nummer/",
        ):
            assert client.post(address, sent | {"seen": box.place_id}).status_code >= 400
    theirs = add_collection(outsider.memberships.get().institution, described("Fremd"), by=SYSTEM)
    with pytest.raises(Refused):
        assign_box([theirs.pk], BoxName("Kasten", "1"), by=outsider, numbered_in=collection.pk)
    assign_box([files[0].pk], SEVEN, by=make_user("trainee"))
    assert (containers_of(files[0]), Proposal.objects.count(), Box.objects.count()) == (None, 1, 1)


def test_a_file_is_listed_for_all_in_it_unless_some_of_that_has_a_box(collection):
    make_unit(make_unit(collection, "Ganz", "file"), "Darin")
    partly = make_unit(collection, "Teils", "file")
    make_unit(partly, "Verpackt", containers=in_box(1))
    make_unit(partly, "Lose")
    make_unit(make_unit(collection, "Reihe", "class", containers=in_box(2)), "Geerbt", "file")
    assert unboxed() == ["Ganz", "Lose"]


@pytest.mark.parametrize("said", [{}, {"location": "Magazin 2"}])
def test_a_units_page_shows_its_inherited_box_with_one_query(collection, archivist_client, said):
    box = make_box(collection, 3, location="Haus Nord, Magazin 2, Regal 5")
    letter = make_unit(box.shelvings.get().unit, "Brief", **said)
    with CaptureQueriesContext(connection) as queries:
        page = archivist_client.get(letter.get_absolute_url()).text
    assert f'href="/magazin/kasten/{box.pk}/"' in page and "Haus Nord, Magazin 2, Regal 5" in page
    of_boxes = [query["sql"] for query in queries if "_conservationnote" not in query["sql"]]
    assert sum("_shelving" in sql or "_storageplace" in sql for sql in of_boxes) == 1


def test_a_move_tells_of_the_box_that_is_kept(collection, archivist_client):
    folder = make_box(collection, 2).shelvings.get().unit
    first, second = make_unit(folder, "Brief"), make_unit(folder, "Karte")

    def told(unit, target):
        sent = {"units": unit.pk, "target": target.pk}
        return archivist_client.post(reverse("cataloguing:move"), sent, headers={"HX-Request": "true"})["HX-Trigger"]

    assert "Kasten 2" not in told(first, folder)
    assert "weiter in Kasten 2" in told(second, collection)


def test_a_unit_that_is_handed_over_keeps_its_latest_location(collection):
    box = make_box(collection, 2, location="Tresor")
    move(box, "Magazin 2", "Regal 7")
    other = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("Fremd"), by=SYSTEM)
    folder = box.shelvings.get().unit
    move_units([folder], other, by=SYSTEM)
    assert location_of(Unit.objects.get(pk=folder.pk)) == ["Magazin 2, Regal 7"]
    assert where(boxes_around(folder)[0]) == ""
    undo_last()
    assert (boxes_around(folder), location_of(Unit.objects.get(pk=folder.pk))) == ([box], ["Magazin 2, Regal 7"])


def test_a_deleted_box_comes_back_with_its_units_where_it_last_stood(collection):
    box = make_box(collection, 2, location="Tresor")
    move(box, "Keller")
    delete_units([box.shelvings.get().unit], by=SYSTEM)
    deletion = ChangeSet.objects.latest("pk")
    delete_box(box, by=SYSTEM)
    undo(deletion, by=SYSTEM)
    assert (where(box), contradictions()) == ("Keller", [])


def test_a_long_range_is_no_number_of_a_box(files):
    with pytest.raises(Refused, match="eines einzelnen Kastens"):
        assign_box([files[0].pk], BoxName("Kasten", "1-5000"), by=SYSTEM)
