import csv
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from core.dates import ImpossibleDate, Reading, Span, parse_date, parse_normal
from core.dates.reading import LONGEST_STATEMENT
from core.dates.vocabulary import WORDS

SPELLINGS = """
3.4.[19]21 = 1921-04-03 | 19[21] = 1921 | [19]21 = 1921 | 3.4.(19)21 = 1921-04-03 | 3.4.21 [1921] = 1921-04-03
[3.4.]1921 = 1921-04-03 | 3.[4.]1921 = 1921-04-03 | [3. April] 1921 = 1921-04-03 | 192[1?] = 1921 | <1921> = 1921
[5.]6.1899 [Poststempel vom 7.6.1899] = 1899-06-05 | 1914-[1918] = 1914/1918 | 1914[-1918] = 1914/1918
[1921 = 1921 | 1920[1921] = 1920 | 11.01.1981 [d.i. 1982] = 1982-01-11 | [um] 1920 = 1920
1921 (Abschrift 1950) = 1921
Mai–Juli 1933 = 1933-05/1933-07 | MAI — JULI 1933 = 1933-05/1933-07 | 1920−1925 = 1920/1925 | 1920--1925 = 1920/1925
3. bis 5. April 1921 = 1921-04-03/1921-04-05 | vom 3. bis zum 5.4.1921 = 1921-04-03/1921-04-05
3., 5. und 7. Mai 1921 = 1921-05-03/1921-05-07 | 3.4.1921-5.6.22 = 1921-04-03/1922-06-05
3.4.21-5.6.1922 = 1921-04-03/1922-06-05
28.12.-3.1.1921 = 1920-12-28/1921-01-03 | 31.12.1920/1.1.1921 = 1920-12-31/1921-01-01 | 03.-05.1921 = 1921-03/1921-05
1921 April 3 = 1921-04-03 | 1921, April 3 = 1921-04-03 | 1921 Mai 3-5 = 1921-05-03/1921-05-05 | 1921 Mai = 1921-05
1921 Mai 3 - Juni 5 = 1921-05-03/1921-06-05 | 1921 Mai - 1922 Juni = 1921-05/1922-06 | 1921 IV 3 = 1921-04-03
1921 Mai 3 - 1922 Juni 5 = 1921-05-03/1922-06-05 | Mai 1921 - 1923 = 1921-05/1923 | 1921 Mai-Juni = 1921-05/1921-06
1899/00 = 1899/1900 | 1914/5 = 1914/1915 | 1921/04 = 1921-04 | 04/1921 = 1921-04 | 04/1921-06/1922 = 1921-04/1922-06
1910–11 = 1910/1911 | 1914/15-1918/19 = 1914/1919 | 1914/15-1920 = 1914/1920 | 1920, 22, 25 = 1920/1925
1920-25, 1930 = 1920/1930
19210403 = 1921-04-03 | 192104 = 1921-04 | 19210403/19210405 = 1921-04-03/1921-04-05 | 19201939 = 1920/1939
1921/04/03 = 1921-04-03 | 1921.04.03 = 1921-04-03 | 03-04-1921 = 1921-04-03 | 25/04/1921 = 1921-04-25
04/25/1921 = 1921-04-25
3-Apr-1921 = 1921-04-03 | 3/IV/1921 = 1921-04-03 | IV.1921 = 1921-04 | 1921-04-00 = 1921-04 | xx.04.1921 = 1921-04
??.??.1921 = 1921
1921-04-03T14:30:00Z = 1921-04-03 | 1921-04-03 00:00:00 = 1921-04-03 | 3.4.1921, 14.30 Uhr = 1921-04-03
3.4.1921 um 9 Uhr = 1921-04-03
So., 3.4.1921 = 1921-04-03 | Sonntag, den 3ten April 1921 = 1921-04-03 | Berlin, am 3. April 1921 = 1921-04-03
Wien - 3.4.1921 = 1921-04-03 | 3.4.1921 - Abschrift = 1921-04-03 | Poststempel: 3.4.1921 = 1921-04-03
1921, Bl. 1234 = 1921
Frankfurt a. M., 3.4.1921 = 1921-04-03 | o.O., 1921 = 1921
1921 04 03 = 1921-04-03 | 03/04/1921-05/04/1921 = 1921-04-03/1921-04-05
Akten bis 1933 = ../1933 | Weihnachten in Wien 1920 = 1920
768-814 = 0768/0814 | 25.12.800 = 0800-12-25 | 07.01.189 = 1890/1899
19. Jh. = 1801/1900 | 18./19. Jh. = 1701/1900 | 18.-20. Jahrhundert = 1701/2000 | 2. Hälfte des 19. Jhs. = 1851/1900
Ende 18./Anfang 19. Jh. = 1768/1833 | letztes Drittel 19. Jh. = 1868/1900 | 19. Jh., 1. Viertel = 1801/1825
Mitte 19. Jh. = 1834/1867
Anfang bis Mitte 19. Jh. = 1801/1867 | 2. H. 19. Jh. = 1851/1900 | 18. Jh. - 1920 = 1701/1920 | ca. 14. Jh.- = 1301/..
1920er-Jahre = 1920/1929 | 1920er/30er Jahre = 1920/1939 | Ende der 1920er Jahre = 1927/1929
1920er-1940er = 1920/1949
20er Jahre des 19. Jh. = 1820/1829 | 192? = 1920/1929 | [192-] = 1920/1929 | 18.. = 1800/1899 | 19XX = 1900/1999
Anfang 1921 = 1921-01/1921-04 | Ende Mai 1882 = 1882-05-21/1882-05-31 | Ende Februar 1900 = 1900-02-21/1900-02-28
Mitte-Ende Mai 1921 = 1921-05-11/1921-05-31 | 2. Quartal 1921 = 1921-04/1921-06 | 1.-3. Quartal 1921 = 1921-01/1921-09
Winter 1920/21 = 1920-12/1921-02 | Winter 1920 = 1920-01/1921-02 | Frühjahr/Sommer 1920 = 1920-03/1920-08
SS 1923 = 1923-04/1923-09
WS 1923/24 - SS 1925 = 1923-10/1925-09 | SS 1922 - WS 1923/1924 = 1922-04/1924-03
Herbst/Winter 1920 = 1920-09/1921-02
Ostersonntag 1877 = 1877-04-01 | Karfreitag 2000 = 2000-04-21 | Pfingsten 1943 = 1943-06-13/1943-06-14
Silvester 1899 = 1899-12-31
3. Xbr. 1821 = 1821-12-03 | 8ber 1799 = 1799-10 | d. 17 7bris 1750 = 1750-09-17 | den 3t. Apr. 1821 = 1821-04-03
KW 14 1921 = 1921-04-04/1921-04-10 | 1. KW 2020 = 2019-12-30/2020-01-05 | *1880 †3.4.1950 = 1880/1950-04-03
seit 1920 = 1920/.. | 1920 ff. = 1920/.. | 1920f. = 1920/1921 | 1920 bis heute = 1920/.. | 1920-? = 1920/..
?-1933 = ../1933
-1933 = ../1933 | ../1933 = ../1933 | nicht nach 1933 = ../1933 | nach 1920, vor 1925 = 1920/1925
1920 oder später = 1920/..
ab 1920 bis 1925 = 1920/1925 | bis ca. 1933 = ../1933 | 1883-1935?. = 1883/1935 | [1890/95]-1894. = 1890/1894
1920s = 1920/1929 | mid-1920s = 1923/1926 | 1800s = 1800/1899 | c. 1900 = 1900 | c1900 = 1900 | pre-1914 = ../1914
May 3-5, 1921 = 1921-05-03/1921-05-05 | May 3 - June 5, 1921 = 1921-05-03/1921-06-05 | 3rd of May, 1921 = 1921-05-03
May 3, 1921 - June 5, 1922 = 1921-05-03/1922-06-05 | bulk 1920-1930 = 1920/1930
1900-1950 (bulk 1920-1930) = 1900/1950
late 19th century = 1868/1900 | 19th c. = 1801/1900 | between 1905 and 1910 = 1905/1910
1920-1930, undated = 1920/1930
vers 1900 = 1900 | XIXe siècle = 1801/1900 | XVIIIe-XXe siècles = 1701/2000 | années 1920 = 1920/1929
de 1920 à 1925 = 1920/1925
du 3 au 5 mai 1921 = 1921-05-03/1921-05-05 | fin du XIXe s. = 1868/1900 | en 1921 = 1921 | après 1945 = 1945/..
3 maart 1921 = 1921-03-03 | 19e eeuw = 1801/1900 | 1920 t/m 1925 = 1920/1925 | tweede helft 19de eeuw = 1851/1900
sec. XIX = 1801/1900 | secoli XVIII-XIX = 1701/1900 | dal 1920 al 1925 = 1920/1925 | 1° maggio 1921 = 1921-05-01
dal 1920 = 1920/..
"""
ENDS = st.builds(
    lambda day, length: day.isoformat()[:length],
    st.dates(date(300, 1, 1), date(2999, 1, 1)),
    st.sampled_from([4, 7, 10]),
)
FRAGMENTS = st.one_of(
    st.sampled_from([*"-–/,;.?[]()", "0", "00", "0000", "9999", "1920er", "20er", "19xx", "IV", "XX", "Wien", "d.i."]),
    st.sampled_from(sorted(" ".join(words) for words in {token: words for words, token in WORDS.items()}.values())),
    st.integers(0, 35).map(str),
    st.integers(1, 2100).map(str),
)


