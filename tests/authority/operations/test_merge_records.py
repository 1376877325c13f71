import pytest
from django.urls import reverse

from authority.description.headings import find_record
from authority.models import Record
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from authority.relations.roles import relations_of
from cataloguing.models import Link, Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from tests.authority.states import everything
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.django_db


def roles_in(unit):
    return sorted(Link.objects.filter(unit=unit).values_list("record", "role"))


@pytest.fixture
def p(institution):
    return make_record("Kubin, Alfred", dates="1877-1959")


@pytest.fixture
def q(institution):
    return make_record("Kubin, A.", is_incidental=True)


def test_m1_roles_survive(collection, p, q):
    one = make_unit(collection, "Brief 1", actors=[link(p, "Verfasser"), link(q, "Erwähnte Person")])
    two = make_unit(collection, "Brief 2", actors=[link(q, "Adressat")])
    survivor = merge_records(q, into=p, by=SYSTEM)
    assert roles_in(one) == [(p.pk, "erwahnt"), (p.pk, "verfasser")]
    assert roles_in(two) == [(p.pk, "adressat")]
    assert Unit.objects.get(pk=one.pk).description["actors"] == [link(p, "Verfasser", "Erwähnte Person")]
    assert survivor.description["variant_names"] == [{"text": "Kubin, A."}]
    assert find_record(q.identifier) == p


def test_an_internal_link_does_not_melt_into_a_public_one(collection, p, q):
    unit = make_unit(collection, "Brief", actors=[link(p, "Verfasser"), link(q, "Adressat", internal=True)])
    merge_records(q, into=p, by=SYSTEM)
    assert list(gate.public_links().filter(unit=unit).values_list("role", flat=True)) == ["verfasser"]
    assert len(roles_in(unit)) == 2


def test_m2_with_itself_or_a_second_time(collection, p, q):
    make_unit(collection, "Brief", actors=[link(p, "Verfasser"), link(q, "Adressat")])
    merge_records(q, into=p, by=SYSTEM)
    before = everything()
    with pytest.raises(Refused, match="Kubin, Alfred"):
        merge_records(p, into=p, by=SYSTEM)
    with pytest.raises(Refused, match=r"Kubin, A\..*Kubin, Alfred"):
        merge_records(q, into=p, by=SYSTEM)
    assert everything() == before


def test_everything_follows_and_undo_and_redo_are_exact(collection, p, make_user):
    q = make_record("Kubin, A.", gnd_id="118567365", is_incidental=True)
    q = edit_record(q, described(history="<p>Zeichner</p>"), by=SYSTEM)
    earlier, wife, below = make_record("Kubin"), make_record("Kubin, Hedwig"), make_record("Kubin, Otto", parent=q)
    merge_records(earlier, into=q, by=SYSTEM)
    add_relation(wife, "spouse", q, by=SYSTEM)
    add_relation(p, "spouse", wife, by=SYSTEM)
    add_relation(q, "identity", p, by=SYSTEM)
    add_relation(q, "teacher", name="Schmid-Reutte, Ludwig", by=SYSTEM)
    elsewhere = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("NL"), by=SYSTEM)
    foreign = make_unit(elsewhere, "Brief", actors=[link(q, "Verfasser")])
    before, editor = everything(), make_user("authority_editor")

    survivor = merge_records(q, into=p, by=editor)
    merge, after = ChangeSet.objects.first(), everything()
    assert survivor.gnd_id == "118567365"
    assert [related.name for related in relations_of(p.pk)] == ["Kubin, Hedwig", "Schmid-Reutte, Ludwig"]
    assert Record.objects.get(pk=below.pk).parent == p
    assert find_record(earlier.identifier) == p
    assert roles_in(foreign) == [(p.pk, "verfasser")]

    undo(merge, by=editor)
    assert everything() == before
    redo(merge, by=editor)
    assert everything() == after
    assert not trash_for(editor).exists()


def test_a_unit_in_the_trash_comes_back_linked_to_the_survivor(collection, p, q):
    unit = make_unit(collection, "Brief", actors=[link(q, "Verfasser")])
    delete_units([unit], by=SYSTEM)
    merge_records(q, into=p, by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert roles_in(unit) == [(p.pk, "verfasser")]


def test_two_gnd_numbers_need_a_choice(institution):
    p, q = make_record("Mann, Thomas", gnd_id="118577166"), make_record("Mann, T.", gnd_id="118577174")
    with pytest.raises(Refused, match=r"118577166.*118577174"):
        merge_records(q, into=p, by=SYSTEM)
    assert merge_records(q, into=p, by=SYSTEM, choices={"gnd_id": "duplicate"}).gnd_id == "118577174"
    assert find_record("118577166") == p


def test_a_choice_per_field(p):
    q = make_record("Kubin, Alfred Leopold", dates="10.4.1877-20.8.1959", elements={"occupations": "Zeichner"})
    choices = {"name": "duplicate", "existence": "duplicate", "occupations": "survivor"}
    survivor = merge_records(q, into=p, by=SYSTEM, choices=choices)
    assert (survivor.name, survivor.identifier) == ("Kubin, Alfred Leopold", p.identifier)
    assert survivor.description["variant_names"] == [{"text": "Kubin, Alfred"}]
    assert [s["text"] for s in survivor.description["existence"]] == ["10.4.1877-20.8.1959"]
    assert "occupations" not in survivor.description


@pytest.mark.parametrize("secret_survives", [True, False])
def test_merging_an_unpublishable_record_publishes_nothing(collection, p, secret_survives):
    secret = make_record("IM Zeichner", is_publishable=False)
    make_unit(collection, "Bericht", actors=[link(secret, "Verfasser")])
    duplicate, into = (p, secret) if secret_survives else (secret, p)
    merge_records(duplicate, into=into, by=SYSTEM)
    assert not gate.public_records().exists()
    assert not gate.public_links().exists()


@pytest.mark.parametrize("upwards", [True, False])
def test_a_term_merged_with_its_own_narrower_term_takes_the_higher_place(institution, upwards):
    top = make_record("Schweiz", "place")
    high = make_record("Bern", "place", parent=top)
    middle = make_record("Altstadt", "place", parent=high)
    low = make_record("Berne", "place", parent=middle)
    before = everything()
    duplicate, into = (low, high) if upwards else (high, low)
    survivor = merge_records(duplicate, into=into, by=SYSTEM, choices={"parent_id": "duplicate"})
    assert (survivor.parent, Record.objects.get(pk=middle.pk).parent) == (top, survivor)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert everything() == before


def test_a_place_does_not_merge_into_a_person(p):
    with pytest.raises(Refused, match="Zwickledt"):
        merge_records(make_record("Zwickledt", "place"), into=p, by=SYSTEM)


def test_only_curators_merge_or_undo_a_merge(p, q, archivist):
    with pytest.raises(Forbidden):
        merge_records(q, into=p, by=archivist)
    merge_records(q, into=p, by=SYSTEM)
    with pytest.raises(Forbidden):
        undo(ChangeSet.objects.first(), by=archivist)


@pytest.mark.parametrize("poorer", ["Muster, E.", "Erna Muster"])
def test_the_fuller_name_is_proposed_to_survive(client, make_user, poorer):
    client.force_login(make_user("authority_editor"))
    first, fuller = make_record(poorer), make_record("Muster, Erna")
    page = client.get(reverse("authority:merge"), {"record": [first.pk, fuller.pk]})
    assert page.context["survivor"] == fuller
