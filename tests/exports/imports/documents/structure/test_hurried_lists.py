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


@pytest.mark.parametrize(
    ("words", "is_closed"),
    [
        ("Akte, 1958, 14 Bl. GESPERRT bis 2040", True),
        ("Akte (gesperrt)", True),
        ("Gesperrte Briefe", True),
        ("Akte\n\tSperrfrist: 2040", True),
        ("Akte, nicht zur Benutzung frei-\n\tgegeben", True),
        ("Akte, nicht mehr gesperrt", False),
        ("Akte\n\tSperrvermerk: -", False),
        ("Akte\n\tSperrfrist: keine", False),
        ("Vertrauliche Mitteilungen zur Talsperre", False),
        ("Aufruf, gesperrt gedruckt", False),
    ],
)
def test_only_words_of_a_closure_make_an_entry_internal(words, is_closed):
    assert ["audience" in row for row in rows(f"1\tOden\n2\t{words}\n3\tReden")] == [False, is_closed, False]


@pytest.mark.parametrize("date", ["31.6.1953", "12.8.22", "1948-1946"])
def test_a_date_that_gets_no_normal_form_is_a_doubt(date):
    doubts = propose(read_pasted(f"1\tOden, 1920\n2\tRede, {date}\n3\tBriefe, 1930")).doubts
    assert [doubt.line for doubt in doubts] == [1]


def test_a_shelfmark_that_lacks_its_blank_is_a_doubt():
    text = "".join(f"N 12/{number}\tAkte\n" for number in range(1, 6)) + "N12/6 Sparbuch\nN 12/7\tPass"
    ((line, message),) = propose(read_pasted(text)).doubts
    assert (line, "„N12/6“" in message, "„N 12/1“" in message) == (5, True, True)


@pytest.mark.parametrize("role", ["left_out", "preface"])
def test_a_usual_entry_is_taken_out_alone(role):
    kept = rows(NUMBERED, said("role", 1, role=role, to_all_alike=True))
    assert [row["shelfmark"] for row in kept] == ["1", "3", "3a", "4", "5"]


def test_what_was_said_of_one_line_outlasts_a_correction_for_all():
    text = "".join(f"{number}\tAkte\n\tBeiheft {name}\n" for number, name in enumerate(("Eins", "Zwei", "Drei"), 1))
    corrections = [said("role", 1, role="entry"), said("role", 3, role="left_out", to_all_alike=True)]
    assert propose(read_pasted(text), None, corrections).roles[1::2] == ["entry", "left_out", "left_out"]


def test_marking_the_addressee_takes_no_comma_and_leaves_the_writer():
    letters = "".join(f"{n}\tAlbers, Fritz an Ida Kern, {n + 1} Briefe, 191{n}, 9 Bl.\n" for n in (1, 2, 3))
    mark = said("mark", 2, field="addressee", start=19, end=28, to_all_alike=True)
    marked = rows(f"Nachlass Kern\n\nBriefe\n\n{letters}", mark)[-3:]
    assert {(row["title"], row["actors:Verfasser"], row["actors:Adressat"]) for row in marked} == {
        ("Albers, Fritz an Ida Kern", "Albers, Fritz", "Ida Kern")
    }


def test_the_number_of_a_heading_can_be_marked_as_a_shelfmark():
    text = "I. Werke\n\n1\tOden, 1920\n2\tReden, 1921\n\nII. Briefe\n\n3\tKarten, 1922"
    assert rows(text)[0] == {"notation": "I", "title": "Werke"}
    mark = said("mark", 0, field="shelfmark", start=0, end=2, to_all_alike=True)
    assert [row["shelfmark"] for row in rows(text, mark)] == ["I", "1", "2", "II", "3"]
