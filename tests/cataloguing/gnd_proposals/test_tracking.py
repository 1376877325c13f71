"""Rights, states, undo, merges and two institutions."""

import datetime

import pytest
from django.utils import timezone

from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.link_to_gnd import link_record, unlink_record
from authority.operations.merge_records import merge_records
from authority.store.records import reloaded
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.reading import rivals_of
from cataloguing.models import GndProposal
from cataloguing.operations.prepare_gnd_proposal import Choice, prepare_gnd_proposal
from cataloguing.operations.track_gnd_proposals import (
    confirm_gnd_proposal,
    discard_gnd_proposal,
    note_all_as_sent,
    note_state,
)
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from core.accounts.rights import SYSTEM, Right
from core.errors import Conflict, Forbidden, Invalid, Refused
from core.history.reading import changes_for
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from tests.gnd import number
from tests.gnd_proposals import confirm, dossier_of, propose
from tests.makers import flag_records, make_record

pytestmark = pytest.mark.database


def latest():
    return ChangeSet.objects.first()


def state():
    return GndProposal.objects.get().state


@pytest.fixture
def prepared(letters, institution):
    return propose(letters.writer, institution, countries=["XA-DE"])


@pytest.fixture
def elsewhere(db):
    return Institution.objects.create(isil="DE-2", name="Anderes Archiv")


def test_a_trainee_prepares_without_changing_the_record_and_decides_nothing(letters, institution, make_user):
    trainee, before = make_user("trainee"), reloaded(letters.writer)
    row = propose(letters.writer, institution, by=trainee, occupations=["Malerin"])
    assert set(latest().changes.values_list("kind", flat=True)) == {"gnd_proposal"}
    assert reloaded(letters.writer).version == before.version
    for deed in (lambda: confirm(row, by=trainee), lambda: note_state(row, "sent", by=trainee)):
        with pytest.raises(Forbidden):
            deed()
    with pytest.raises(Forbidden):
        propose(letters.writer, institution, by=make_user("reader"))
    note_state(row, "sent", by=make_user("authority_editor"))
    for deed in (lambda: undo(latest(), by=trainee), lambda: discard_gnd_proposal(row, by=trainee)):
        with pytest.raises(Forbidden):
            deed()
    assert state() == "sent"


def test_states_have_their_days_and_a_note_and_can_be_undone(prepared, archivist):
    today = timezone.localdate()
    week_ago, tomorrow = today - datetime.timedelta(7), today + datetime.timedelta(1)
    with pytest.raises(Invalid, match="Zukunft"):
        note_state(prepared, "sent", by=archivist, sent_on=tomorrow)
    note_state(prepared, "sent", by=archivist, sent_on=week_ago, note="Agentur Nord")
    with pytest.raises(Invalid, match="nicht früher"):
        note_state(prepared, "declined", by=archivist, answered_on=week_ago - datetime.timedelta(1))
    note_state(prepared, "declined", by=archivist, note="Zu wenig belegt")
    columns = GndProposal.objects.values_list("state", "sent_on", "answered_on", "note")
    assert columns.get() == ("declined", week_ago, today, "Zu wenig belegt")
    undo(latest(), by=archivist)
    assert columns.get() == ("sent", week_ago, None, "Agentur Nord")
    note_state(prepared, "prepared", by=archivist)
    assert columns.get() == ("prepared", None, None, "Agentur Nord")


def test_what_was_sent_is_not_changed_by_an_edit_or_an_undo(prepared, letters, institution):
    propose(letters.writer, institution, biography="Malte Blumen.")
    edit = latest()
    note_state(prepared, "sent", by=SYSTEM)
    for deed in (lambda: propose(letters.writer, institution), lambda: undo(edit, by=SYSTEM)):
        with pytest.raises(Conflict, match="wurde versandt"):
            deed()


def test_a_confirmation_names_who_gave_it_and_covers_only_what_they_saw(institution, archivist, make_user):
    living = make_record("Jung, Jana", dates="1970-")
    row = propose(living, institution)
    with pytest.raises(Refused, match="lebt möglicherweise"):
        note_state(row, "sent", by=archivist)
    confirm(row, by=archivist)
    assert (dossier_of(living).obstacle, GndProposal.objects.get().confirmation["user"]) == ("", archivist.pk)
    propose(living, institution, by=(trainee := make_user("trainee")), biography="Wohnt nebenan.")
    assert "lebt möglicherweise" in dossier_of(living).obstacle
    with pytest.raises(Conflict, match="geändert"):
        confirm_gnd_proposal(row, dossier_of(living).cautions, row.seal, by=archivist)
    undo(latest(), by=trainee)
    assert dossier_of(living).obstacle == ""


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        (Choice(["unit:fremd"]), "zurückgezogen"),
        (Choice(countries=["XA-XX"]), "aus der Liste"),
        (Choice(sources=["x" * 1001]), "länger als 1000"),
        (Choice(occupations=list(map(str, range(21)))), "höchstens 20"),
    ],
)
def test_a_bad_choice_is_refused(prepared, choice, cause):
    with pytest.raises(Refused, match=cause):
        prepare_gnd_proposal(Dossier(prepared), choice, by=SYSTEM)


