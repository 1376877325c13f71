"""Boxes follow what units name."""

import random
from contextlib import suppress

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, ChosenBox, Shelving, StoragePlace
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.assign_box import assign_box
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.operations.renumber_box import renumber_box
from cataloguing.operations.review_proposals import accept_proposals
from cataloguing.stacks.box_names import BoxName
from cataloguing.stacks.contents import boxes_in
from cataloguing.store.units import save_units
from core.accounts.rights import SYSTEM, Right
from core.db.projections import find_damage, repair
from core.errors import Forbidden, Invalid, Refused
from core.history.recording import changing
from core.history.staging import staged
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Institution, Proposal
from tests.exports.imports.tables.lists import imported
from tests.makers import described, make_unit
from tests.stacks import boxes_around, in_box, make_box, move, undo_last, where

pytestmark = pytest.mark.database


@pytest.fixture(autouse=True)
def _stays_sound(db):
    yield
    assert find_damage() == []


@pytest.fixture
def other(institution):
    return add_collection(institution, described("Nachlass Max Muster", shelfmark="NL 2"), by=SYSTEM)


def all_boxes():
    return sorted(map(str, Box.objects.all()))


def test_a_box_comes_with_its_first_unit_and_an_undo_takes_it_away_with_its_place(collection):
    series = make_unit(collection, "Werke", "class")
    letter = make_unit(series, "Brief")
    edit_unit(series, described(containers=in_box(3), location="Magazin 2, Regal 5"), by=SYSTEM)
    (box,) = boxes_around(letter)
    assert (str(box), where(box)) == ("Kasten 3", "Magazin 2, Regal 5")
    undo_last()
    assert (all_boxes(), StoragePlace.objects.count(), trash_for(SYSTEM).count()) == ([], 0, 0)
    undo_last()
    assert (boxes_around(letter), where(box)) == ([box], "Magazin 2, Regal 5")


def test_a_box_that_others_use_or_that_has_moved_bars_no_undo(collection):
    make_unit(collection, "A", containers=in_box(3), location="Regal 1")
    first = ChangeSet.objects.latest("pk")
    second = make_unit(collection, "B", containers=in_box("03", "Karton"))
    move(Box.objects.get(), "Regal 2")
    undo(first, by=SYSTEM)
    assert where(boxes_around(second)[0]) == "Regal 2"


def test_a_typo_leaves_no_litter_but_a_box_that_was_put_on_a_shelf_stays(collection):
    unit = make_unit(collection, "A", containers=in_box(55), location="Regal 1")
    mistyped = Box.objects.get()
    edit_unit(unit, {"containers": in_box(5)}, by=SYSTEM)
    assert all_boxes() == ["Kasten 5"]
    move(Box.objects.get(), "Regal 2")
    edit_unit(unit, {"containers": in_box(55)}, by=SYSTEM)
    assert (all_boxes(), boxes_around(unit)) == (["Kasten 5", "Kasten 55"], [mistyped])


def test_a_folder_counts_only_while_no_box_is_named_above(collection):
    series = make_unit(collection, "Werke", "class")
    folder = make_unit(series, "Entwürfe", "file", containers=in_box(1, "Mappe"))
    assert all_boxes() == ["Mappe 1"]
    edit_unit(series, {"containers": in_box(2)}, by=SYSTEM)
    assert all_boxes() == ["Kasten 2"]
    edit_unit(series, {"containers": []}, by=SYSTEM)
    assert [str(box) for box in boxes_around(folder)] == ["Mappe 1"]


def test_units_without_containers_cost_no_query_but_a_few_when_they_move(collection):
    def reads_of_boxes(queries):
        reads = [query["sql"] for query in queries if query["sql"].startswith("SELECT")]
        return sum("_shelving" in sql or '"cataloguing_box"' in sql or "containers" in sql for sql in reads)

    with CaptureQueriesContext(connection) as queries:
        unit = edit_unit(make_unit(collection, "A"), described("B"), by=SYSTEM)
        move_units([make_unit(collection, "C")], collection, by=SYSTEM, first=True)
        delete_units([make_unit(collection, "D")], by=SYSTEM)
    assert reads_of_boxes(queries) == 0
    with CaptureQueriesContext(connection) as queries:
        move_units([unit], make_unit(collection, "Mappe", "file"), by=SYSTEM)
    assert reads_of_boxes(queries) == 5


