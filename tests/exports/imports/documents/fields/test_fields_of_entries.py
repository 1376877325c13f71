import re

from hypothesis import given, settings
from hypothesis import strategies as st

from cataloguing.cells.columns import column_named
from cataloguing.cells.text import entries_of
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.outline import Field
from tests.exports.imports.documents.fields.typed import TypedList, numbered

WRITER, ADDRESSEE = "actors:Verfasser", "actors:Adressat"


def test_facts_and_notes_in_running_text():
    text = "Gedichte; Entwürfe, 1920-1925, 2 Hefte, 31 Bl., Kasten 4. Enthält u.a.: Oden. Darin: Foto, 1919"
    assert numbered(text).cells() == [
        {
            "title": "Gedichte; Entwürfe",
            "dates": "1920-1925",
            "extent": "2 Hefte, 31 Bl.",
            "containers:Kasten": "4",
            "contents": "Enthält u.a.: Oden.",
            "enclosure_notes": "Foto, 1919",
        }
    ]


def test_a_count_that_opens_a_title_is_no_extent():
    assert numbered("7 Einladungen, 1947", "3 Briefe an den Verlag").column("title") == [
        "7 Einladungen",
        "3 Briefe an den Verlag",
    ]


def test_labels_lead_to_their_elements_and_internal_ones_stay_internal():
    entry = "Tagebuch\nLaufzeit:\t1920\nUmfang: 1 Bd.\nAltsignatur: A 7\nStandort: Keller\nIntern: Erbe fragen"
    assert numbered(entry).cells() == [
        {
            "title": "Tagebuch",
            "dates": "1920",
            "extent": "1 Bd.",
            "identifiers:Frühere Signatur": "A 7",
            "location": "Keller",
            "!notes": "Intern: Erbe fragen",
        }
    ]


def test_whatever_is_called_internal_becomes_an_internal_note():
    (labelled,) = numbered("Tagebuch\nEnthält: Oden\nInhalt (intern): Diagnose").cells()
    assert labelled == {"title": "Tagebuch", "contents": "Oden", "!notes": "Inhalt (intern): Diagnose"}
    (headed,) = TypedList("^Nr.\tTitel\tInhalt (intern)", "§1\tTagebuch\tDiagnose").cells()
    assert headed == {"title": "Tagebuch", "!notes": "Inhalt (intern): Diagnose"}
    assert numbered("Interne Berichte: Band 1\t1920").column("title") == ["Interne Berichte: Band 1"]


def test_unknown_labels_are_read_by_what_follows_them():
    typed = numbered(*(f"Worum: Heft\nWann: {year}\nWieviel: 3 Bl.\nFarbe: rot" for year in (1920, 1921, 1922)))
    assert typed.cells()[0] == {"title": "Heft", "dates": "1920", "extent": "3 Bl.", "notes": "Farbe: rot"}


def test_a_colon_in_a_few_titles_makes_no_label():
    titles = ["Ast: Gedichte", "Ast: Reden", "Ast: Oden", "Ordnung: ein Versuch", "Fotos", "Varia"]
    assert numbered(*titles).column("title") == titles


def test_lines_are_joined_and_broken_words_mended():
    entry = "Briefe zur Aus¬\n\tstellung der Kunst-\n\tund Buch-\n\tGilde\n\tEnthält: Plan"
    assert numbered(entry, has_paragraphs=False).cells() == [
        {"title": "Briefe zur Ausstellung der Kunst- und Buch-Gilde", "contents": "Plan"}
    ]


def test_the_heads_of_columns_hold_until_the_next():
    typed = TypedList(
        "^Nr.\tVon\tAn\tDatum\tSprache",
        "§1\tAst, Udo\tBirk, Eva\t3.4.1921\tFranzösisch",
        "§2\tVerein der\t?\to. D.\n\tFreunde",
        "^Nr.\tGegenstand\tLagerort\tFarbe",
        "§3\tPlakat\tKeller\trot",
    )
    first, second, third = typed.cells()
    assert first == {
        "title": "Brief von Udo Ast an Eva Birk",
        WRITER: "Ast, Udo",
        ADDRESSEE: "Birk, Eva",
        "dates": "3.4.1921",
        "languages": "Französisch",
    }
    assert entries_of(column_named(WRITER), first[WRITER]) == ["Ast, Udo"]
    assert second["title"] == "Brief von Verein der Freunde an Unbekannt"
    assert third == {"title": "Plakat", "location": "Keller", "notes": "Farbe: rot"}