def test_only_a_real_name_without_a_number_is_proposed(letters, institution):
    withdrawn = make_record("Weg, Wanda", is_publishable=False)
    for record in (letters.goethe, letters.jena, withdrawn, make_record("Unbekannt")):
        with pytest.raises(Refused):
            propose(record, institution)
    assert not GndProposal.objects.exists()


def test_a_number_makes_it_accepted_and_its_removal_or_undo_takes_that_back(prepared, letters, archivist):
    note_state(prepared, "sent", by=archivist)
    link_record(letters.writer, number(1), by=archivist)
    linking = latest()
    assert (state(), GndProposal.objects.get().answered_on) == ("accepted", timezone.localdate())
    undo(linking, by=archivist)
    assert state() == "sent"
    redo(linking, by=archivist)
    assert state() == "accepted"
    unlink_record(letters.writer, by=archivist)
    assert state() == "sent"


def test_one_that_was_never_sent_is_not_called_accepted(prepared, letters):
    link_record(letters.writer, number(1), by=SYSTEM)
    assert (state(), "hat schon die GND-Nummer" in dossier_of(letters.writer).obstacle) == ("prepared", True)


def test_it_follows_a_merge_and_is_accepted_if_the_survivor_has_a_number(prepared, letters):
    note_state(prepared, "sent", by=SYSTEM)
    survivor = merge_records(letters.writer, into=make_record("Quendel, Clara", gnd_id=number(1)), by=SYSTEM)
    assert (GndProposal.objects.get().record, state()) == (survivor, "accepted")
    undo(latest(), by=SYSTEM)
    assert (GndProposal.objects.get().record, state()) == (letters.writer, "sent")


def test_two_proposals_outlast_a_merge_and_a_chosen_place_follows_its_own(prepared, letters, institution):
    merge_records(letters.jena, into=make_record("Jena (Saale)", "place", gnd_id=number(2)), by=SYSTEM)
    dossier = dossier_of(letters.writer)
    assert (dossier.lapsed, number(2) in [fact.number for fact in dossier.facts]) == ([], True)
    other = propose(duplicate := make_record("Quendel, K."), institution, biography="Malte Blumen.")
    merge_records(duplicate, into=letters.writer, by=SYSTEM)
    assert [[rival.gnd_proposal for rival in rivals] for rivals in rivals_of([prepared])] == [[other]]


def test_it_goes_to_the_trash_with_its_record_and_comes_back(prepared, letters):
    before = GND_PROPOSALS.load([prepared.pk])
    delete_records([letters.writer], by=SYSTEM, unlink=True)
    assert not GndProposal.objects.exists()
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert GND_PROPOSALS.load([prepared.pk]) == before
    discard_gnd_proposal(prepared, by=SYSTEM)
    undo(latest(), by=SYSTEM)
    assert GND_PROPOSALS.load([prepared.pk]) == before


def test_a_name_that_came_in_passing_stays_for_its_proposal_when_that_is_undone(institution):
    with changing(SYSTEM, "Import", Right.ADD_NAMES):
        proposed, _other = (make_record(name, is_incidental=True) for name in ("Kerbel, Karla", "Minze, Mia"))
    arrival = latest()
    propose(proposed, institution)
    undo(arrival, by=SYSTEM)
    assert list(Record.objects.all()) == [GndProposal.objects.get().record]


def test_a_second_institution_learns_that_the_name_was_sent_and_no_more(prepared, letters, elsewhere, make_user):
    colleague = make_user("archivist", "kollegin", at=elsewhere)
    note_state(prepared, "sent", by=SYSTEM, note="Hausgeheimnis")
    assert not GND_PROPOSALS.rows_for(colleague).exists()
    assert not changes_for(colleague).filter(kind="gnd_proposal").exists()
    with pytest.raises(Forbidden):
        note_state(prepared, "declined", by=colleague)
    theirs, today = propose(letters.writer, elsewhere, by=colleague), timezone.localdate()
    with pytest.raises(Invalid, match=r"Musterarchiv hat zu diesem Namen ebenfalls einen GND-Vorschlag \(versandt, "):
        note_all_as_sent([theirs], today, "", by=colleague)
    note_all_as_sent([theirs], today, "", by=colleague, despite_rivals=True)
    link_record(letters.writer, number(1), by=colleague)
    assert [row.state for row in GndProposal.objects.all()] == ["accepted", "accepted"]
    undo(latest(), by=colleague)
    assert [row.state for row in GndProposal.objects.all()] == ["sent", "sent"]


def test_a_name_that_another_institution_withdraws_takes_its_proposal_out_of_sight(letters, elsewhere, make_user):
    colleague = make_user("archivist", "kollegin", at=elsewhere)
    propose(letters.writer, elsewhere, by=colleague)
    flag_records([letters.writer.pk], {"is_publishable": False}, by=make_user("administrator"))
    assert not GND_PROPOSALS.rows_for(colleague).exists()


def test_several_are_noted_as_sent_all_or_none(prepared, institution, archivist):
    living = propose(make_record("Jung, Jana"), institution)
    with pytest.raises(Refused, match="Jung, Jana"):
        note_all_as_sent([prepared, living], timezone.localdate(), "", by=archivist)
    assert not GndProposal.objects.filter(state="sent").exists()
    confirm(living)
    note_all_as_sent([prepared, living], timezone.localdate(), "Agentur Nord", by=archivist)
    assert (latest().size, GndProposal.objects.filter(state="sent", note="Agentur Nord").count()) == (2, 2)
