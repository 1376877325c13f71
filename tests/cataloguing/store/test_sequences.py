"""Undo, the trash and long imports, when other work comes in between."""

from contextlib import suppress

import lxml.html
import pytest
from django.db import connection
from django.urls import reverse

from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_units import ChangeUnits
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.store.units import new_units, save_units
from core.accounts.rights import SYSTEM, Right
from core.db.projections import find_damage
from core.errors import Conflict, Refused
from core.history.reading import change_sets_for, hide_foreign_subjects
from core.history.staging import staged
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from core.operations.institutions import add_institution
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


def latest():
    return ChangeSet.objects.first()


def linked_names(unit):
    pks = [actor["record"] for actor in Unit.objects.get(pk=unit.pk).description.get("actors", ())]
    return [Record.objects.get(pk=pk).name for pk in pks]


def test_a_conflict_does_not_name_another_institutions_unit(collection, make_user):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    editor = make_user("authority_editor", at=elsewhere)
    kept, double = make_record("Muster, Erna"), make_record("Muster, E.")
    letter = make_unit(collection, "Krankenakte", audience="internal", actors=[link(double)])
    theirs = make_unit(add_collection(elsewhere, described("Sammlung"), by=SYSTEM), "Postkarte", actors=[link(double)])
    merge_records(double, into=kept, by=editor)
    merge = latest()
    delete_units([letter], by=SYSTEM)
    delete_units([theirs], by=SYSTEM)
    with pytest.raises(Conflict) as refusal:
        undo(merge, by=editor)
    assert "Krankenakte" not in str(refusal.value)
    assert "Postkarte" in str(refusal.value)
    assert len(refusal.value.details) == 2


def test_the_history_of_a_unit_that_changed_hands_does_not_name_its_former_place(collection, archivist_client):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    letter = make_unit(add_collection(elsewhere, described("Krankenakten"), by=SYSTEM), "Brief")
    move_units([letter], collection, by=SYSTEM)
    page = archivist_client.get(reverse("core:change_set", args=[latest().pk]))
    text = lxml.html.fromstring(page.text).text_content()
    assert "Krankenakten" not in text
    assert "anderen Einrichtung" in text


def test_a_merge_is_undone_though_further_names_were_linked_since(collection):
    kept, double, other = make_record("Muster, Erna"), make_record("Muster, E."), make_record("Muster, Max")
    letter = make_unit(collection, "Brief", actors=[link(double, "Verfasser")])
    merge_records(double, into=kept, by=SYSTEM)
    merge = latest()
    edit_unit(letter, {"actors": [link(kept, "Verfasser"), link(other, "Adressat")]}, by=SYSTEM)
    undo(merge, by=SYSTEM)
    assert linked_names(letter) == ["Muster, E.", "Muster, Max"]
    redo(merge, by=SYSTEM)
    assert linked_names(letter) == ["Muster, Erna", "Muster, Max"]
    assert find_damage() == []


@pytest.mark.parametrize(("first", "second"), [([], ["C"]), (["B"], ["C"]), (["B"], ["C", "B"]), (["B", "C"], ["B"])])
def test_any_other_later_change_to_the_element_is_a_conflict(collection, first, second):
    letter = make_unit(collection, "Brief", further_titles="A")
    edit_unit(letter, {"further_titles": [{"text": text} for text in first]}, by=SYSTEM)
    edit = latest()
    edit_unit(letter, {"further_titles": [{"text": text} for text in second]}, by=SYSTEM)
    with pytest.raises(Conflict):
        undo(edit, by=SYSTEM)


def test_a_unit_leaves_the_trash_with_a_name_that_an_undo_took_away(collection, archivist):
    person = make_record("Muster, Erna", is_incidental=True)
    addition = latest()
    delete_units([letter := make_unit(collection, "Brief", actors=[link(person)])], by=archivist)
    undo(addition, by=SYSTEM)
    assert not Record.objects.exists()
    restore(trash_for(archivist).get(), by=archivist)
    assert linked_names(letter) == ["Muster, Erna"]
    assert find_damage() == []


def test_it_links_to_the_record_that_has_taken_that_names_number(collection, archivist):
    person = make_record("Goethe, J. W.", gnd_id="118540238")
    addition = latest()
    delete_units([letter := make_unit(collection, "Brief", actors=[link(person)])], by=archivist)
    undo(addition, by=SYSTEM)
    make_record("Goethe, Johann Wolfgang von", gnd_id="118540238")
    restore(trash_for(archivist).get(), by=archivist)
    assert linked_names(letter) == ["Goethe, Johann Wolfgang von"]


def test_a_name_that_was_deleted_on_purpose_does_not_come_back_unasked(collection, archivist):
    person = make_record("Muster, Erna")
    delete_units([make_unit(collection, "Brief", actors=[link(person)])], by=archivist)
    delete_records([person], by=SYSTEM)
    with pytest.raises(Refused, match="Papierkorb"):
        restore(trash_for(archivist).get(kind="unit"), by=archivist)