def test_names_are_marked_only_where_the_list_is_regular_about_them():
    letters = [f"Brief von {name} an Eva Birk (Wien, 3.4.1921)" for name in ("Udo Ast", "Ida von Elm", "O. Fink")]
    assert numbered(*letters).cells()[1] == {
        "title": "Brief von Ida von Elm an Eva Birk",
        WRITER: "Ida von Elm",
        ADDRESSEE: "Eva Birk",
        "places": "Wien",
        "dates": "3.4.1921",
    }
    assert numbered(letters[0], "Fotos", "Reden", "Varia").column(WRITER) == [""] * 4


def test_places_before_the_date_are_places_and_kinds_of_paper_are_not():
    typed = numbered(*(f"Brief\n{lead} 1920" for lead in ("Wien,", "Genua, La Spezia;", "Bonn", "Typoskript,")))
    assert typed.column("places") == ["Wien", "Genua; La Spezia", "Bonn", ""]
    assert typed.column("dates") == ["1920"] * 4


def test_the_heading_tells_whether_a_bare_name_wrote_or_received():
    names = ["§1\tAst, Udo, 1920, 3 Br.", "§2\tElm, Ida von, 1921, 1 Br.", "§3\tFink, Otto, 1922, 2 Kt."]
    wanted = ["Ast, Udo", "Elm, Ida von", "Fink, Otto"]
    assert TypedList("=Briefe an Eva Birk", *names).column(WRITER) == wanted
    assert TypedList("=Briefe von Eva Birk", *names).column(ADDRESSEE) == wanted
    assert TypedList("=Korrespondenz", *names).cells()[0] == {"title": "Ast, Udo", "dates": "1920", "extent": "3 Br."}


def test_many_names_under_one_number_are_its_contents():
    typed = numbered("Ast\t1920\n\tBirk\t1911, 1914\n\tElm\t1930\n\tFink\t1925", has_paragraphs=False)
    contents = "Ast 1920\nBirk 1911, 1914\nElm 1930\nFink 1925"
    assert typed.cells() == [{"title": "Ast – Fink", "contents": contents, "dates": "1911–1930"}]


WORDS = st.sampled_from(
    [
        *("Brief von Udo Ast", "an", "Wien", "1920", "l935", "3.4.", "Mai", "o. D.", "3 Bl.", "Kasten 4", "Heft-"),
        *("Enthält:", "Darin", "Laufzeit:", "Farbe:", "Deutsch", "(", ")", "[", "]", ",", ";", ".", "–", "-", "?"),
    ]
)
LINES = st.lists(st.lists(WORDS, min_size=1, max_size=6).map(" ".join), min_size=1, max_size=3).map("\t".join)
ENTRIES = st.lists(LINES, min_size=1, max_size=3).map("\n\t".join)
MARKS = st.tuples(st.integers(0, 20), st.integers(0, 30), st.integers(1, 20), st.sampled_from(Field), st.booleans())


@settings(deadline=None)
@given(st.lists(ENTRIES, min_size=1, max_size=4), st.booleans(), st.lists(MARKS, max_size=3))
def test_every_sign_lies_in_exactly_one_mark(texts, has_paragraphs, marks):
    typed = numbered(*texts, has_paragraphs=has_paragraphs)
    lines = typed.document.lines
    corrections = [
        {"kind": "mark", "line": line % len(lines), "start": at, "end": at + length, "field": field, "to_all_alike": a}
        for line, at, length, field, a in marks
    ]
    entries = typed.marked(*corrections)
    spans = [mark.span for entry in entries for mark in entry.marks if not mark.is_cited]
    marked = [(line, at) for line, start, end in spans for at in range(start, end) if lines[line].text[at].strip()]
    assert sorted(marked) == [(line.number, sign.start()) for line in lines for sign in re.finditer(r"\S", line.text)]
    assert all(cells_of(typed.document, entry)["title"] for entry in entries)


@settings(deadline=None)
@given(st.lists(ENTRIES, min_size=1, max_size=4), st.booleans())
def test_the_cells_lose_no_word_but_labels(texts, has_paragraphs):
    typed = numbered(*texts, has_paragraphs=has_paragraphs)
    for text, cells in zip(texts, typed.cells(), strict=True):
        words = set(re.findall(r"\w+", text)) - {"Enthält", "Darin", "Laufzeit", "Farbe", "Kasten", "l935"}
        assert {word for word in words if word not in " ".join(cells.values())} == set()
