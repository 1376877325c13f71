import pytest

from core.dates import OPEN_END, OPEN_START, ImpossibleDate, Span, overall, parse_normal


@pytest.mark.parametrize(
    ("value", "normal", "first_day", "last_day", "display"),
    [
        ("18940421", "1894-04-21", 18940421, 18940421, "21.04.1894"),
        ("189602", "1896-02", 18960201, 18960229, "02.1896"),
        (" 1920 / 1925 ", "1920/1925", 19200101, 19251231, "1920–1925"),
        ("1876-1957", "1876/1957", 18760101, 19571231, "1876–1957"),
        ("1966/1966", "1966", 19660101, 19661231, "1966"),
        ("1936-01-01/0000", "1936-01-01/..", 19360101, OPEN_END, "ab 01.01.1936"),
        ("../1933", "../1933", OPEN_START, 19331231, "bis 1933"),
    ],
)
def test_normal_forms(value, normal, first_day, last_day, display):
    span = parse_normal(value)
    assert (span.normal, span.first_day, span.last_day, span.display()) == (normal, first_day, last_day, display)


@pytest.mark.parametrize("value", ["", "../..", "0000/0000", "18180229", "1930/1920", "1921-13", "um 1920", "1/2/3"])
def test_bad_normal_forms_are_refused(value):
    with pytest.raises(ImpossibleDate):
        parse_normal(value)


@pytest.mark.parametrize(
    ("values", "normal"),
    [
        (["1920/1940", "1932", "1950-05"], "1920/1950-05"),
        (["1920-01-01", "1920"], "1920"),
        (["1920", "1930/.."], "1920/.."),
        (["../1920", "1930/.."], "1920/1930"),
    ],
)
def test_overall(values, normal):
    assert overall(map(parse_normal, values)).normal == normal


def test_nothing_has_no_overall_span():
    assert overall([]) is None


def test_an_open_span_is_not_closed():
    assert Span("1920", "1925").is_closed
    assert not Span("1920", "").is_closed
