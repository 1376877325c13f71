import pytest

from tests.gnd_proposals import Letters


@pytest.fixture
def letters(collection):
    return Letters(collection)
