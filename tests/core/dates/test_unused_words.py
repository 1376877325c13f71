import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.dates import ImpossibleDate, Reading, parse_date

READABLE = """
3.4.1921 | 3. April 1921 | April 1921 | 1921 | 1921 April 3 | 1921 [April 3] | [3. April] 1921 | May 3, 1921
3. - 5. Mai 1921 | Mai - Juli 1933 | 1920 bis 1925 | 1914 / 15 | nach dem 3. Mai 1921 | 1647 Juni vor 18
Ende Mai 1882 | 1651 Ende Juni | 2. Hälfte 19. Jh. | Sommer 1931 | Ostern 1877 | um 1920 | 1920er Jahre
1921-04-03 | [1767-04..1767-07] | 1670-05~ | o. D. [ 12.9.1951 ] | 11.01.1981 [ ermittelt ] | zwischen 1905 und 1910
"""
DATES = [text for line in READABLE.strip().splitlines() for text in line.split(" | ")]
AS_MEMBER = [", {}", "{},", "- {}"]
WRAPPINGS = ["{}", "[{}]", "({})", "{}.", *AS_MEMBER]
UNKNOWN_WORDS = st.from_regex(r"Q[a-zäß]{2,6}", fullmatch=True)


@pytest.mark.parametrize(
    ("text", "normal", "unused"),
    [
        ("1648 Septmber 7", "1648", "Septmber 7"),
        ("7. [Septmber] 1648", "1648", "7. Septmber"),
        ("22.?.1855", "1855", "22."),
        ("3. [?] 1921", "1921", "3."),
        ("1921-00-03", "1921", "1921-00-03"),
        ("07.01.189", "1890/1899", "07.01."),
        ("Gießen  (Lahn), 3.4.[19]21 ÜBERMALT", "1921-04-03", "Gießen Lahn ÜBERMALT"),
        ("5.4.1921 (Poststempel 3.4.)", "1921-04-05", "3.4."),
        ("1920-1935 (1961)", "1920/1935", "1961"),
        ("1848-1849 [WS]", "1848/1849", "WS"),
        ("11.01.1981 [d.i. 1982]", "1982-01-11", "1981"),
        ("1921 [31.4.]", "1921", "31.4."),
        ("1921 nach Wien", "1921", "nach Wien"),
        ("vor 1920 - 1925", "1920/1925", "vor"),
        ("[..1700,1800..]", "1700/1800", ".."),
        ("1920-1950-1930", "1920/1930", "1950"),
        ("1921 und Mai", "1921", "Mai"),
        ("1921, 345", "1921", "345"),
        ("Ende Sommer 1921", "1921-06/1921-08", "Ende"),
        ("Montag nach Ostern 1648", "1648-04-12/..", "Montag"),
        ("19 July 1865; 7 May [no year]", "1865-07-19", "7 May"),
        ("o.D. [12. November]", "", "12. November"),
        ("Poststempel 3.4.", "", "3.4."),
        ("Sonntag, den 3.4.1921, 14.30 Uhr", "1921-04-03", ""),
        ("o. O., 3.4.1921 nach Poststempel", "1921-04-03", ""),
        ("28.07.1905 [Tag und Monat ermittelt]", "1905-07-28", ""),
        ("1921–25, 1930–", "1921/..", ""),
        ("00.00.1921", "1921", ""),
        ("1901, 1903, 1907 und o. D.", "1901/1907", ""),
    ],
)
def test_what_is_passed_over_is_named_as_typed(text, normal, unused):
    reading = parse_date(text)
    assert (reading.normal, " ".join(reading.unused)) == (normal, unused)


def with_inserted(text, place, addition):
    words = text.split()
    words.insert(place % (len(words) + 1), addition)
    try:
        return parse_date(" ".join(words))
    except ImpossibleDate:
        return Reading(None)


def is_reported(word, reading):
    return reading.span is None or word in re.findall(r"\w+", " ".join(reading.unused))


def test_the_dates_to_insert_into_are_read_whole():
    assert [text for text in DATES if not parse_date(text).span or parse_date(text).unused] == []


@settings(max_examples=300)
@given(st.sampled_from(DATES), st.integers(0, 6), st.sampled_from(WRAPPINGS), UNKNOWN_WORDS)
def test_an_unknown_word_is_never_passed_over_silently(text, place, wrapping, word):
    assert is_reported(word, with_inserted(text, place, wrapping.format(word)))


@settings(max_examples=500)
@given(
    st.sampled_from(DATES),
    st.integers(0, 6),
    st.sampled_from(WRAPPINGS),
    st.one_of(st.integers(1, 40), st.integers(210, 999), st.integers(1000, 1600), st.integers(2000, 99999)),
)
def test_a_stray_number_is_reported_or_moves_the_value(text, place, wrapping, number):
    reading = with_inserted(text, place, wrapping.format(number))
    if is_reported(str(number), reading):
        return
    # A member of a list need not move a bound: the 5 of `3., 5. und 7. Mai` lies between the others.
    is_between = wrapping in AS_MEMBER and reading.span.start != reading.span.end
    assert is_between or reading.span != with_inserted(text, place, wrapping.format(number + 1)).span


@pytest.mark.parametrize(
    ("text", "normal", "other"),
    [
        (">1921", "1921/..", ""),
        ("< 1921", "../1921", ""),
        ("3.4.1921, 14.30", "1921-04-03", ""),
        ("l921", "", ""),
        ("1921/3", "1921-03", "1921/1923"),
        ("12./22.3.1650", "1650-03-12/1650-03-22", "1650-03-22"),
        ("10./20. Februar 1699/1700", "1699-02-10/1700", "1700-02-20"),
        ("3.4.1921, 1850", "1850/1921-04-03", "1921-04-03"),
        ("1921, 25", "1921/1925", "1921"),
        ("1921 - 3", "1921/1923", "1921"),
        ("1921, 1905, 1910", "1905/1921", ""),
        ("1921-25", "1921/1925", ""),
        ("3./4.5.1921", "1921-05-03/1921-05-04", ""),
    ],
)
def test_signs_slips_and_two_calendars(text, normal, other):
    reading = parse_date(text)
    assert (reading.normal, reading.alternative.normal if reading.alternative else "") == (normal, other)


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        ("Freitag, 3.4.1921", "Freitag"),
        ("Mo 3.4.1921", "Mo"),
        ("April 3, 1921 (Monday)", "Monday"),
        ("So., 3.4.1921", ""),
        ("4.4.1921 [so]", ""),
        ("Freitag, April 1921", ""),
    ],
)
def test_a_weekday_that_contradicts_the_day(text, wrong):
    reading = parse_date(text)
    assert (reading.wrong_weekday, reading.is_doubtful) == (wrong, bool(wrong))
