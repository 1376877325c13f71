import pytest

from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import propose
from tests.documents.outlines import said, tree, typed

LISTS = {
    "dates, counts, initials and inner lists begin no entry": (
        """
        I. Werke
        1. Gedichte, 1920
        2. Rede, gehalten am
        19. Juni 1947 in Bern
        3. Einladungen
        4 Einladungen zu Lesungen
        II. Briefe
        4. Karten von
        A. Beispiel, 1930
        5. Briefwechsel
           1. Brief vom 3.4.1921
           2. Brief vom 5.5.1922
        6. Verlage, 1950
        6a. Nachtrag
        """,
        "#[I.]Werke .[1.]Gedichte .[2.]Rede .[3.]Einladungen #[II.]Briefe .[4.]Karten .[5.]Briefwechsel .[6.]Verlage"
        " .[6a.]Nachtrag",
    ),
    "ranges are groups, and their overview is none": (
        """
        1 – 2 | Werke
        3 – 4 | Briefe

        1 – 2 | Werke
        1 | Gedichte | 1920
        2 | Roman | 1921
        3 – 4 | Briefe
        3 | Anna | 1920
        4 | Berta | 1921
        5 | Varia | 1930
        """,
        "[1 – 2]Werke .[1]Gedichte .[2]Roman [3 – 4]Briefe .[3]Anna .[4]Berta [5]Varia",
    ),
    "a chronology is no list, and a repeated heading no new one": (
        """
        *Zeittafel
        1880 | geboren in Ulm
        1901 | Studium
        1950 | gestorben

        *Werke
        1 | Gedichte | 1920
        2 | Roman | 1921
        2.1 | Entwurf | 1920

        *Briefe
        3 | Anna | 1920
        ^*Briefe (Fortsetzung)
        4 | Berta | 1921
        """,
        "#Werke .[1]Gedichte .[2]Roman ..[2.1]Entwurf #Briefe .[3]Anna .[4]Berta",
    ),
    "shelfmarks at the right edge": (
        """
        *Werke

        Gedichte | NL 5/12
        1920

        Roman | NL 5/3
        Enthält: Entwürfe

        *Briefe

        Anna | NL 5/7
        """,
        "#Werke .[NL 5/12]Gedichte .[NL 5/3]Roman #Briefe .[NL 5/7]Anna",
    ),
    "shelfmarks in the last line of their blocks": (
        """
        Titel: Gedichte
        Signatur: N 1/4

        Titel: Roman
        Laufzeit: 1921
        Signatur: N 1/2

        Titel: Reden
        Signatur: N 1/9
        """,
        "[N 1/4]Gedichte [N 1/2]Roman [N 1/9]Reden",
    ),
    "only the headings have numbers": (
        """
        A. Werke
        1. Lyrik
        Gedichte, 1920
        Lieder, 1921
        Oden, 1922
        2. Prosa
        Roman, 1930
        Novelle, 1931
        B. Briefe
        Anna, 1920
        Berta, 1921
        """,
        "#[A.]Werke .#[1.]Lyrik ..Gedichte ..Lieder ..Oden .#[2.]Prosa ..Roman ..Novelle #[B.]Briefe .Anna .Berta",
    ),
    "only space shows the headings, and each counts anew": (
        """
        Werke

        1. Gedichte, 1920
        2. Roman, 1921

        Briefe

        1. Anna, 1920
        2. Berta, 1921
        """,
        "#Werke .[1.]Gedichte .[2.]Roman #Briefe .[1.]Anna .[2.]Berta",
    ),
    "a shelfmark that is too long for its column": (
        "B 1 | Oden\nB 2 | Roman\nB | Reden und\n3/4 | Aufsätze\nB 5 | Fotos",
        "[B 1]Oden [B 2]Roman [B 3/4]Reden [B 5]Fotos",
    ),
    "a late 1 among shelfmarks in no order": (
        "\n".join(f"NL {number} | Oden" for number in (7, 1, 12, 3, 9, 5, 11)),
        " ".join(f"[NL {number}]Oden" for number in (7, 1, 12, 3, 9, 5, 11)),
    ),
    "a block without a number among numbered ones": (
        "\n\n".join(["1 | Oden", "2 | Roman", "3 | Reden", "          Nachtrag | 1930", "4 | Fotos", "5 | Pässe"]),
        "[1]Oden [2]Roman [3]Reden Nachtrag [4]Fotos [5]Pässe",
    ),
}


@pytest.mark.parametrize(("text", "wanted"), LISTS.values(), ids=LISTS)
def test_structure(text, wanted):
    assert tree(typed(text)) == wanted


def test_a_shelfmark_beside_the_second_line_takes_the_first_along():
    document = typed(
        """
        [M.1] | Bestimmung
        1876

                  Vergleichung der
        [M.2] | Meterstäbe
                  [M.3] und anderer
        1877

                  Tafeln für die
        [M.3] | Thermometer
        """,
        has_paragraphs=False,
    )
    assert [entry.lines for entry in propose(document).entries] == [[0, 1], [2, 3, 4, 5], [6, 7]]
    assert tree(document) == "[[M.1]]Bestimmung [[M.2]]Vergleichung [[M.3]]Tafeln"


@pytest.mark.parametrize(
    "text",
    [
        "Kasten 1\n1 | Oden\n2 | Roman\nKasten 2\n3 | Reden\n4 | Fotos\n5 | Pässe",
        "1 | Oden | Kasten 1\n2 | Roman\n3 | Reden | Kasten 2\n4 | Fotos\n5 | Pässe",
    ],
)
def test_a_box_holds_for_the_entries_that_follow(text):
    document = typed(text)
    boxes = [cells_of(document, entry)["containers:Kasten"] for entry in propose(document).entries]
    assert boxes == ["1", "1", "2", "2", "2"]


def test_preface_and_closing_note_are_prose():
    outline = propose(
        typed(
            """
            *Vorwort
            Der Nachlass kam 1947 in das Archiv.

            1 | Gedichte | 1920
            2 | Roman | 1921

            Bern, den 3. Mai 1980
            A. Beispiel
            """
        )
    )
    assert outline.preface == [0, 1, 4, 5]
    assert [doubt.line for doubt in outline.doubts] == [4]


def test_gaps_and_repeats_are_doubts_until_they_are_confirmed():
    document = typed("\n".join(f"{number} | Gedichte" for number in (1, 2, 3, 4, 7, 8, 9, 9, 10, 11, 12, 13)))
    gap, repeat = propose(document).doubts
    assert (gap.line, repeat.line) == (4, 7)
    assert "4" in gap.message
    assert "7" in gap.message
    assert propose(document, None, [said("confirm", 4)]).doubts == [repeat]


def test_a_common_doubt_is_shown_twenty_times_and_counted():
    document = typed("\n".join(f"{number} | Gedichte" for number in range(1, 311) if number % 10))
    doubts = propose(document).doubts
    assert len(doubts) == 20
    assert doubts[-1].message.count("10") == 1


def test_an_empty_document_has_an_empty_outline():
    assert propose(typed("")).roles == []
