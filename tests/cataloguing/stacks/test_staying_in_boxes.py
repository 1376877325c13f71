"""No unit changes its box, or loses a mark or an accession, without a word, whichever operation it was."""

import pytest

from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.assign_box import assign_box
from cataloguing.operations.delete_box import delete_box
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.group_units import group_units
from cataloguing.operations.move_units import move_units
from cataloguing.operations.renumber_box import renumber_box
from cataloguing.operations.restore_units import restore_at_the_top
from cataloguing.operations.review_proposals import accept_proposals
from cataloguing.stacks.box_names import BoxName
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.errors import Conflict, Invalid, Refused
from core.history.notices import cautions, last_written
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import Institution, Proposal
from tests.conservation import note_on
from tests.makers import described, make_unit
from tests.stacks import boxes_around, in_box, make_box, make_place, move, undo_last

pytestmark = pytest.mark.database

UNBARRED = "„Nicht vorlegen“"


@pytest.fixture
def box(collection):
    return make_box(collection, 1, make_place(collection.institution, "Regal 1"))


@pytest.fixture
def folder(box):
    return box.shelvings.get().unit


@pytest.fixture
def other(collection):
    """A second collection, with a Kasten 1 of its own."""
    other = add_collection(collection.institution, described("Zweiter"), by=SYSTEM, audience="external")
    make_box(other, 1, make_place(collection.institution, "Keller"))
    return other


@pytest.fixture
def theirs(db):
    institution = Institution.objects.create(isil="DE-2", name="Anderes")
    return add_collection(institution, described("Fremd"), by=SYSTEM, audience="external")


@pytest.fixture
def trainee(make_user):
    return make_user("trainee")


def fresh(unit):
    return Unit.objects.get(pk=unit.pk)


def moved(unit, target, by=SYSTEM):
    move_units([fresh(unit)], target, by=by)
    return last_written()


def deleted(unit):
    delete_units([fresh(unit)], by=SYSTEM)
    return trash_for(SYSTEM).get(kind="unit", object_id=unit.pk)


def renumbered(box, number):
    renumber_box(box, BoxName("Kasten", str(number)), by=SYSTEM)
    return last_written()


def told():
    return " ".join(cautions())


def assert_stays_through_undo_and_redo(unit, box):
    assert (boxes_around(unit), find_damage()) == ([box], [])
    undo_last()
    undo_last()
    assert (boxes_around(unit), find_damage()) == ([box], [])
    assert ChosenBox.objects.filter(unit=unit.pk).count() <= 1


@pytest.mark.parametrize("is_renumbered", [False, True])
@pytest.mark.parametrize("by_undo", [False, True])
def test_a_unit_comes_back_into_its_box_after_its_parent_has_moved(collection, box, other, by_undo, is_renumbered):
    parent = make_unit(collection, "F", "file")
    deletion = deleted(unit := make_unit(parent, "X", containers=in_box(1)))
    moved(parent, other)
    if is_renumbered:
        renumbered(box, 5)
    if by_undo:
        undo(deletion.change_set, by=SYSTEM)
    else:
        restore(deletion, by=SYSTEM)
    assert_stays_through_undo_and_redo(unit, box)


def test_a_box_that_went_as_empty_comes_back_with_its_unit(collection, other):
    parent = make_unit(collection, "F", "file")
    (box,) = boxes_around(unit := make_unit(parent, "X", containers=in_box(1)))
    deletion = deleted(unit)
    moved(parent, other)
    restore(deletion, by=SYSTEM)
    assert_stays_through_undo_and_redo(unit, box)


def test_a_unit_that_comes_back_in_another_institution_tells_of_its_box(collection, box, theirs):
    parent = make_unit(collection, "F", "file")
    deletion = deleted(make_unit(parent, "X", containers=in_box(1)))
    moved(parent, theirs)
    restore(deletion, by=SYSTEM)
    assert "nicht mehr als in Kasten 1" in told()


