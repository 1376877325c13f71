import pytest

from cataloguing.operations.add_units import add_collection, add_units
from core.accounts.rights import SYSTEM
from core.models import Institution
from tests.makers import described, make_unit


@pytest.fixture
def letters(collection):
    """The items A to E, in a heading."""
    series = make_unit(collection, "Briefe", "class")
    return add_units(series, "item", [described(title) for title in "ABCDE"], by=SYSTEM)


@pytest.fixture
def series(letters):
    return letters[0].parent


@pytest.fixture
def foreign_collection(db):
    """Of an institution to which the archivist does not belong."""
    elsewhere = Institution.objects.create(isil="DE-MUS-000002", name="Anderes Archiv")
    return add_collection(elsewhere, described("Geheimer Nachlass"), by=SYSTEM)
