import pytest

from authority.gnd.entities import read_entity
from authority.gnd.numbers import clean_number, is_valid, valid_number
from core.errors import Refused
from tests.gnd import recorded


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        (" 11854523x ", "11854523X"),
        ("(DE-588)4065105-8", "4065105-8"),
        ("GND: 4065105–8", "4065105-8"),
        ("http://d-nb.info/gnd/118540238/about", "118540238"),
        ("https://lobid.org/gnd/1-2.json", "1-2"),
        ("118 540 238", "118540238"),
    ],
)
def test_a_number_is_read_as_people_type_it(typed, number):
    assert clean_number(typed) == number


@pytest.mark.parametrize(
    "typed", ["118540239", "4065105-7", "", "Goethe", "https://viaf.org/viaf/118540238", "1" * 999]
)
def test_a_wrong_number_is_refused(typed):
    assert valid_number(typed) == ""
    with pytest.raises(Refused):
        clean_number(typed)


def test_the_check_digit_holds_for_every_recorded_number(shared):
    entities = [read_entity(json) for json in recorded(shared)]
    numbers = [number for entity in entities for number in (entity.number, *entity.texts("former_numbers"))]
    assert len(numbers) == 121 + 51
    assert all(map(is_valid, numbers))