@pytest.mark.parametrize("is_repacked", [False, True])
def test_an_undo_after_a_move_means_the_box_of_that_time(box, folder, other, is_repacked):
    if is_repacked:
        assign_box([folder.pk], BoxName("Kasten", "2"), by=SYSTEM)
    else:
        renumbered(box, 2)
    change_set = last_written()
    moved(folder, other)
    undo(change_set, by=SYSTEM)
    assert_stays_through_undo_and_redo(folder, box)


@pytest.mark.parametrize("is_guest", [False, True])
@pytest.mark.parametrize("goes", ["the folder", "a unit between"])
def test_a_unit_that_is_restored_at_the_top_keeps_its_inherited_box(box, folder, other, goes, is_guest):
    if is_guest:
        moved(folder, other)
    between = make_unit(fresh(folder), "Teil", "file")
    deletion = deleted(unit := make_unit(between, "X", containers=in_box(3, "Mappe")))
    deleted(folder if goes == "the folder" else between)
    renumbered(box, 5)
    restore_at_the_top(deletion, by=SYSTEM)
    assert fresh(unit).description["containers"] == in_box(5) + in_box(3, "Mappe")
    assert "nicht mehr" not in told()
    assert_stays_through_undo_and_redo(unit, box)


def test_restoring_at_the_top_tells_of_a_mark_and_an_accession_that_went_with_the_parent(collection):
    parent = make_unit(collection, "F", "file")
    note_on(parent, bars_issue=True)
    values = {"content": "Briefe", "branch_pks": [parent.pk]}
    accession = save_accession(Accession(institution=collection.institution), values, by=SYSTEM)
    deletion = deleted(make_unit(parent, "X"))
    deleted(parent)
    restore_at_the_top(deletion, by=SYSTEM)
    assert UNBARRED in told() and accession.number in told()


@pytest.mark.parametrize("is_deep", [False, True])
def test_an_undone_handing_over_follows_a_renumbering(collection, box, folder, theirs, is_deep):
    top = make_unit(collection, "Oben", "class") if is_deep else folder
    if is_deep:
        moved(folder, top)
    note_on(box, bars_issue=True)
    handing_over = moved(top, theirs)
    assert "nicht mehr als in Kasten 1" in told() and UNBARRED in told()
    renumbered(box, 7)
    make_box(collection, 1)
    undo(handing_over, by=SYSTEM)
    assert (fresh(folder).description["containers"], told()) == (in_box(7), "")
    assert_stays_through_undo_and_redo(folder, box)


def test_an_undone_handing_over_tells_of_another_number(box, folder, theirs):
    handing_over = moved(folder, theirs)
    renumbered(boxes_around(folder)[0], 9)
    undo(handing_over, by=SYSTEM)
    assert "nicht mehr als in Kasten 1" in told()


def test_proposals_follow_the_undo_of_a_renumbering(collection, box, trainee):
    earlier, later = make_unit(collection, "X"), make_unit(collection, "Y")
    assign_box([earlier.pk], BoxName("Kasten", "1"), by=trainee)
    renumbering = renumbered(box, 5)
    assign_box([later.pk], BoxName("Kasten", "5"), by=trainee)
    undo(renumbering, by=SYSTEM)
    for number in (1, 5, 1):
        assert [one.after["containers"] for one in Proposal.objects.all()] == [in_box(number)] * 2
        undo_last()
    accept_proposals([one.pk for one in Proposal.objects.all()], by=SYSTEM)
    assert boxes_around(earlier) == boxes_around(later) == list(Box.objects.all()) == [box]


def test_a_proposed_box_needs_a_look_once_the_unit_is_in_another_collection(collection, box, other, trainee):
    unit = make_unit(collection, "X")
    assign_box([unit.pk], BoxName("Kasten", "1"), by=trainee)
    moved(unit, other)
    with pytest.raises(Conflict) as refusal:
        accept_proposals([Proposal.objects.get().pk], by=SYSTEM)
    assert "Kasten 1" in refusal.value.details[0] and "anderen Bestand" in refusal.value.details[0]


def test_a_box_cannot_take_the_number_of_another_that_its_unit_lies_in(box, folder, other):
    second = make_box(other, 2)
    moved(folder, other)
    edit_unit(fresh(folder), {"containers": in_box("1, 2")}, by=SYSTEM)
    with pytest.raises(Invalid, match="auch in einem anderen „Kasten 2“"):
        renumbered(box, 2)
    assert boxes_around(folder) == [box, second]


