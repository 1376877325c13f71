import pytest

from tests.makers import make_unit


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path / "home"
    settings.KONVOLUT_HOME.mkdir()
    return settings.KONVOLUT_HOME


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief")