def outcome(text):
    try:
        reading = parse_date(text)
    except ImpossibleDate:
        return "!"
    return "-" if reading.undated else reading.normal


def test_every_labelled_sample(shared):
    with (shared / "samples/dates.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    exact = {row["text"]: row["normal"] for row in rows if row["normal"] != "~"}
    assert len(exact) > 100
    assert {text: outcome(text) for text in exact} == exact
    assert [row["text"] for row in rows if row["normal"] == "~" and not parse_date(row["text"]).span] == ["12.IV.24"]


@pytest.mark.parametrize("line", SPELLINGS.strip().splitlines(), ids=lambda line: line.split(" = ")[0])
def test_further_spellings(line):
    expected = dict(case.split(" = ") for case in line.split(" | "))
    assert {text: outcome(text) for text in expected} == expected


def test_kalliope_dates_agree_with_their_normal_form(shared):
    dates = {
        (element.text, element.get("normal"))
        for path in (shared / "samples/ead/kalliope").glob("*.xml")
        for element in etree.parse(path).iter("{*}unitdate")
        if element.get("normal") and (element.text or "")[:1].isdigit()
    }
    assert len(dates) > 100
    assert [text for text, normal in dates if outcome(text)[:4] != parse_normal(normal).start[:4]] == []


@pytest.mark.parametrize("text", ["o. D.", "O.J.", "n.d.", "z.j.", "s. d.", "o.O.u.J.", "3.4. o.J.", "–", "[?]"])
def test_undated(text):
    assert parse_date(text) == Reading(None, undated=True)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "irgendwann",
        "3.4.21",
        "Mai 45",
        "0000er",
        "6 001, Winter 00",
        "20er Jahre",
        "21",
        "3. April",
        "44 v. Chr.",
        "Nr. 1234",
        "123456789",
    ],
)
def test_no_century_or_year_is_guessed(text):
    assert parse_date(text) == Reading(None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Berlin, 31. April 1921", "31.04.1921"),
        ("[31.]2.1899", "28"),
        ("19210230", "30.02.1921"),
        ("3.13.1921", "13"),
        ("1930-20", "1920"),
        ("5.-3.4.1921", "03.04.1921"),
        ("zwischen 1910 und 1905", "1905"),
    ],
)
def test_an_impossible_date_names_its_cause(text, cause):
    with pytest.raises(ImpossibleDate, match=cause):
        parse_date(text)


