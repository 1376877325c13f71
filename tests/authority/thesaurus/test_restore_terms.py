from itertools import permutations

import pytest

from authority.models import Record
from authority.operations.delete_records import delete_records
from authority.operations.move_records import move_records
from core.accounts.rights import SYSTEM
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import make_record

NAMES = ["Kunst", "Bühne", "Theater", "Oper", "Operette"]


@pytest.fixture
def terms(institution):
    made = [None]
    for name in NAMES:
        made.append(make_record(name, "subject", parent=made[-1]))
    return dict(zip(NAMES, made[1:], strict=True))


def tree():
    return dict(Record.objects.values_list("name", "parent__name"))


def bring_back(name):
    restore(trash_for(SYSTEM).get(label=name), by=SYSTEM)


@pytest.mark.parametrize("deleted", list(permutations(NAMES[1:4])))
def test_terms_return_to_their_places_in_any_order(terms, deleted):
    for restored in (deleted, deleted[::-1]):
        for name in deleted:
            delete_records([terms[name]], by=SYSTEM)
        for name in restored:
            bring_back(name)
            present = [name for name in NAMES if name in tree()]
            assert tree() == dict(zip(present, [None, *present], strict=False))


def test_undoing_the_second_deletion_finds_the_restored_broader_term(terms):
    before = tree()
    delete_records([terms["Oper"]], by=SYSTEM)
    delete_records([terms["Operette"]], by=SYSTEM)
    second = ChangeSet.objects.first()
    bring_back("Oper")
    undo(second, by=SYSTEM)
    assert tree() == before


def test_a_term_that_was_moved_meanwhile_stays_where_it_was_put(terms):
    delete_records([terms["Theater"]], by=SYSTEM)
    move_records([terms["Oper"]], under=terms["Kunst"], by=SYSTEM)
    delete_records([terms["Oper"]], by=SYSTEM)
    bring_back("Theater")
    bring_back("Oper")
    assert (tree()["Oper"], tree()["Operette"]) == ("Kunst", "Oper")
