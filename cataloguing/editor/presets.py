"""The arrangements on offer for a new collection."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from django.conf import settings
from django.utils.translation import get_language

from core.elements.declaration import Description

_INDENT = 2


@dataclass
class PresetHeading:
    title: str
    children: list["PresetHeading"] = field(default_factory=list)

    @property
    def description(self) -> Description:
        return {"title": [{"text": self.title}]}


@dataclass
class Preset:
    label: str
    headings: list[PresetHeading]

    @property
    def outline(self) -> str:
        return ", ".join(heading.title for heading in self.headings)


def arrangements() -> dict[str, Preset]:
    offered = tomllib.loads((Path(settings.FIXTURES) / "arrangements.toml").read_text(encoding="utf-8"))
    label = "english" if get_language() == "en" else "label"
    return {name: Preset(entry[label], _headings(entry["headings"])) for name, entry in offered.items()}


def _headings(outline: str) -> list[PresetHeading]:
    line_of_descent = [PresetHeading("")]
    for line in outline.splitlines():
        depth = (len(line) - len(line.lstrip())) // _INDENT
        heading = PresetHeading(line.strip())
        line_of_descent[depth].children.append(heading)
        line_of_descent[depth + 1 :] = [heading]
    return line_of_descent[0].children
