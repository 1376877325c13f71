import pytest

from cataloguing.stacks.box_names import BoxName, names_in, with_name
from cataloguing.stacks.place_texts import best_supported, fits, place_key, steps_of


@pytest.mark.parametrize(
    ("kind", "text", "names"),
    [
        ("Kasten", "3", ["Kasten 3"]),
        ("Kasten", "Kasten Nr. 3", ["Kasten 3"]),
        ("", "Karton 3, Mappe 2, Bl. 4", ["Karton 3"]),
        ("Kasten", "3-5", ["Kasten 3", "Kasten 4", "Kasten 5"]),
        ("Kasten", "3, 7a und 9", ["Kasten 3", "Kasten 7a", "Kasten 9"]),
        ("Kasten", "1987-14", ["Kasten 1987-14"]),
        ("Kasten", "1-9999", ["Kasten 1-9999"]),
        ("Kasten", "Nord, oben", ["Kasten Nord, oben"]),
        ("oversizebox", "2", ["oversizebox 2"]),
        ("Mappe", "12", ["Mappe 12"]),
        ("Blatt", "3-5", []),
        ("Kasten", "?", []),
        ("", "12a", []),
    ],
)
def test_which_boxes_a_statement_names(kind, text, names):
    assert [str(name) for name in names_in({"containers": [{"kind": kind, "text": text}]})] == names


def test_spellings_of_one_box_have_one_key():
    assert BoxName("Kasten", "3a").key == BoxName("karton", "03 A").key
    others = [("Kasten", "3"), ("Kapsel", "3"), ("Mappe", "3"), ("Kasten", "3/1"), ("Kasten", "31")]
    assert len({BoxName(*name).key for name in others}) == len(others)


def test_a_new_name_leaves_the_rest_of_a_statement_and_keeps_it_internal():
    said = [{"text": "Kasten 3, Mappe 2", "internal": True}]
    assert with_name(said, BoxName("Kasten", "4"), instead_of=lambda name: name.is_box) == [
        {"text": "4", "kind": "Kasten", "internal": True},
        {"text": "2", "kind": "Mappe", "internal": True},
    ]


@pytest.mark.parametrize(
    "text",
    ["Magazin 2 / Regal 5", "magazin 2; regal 05", "Magazin 2 Regal 5", "Mag. 2/Reg. 5", "Regal 5, Magazin 2"],
)
def test_usual_spellings_name_one_place(text):
    assert place_key(text) == place_key("Magazin 2, Regal 5")
    assert (fits("Magazin 2", text), fits(text, "Magazin 2"), fits("Magazin 20", text)) == (True, False, False)


@pytest.mark.parametrize("text", ["Hoher Schrank 2", "Regal 5, 6", "A-12/3", "bei Frau Emsig", "a, " * 9 + "b"])
def test_what_cannot_be_divided_is_one_step(text):
    assert steps_of(text) == [text]


def test_the_most_exact_of_the_best_supported_places_wins_and_none_in_a_tie():
    assert best_supported(["Keller", "Magazin 2", "Magazin 2, Regal 5", "?"]) == "Magazin 2, Regal 5"
    assert best_supported(["Magazin 2", "Magazin 2, Regal 5", "Magazin 2, Regal 6"]) == ""
