"""Finds the version number of this release, and of the one that a database comes from."""

import tomllib
from collections.abc import Collection
from importlib import metadata

from konvolut.environment import RESOURCES

_LAST_MIGRATIONS = {"1.0.0": {"authority": 1, "cataloguing": 1, "core": 1, "exports": 1, "portal": 1}}
"""Of each earlier release, the oldest first."""


def release() -> str:
    project = RESOURCES / "pyproject.toml"
    if project.exists():
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("konvolut")


def release_with(migrations: Collection[tuple[str, str]]) -> str:
    """The first release that has all of these. The backup before an upgrade names it, so that it can restore it."""
    for earlier, last in _LAST_MIGRATIONS.items():
        if all(int(name[:4]) <= last.get(package, 0) for package, name in migrations):
            return earlier
    return release()