def test_the_refused_undo_of_a_renumbering_names_the_way_on(collection, box):
    renumbering = renumbered(box, 5)
    make_unit(collection, "X", containers=in_box(5))
    with pytest.raises(Refused, match="Nummer ändern"):
        undo(renumbering, by=SYSTEM)


def test_leaving_a_marked_unit_is_told_in_review_and_in_a_redo(collection, trainee):
    parent = make_unit(collection, "F", "file")
    note_on(parent, bars_issue=True)
    moved(unit := make_unit(parent, "X"), collection, by=trainee)
    accept_proposals([Proposal.objects.get().pk], by=SYSTEM)
    assert UNBARRED in told()
    assert not undo_last().cautions
    assert UNBARRED in " ".join(undo_last().cautions)
    assert fresh(unit).parent_id == collection.pk


def test_a_unit_that_stays_in_its_marked_box_has_lost_nothing(collection, box, folder):
    note_on(box, bars_issue=True)
    moved(make_unit(folder, "X"), collection)
    assert ["weiter in Kasten 1" in caution for caution in cautions()] == [True]
    assert not undo_last().cautions
    group_units([fresh(folder)], described("Gruppe"), by=SYSTEM)
    assert not cautions()


def test_an_undone_move_tells_that_the_parent_has_been_repacked(collection, folder):
    moving = moved(make_unit(folder, "X"), collection)
    assign_box([folder.pk], BoxName("Kasten", "2"), by=SYSTEM)
    undo(moving, by=SYSTEM)
    assert "nicht mehr als in Kasten 1" in told()


@pytest.mark.parametrize("is_deep", [False, True])
def test_handing_over_tells_of_an_accession_of_the_branch_itself(collection, theirs, is_deep):
    top = make_unit(collection, "F", "file")
    values = {"content": "Briefe", "branch_pks": [(make_unit(top, "X") if is_deep else top).pk]}
    accession = save_accession(Accession(institution=collection.institution), values, by=SYSTEM)
    moved(top, theirs)
    assert f"Zugang {accession.number} bleibt bei" in told()


def test_leaving_a_kept_box_for_a_deleted_one_can_be_undone_and_redone(box, folder, other):
    own = Box.objects.get(collection=other.pk)
    move(own, "Dachboden")
    deleted(own.shelvings.get().unit)
    delete_box(own, by=SYSTEM)
    moved(folder, other)
    assign_box([folder.pk], BoxName("Kasten", "1"), by=SYSTEM)
    for _round in range(2):
        undo_last()
        assert boxes_around(folder) == list(Box.objects.all()) == [box]
        undo_last()
        assert boxes_around(folder) == [own]


@pytest.mark.parametrize("has_moved", [False, True])
def test_a_unit_whose_box_has_lost_its_number_to_another_tells_so(collection, box, other, has_moved):
    parent = make_unit(collection, "F", "file")
    deletion = deleted(make_unit(parent, "X", containers=in_box(2)))
    renumbered(box, 2)
    if has_moved:
        moved(parent, other)
    restore(deletion, by=SYSTEM)
    assert "nicht mehr als in Kasten 2" in told()


def test_a_box_of_a_former_collection_cannot_take_a_number_that_is_used_inside_it(collection, other):
    inner, outer = Box.objects.get(collection=other.pk), make_box(collection, 4)
    moved(other, collection)
    unit = make_unit(fresh(other), "X", containers=in_box(4))
    with pytest.raises(Refused, match="Kasten 4"):
        renumbered(inner, 4)
    assert (boxes_around(unit), find_damage()) == ([outer], [])


def test_restoring_at_the_top_tells_of_an_inherited_box_that_has_lost_its_number(collection, box):
    parent = make_unit(collection, "F", "file", containers=in_box(2))
    deletion = deleted(make_unit(parent, "X"))
    deleted(parent)
    renumbered(box, 2)
    restore_at_the_top(deletion, by=SYSTEM)
    assert "nicht mehr als in Kasten 2" in told()
