import pytest
from django.urls import reverse

from authority.description.headings import find_record
from authority.models import Record, Redirect
from authority.operations.add_record import add_record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from authority.relations.roles import relations_of
from cataloguing.models import Link
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.errors import Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from tests.authority.states import everything
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def bern(collection):
    """Linked, related, merged into, edited, and in the middle of its thesaurus."""
    bern = make_record("Bern", "place", parent=make_record("Schweiz", "place"), is_incidental=True)
    make_record("Marktgasse", "place", parent=bern)
    merge_records(make_record("Berne", "place", is_incidental=True), into=bern, by=SYSTEM)
    add_relation(make_record("Muster, Erna"), "born_in", bern, by=SYSTEM)
    make_unit(collection, "Brief", places=[link(bern, "Entstehungsort"), link(make_record("Wien", "place"), "Zielort")])
    return edit_record(bern, described(sources="Ortslexikon"), by=SYSTEM)


def test_a_record_in_use_goes_only_once_its_links_are_decided(curator_client, bern):
    url, before = f"{reverse('authority:delete_records')}?record={bern.pk}", everything()
    assert "1 Einheit" in curator_client.get(url).text
    assert [curator_client.post(url, sent).status_code for sent in ({}, {"links": "relink"})] == [422, 422]
    assert everything() == before
    assert curator_client.post(url, {"links": "unlink"}).status_code == 302
    assert [link.record.name for link in Link.objects.all()] == ["Wien"]
    assert Record.objects.get(name="Marktgasse").parent.name == "Schweiz"
    assert find_damage() == []


@pytest.mark.parametrize("relinks", [False, True])
def test_undo_redo_and_the_trash_bring_everything_back(bern, curator, relinks):
    heir = make_record("Bern (Stadt)", "place")
    before = everything()
    delete_records([bern], by=curator, unlink=not relinks, relink_to=heir if relinks else None)
    deletion, after = ChangeSet.objects.first(), everything()
    assert heir.links.count() == relinks
    undo(deletion, by=curator)
    assert everything() == before
    redo(deletion, by=curator)
    assert everything() == after
    restore(trash_for(curator).get(), by=curator)
    assert everything() == before


def test_related_records_come_back_from_the_trash_one_by_one(bern):
    erna = Record.objects.get(kind="person")
    delete_records([bern, bern.parent, erna], by=SYSTEM, unlink=True)
    assert Record.objects.get(name="Marktgasse").parent is None
    restore(trash_for(SYSTEM).get(object_id=bern.pk), by=SYSTEM)
    assert not relations_of(bern.pk)
    restore(trash_for(SYSTEM).get(object_id=erna.pk), by=SYSTEM)
    assert [related.name for related in relations_of(bern.pk)] == ["Muster, Erna"]


def test_links_go_neither_to_another_kind_nor_into_the_open(bern):
    with pytest.raises(Refused, match="Muster, Erna"):
        delete_records([bern], by=SYSTEM, relink_to=Record.objects.get(kind="person"))
    edit_record(bern, {}, by=SYSTEM, is_publishable=False)
    with pytest.raises(Refused, match="öffentlich"):
        delete_records([bern], by=SYSTEM, relink_to=bern.parent)


def test_only_curators_delete(archivist):
    with pytest.raises(Forbidden):
        delete_records([make_record("Muster, Erna")], by=archivist)


def test_a_unit_in_the_trash_comes_back_linked_to_the_heir_of_the_heir(bern):
    city, canton = make_record("Bern (Stadt)", "place"), make_record("Bern (Kanton)", "place")
    letter = Link.objects.get(record=bern).unit
    delete_units([letter], by=SYSTEM)
    delete_records([bern], by=SYSTEM, relink_to=city)
    delete_records([city], by=SYSTEM, relink_to=canton)
    restore(trash_for(SYSTEM).get(kind="unit"), by=SYSTEM)
    assert [link.role for link in canton.links.all()] == ["entstehungsort"]
    assert find_record(bern.identifier) is None
    for record in (bern, city):
        restore(trash_for(SYSTEM).get(kind="record", object_id=record.pk), by=SYSTEM)
    assert [redirect.record for redirect in Redirect.objects.all()] == [bern]
    assert find_damage() == []


def test_undoing_a_creation_takes_its_maker_or_a_curator(make_user, archivist, curator):
    add_record("person", described(name="Muster, Erna"), by=archivist)
    creation = ChangeSet.objects.first()
    with pytest.raises(Forbidden):
        undo(creation, by=make_user("trainee"))
    undo(creation, by=archivist)
    redo(creation, by=archivist)
    undo(creation, by=curator)
    assert not Record.objects.exists()


def test_the_refusal_counts_what_uses_a_record_in_ones_own_institutions(archivist, collection):
    record = add_record("person", described(name="Muster, Erna"), by=archivist)
    creation = ChangeSet.objects.first()
    theirs = add_collection(Institution.objects.create(isil="DE-2b", name="B"), described("Sammlung"), by=SYSTEM)
    make_unit(theirs, "Krankenakte", actors=[link(record, "Verfasser")])
    with pytest.raises(Refused, match=r"^„Muster, Erna“ wird noch verwendet: von [^\d]+ anderen Einrichtung\.$"):
        undo(creation, by=archivist)
    make_unit(collection, "Brief", actors=[link(record, "Verfasser")])
    with pytest.raises(Refused, match=r"^„Muster, Erna“ wird noch verwendet: 1 Einheit\. "):
        undo(creation, by=archivist)
