import pytest

from tests.installation import Installation, new_database


@pytest.fixture
def installation(tmp_path):
    with new_database() as url:
        yield Installation(tmp_path / "Daten für Konvolut", url)
