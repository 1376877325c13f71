"""A link that came back from the history during a merge returns to its record when the merge is undone."""

import pytest

from authority.operations.merge_records import merge_records
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def persons(institution):
    yield [make_record(f"Muster, {name}") for name in ("Paul", "Quirin", "Rosa")]
    assert find_damage() == []


def merged(duplicate, survivor):
    merge_records(duplicate, into=survivor, by=SYSTEM)
    return ChangeSet.objects.first()


def linked(unit):
    return [actor["record"] for actor in reloaded(unit).description["actors"]]


def test_a_restored_unit_follows_a_chain_of_merges_back_and_forth(persons, collection, make_user):
    paul, quirin, rosa = persons
    unit = make_unit(collection, "Brief", actors=[link(quirin, "Adressat"), link(paul, "Verfasser")])
    delete_units([unit], by=SYSTEM)
    first, second, editor = merged(paul, quirin), merged(quirin, rosa), make_user("authority_editor")
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert linked(unit) == [rosa.pk, rosa.pk]
    undo(second, by=editor)
    assert linked(unit) == [quirin.pk, quirin.pk]
    undo(first, by=editor)
    assert linked(unit) == [quirin.pk, paul.pk]
    redo(first, by=editor)
    assert linked(unit) == [quirin.pk, quirin.pk]
    undo(first, by=editor)
    assert linked(unit) == [quirin.pk, paul.pk]


def test_a_link_that_an_undo_gave_back_returns_although_its_role_has_changed(persons, collection):
    paul, quirin, _rosa = persons
    unit = make_unit(collection, "Brief", actors=[link(paul, "Verfasser")])
    edit_unit(unit, {"actors": []}, by=SYSTEM)
    removal, merge = ChangeSet.objects.first(), merged(paul, quirin)
    undo(removal, by=SYSTEM)
    edit_unit(reloaded(unit), {"actors": [link(quirin, "Adressat")]}, by=SYSTEM)
    undo(merge, by=SYSTEM)
    assert reloaded(unit).description["actors"] == [link(paul, "Adressat")]


def test_a_link_that_was_changed_on_purpose_stays(persons, collection):
    paul, quirin, rosa = persons
    before, during = (make_unit(collection, "Brief", actors=[link(paul)]) for _twice in range(2))
    delete_units([before], by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    edit_unit(reloaded(before), {"actors": [link(quirin)]}, by=SYSTEM)
    delete_units([during], by=SYSTEM)
    merge = merged(paul, quirin)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    edit_unit(reloaded(during), {"actors": [link(rosa)]}, by=SYSTEM)
    undo(merge, by=SYSTEM)
    assert (linked(before), linked(during)) == ([quirin.pk], [rosa.pk])
