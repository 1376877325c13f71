"""A closure period as people type it into a cell."""

import pytest

from cataloguing.cells.closures import with_closure_entry
from cataloguing.description.elements import ELEMENTS
from core.elements.cleaning import clean_statements
from core.errors import Refused

HIDDEN = {"until": "2050-12-31", "hides": True}


def read(entry, former):
    return clean_statements(ELEMENTS["closure"], [with_closure_entry(former, entry)])


@pytest.mark.parametrize("entry", ["verborgen bis 2050", "2050 (verborgen)", "2050, Verborgen.", "2050, versteckt"])
def test_the_word_that_hides_may_stand_anywhere(entry):
    assert read(entry, {}) == [HIDDEN]


@pytest.mark.parametrize("entry", ["2050, nicht mehr verborgen", "2050 (nicht verborgen)", "2050, no longer hidden"])
def test_so_may_its_denial(entry):
    assert read(entry, HIDDEN) == [{"until": "2050-12-31"}]


@pytest.mark.parametrize("entry", ["2050, verbrogen", "2050, nicht verbogen", "2050, hiden"])
def test_a_misspelt_one_is_refused(entry):
    with pytest.raises(Refused, match="nicht verstanden"):
        read(entry, {})
