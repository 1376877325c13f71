import pytest

from cataloguing.description.letter_extents import letter_pieces, unread_pieces


@pytest.mark.parametrize(
    ("extent", "pieces"),
    [
        ("1 eigenh. Postkarte", {"Postkarte": 1}),
        ("1 Ansichtspostkarte", {"Ansichtspostkarte": 1}),
        ("2 e. Br. mit U.", {"Brief": 2}),
        ("12 Br., 3 Kt.", {"Brief": 12, "Karte": 3}),
        ("12 Br. 3 Kt.", {"Brief": 12, "Karte": 3}),
        ("2 masch. Briefe, eigenhändig unterschrieben; 1 Telegr.", {"Brief": 2, "Telegramm": 1}),
        ("Drei Feldpostbriefe (5 Bl.)", {"Brief": 3}),
        ("5 Briefe, davon 2 Briefe in Abschrift", {"Brief": 5}),
        ("ca. 1.200 Briefe", {"Brief": 1200}),
        ("2 Bl., 1 Briefumschlag", {}),
        ("2 S. Brief", {"Brief": 1}),
        ("", {}),
    ],
)
def test_kind_and_number_are_read(extent, pieces):
    assert (letter_pieces(extent), unread_pieces(extent)) == (pieces, [])


@pytest.mark.parametrize(
    ("extent", "unread"),
    [
        ("2 Br., 3 Billets", "3 Billets"),
        ("mehrere Briefe", "mehrere Briefe"),
        ("2-3 Br.", "2-3 Br."),
        ("1 Mappe Briefe", "1 Mappe Briefe"),
        ("12 Bl. Postkarten", "12 Bl. Postkarten"),
        ("1 Kassiber", "1 Kassiber"),
    ],
)
def test_what_is_not_understood_is_named(extent, unread):
    assert unread_pieces(extent) == [unread]
