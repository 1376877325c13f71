"""The architecture page names only what exists, and all that a newcomer would look for."""

import re

from konvolut.environment import PACKAGES
from konvolut.listeners import PROJECTIONS
from tests.installation import ROOT

PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
NAMED = set(re.findall(r"`([^`\n]+)`", PAGE))


def test_every_path_exists():
    paths = [name for name in NAMED if re.fullmatch(r"[\w.-]+/[\w./-]+", name) and name != "management/commands/"]
    assert len(paths) > 30
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_folder_and_projection_is_explained():
    packages = ("portal", "exports", "cataloguing", "authority", "core")
    folders = {f"{path.parent.name}/" for package in packages for path in (ROOT / package).glob("*/__init__.py")}
    assert folders - NAMED == {"management/", "migrations/", "templatetags/"}
    assert {projection.name for projection in PROJECTIONS} <= NAMED


def test_only_operations_open_change_sets():
    sources = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    opening = [path for path in sources if re.search(r"with (changing\w*|staged)\(", path.read_text(encoding="utf-8"))]
    assert {path.parent.name for path in opening} == {"operations", "history", "bulk"}
