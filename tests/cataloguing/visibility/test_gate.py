import pytest

from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, describe_one, walk
from core.accounts.rights import SYSTEM
from core.errors import Forbidden
from core.models import Institution
from tests.makers import described, link, make_record, make_unit

pytestmark = pytest.mark.database


def public_titles(collection):
    return [unit.title for unit in walk(collection, Edition.PUBLIC)][1:]


def test_a_hidden_ancestor_hides_all_below_until_it_is_published(collection):
    series = make_unit(collection, "Reihe", "class", audience="internal")
    letter = make_unit(make_unit(series, "Mappe", "file"), "Brief")
    assert public_titles(collection) == []
    assert describe_one(letter, Edition.PUBLIC) is None

    edit_unit(series, {}, by=SYSTEM, audience="external")
    assert public_titles(collection) == ["Reihe", "Mappe", "Brief"]


def test_a_branch_takes_the_visibility_of_its_new_place(collection):
    hidden = make_unit(collection, "Intern", "class", audience="internal")
    file = make_unit(collection, "Mappe", "file")
    make_unit(file, "Brief")
    move_units([file], hidden, by=SYSTEM)
    assert public_titles(collection) == []
    move_units([file], collection, by=SYSTEM)
    assert public_titles(collection) == ["Mappe", "Brief"]


def test_the_public_edition_lacks_every_kind_of_hidden_part(collection):
    hidden_unit = make_unit(collection, "Geheim", audience="internal")
    unpublished, known = make_record("Geheim, Gerd", is_publishable=False), make_record("Offen, Olga")
    unit = make_unit(
        collection,
        "Brief",
        location="Geheimregal",
        notes=[{"text": "offen", "origin": {"xml": "Geheim"}}, {"text": "Geheim", "internal": True}],
        actors=[link(unpublished, "Verfasser"), link(known, "Adressat"), link(known, "Sammler", internal=True)],
        enclosures=[{"unit": hidden_unit.identifier}],
    )
    edit_unit(hidden_unit, {"enclosures": [{"unit": unit.identifier}]}, by=SYSTEM)

    shown, whole = describe_one(unit, Edition.PUBLIC), describe_one(unit, Edition.FULL)
    assert shown.description == {
        "title": [{"text": "Brief"}],
        "notes": [{"text": "<p>offen</p>"}],
        "actors": [{"record": known.pk, "roles": ["Adressat"]}],
    }
    assert not shown.encloses and not shown.enclosed_in
    assert [r.title for r in whole.encloses] == [r.title for r in whole.enclosed_in] == ["Geheim"]
    assert list(gate.public_links().values_list("record", "role")) == [(known.pk, "adressat")]


@pytest.mark.parametrize(
    ("closure", "is_public"),
    [
        ({"until": "2999", "hides": True}, False),
        ({"until": "2999"}, True),
        ({"until": "2001", "hides": True}, True),
        ({"years": "30", "after": "creation", "hides": True}, True),
        ({"years": "30", "after": "death", "hides": True}, False),
    ],
)
def test_a_closure_hides_only_if_asked_and_only_until_it_ends(collection, closure, is_public):
    living = make_record("Lebend, Lea", dates="ab 1950")
    file = make_unit(collection, "Akte", "file", dates="1960", closure=[closure], actors=[link(living, "Verfasser")])
    make_unit(file, "Befund")
    assert public_titles(collection) == (["Akte", "Befund"] if is_public else [])


def test_a_name_entered_in_passing_is_public_only_with_a_public_unit(collection):
    patient = make_record("Krank, Karl", is_incidental=True)
    unit = make_unit(collection, "Befund", audience="internal", actors=[link(patient, "Behandelte Person")])
    assert not gate.public_records().exists()
    edit_unit(unit, {}, by=SYSTEM, audience="external")
    assert list(gate.public_records()) == [patient]


def test_a_trainee_cannot_publish_through_a_closure_that_ends(collection, make_user):
    with pytest.raises(Forbidden):
        make_unit(collection, "Akte", by=make_user("trainee"), closure=[{"until": "2999", "hides": True}])


def test_the_full_edition_names_no_unit_of_another_institution(collection):
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Fremd"), described("Geheim"), by=SYSTEM)
    unit = make_unit(collection, "Brief", enclosures=[{"unit": foreign.identifier}])
    assert not describe_one(unit, Edition.FULL).encloses
    assert not describe_one(foreign, Edition.FULL).enclosed_in
