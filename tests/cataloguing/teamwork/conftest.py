import pytest

from core.models import Institution
from tests.makers import make_unit


@pytest.fixture
def trainee(make_user):
    return make_user("trainee")


@pytest.fixture
def outsider(make_user):
    return make_user("administrator", "auswaertig", Institution.objects.create(isil="DE-2", name="Anderes Archiv"))


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief an Max", shelfmark="NL 1/1", audience="internal")
