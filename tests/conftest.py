import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest
import requests
from django.core.cache import cache
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from core.db import turns
from core.models import Institution, Membership, User
from konvolut.cli import COLLECTOR_THRESHOLDS
from tests.long_writes import make_archive
from tests.makers import described

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent
PASSWORD = "ein langes Kennwort"


def pytest_collection_finish():
    """As the `konvolut` command does, since it spares much work."""
    gc.freeze()
    gc.set_threshold(*COLLECTOR_THRESHOLDS)


@pytest.fixture(scope="session")
def shared():
    """The folder of samples, schemas and checkers that lies beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "samples").is_dir():
        reason = f"needs the samples, schemas and checkers in {folder}"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture(scope="session")
def tool(shared):
    """Runs a checker: `tool("check-ead", path)` gives the completed process."""

    def run(name, *arguments):
        command = [sys.executable, shared / "tools" / name, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, encoding="utf-8")

    return run


class GndStandIn:
    def __init__(self, url):
        self.url = url

    def fault(self, **fault):
        requests.post(f"{self.url}/_faults", json=fault, timeout=10).raise_for_status()

    def requests(self):
        return requests.get(f"{self.url}/_requests", timeout=10).json()

    def reset(self):
        self.fault()
        requests.delete(f"{self.url}/_requests", timeout=10)


@pytest.fixture(scope="session")
def gnd_server(shared):
    with subprocess.Popen([sys.executable, shared / "tools/gnd-server"], stdout=subprocess.PIPE, text=True) as server:
        yield GndStandIn(server.stdout.readline().strip())
        server.terminate()


@pytest.fixture
def gnd(gnd_server, settings):
    """Points the site at the stand-in for the GND service."""
    gnd_server.reset()
    settings.KONVOLUT_GND_URL = gnd_server.url
    return gnd_server


@pytest.fixture(autouse=True)
def _empty_cache():
    cache.clear()


@pytest.fixture
def institution(db):
    return Institution.objects.create(isil="DE-MUS-000001", name="Musterarchiv", email="post@example.org")


@pytest.fixture
def make_user(institution):
    """`make_user("trainee")` gives an account with that role, whose password is `PASSWORD`."""

    def make(role, name=None, at=institution):
        user = User.objects.create_user(name or role, password=PASSWORD)
        Membership.objects.create(user=user, institution=at, role=role)
        return user

    return make


@pytest.fixture
def archivist(make_user):
    return make_user("archivist")


@pytest.fixture
def archivist_client(client, archivist):
    client.force_login(archivist)
    return client


@pytest.fixture
def collection(institution):
    """A public collection with nothing in it."""
    description = described("Nachlass Erna Muster", shelfmark="NL 1")
    return add_collection(institution, description, by=SYSTEM, audience="external")


@pytest.fixture
def few_are_many(monkeypatch):
    """More than three units are long work, and a turn writes two."""
    monkeypatch.setattr(turns, "MANY", 3)
    monkeypatch.setattr(turns, "IN_ONE_TURN", 2)
    monkeypatch.setattr(turns, "_PAUSE", 0)


@pytest.fixture
def archive(collection, few_are_many):
    return make_archive(collection)
