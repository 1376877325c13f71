import json

import pytest

from core.errors import Refused
from exports.formats.documents.reading import read_pasted
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import layout_of, propose
from tests.documents.outlines import said, tree, typed

LIST = """
    Vorbemerkung zum Bestand.

    *Werke
    1 | Gedichte
              a) Oden
              b) Lieder
    2 | Roman; Novelle; Skizze
    3 | Reden
    4 | Aufsätze

    *Briefe
    5 | Familie
              a) Anna
              b) Berta
    6 | Verlage
    7 | Leser
"""
WORKS, LETTERS = "#Werke .[1]Gedichte .[2]Roman; .[3]Reden .[4]Aufsätze", "#Briefe .[5]Familie .[6]Verlage .[7]Leser"


@pytest.fixture
def document():
    return typed(LIST)


def test_a_role_goes_to_the_lines_that_look_alike(document):
    assert tree(document) == f"{WORKS} {LETTERS}"
    corrections = [said("role", 3, role="entry", to_all_alike=True), said("indent", 3, to_all_alike=True)]
    assert tree(document, corrections) == (
        "#Werke .[1]Gedichte ..[a)]Oden ..[b)]Lieder .[2]Roman; .[3]Reden .[4]Aufsätze"
        " #Briefe .[5]Familie ..[a)]Anna ..[b)]Berta .[6]Verlage .[7]Leser"
    )


def test_a_later_correction_of_one_line_wins(document):
    corrections = [said("role", 3, role="entry", to_all_alike=True), said("join", 4)]
    assert [entry.lines for entry in propose(document, None, corrections).entries][1:3] == [[2], [3, 4]]


def test_a_layout_holds_for_another_list_of_the_house(document):
    corrections = [said("role", 3, role="entry", to_all_alike=True), said("indent", 3, to_all_alike=True)]
    layout = json.loads(json.dumps(layout_of(document, None, [*corrections, said("join", 6)])))
    other = typed(
        "Zum Bestand.\n\n*Fotos\n1 | Alben\n2 | Abzüge\n3 | Dias\n          a) Rom\n          b) Ulm"
        "\n4 | Filme\n5 | Negative"
    )
    assert tree(other, layout=layout) == (
        "#Fotos .[1]Alben .[2]Abzüge .[3]Dias ..[a)]Rom ..[b)]Ulm .[4]Filme .[5]Negative"
    )
    assert layout_of(other, layout, []) == layout


def test_an_entry_moves_with_what_lies_in_it_and_back(document):
    assert tree(document, [said("indent", 8)]) == f"{WORKS} .#Briefe ..[5]Familie ..[6]Verlage ..[7]Leser"
    assert tree(document, [said("indent", 8), said("outdent", 8)]) == f"{WORKS} {LETTERS}"


def test_a_line_is_split_at_a_word_and_joined_again(document):
    split = said("split", 5, start=document.lines[5].text.index("ovelle"))
    assert ".[2]Roman .Novelle; .[3]" in tree(document, [split])
    assert ".[2]Roman .Novelle .Skizze .[3]" in tree(document, [split | {"to_all_alike": True}])
    assert tree(document, [split, said("join", 5)]) == tree(document)


def test_an_entry_that_becomes_preface_takes_its_lines_along(document):
    assert propose(document, None, [said("role", 2, role="preface")]).preface == [0, 2, 3, 4]


@pytest.mark.parametrize(
    "correction",
    [
        said("indent", 2),
        said("indent", 0),
        said("outdent", 1),
        said("join", 1),
    ],
)
def test_what_cannot_be_done_is_refused(document, correction):
    with pytest.raises(Refused):
        propose(document, None, [correction])


def test_a_correction_that_a_later_one_has_overtaken_is_passed_over(document):
    assert ".[2]Roman; .[3]" in tree(document, [said("indent", 5), said("role", 2, role="preface")])


def test_numbers_that_look_like_years_go_on_after_a_gap():
    numbers = [*range(990, 1003), *range(1005, 1020)]
    document = read_pasted("\n".join(f"{number}\tBrief an den Verlag" for number in numbers))
    assert [cells_of(document, entry)["shelfmark"] for entry in propose(document).entries] == list(map(str, numbers))


def test_words_in_the_first_part_of_a_split_line_can_be_marked():
    document = read_pasted("1\tGedichte\n2\tRoman Jena; Novelle\n3\tReden")
    corrections = [said("split", 1, start=14), said("mark", 1, field="place", start=8, end=12)]
    places = [cells_of(document, entry).get("places") for entry in propose(document, None, corrections).entries]
    assert places == [None, "Jena", None, None]


def test_a_marked_cell_finds_its_like_where_tabs_do_not_line_up():
    rows = [
        ("Oden", "1901-1905", "Gera"),
        ("Roman einer sehr langen Reise", "1912", "Jena"),
        ("Reden und Vorträge", "1920", "Hof"),
    ]
    document = read_pasted("\n".join("\t".join([str(number), *row]) for number, row in enumerate(rows * 2, 1)))
    end = len(document.lines[0].text)
    marked = propose(document, None, [said("mark", 0, field="place", start=end - 4, end=end, to_all_alike=True)])
    cells = [cells_of(document, entry) for entry in marked.entries]
    assert [(one["title"], one["dates"], one["places"]) for one in cells] == rows * 2


def test_a_title_with_several_dated_parts_gets_all_their_dates():
    titles = ["Oden (1901)", "Roman (1912)", "Reden (1920)", "Lieder (1899). Skizzen (1905)", "Briefe (1930)"]
    document = read_pasted("\n".join(f"{number}\t{title}" for number, title in enumerate(titles, 1)))
    cells = cells_of(document, propose(document).entries[3])
    assert (cells["title"], cells["dates"]) == (titles[3], "1899; 1905")
