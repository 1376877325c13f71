import pytest

from exports.formats.documents.lines import Furniture
from exports.formats.documents.reading import read_document, read_pasted
from tests.documents.book import CLOSING_NOTE
from tests.documents.lists import LISTS, made_list
from tests.documents.small import texts

NAMES = ["Adler", "Bauer", "Curtius", "Droste", "Eckart", "Fontane", "Grimm", "Heine"]


def furniture(text):
    return [line.text for line in read_pasted(text).lines if line.furniture]


@pytest.mark.parametrize("name", LISTS)
def test_the_furniture_of_a_made_list_is_found_and_no_line_of_the_list_with_it(shared, name):
    lines = made_list(shared, name, entries=120).read().lines
    start, end = (next(line.number for line in lines if line.text == text) for text in ("Vorwort", CLOSING_NOTE[-1]))
    for line in lines[start : end + 1]:
        is_head = "Bestand N 12" in line.text or "(Stand:" in line.text
        is_number = line.text in (str(line.page), f"- {line.page} -", f"Seite {line.page}") and bool(line.furniture)
        assert bool(line.furniture) == (is_head or is_number), line
    assert all(line.furniture for line in lines[:start] if line.page > 1)
    assert all(line.furniture for line in lines[end + 1 :]) or len(lines) - end < 6


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("en-baldwin.pdf", Furniture.RUNNING_HEAD, 9 * 14 + 10),
        ("en-meat-cutters.pdf", Furniture.PAGE_NUMBER, 6),
        ("en-kahlo.pdf", Furniture.CONTENTS, 12),
        ("fr-briansiaux.pdf", Furniture.INDEX, 655),
        ("fr-monuments.odt", Furniture.FOOTNOTE, 5),
    ],
)
def test_the_furniture_of_real_lists(shared, name, kind, count):
    document = read_document((shared / "samples/documents" / name).read_bytes(), name)
    assert sum(line.furniture == kind for line in document.lines) == count


def test_a_head_may_hold_the_page_number():
    pages = [f"Nachlass Muster      {page}\n\nBrief von {name}" for page, name in enumerate(NAMES, 1)]
    assert texts(read_pasted("\f".join(pages))) == [f"Brief von {name}" for name in NAMES]


def test_text_without_pages_loses_its_page_numbers_and_what_stands_beside_them():
    pages = [
        "".join(f"{name} {row}\n" for row in range(20)) + f"- {page} -\nArchiv\n"
        for page, name in enumerate(NAMES[:3], 1)
    ]
    assert furniture("".join(pages)) == ["- 1 -", "Archiv", "- 2 -", "Archiv", "- 3 -", "Archiv"]


@pytest.mark.parametrize(
    "text",
    [
        "\f".join(f"Kasten {box}\n\nBrief von {name}" for box, name in enumerate(NAMES, 1)),
        "\f".join(f"{name}\n1 Bl.\n{name} d. J.\n1 Bl.\n{name} d. Ä.\n1 Bl." for name in NAMES[:4]),
        "\n".join(f"Brief von {name}\t{box}\nBrief von {name}" for box, name in enumerate(NAMES, 1)),
        "\n".join(f"{name}\nInhalt:\nKasten {box}\nMappe {box + 1}" for box, name in enumerate(NAMES, 1)),
        "\n".join([*NAMES, "Register", *(f"{name}, Kassenbuch, 1920" for name in NAMES)]),
        "\n".join([*NAMES, "Register", *(f"B {number}\tBand {number}" for number in range(9))]),
    ],
    ids=["a box to each page", "a common last line", "a column of boxes", "a label", "registers", "numbered registers"],
)
def test_what_only_looks_like_furniture_stays(text):
    assert furniture(text) == []


@pytest.mark.parametrize(
    ("text", "only_breaks"),
    [
        ("Korrespon-\ndenz", True),
        ("KORRESPON-\nDENZ", True),
        ("Ergeb-\nnisse", True),
        ("Nord-\nund Ostsee", False),
        ("Ein-\nbzw. Ausgänge", False),
        ("Müller-\nLüdenscheid", False),
        ("NSDAP-\nAO", False),
        ("1920-\n1930", False),
        ("deutsch-\nfranzösische Fragen", False),
        ("acid-\nfree, like all acid-free folders", False),
    ],
)
def test_a_hyphen_that_breaks_a_word_is_told_from_a_real_one(text, only_breaks):
    assert read_pasted(text).lines[0].is_hyphenated == only_breaks


def test_a_word_is_broken_within_its_column():
    line = read_pasted("1    Tage-      1920\n     buch").lines[0]
    assert ([piece.is_hyphenated for piece in line.pieces], line.is_hyphenated) == ([False, True, False], False)
