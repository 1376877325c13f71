from itertools import pairwise

import pytest
from django.urls import reverse

from authority.models import Record, Relation
from authority.operations.delete_records import delete_records
from authority.operations.merge_records import merge_records
from authority.operations.move_records import move_records
from authority.operations.relate_records import add_relation, remove_relation
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet
from tests.authority.states import everything
from tests.makers import make_record

pytestmark = pytest.mark.database


@pytest.fixture
def abc(institution):
    return [make_record(name, "body") for name in "ABC"]


def chain(role, *records):
    return [add_relation(one, role, other, by=SYSTEM) for one, other in pairwise(records)]


def is_refused(action, chain):
    before = everything()
    with pytest.raises(Refused, match=f"im Kreis führen: {chain}"):
        action()
    return everything() == before


@pytest.mark.parametrize("role", ["see", "superior", "owner", "predecessor", "founder"])
def test_a_directed_relation_never_leads_back(abc, role):
    a, b, c = abc
    chain(role, a, b, c)
    assert is_refused(lambda: add_relation(b, role, a, by=SYSTEM), "B → A → B")
    assert is_refused(lambda: add_relation(a, role, c, is_inverse=True, by=SYSTEM), "C → A → B → C")
    add_relation(a, role, c, by=SYSTEM)
    assert Relation.objects.count() == 3


def test_mutual_relations_and_a_change_of_direction_are_no_loop(abc):
    a, b, _c = abc
    chain("client", a, b, a)
    (wrong,) = chain("predecessor", a, b)
    add_relation(a, "predecessor", b, is_inverse=True, replacing=wrong, by=SYSTEM)
    assert Relation.objects.get(role="predecessor").source == b


def test_roles_that_point_the_same_way_count_together(institution):
    a, b = map(make_record, "AB")
    chain("parent", a, b)
    assert is_refused(lambda: chain("parent", b, a), "B → A → B")
    assert is_refused(lambda: chain("grandparent", b, a), "B → A → B")


def test_the_thesaurus_belongs_to_the_hierarchy(abc):
    a, b, c = abc
    move_records([b], under=a, by=SYSTEM)
    chain("superior", c, b)
    assert is_refused(lambda: chain("superior", a, b), "A → B → A")
    assert is_refused(lambda: move_records([a], under=c, by=SYSTEM), "A → C → B → A")


def test_the_dialog_names_the_loop_beside_the_field(institution, curator_client):
    a, b = (make_record(name, "subject") for name in "AB")
    chain("see", a, b)
    response = curator_client.post(
        f"{reverse('authority:relate', args=[b.pk])}?verweis", {"role": "see", "other": a.pk}
    )
    assert response.status_code == 422
    assert "„siehe“ würde im Kreis führen: B → A → B." in response.context["form"].errors["other"][0]


def test_a_merge_closes_no_loop(abc):
    a, b, c = abc
    chain("predecessor", a, b, c)
    assert is_refused(lambda: merge_records(c, into=a, by=SYSTEM), "B → A → B")
    merge_records(b, into=a, by=SYSTEM)
    assert str(Relation.objects.get()) == "A – C"


def test_an_undo_closes_no_loop(abc):
    a, b, _c = abc
    remove_relation(*chain("see", a, b), by=SYSTEM)
    removal = ChangeSet.objects.first()
    chain("see", b, a)
    assert is_refused(lambda: undo(removal, by=SYSTEM), "A → B → A")


def test_a_record_from_the_trash_closes_no_loop(abc):
    a, b, c = abc
    chain("predecessor", a, b, c)
    delete_records([b], by=SYSTEM)
    (later,) = chain("predecessor", c, a)
    assert is_refused(lambda: restore(trash_for(SYSTEM).get(), by=SYSTEM), "B → C → A → B")
    remove_relation(later, by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert (Record.objects.count(), Relation.objects.count()) == (3, 2)


def test_a_loop_from_an_earlier_release_can_be_worked_on(abc):
    a, b, c = abc
    chain("see", a, b)
    old = Relation.objects.create(source=b, target=a, role="see")
    add_relation(b, "see", a, note="prüfen", replacing=old, by=SYSTEM)
    chain("see", make_record("D", "body"), c, a)
    remove_relation(old, by=SYSTEM)
    assert Relation.objects.count() == 3
