"""Operations on many units write in turns: what others see and may do in between, and what a failure leaves."""

import itertools
from contextlib import contextmanager

import pytest
from django.core.management import call_command
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from authority.models import Record
from authority.operations.confirm_merges import UnseenChange, merge_as_shown, public_change_of
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from cataloguing.description.levels import RANK
from cataloguing.models import Unit
from cataloguing.operations.change_units import ChangeAudience
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.search.conditions import Public, Typed
from cataloguing.search.finder import Finder
from cataloguing.store.turns import save_in_turns
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM, VISITOR, Right
from core.db import backlog, turns
from core.db.projections import catch_up, find_damage
from core.errors import Conflict
from core.history.holds import Held
from core.history.staging import changing_in_turns
from core.history.trash import trash_for
from core.history.undo import undo
from core.jobs import Cancelled
from core.models import ChangeSet
from exports.deliveries.pipeline import make
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from portal.models import OaiItem
from tests.long_writes import OPERATIONS, between_turns, entered, public, untouched
from tests.makers import described, flag_records, link, make_record, make_unit

pytestmark = pytest.mark.database
each_operation = pytest.mark.parametrize("name", OPERATIONS)


@contextmanager
def on_trial():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def at_turn(number, act):
    turns_so_far = itertools.count(1)
    return between_turns(lambda: next(turns_so_far) == number and act())


def cancel():
    raise Cancelled


def seen_by_the_public():
    """By the gate and by the search."""
    return {*gate.public_units().values_list("pk", flat=True), *Finder(VISITOR).find(Public())}


@each_operation
def test_turns_come_to_the_same_as_one_transaction_and_are_one_change_set(archive, tmp_path, monkeypatch, name):
    operation, seen = OPERATIONS[name](archive, tmp_path), []
    before, public_before, change_sets = entered(), seen_by_the_public(), ChangeSet.objects.count()
    with on_trial(), monkeypatch.context() as usual:
        usual.setattr(turns, "MANY", 1000)
        operation(progress=between_turns(cancel))
        expected = entered(), public(), trash_for(SYSTEM).count()
    operation(progress=between_turns(lambda: seen.append(seen_by_the_public())))
    assert (entered(), public(), trash_for(SYSTEM).count()) == expected
    assert seen[1:], "it has taken turns"
    assert all(meanwhile == public_before & seen_by_the_public() for meanwhile in seen)
    assert (ChangeSet.objects.count(), find_damage()) == (change_sets + 1, [])
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert entered() == before


@each_operation
def test_a_cancelled_operation_leaves_nothing(archive, tmp_path, name):
    operation = OPERATIONS[name](archive, tmp_path)
    before = untouched()
    with pytest.raises(Cancelled):
        operation(progress=at_turn(3, cancel))
    assert (untouched(), find_damage()) == (before, [])


@each_operation
def test_others_save_elsewhere_in_between_but_not_what_is_held(archive, tmp_path, name):
    def colleague():
        edit_unit(archive.elsewhere, described("Anschlag"), by=SYSTEM)
        with pytest.raises(Held, match="langer Auftrag"):
            make(TARGETS["full"], Source.of(archive.collection, ""))
        assert b"Anschlag" in make(TARGETS["full"], Source.of(archive.elsewhere.collection, ""))
        for letter in Unit.objects.filter(pk__in=[letter.pk for letter in archive.letters[:4]]):
            with pytest.raises(Held):
                edit_unit(letter, described(extent="1 Bl."), by=SYSTEM)

    OPERATIONS[name](archive, tmp_path)(progress=at_turn(2, colleague))
    assert (Unit.objects.get(pk=archive.elsewhere.pk).title, find_damage()) == ("Anschlag", [])


def test_a_merge_holds_its_two_records_and_takes_a_link_that_was_made_in_between(archive):
    def colleague():
        edit_unit(archive.bystander, {"actors": [link(archive.double)]}, by=SYSTEM)
        for record in (archive.erna, archive.double):
            with pytest.raises(Held):
                edit_record(record, described(existence="1900-1980"), by=SYSTEM)

    merge_records(archive.double, into=archive.erna, by=SYSTEM, progress=at_turn(2, colleague))
    assert archive.bystander.links.get().record == archive.erna


