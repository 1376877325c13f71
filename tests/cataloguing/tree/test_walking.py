import pytest

from cataloguing.models import Unit
from cataloguing.visibility import gate
from tests.makers import make_unit

pytestmark = pytest.mark.database


@pytest.fixture
def units(collection):
    """a, b (internal, holding b1), c (holding the internal c1), d (holding d1). All siblings have one position."""
    made = {}
    for name in ("a", "b", "b1", "c", "c1", "d", "d1"):
        audience = "internal" if name in ("b", "c1") else "external"
        made[name] = make_unit(made.get(name[0], collection), name, level="file", audience=audience)
    Unit.stored.update(position=1)
    return {name: Unit.objects.get(pk=unit.pk) for name, unit in made.items()}


def titles(found):
    return " ".join(Unit.objects.get(pk=getattr(unit, "pk", unit)).title for unit in found)


def test_siblings_of_one_position_stand_in_the_order_of_their_keys(units):
    assert titles(Unit.objects.siblings_before(units["c"])) == "b a"
    assert titles(Unit.objects.siblings_after(units["b"])) == "c d"
    assert Unit.objects.index_of(units["d"]) == 3


def test_the_two_ways_down_find_the_same_units(collection, units):
    assert titles(Unit.objects.document_order(collection)[1:]) == "a b b1 c c1 d d1"
    assert titles(Unit.objects.pks_below([collection.pk, units["b"].pk])) == "a b c d b1 c1 d1"


def test_a_walk_from_the_gate_meets_nothing_hidden(collection, units):
    public, pks = gate.public_units(), [unit.pk for unit in units.values()]
    assert titles(public.children_of(collection.pk)) == "a c d"
    assert titles(public.siblings_before(units["d"])) == "c a"
    assert titles(public.siblings_after(units["a"])) == "c d"
    assert public.index_of(units["d"]) == 2
    assert public.parents_among(pks) == {units["d"].pk}
    assert titles(public.pks_below([collection.pk])) == titles(public.document_order(collection)[1:]) == "a c d d1"
    assert public.document_order(units["b"]) == []