def test_a_trainees_box_is_made_when_the_proposal_is_accepted(collection, make_user, archivist):
    unit = make_unit(collection, "A")
    edit_unit(unit, described(containers=in_box(1), location="Regal 1"), by=make_user("trainee"))
    assert all_boxes() == []
    accept_proposals([Proposal.objects.get().pk], by=archivist)
    assert where(boxes_around(unit)[0]) == "Regal 1"


def test_a_long_import_deletion_and_restore_keep_boxes_and_one_entry_in_the_trash(collection, few_are_many):
    series = make_unit(collection, "Werke", "class")
    imported("Titel;Kasten\n" + "".join(f"Stück {n};{n // 2}\n" for n in range(2, 10)), series)
    boxes = set(Box.objects.all())
    assert len(boxes) == 4
    undo_last()
    assert all_boxes() == []
    undo_last()
    delete_units([series], by=SYSTEM)
    assert all_boxes() == []
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert set(Box.objects.all()) == boxes
    undo_last()
    assert trash_for(SYSTEM).count() == 1


def test_an_import_that_fails_leaves_no_box(collection):
    with suppress(Refused), staged(SYSTEM, "Imported", Right.DESCRIBE) as stage:
        with stage.batch():
            make_unit(collection, "A", containers=in_box(1), location="Regal 1")
        assert all_boxes() == ["Kasten 1"]
        raise Refused("Abbruch")
    assert all_boxes() == []


def test_a_box_keeps_its_place_while_its_units_lie_in_the_trash(collection):
    box = make_box(collection, 1, location="Regal 1")
    delete_units([collection], by=SYSTEM)
    assert where(box) == "Regal 1"
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert Shelving.objects.get().box == box


