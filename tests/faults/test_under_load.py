import os

import pytest

from tests.faults.writers import Crowd
from tests.installation import Browser

pytestmark = pytest.mark.database

resource = pytest.importorskip("resource")


def test_twenty_writers_lose_nothing_and_see_no_error(installation):
    with installation.serving("--workers", 0, "--threads", 20) as server:
        crowd = Crowd(installation, Browser(server.url).set_up(), writers=20, letters=2)
        crowd.work(rounds=1)
    assert max(crowd.statuses) < 400
    assert sum(places == {None} for places in crowd.places.values()) == 20
    crowd.assert_nothing_is_lost()


@pytest.mark.skipif(bool(os.environ.get("DATABASE_URL")), reason="limits the files of SQLite")
@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs prlimit")
def test_when_no_file_can_grow_a_save_is_refused_plainly_and_works_afterwards(installation):
    with installation.serving("--workers", 0) as server:
        crowd = Crowd(installation, browser := Browser(server.url).set_up(), writers=1, letters=2)
        crowd.edit(browser, "Brief 0.0")
        usual = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (1, usual[1]))
        crowd.edit(browser, "Brief 0.0")
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, usual)
        crowd.edit(browser, "Brief 0.1")
    saved, refused, saved_again = crowd.answers
    assert (saved.ok, refused.status_code, saved_again.ok) == (True, 503, True)
    assert "Datenträger ist voll" in refused.text
    crowd.assert_nothing_is_lost()