def test_nothing_is_put_into_a_collection_from_which_many_units_are_going(archive):
    def colleague():
        with pytest.raises(Held):
            make_unit(archive.files[0], "Nachzügler")

    delete_units([archive.series], by=SYSTEM, progress=at_turn(1, colleague))
    assert trash_for(SYSTEM).get().label == "Korrespondenz"


def test_what_a_rollback_would_need_cannot_be_deleted_or_linked(archive, tmp_path):
    undo_merge, unused = OPERATIONS["undo of a merge"](archive, tmp_path), make_record("Niemand, N.")

    def colleague():
        with pytest.raises(Held):
            delete_records([unused], by=SYSTEM)
        with pytest.raises(Held):
            edit_unit(archive.elsewhere, {"actors": [link(archive.double)]}, by=SYSTEM)
        cancel()

    before = untouched()
    with pytest.raises(Cancelled):
        undo_merge(progress=at_turn(2, colleague))
    assert untouched() == before


def test_a_record_that_is_coming_back_cannot_be_taken_up_yet(archive, tmp_path):
    other, restoring = make_record("Muster, Max"), OPERATIONS["restoring a record"](archive, tmp_path)
    before = untouched()

    def colleague():
        with pytest.raises(Held):
            add_relation(Record.objects.get(pk=archive.double.pk), "spouse", other, by=SYSTEM)
        cancel()

    with pytest.raises(Cancelled):
        restoring(progress=at_turn(2, colleague))
    assert untouched() == before
    assert trash_for(SYSTEM).get().object_id == archive.double.pk


def test_the_undo_of_an_import_gives_way_before_it_removes_the_records(archive, tmp_path, tool):
    (path := tmp_path / "made.xml").write_text(tool("make-ead", 12).stdout, encoding="utf-8")
    call_command("import_ead", path)
    before = untouched()

    def cancel_when_only_records_are_left():
        if not Unit.stored.filter(pk__gt=archive.elsewhere.pk).exists():
            cancel()

    with pytest.raises(Cancelled):
        undo(ChangeSet.objects.first(), by=SYSTEM, progress=between_turns(cancel_when_only_records_are_left))
    assert (untouched(), find_damage()) == (before, [])


def test_one_long_write_runs_at_a_time(archive):
    more = [make_unit(archive.elsewhere.collection, str(number)).pk for number in range(4)]

    def colleague():
        with pytest.raises(Held):
            ChangeAudience(more, "internal", by=SYSTEM).carry_out()

    delete_units([archive.series], by=SYSTEM, progress=at_turn(1, colleague))
    assert set(more) < seen_by_the_public()


def test_an_undo_finds_later_work_before_it_writes_anything(archive, tmp_path):
    OPERATIONS["bulk change"](archive, tmp_path)()
    change = ChangeSet.objects.first()
    edit_unit(archive.series, described(further_titles="Anders"), by=SYSTEM)
    with pytest.raises(Conflict, match="Korrespondenz"):
        undo(change, by=SYSTEM, progress=between_turns(cancel))


def test_a_withheld_name_shows_in_no_turn_of_its_merge_or_of_the_undo(archive):
    flag_records([archive.double.pk], {"is_publishable": False}, by=SYSTEM)
    shown = []
    progress = between_turns(lambda: shown.append(repr(public())))
    merge_records(archive.double, into=archive.erna, by=SYSTEM, progress=progress)
    undo(ChangeSet.objects.first(), by=SYSTEM, progress=progress)
    assert len(shown) == 6
    assert not any("von Erna" in one or f"'record': {archive.erna.pk}," in one for one in shown)
    assert Record.objects.get(pk=archive.erna.pk).is_publishable