def test_a_unit_that_moves_to_another_collection_stays_in_its_box(collection, other):
    mine, theirs = make_box(collection, 5), make_box(other, 5)
    unit = mine.shelvings.get().unit
    move_units([unit], other, by=SYSTEM)
    for _round in range(2):
        assert (boxes_around(unit), set(boxes_in(other))) == ([mine], {mine, theirs})
        undo_last()
        assert (boxes_around(unit), ChosenBox.objects.count()) == ([mine], 0)
        undo_last()
    assert Unit.objects.get(pk=unit.pk).description["containers"] == in_box(5)
    delete_units([unit], by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert boxes_around(unit) == [mine]
    assign_box([unit.pk], BoxName("Kasten", "5"), by=SYSTEM)
    assert boxes_around(unit) == [theirs]
    undo_last()
    assert boxes_around(unit) == [mine]


def test_a_collection_that_becomes_part_of_another_keeps_its_numbers(collection, other):
    mine, theirs = make_box(collection, 5), make_box(other, 5)
    draft = collection.draft()
    draft.parent_id, draft.level = other.pk, "fonds"
    with changing(SYSTEM, "Moved", Right.DESCRIBE) as log:
        save_units(log, [draft])
    assert boxes_around(make_unit(collection, "Neu", containers=in_box(5))) == [mine]
    assert boxes_around(make_unit(other, "Neu", containers=in_box(5))) == [theirs]


def test_places_stay_in_the_house_when_a_collection_is_handed_over(collection):
    box = make_box(collection, 5, location="Regal 1")
    move(box, "Tresor")
    unit, draft = box.shelvings.get().unit, collection.draft()
    draft.institution_id = Institution.objects.create(isil="DE-2b", name="B").pk
    with changing(SYSTEM, "Moved", Right.DESCRIBE) as log:
        save_units(log, [draft])
    (new,) = boxes_around(unit)
    assert (new.institution_id, new.place) == (draft.institution_id, None)
    undo_last()
    assert (boxes_around(unit), Box.objects.count()) == ([box], 1)


def test_a_box_is_renumbered_in_all_its_units_and_back(collection, other, make_user):
    box = make_box(collection, 4, location="Regal 1")
    spanning, guest = make_unit(collection, "B", containers=in_box("3-4")), make_unit(other, "C")
    assign_box([guest.pk], BoxName("Kasten", "4"), by=SYSTEM, numbered_in=collection.pk)
    with pytest.raises(Invalid):
        renumber_box(box, BoxName("Karton", "03"), by=SYSTEM)
    with pytest.raises(Forbidden):
        renumber_box(box, BoxName("Kasten", "9"), by=make_user("trainee"))
    renumber_box(box, BoxName("Kasten", "9"), by=SYSTEM)
    for number, texts in (("9", ["3", "9"]), ("4", ["3-4"]), ("9", ["3", "9"]), ("4", ["3-4"])):
        assert [one["text"] for one in Unit.objects.get(pk=spanning.pk).description["containers"]] == texts
        assert (all_boxes(), boxes_around(guest)) == (["Kasten 3", f"Kasten {number}"], [box])
        assert (box.shelvings.count(), where(box), find_damage()) == (3, "Regal 1", [])
        undo_last()


def test_a_renumbering_is_not_undone_under_a_unit_that_came_later(collection):
    renumber_box(make_box(collection, 4), BoxName("Kasten", "9"), by=SYSTEM)
    renumbering = ChangeSet.objects.latest("pk")
    make_unit(collection, "Später", containers=in_box(9))
    with pytest.raises(Refused, match="Später"):
        undo(renumbering, by=SYSTEM)


@pytest.mark.parametrize("is_restored", [True, False])
def test_a_unit_comes_back_into_its_box_whatever_that_is_called_by_then(collection, is_restored):
    mine, second = make_box(collection, 20, location="Regal 1"), make_box(collection, 21, location="Keller")
    series = make_unit(collection, "Reihe", "class")
    unit = make_unit(series, "M20", containers=in_box("20-21"))
    delete_units([series], by=SYSTEM)
    deletion = ChangeSet.objects.latest("pk")
    renumber_box(mine, BoxName("Kasten", "22"), by=SYSTEM)
    renumber_box(second, BoxName("Kasten", "20"), by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM) if is_restored else undo(deletion, by=SYSTEM)
    assert Unit.objects.get(pk=unit.pk).description["containers"] == [*in_box(22), *in_box(20)]
    assert (boxes_around(unit), all_boxes()) == ([mine, second], ["Kasten 20", "Kasten 22"])


def test_an_undone_edit_leads_back_into_the_renumbered_box(collection):
    box, unit = make_box(collection, 3), make_unit(collection, "A", containers=in_box(3))
    edit_unit(unit, {"containers": in_box(5)}, by=SYSTEM)
    edit = ChangeSet.objects.latest("pk")
    renumber_box(box, BoxName("Kasten", "4"), by=SYSTEM)
    undo(edit, by=SYSTEM)
    assert (boxes_around(unit), all_boxes()) == ([box], ["Kasten 4"])


def test_a_guest_comes_back_into_its_renumbered_box_and_all_can_be_undone(collection, other):
    box, namesake = make_box(collection, 7, location="Regal 1"), make_box(other, 8)
    unit, start = box.shelvings.get().unit, ChangeSet.objects.latest("pk").pk
    move_units([unit], other, by=SYSTEM)
    delete_units([Unit.objects.get(pk=unit.pk)], by=SYSTEM)
    renumber_box(box, BoxName("Kasten", "8"), by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert (Unit.objects.get(pk=unit.pk).description["containers"], boxes_around(unit)) == (in_box(8), [box])
    for change_set in ChangeSet.objects.filter(pk__gt=start).order_by("-pk"):
        undo(change_set, by=SYSTEM)
    assert (boxes_around(unit), set(Box.objects.all())) == ([box], {box, namesake})
    assert (all_boxes(), ChosenBox.objects.count()) == (["Kasten 7", "Kasten 8"], 0)


def test_undoing_the_restore_of_a_guest_makes_no_box_and_loses_none(collection, other):
    box = make_box(collection, 7, location="Regal 1")
    unit = box.shelvings.get().unit
    move_units([unit], other, by=SYSTEM)
    delete_units([Unit.objects.get(pk=unit.pk)], by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    undo_last()
    assert list(Box.objects.all()) == [box]
    undo_last()
    assert (boxes_around(unit), where(box), Box.objects.count()) == ([box], "Regal 1", 1)


def test_a_renumbering_takes_waiting_proposals_along(collection, other, make_user, archivist):
    box, trainee = make_box(collection, 3), make_user("trainee")
    edit_unit(other, {}, by=SYSTEM, audience="external")
    inside, joining, elsewhere = box.shelvings.get().unit, make_unit(collection, "A"), make_unit(other, "B")
    for unit in (inside, joining, elsewhere):
        edit_unit(unit, {"containers": [*in_box(3), *in_box(2, "Mappe")]}, by=trainee)
    renumber_box(box, BoxName("Kasten", "30"), by=archivist)
    assert accept_proposals(Proposal.objects.values_list("pk", flat=True), by=archivist) == (3, [])
    assert (boxes_around(inside), boxes_around(joining), all_boxes()) == ([box], [box], ["Kasten 3", "Kasten 30"])


@pytest.mark.parametrize("stays_at_home", [True, False])
def test_a_moved_unit_stays_in_the_box_that_it_had_inherited(collection, other, stays_at_home):
    box = make_box(collection, 2)
    target = (make_box(collection, 3) if stays_at_home else make_box(other, 2)).shelvings.get().unit
    letter = make_unit(box.shelvings.get().unit, "Brief", containers=in_box(4, "Mappe"))
    move_units([letter], target, by=SYSTEM)
    for containers in [[*in_box(2), *in_box(4, "Mappe")], in_box(4, "Mappe")] * 2:
        assert (Unit.objects.get(pk=letter.pk).description["containers"], boxes_around(letter)) == (containers, [box])
        assert (Box.objects.count(), find_damage()) == (2, [])
        undo_last()


def test_a_move_within_a_box_writes_nothing_and_an_accepted_one_keeps_the_box(collection, make_user, archivist):
    series = make_unit(collection, "Reihe", "class", containers=in_box("3-5"))
    folder, letter = make_unit(series, "Mappe", "file", containers=in_box(4)), make_unit(series, "Brief")
    move_units([letter], folder, by=SYSTEM)
    letter.refresh_from_db()
    assert "containers" not in letter.description
    move_units([letter], collection, by=make_user("trainee"))
    accept_proposals([Proposal.objects.get().pk], by=archivist)
    assert [str(box) for box in boxes_around(letter)] == ["Kasten 4"]


def test_damage_is_found_and_repaired(collection):
    make_box(collection, 1)
    Box.objects.all().delete()
    assert len(find_damage()) == 1
    assert (repair(), all_boxes()) == ([], ["Kasten 1"])


@pytest.mark.parametrize("seed", range(3))
def test_any_sequence_stays_sound_and_can_be_undone(collection, other, seed):
    dice = random.Random(seed)
    files = [make_unit(top, "Mappe", "file") for top in (collection, collection, other)]
    units = [*files, *(make_unit(file, "Stück") for file in files)]
    start = ChangeSet.objects.latest("pk").pk

    def name():
        return BoxName(dice.choice(["Kasten", "Kasten", "Mappe"]), dice.choice("123"))

    deeds = [
        lambda unit: edit_unit(unit, {"containers": in_box(*reversed(name()))}, by=SYSTEM),
        lambda unit: edit_unit(unit, described(location=f"Regal {dice.choice('12')}"), by=SYSTEM),
        lambda unit: move_units([unit], dice.choice([collection, other, *files]), by=SYSTEM),
        lambda unit: assign_box([unit.pk], name(), by=SYSTEM, numbered_in=dice.choice([None, other.pk])),
        lambda unit: [renumber_box(box, name(), by=SYSTEM) for box in boxes_around(unit)],
    ]
    states = {}
    for _step in range(25):
        state = [[str(box), box.collection] for unit in units for box in boxes_around(unit)]
        with suppress(Refused):
            dice.choice(deeds)(dice.choice(units))
        states.setdefault(ChangeSet.objects.latest("pk").pk, state)
    assert find_damage() == []
    for change_set in ChangeSet.objects.filter(pk__gt=start).order_by("-pk"):
        undo(change_set, by=SYSTEM)
        assert [[str(box), box.collection] for unit in units for box in boxes_around(unit)] == states[change_set.pk]
    assert (all_boxes(), ChosenBox.objects.count()) == ([], 0)
