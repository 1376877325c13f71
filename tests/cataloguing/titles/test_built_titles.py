import pytest

from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from cataloguing.description.proposals import duplicate_of
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.add_units import add_unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_letter import edit_letter
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.search.conditions import Typed
from cataloguing.search.finder import Finder
from cataloguing.titles.recognising import mark_built_titles
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM, VISITOR, Right
from core.db.projections import find_damage
from core.history.recording import changing
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, flag_records, link, make_record, make_unit

pytestmark = pytest.mark.database

BUILT = "Brief von Erna Geheim an Karl Offen"


@pytest.fixture
def erna(db):
    return make_record("Geheim, Erna")


@pytest.fixture
def karl(db):
    return make_record("Offen, Karl")


@pytest.fixture
def letter(collection, erna, karl):
    return add_letter(collection, {"writers": [{"record": erna.pk}], "addressees": [{"record": karl.pk}]}, by=SYSTEM)


def title_of(unit):
    return Unit.objects.get(pk=unit.pk).title


def relink(letter, *actors):
    return edit_unit(letter, {"actors": list(actors)}, by=SYSTEM)


def withdraw(record):
    flag_records([record.pk], {"is_publishable": False}, by=SYSTEM)


def rename(record, name):
    edit_record(record, described(name=name), by=SYSTEM)


def test_a_built_title_follows_each_change_to_its_links_and_its_undo(letter, erna, karl):
    other, to_karl = make_record("Anders, Ida"), link(karl, "Adressat")
    for change, writer in [
        (lambda: relink(letter, link(erna, "Verfasser", internal=True), to_karl), "N. N."),
        (lambda: withdraw(erna), "N. N."),
        (lambda: rename(erna, "Neu, Erna"), "Erna Neu"),
        (lambda: relink(letter, link(other, "Verfasser"), to_karl), "Ida Anders"),
        (lambda: merge_records(erna, into=other, by=SYSTEM), "Ida Anders"),
        (lambda: delete_records([erna], by=SYSTEM, unlink=True), "Unbekannt"),
    ]:
        change()
        assert title_of(letter) == f"Brief von {writer} an Karl Offen"
        if writer == "N. N.":
            assert not Finder(VISITOR).find(Typed("Geheim"))
        undo(ChangeSet.objects.first(), by=SYSTEM)
        assert title_of(letter) == BUILT
    assert find_damage() == []


def test_an_edited_or_typed_title_stays_until_the_edit_is_undone(collection, letter, erna):
    typed = make_unit(collection, BUILT, actors=letter.description["actors"])
    edit_unit(letter, {"title": [letter.description["title"][0] | {"text": "Ernas Abschied"}]}, by=SYSTEM)
    edit = ChangeSet.objects.first()
    withdraw(erna)
    assert (title_of(letter), title_of(typed)) == ("Ernas Abschied", BUILT)
    undo(edit, by=SYSTEM)
    assert title_of(letter) == "Brief von N. N. an Karl Offen"


def test_the_mark_is_not_handed_out_and_survives_a_round_trip_and_a_copy(collection, letter, erna):
    read = describe_one(letter, Edition.FULL).description
    assert read["title"] == [{"text": BUILT}]
    edit_unit(letter, read | described(notes="gelesen"), by=SYSTEM)
    copy = add_unit(collection, "item", duplicate_of(letter.description), after=letter, by=SYSTEM)
    withdraw(erna)
    assert {title_of(letter), title_of(copy)} == {"Brief von N. N. an Karl Offen"}


def test_the_short_form_keeps_building_and_names_no_internal_extent(letter):
    letter = edit_letter(letter, described(extent="3 Briefe"), by=SYSTEM)
    assert letter.title == "3 Briefe von Erna Geheim an Karl Offen"
    assert edit_letter(letter, {"extent": [{"text": "3 Briefe", "internal": True}]}, by=SYSTEM).title == BUILT


def test_following_a_record_bars_no_undo(letter, erna):
    added = ChangeSet.objects.first()
    relink(letter, link(erna, "Verfasser"))
    relinked = ChangeSet.objects.first()
    rename(erna, "Neu, Erna")
    undo(relinked, by=SYSTEM)
    assert title_of(letter) == "Brief von Erna Neu an Karl Offen"
    undo(added, by=SYSTEM)
    assert not Unit.objects.filter(pk=letter.pk).exists()


def test_the_unmarked_titles_of_the_first_release_are_recognised(collection, erna, karl):
    actors = [link(erna, "Verfasser"), link(karl, "Adressat")]
    plain = make_unit(collection, BUILT, actors=actors)
    added = ChangeSet.objects.first()
    unlinked, trashed = (make_unit(collection, BUILT, actors=actors) for _ in range(2))
    worded = make_unit(collection, "Brief von Tante Erna an Karl Offen", actors=actors)
    with changing(SYSTEM, "Imported from EAD", Right.IMPORT_EXPORT):
        imported = make_unit(collection, BUILT, actors=actors)
    relink(unlinked, actors[1])
    delete_units([trashed], by=SYSTEM)
    deletion = ChangeSet.objects.first()
    rename(karl, "Neu, Karl")
    withdraw(erna)

    mark_built_titles()

    undo(deletion, by=SYSTEM)
    assert list(map(title_of, (plain, trashed, unlinked, worded, imported))) == [
        *["Brief von N. N. an Karl Neu"] * 2,
        "Brief von Unbekannt an Karl Neu",
        "Brief von Tante Erna an Karl Offen",
        BUILT,
    ]
    assert find_damage() == []
    undo(added, by=SYSTEM)
    assert not Unit.objects.filter(pk=plain.pk).exists()