def test_what_a_merge_changes_for_the_public_is_asked_before_its_first_turn(archive):
    flag_records([archive.erna.pk], {"is_publishable": False}, by=SYSTEM)
    with pytest.raises(UnseenChange) as unseen:
        merge_as_shown(archive.double, into=archive.erna, by=SYSTEM, progress=between_turns(cancel))
    assert (unseen.value.change.leaving, unseen.value.change.units_losing) == (["Geheim, Erna"], 4)


def test_a_merge_that_may_end_a_closure_is_tried_and_takes_no_turns(archive):
    edit_record(archive.erna, described(existence="1800-1870"), by=SYSTEM)
    closure = [{"years": 10, "after": "death", "hides": True}]
    closed = make_unit(archive.collection, "Akte", actors=[link(archive.double)], closure=closure)
    change = public_change_of(archive.double, into=archive.erna, by=SYSTEM, choices={})
    assert (change.units_gaining, closed.pk in seen_by_the_public()) == (1, False)
    merge_as_shown(archive.double, into=archive.erna, by=SYSTEM, shown=change.key, progress=between_turns(cancel))
    assert closed.pk in seen_by_the_public()


def test_a_withdrawn_name_is_gone_for_the_public_before_titles_and_search_have_caught_up(archive):
    letter = archive.letters[0]
    make_unit(archive.collection, "Mappe", enclosures=[{"unit": letter.identifier}])
    digest = OaiItem.objects.get(unit_pk=letter.pk).record_digest
    with backlog.watching():
        flag_records([archive.double.pk], {"is_publishable": False}, by=SYSTEM)
    assert Unit.objects.get(pk=letter.pk).title == "Brief von Erna Geheim an Karl Offen"
    assert public()[letter.pk]["title"] == [{"text": "Brief von N. N. an Karl Offen"}]
    assert b"Geheim" not in make(TARGETS["kalliope"], Source.of(archive.collection, "https://archiv.example"))
    assert not Finder(VISITOR).find(Typed("Geheim"))
    catch_up()
    assert Unit.objects.get(pk=letter.pk).title == "Brief von N. N. an Karl Offen"
    assert (len(Finder(VISITOR).find(Typed("Karl"))), len(Finder(VISITOR).find(Typed("Geheim")))) == (4, 0)
    assert OaiItem.objects.get(unit_pk=letter.pk).record_digest != digest
    assert find_damage() == []


SHAPES = st.lists(
    st.tuples(st.integers(0, 7), st.sampled_from(["class", "file", "item"]), st.sampled_from(["external", "internal"])),
    min_size=8,
    max_size=8,
)


@settings(max_examples=12)
@given(order=st.permutations(range(8)), shapes=SHAPES, moves=st.booleans(), relevels=st.booleans())
def test_any_tree_becomes_any_other_without_showing_what_either_hides(archive, order, shapes, moves, relevels):
    units = Unit.objects.in_bulk([archive.collection.pk, *archive.branch])
    drafts = {pk: unit.draft() for pk, unit in units.items()}
    pks, placed = [archive.branch[at] for at in (order if moves else range(8))], [archive.collection.pk]
    if not relevels:
        pks.sort(key=lambda pk: RANK[drafts[pk].level])
    for pk, (parent, level, audience) in zip(pks, shapes, strict=True):
        draft = drafts[pk]
        draft.audience, draft.parent_id = audience, placed[parent % len(placed)] if moves else draft.parent_id
        draft.level = max(level, drafts[draft.parent_id].level, key=RANK.get) if relevels else draft.level
        placed.append(pk)
    before, seen = seen_by_the_public(), []
    progress = between_turns(lambda: seen.append(seen_by_the_public()))
    with on_trial():
        with changing_in_turns(SYSTEM, "Edited", Right.DESCRIBE, progress=progress) as log:
            save_in_turns(log, list(drafts.values()))
        assert {unit.pk: unit.draft() for unit in Unit.objects.filter(pk__in=drafts)} == drafts
        assert seen
        assert all(meanwhile <= before & seen_by_the_public() for meanwhile in seen)
        assert find_damage() == []
