import pytest

from core.dates import parse_date
from tests.exports.imports.documents.fields.typed import numbered


@pytest.mark.parametrize(
    ("text", "title", "date"),
    [
        ("Tagebuch, 3.4.1921", "Tagebuch", "3.4.1921"),
        ("Tagebuch (Mai–Juli 1933)", "Tagebuch", "Mai–Juli 1933"),
        ("Tagebuch. [um 1920]", "Tagebuch", "[um 1920]"),
        ("Tagebuch – 1. Hälfte 19. Jh.", "Tagebuch", "1. Hälfte 19. Jh."),
        ("Gedichte, o. D.", "Gedichte", "o. D."),
        ("Gedichte, 1920, 1924-26 und o.J.", "Gedichte", "1920, 1924-26 und o.J."),
        ("Rundbrief, 1951-", "Rundbrief", "1951-"),
        ("Rede, 12. III. 1930 (?)", "Rede", "12. III. 1930 (?)"),
        ("Tagebuch, 1920 – 1927².", "Tagebuch", "1920 – 1927"),
        ("Kapitel 3, 1962", "Kapitel 3", "1962"),
        ("Local 530-1962-1963", "Local 530", "1962-1963"),
        ("Notes, Local 530-Feb.-Aug. 1976", "Notes, Local 530", "Feb.-Aug. 1976"),
        ("Diary, Sept. 19-Nov. 2, 1966", "Diary", "Sept. 19-Nov. 2, 1966"),
        ("Brief an Ast, August, 1920", "Brief an Ast, August", "1920"),
        ("Bericht für 1920", "Bericht für 1920", "1920"),
        ("1920-1925", "1920-1925", "1920-1925"),
        ("Plakat, 1260 x 891", "Plakat, 1260 x 891", None),
        ("Plakat, 891 x 1260", "Plakat, 891 x 1260", None),
        ("Nachruf auf Udo Ast (1850-1921)", "Nachruf auf Udo Ast (1850-1921)", None),
        ("Udo Ast, geb. 1850", "Udo Ast, geb. 1850", None),
        ("Patent Nr. 1912", "Patent Nr. 1912", None),
    ],
)
def test_a_date_is_taken_from_the_end_of_a_title(text, title, date):
    (cells,) = numbered(text).cells()
    assert (cells["title"], cells.get("dates")) == (title, date)


def test_a_letter_for_a_figure_is_read_with_a_doubt():
    typed = numbered("Tagebuch, l935-l94O")
    assert typed.column("dates") == ["1935-1940"]
    assert len(typed.doubts) == 1
    assert "l935" in typed.doubts[0]


def test_a_date_that_is_broken_over_lines_is_one():
    typed = numbered("Tagebuch einer\t3. Mai 1920 -\n\tReise\t4. Juni\n\t\t1921", has_paragraphs=False)
    assert typed.cells() == [{"title": "Tagebuch einer Reise", "dates": "3. Mai 1920 - 4. Juni 1921"}]
    assert numbered("Tagebuch, 1920-\n\t1921", has_paragraphs=False).column("dates") == ["1920-1921"]


def test_where_dates_have_a_column_a_year_in_a_title_stays_and_is_doubted():
    typed = numbered("Briefe\t1920", "Fotos\t1921", "Reden\t1922", "Die Revolution 1848")
    assert typed.cells()[-1] == {"title": "Die Revolution 1848"}
    assert "1848" in typed.doubts[0]


def test_where_dates_hang_on_in_one_way_another_way_is_part_of_the_title():
    typed = numbered(*(f"Heft, {year}" for year in range(1920, 1930)), "Die Revolution (1848)")
    assert typed.column("dates")[-2:] == ["1929", ""]


@pytest.mark.parametrize(
    ("date", "normal"),
    [
        ("18 brumaire an VIII", "1799-11-09"),
        ("1er floréal an VIII (1800) – 13 nivôse an IX (1801)", "1800-04-21/1801-01-03"),
        ("21 prairial an XIII – 29 septembre 1808", "1805-06-10/1808-09-29"),
        ("1er vendémiaire-2 nivôse an XIV (1805)", "1805-09-23/1805-12-23"),
    ],
)
def test_a_date_of_the_republic_keeps_its_words_and_gets_its_days(date, normal):
    (cells,) = numbered(f"Registre A. {date}.").cells()
    assert cells["notes"] == f"Datierung: {date}"
    assert parse_date(cells["dates"]).normal == normal
