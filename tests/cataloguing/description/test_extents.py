import pytest

from cataloguing.description.extents import sum_of
from cataloguing.description.proposals import sums_from_below
from tests.makers import make_unit


@pytest.mark.parametrize(
    ("extents", "total"),
    [
        (["1 Brief, 2 Bl.", "2 Briefe (3 Blatt)"], ["3 Briefe, 5 Bl."]),
        (["1 Kasten", "11 Kästen; 1.200 S."], ["12 Kästen, 1200 S."]),
        (["ca. 50 Bl.", "2 Bl"], ["ca. 52 Bl."]),
        (["1 Mappe", "0,5 lfm", "0,5 lfm", "mehrere Hefte"], ["1 Mappe", "2 × 0,5 lfm", "mehrere Hefte"]),
        ([], []),
    ],
)
def test_extents_add_up_and_none_drops_out(extents, total):
    assert sum_of(extents) == total


def test_a_sum_counts_nothing_twice_and_takes_nothing_internal(collection):
    counted, uncounted = make_unit(collection, "a", "file", extent="5 Briefe"), make_unit(collection, "b", "file")
    make_unit(counted, "a1", extent="1 Brief", dates="1921")
    make_unit(uncounted, "b1", extent="1 Brief", dates=[{"text": "1999", "internal": True}])
    sums = sums_from_below(collection)
    assert (sums["extent"], sums["dates"][0]["normal"]) == ([{"text": "6 Briefe"}], "1921")


def test_dates_of_several_years_sum_up_to_years(collection):
    for day in ("12.2.1758", "Mai 1788"):
        make_unit(collection, "Brief", dates=day)
    assert sums_from_below(collection)["dates"] == [{"text": "1758–1788", "normal": "1758/1788", "kind": "Laufzeit"}]
