"""Finds the version number of this release."""

import tomllib
from importlib import metadata

from konvolut.environment import RESOURCES


def release() -> str:
    project = RESOURCES / "pyproject.toml"
    if project.exists():
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("konvolut")
