import pytest

from cataloguing.tree.short_marks import shortened


@pytest.mark.parametrize(
    ("collection", "siblings", "shown"),
    [
        ("NL 1", ["NL 1/4.1", "NL 1/4.2", "", "Slg. 3"], ["4.1", "4.2", "", "Slg. 3"]),
        ("NL 1", ["NL 12/1"], ["NL 12/1"]),
        ("NL 1", ["NL 1"], ["NL 1"]),
        ("Nachl. 141", ["Nachl. 141, K. 3"], ["K. 3"]),
        ("", ["Cod. Ms. Hilbert 10", "Cod. Ms. Hilbert 11"], ["10", "11"]),
        ("", ["A 1", "A 1"], ["A 1", "A 1"]),
        ("", ["A/", "A/2"], ["A/", "2"]),
    ],
)
def test_the_repeated_beginning_goes(collection, siblings, shown):
    assert shortened(siblings, collection) == shown
