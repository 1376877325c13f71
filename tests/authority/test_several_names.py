import pytest

from authority.description.kinds import ACTORS
from authority.resolving.several import names_in
from authority.resolving.written import likely_kind


@pytest.mark.parametrize(
    ("entry", "names"),
    [
        ("Ast, Udo / Birk, Eva", ["Ast, Udo", "Birk, Eva"]),
        ("Ast, Udo (1870-1940)/Birk, Eva", ["Ast, Udo (1870-1940)", "Birk, Eva"]),
        ("Quellmann, Ida u. Rohrbach, Emil", ["Quellmann, Ida", "Rohrbach, Emil"]),
        ("Udo Ast, Eva Birk und Emil Rohrbach", ["Udo Ast", "Eva Birk", "Emil Rohrbach"]),
        ("Udo Ast, Eva Birk, Emil von Rohrbach", ["Udo Ast", "Eva Birk", "Emil von Rohrbach"]),
        ("Ast, Udo, Birk, Eva", ["Ast, Udo", "Birk, Eva"]),
        ("Ast, Udo & Birk, Eva", ["Ast, Udo", "Birk, Eva"]),
        ("Ast, Udo und Ida", ["Ast, Udo", "Ast, Ida"]),
        ("Udo und Ida von Ast", ["Udo von Ast", "Ida von Ast"]),
        ("Ast, Udo und Insel-Verlag", ["Ast, Udo", "Insel-Verlag"]),
    ],
)
def test_several_names_are_cut_apart_as_a_doubt(entry, names):
    assert names_in(entry) == (names, True)


@pytest.mark.parametrize(
    "entry",
    [
        "Ast & Söhne",
        "Verein für Kunst und Gewerbe",
        "Universität Jena / Bibliothek",
        "Goethe, Johann Wolfgang von",
        "Stein, Karl von und zum",
        "Kubin, Alfred (1877/78-1959)",
        "Ast, Udo, Dr.",
        "Breitkopf und Härtel [GND 118567365]",
        "Ast, Udo / Birk, Eva [ID DE-1-N1]",
    ],
)
def test_one_name_stays_whole(entry):
    assert names_in(entry) == ([entry], False)


@pytest.mark.parametrize(
    "entry",
    ["Ast, Udo und Frau", "Udo Ast, Eva Birk", "Thurn und Taxis, Marie von", "Ast/Birk", "Ast, U. / Birk, E. [GND 1]"],
)
def test_what_may_be_several_stays_whole_as_a_doubt(entry):
    assert names_in(entry) == ([entry], True)


def test_a_chosen_separator_leaves_no_doubt():
    assert names_in("Udo Ast, Eva Birk", "comma") == (["Udo Ast", "Eva Birk"], False)
    assert names_in("Gotha/Erfurt", "slash", are_actors=False) == (["Gotha", "Erfurt"], False)
    assert names_in("Ast, Udo / Birk, Eva", "semicolon") == (["Ast, Udo / Birk, Eva"], False)


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Rat der Stadt", "body"),
        ("Bund Deutscher Architekten", "body"),
        ("Bank, Hans", "person"),
        ("Hans Rat", "person"),
    ],
)
def test_a_word_that_may_be_a_surname_makes_a_body_only_with_what_follows(name, kind):
    assert likely_kind(name, ACTORS) == kind
