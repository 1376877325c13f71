"""Moving scattered units a step, and sorting groups by what lies in them."""

import pytest

from cataloguing.operations.group_units import group_units
from cataloguing.operations.move_units import shift_units
from cataloguing.operations.sort_units import sort_children
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database


@pytest.mark.parametrize(
    ("chosen", "down", "expected"),
    [
        ("AC", True, "BADCE"),
        ("AD", True, "BACED"),
        ("ABD", True, "CABED"),
        ("BE", True, "ACBDE"),
        ("BE", False, "BACED"),
        ("ACD", False, "ACDBE"),
    ],
)
def test_units_that_are_not_adjacent_each_move_one_place(series, letters, chosen, down, expected):
    assert shift_units([unit for unit in letters if unit.title in chosen], by=SYSTEM, down=down)
    assert "".join(titles_in(series)) == expected
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert "".join(titles_in(series)) == "ABCDE"


def test_a_group_sorts_by_the_dates_of_its_contents(collection):
    years = ("1923", "1930", "o. D.", "1920", "1910", "1921")
    units = {year: make_unit(collection, year, dates=year) for year in years}
    inner = group_units([units["1920"]], described("Mappe"), by=SYSTEM)
    group_units([units["1923"], inner], described("Konvolut"), by=SYSTEM)
    group_units([units["1910"]], described("Datiert", dates="1940"), by=SYSTEM)
    sort_children(collection, "date", by=SYSTEM)
    assert titles_in(collection) == ["Konvolut", "1921", "1930", "Datiert", "o. D."]


def test_a_group_sorts_by_the_correspondent_of_its_contents(collection):
    units = {name: make_unit(collection, name, actors=[link(make_record(name), "Verfasser")]) for name in "CBA"}
    group_units([units["B"]], described("Konvolut"), by=SYSTEM)
    sort_children(collection, "correspondent", by=SYSTEM)
    assert titles_in(collection) == ["A", "Konvolut", "C"]