@pytest.mark.parametrize(
    ("text", "approximate", "inferred"),
    [
        ("3. April 1921", False, False),
        ("3.4.1921 um 9 Uhr", False, False),
        ("1921 [mit Bleistift]", False, False),
        ("um 1920", True, False),
        ("1912 (?)", True, False),
        ("Sommer 1931", True, False),
        ("04/05/1921", True, False),
        ("3.4.[19]21", False, True),
        ("09.1822 [ermittelt]", False, True),
        ("o.D. [ca. 1876]", True, True),
    ],
)
def test_certainty(text, approximate, inferred):
    reading = parse_date(text)
    assert (reading.approximate, reading.inferred) == (approximate, inferred)


def test_overlong_text_is_not_read():
    assert parse_date("1921".ljust(LONGEST_STATEMENT)).normal == "1921"
    assert parse_date("1921".ljust(LONGEST_STATEMENT + 1)) == Reading(None)


@given(
    st.one_of(st.text(), st.lists(FRAGMENTS, max_size=8).map(" ".join), st.lists(FRAGMENTS, max_size=8).map("".join))
)
def test_any_text_is_read_or_refused(text):
    if (normal := outcome(text)) not in ("!", "-", ""):
        assert parse_normal(normal) == parse_date(text).span


@given(ENDS, ENDS, st.sampled_from(["closed", "from", "until"]))
def test_display_reads_back(one, other, kind):
    start, end = sorted([one, other])
    span = Span("" if kind == "until" else start, "" if kind == "from" else end)
    assert parse_date(span.display()).span == span
    assert parse_date(span.normal).span == span
