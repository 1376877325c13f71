"""Short lists as people type them, and corrections as people make them."""

import pytest

from exports.formats.documents.reading import read_pasted
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import propose
from tests.documents.outlines import said

NUMBERED = """1   Geburtsurkunde und Taufschein, 1889
2   Schulzeugnisse, 1896-1905
3   "Sommer 1914", Erinnerungen, um 1950
3a  Notizen, o.D.
4   Kataloge, 1922 - 58
5   Briefe, l9l4-l9l8
"""
UNNUMBERED = """Nachlass Ida Kern

Korrespondenz

Albers, Hans an Ida Kern, Hamburg 3.1.1931, 1 Br.
Kern, Ida an Albers, Hans, Kiel 9.1.1931, 1 Br.

Manuskripte

- Der Deich. Roman, 1929, 310 Bl.
- Gedichte, 1920-1940, 55 Bl.
- 1848. Ein Schauspiel, 1948, 80 Bl.
"""


def rows(text, *corrections):
    document = read_pasted(text)
    return [cells_of(document, entry) for entry in propose(document, None, corrections).entries]


def test_dates_are_cut_off_however_they_are_typed():
    assert [(row["title"], row["dates"]) for row in rows(NUMBERED)[2:]] == [
        ('"Sommer 1914", Erinnerungen', "um 1950"),
        ("Notizen", "o.D."),
        ("Kataloge", "1922 - 58"),
        ("Briefe", "1914-1918"),
    ]


def test_a_list_without_numbers_has_an_entry_a_line():
    outline = propose(read_pasted(UNNUMBERED))
    assert [(entry.key, entry.parent) for entry in outline.entries] == [
        *((1, None), (2, 1), (3, 1)),
        *((4, None), (5, 4), (6, 4), (7, 4)),
    ]
    assert [(row["title"], row["dates"]) for row in rows(UNNUMBERED)[4:]] == [
        ("Der Deich. Roman", "1929"),
        ("Gedichte", "1920-1940"),
        ("1848. Ein Schauspiel", "1948"),
    ]


def test_a_name_that_may_end_in_a_place_makes_no_record():
    letters = "\n".join(f"{n}\tAlbers, Hans an Ida Kern, Hamburg, 3.1.193{n}" for n in (1, 2, 3))
    named = rows(f"Korrespondenz\n\n{letters}")
    assert [row.get("actors:Adressat") for row in named] == [None] * len(named)


def test_joining_a_usual_entry_joins_only_that_and_keeps_the_fields_of_the_first():
    joined = rows(NUMBERED, said("join", 3, to_all_alike=True))
    assert [row["shelfmark"] for row in joined] == ["1", "2", "3", "4", "5"]
    assert (joined[2]["dates"], joined[2]["contents"]) == ("um 1950", "3a Notizen, o.D.")


def test_a_usual_entry_is_indented_alone():
    entries = propose(read_pasted(NUMBERED), None, [said("indent", 3, to_all_alike=True)]).entries
    assert [entry.parent for entry in entries] == [None, None, None, 2, None, None]


def test_a_date_that_is_marked_by_its_place_takes_no_words_elsewhere():
    text = "1   Urkunde und Taufschein, 1889\n2   Zeugnisse der Schule, 1896\n3   Kataloge 22 / 58\n4   Briefe, 1930"
    marked = rows(text, said("mark", 2, field="dates", start=11, end=18, to_all_alike=True))
    assert [row["dates"] for row in marked] == ["1889", "1896", "22 / 58", "1930"]


def test_a_marked_writer_turns_no_addressee_into_one():
    text = "1\tInsel-Verlag: 12 Briefe\n2\tKolb, Annette: 1 Karte\n3\tAn Bahr, Hermann: 1 Brief"
    marked = rows(text, said("mark", 0, field="writer", start=2, end=15, to_all_alike=True))
    assert [row.get("actors:Verfasser") for row in marked] == ["Insel-Verlag", "Kolb, Annette", None]


@pytest.mark.parametrize(("title", "said_of_it"), [("entfällt", "entfällt"), ("Akte (gesperrt bis 2040)", "2040")])
def test_a_gap_and_a_restriction_are_doubts(title, said_of_it):
    doubts = propose(read_pasted(f"1\tOden\n2\t{title}\n3\tReden")).doubts
    assert any(doubt.line == 1 and said_of_it in doubt.message for doubt in doubts)