def test_an_import_that_brought_its_institution_along_is_undone_and_redone(archivist):
    with staged(SYSTEM, "Imported", Right.IMPORT_EXPORT, subject="Nachlass Geheim") as stage, stage.batch() as log:
        holder = add_institution(by=SYSTEM, isil="DE-2", name="Anderes Archiv")
        log.change_set.institution_id = holder.pk
        (draft,) = new_units(["collection"], holder)
        draft.institution_id, draft.description = holder.pk, described("Nachlass Geheim")
        save_units(log, [draft])
        make_record("Muster, Erna", institution=holder)
    undo(log.change_set, by=SYSTEM)
    connection.check_constraints()
    assert not Institution.objects.filter(isil="DE-2").exists()
    hide_foreign_subjects(seen := list(change_sets_for(archivist)), archivist)
    assert [change_set.subject for change_set in seen] == ["", ""]
    redo(log.change_set, by=SYSTEM)
    assert (Unit.objects.filter(institution__isil="DE-2").count(), latest().institution.isil) == (1, "DE-2")


def fail_after(work):
    with staged(SYSTEM, "Imported", Right.IMPORT_EXPORT) as stage:
        with stage.batch():
            made = [make_record(name, is_incidental=True) for name in ("Muster, E.", "Muster, Max", "Muster, Ute")]
        work(*made)
        raise ZeroDivisionError


def test_a_failed_import_leaves_the_names_that_others_have_taken_up(collection):
    known = make_record("Muster, Erna")

    def take_up(first, second, _third):
        merge_records(known, into=first, by=SYSTEM)
        edit_record(second, described(existence="1900-1980"), by=SYSTEM, is_incidental=False)

    with pytest.raises(ZeroDivisionError):
        fail_after(take_up)
    assert sorted(Record.objects.values_list("name", flat=True)) == ["Muster, E.", "Muster, Max"]
    assert not ChangeSet.objects.filter(is_pending=True).exists()
    assert find_damage() == []


def test_a_merge_that_reached_the_units_of_a_failed_import_can_be_undone(collection):
    kept, double = make_record("Muster, Erna"), make_record("Muster, E.")
    with suppress(ZeroDivisionError), staged(SYSTEM, "Imported", Right.IMPORT_EXPORT) as stage:
        with stage.batch():
            make_unit(collection, "Brief", actors=[link(double)])
        merge_records(double, into=kept, by=SYSTEM)
        raise ZeroDivisionError
    undo(latest(), by=SYSTEM)
    assert (Record.objects.count(), Unit.stored.count()) == (2, 1)


def test_a_failed_import_leaves_a_name_that_a_unit_links_to(collection):
    with pytest.raises(ZeroDivisionError), staged(SYSTEM, "Imported", Right.IMPORT_EXPORT) as stage:
        with stage.batch():
            person = make_record("Muster, Erna")
        make_unit(collection, "Brief", actors=[link(person)])
        raise ZeroDivisionError
    assert Record.objects.get() == person
    assert not ChangeSet.objects.filter(is_pending=True).exists()


def test_a_refused_undo_names_each_later_change_once(collection):
    units = [make_unit(collection, f"Brief {number}") for number in range(30)]
    ChangeUnits([unit.pk for unit in units], {"level": "file"}, by=SYSTEM).carry_out()
    first = latest()
    ChangeUnits([unit.pk for unit in units[:29]], {"level": "class"}, by=SYSTEM).carry_out()
    many = latest()
    edit_unit(units[29], {}, by=SYSTEM, level="class")
    with pytest.raises(Conflict) as refusal:
        undo(first, by=SYSTEM)
    last, earlier = refusal.value.details
    assert last.startswith("Brief 29 (")
    assert f"und 26 weitere: Änderung {many.pk}," in earlier


def test_a_unit_whose_parent_was_handed_over_comes_back_to_its_own_collection(collection, archivist, archivist_client):
    folder = make_unit(collection, "Mappe", "file")
    delete_units([letter := make_unit(folder, "Brief")], by=archivist)
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    move_units([folder], add_collection(elsewhere, described("Sammlung"), by=SYSTEM), by=SYSTEM)
    deletion = trash_for(archivist).get()
    with pytest.raises(Refused, match="eine andere Einrichtung"):
        restore(deletion, by=archivist)
    page = archivist_client.get(reverse("core:trash")).text
    assert "einer anderen Einrichtung" in page and "Am Ende des Bestands" in page
    archivist_client.post(reverse("core:restore", args=[deletion.pk]), {"at_the_top": "1"})
    assert Unit.objects.get(pk=letter.pk).parent == collection
