"""Elements and attributes by their local names, whatever namespace a file gives or omits."""

import re
from functools import lru_cache
from typing import Any

from core.text.folding import clean_line
from exports.formats.xml import Node

COMPONENTS = frozenset({"archdesc", "c", *(f"c{number:02}" for number in range(1, 13))})

_WORD = re.compile(r"\w+")
_MOST_TAGS_REMEMBERED = 2000


class _LocalNames(dict[Any, str]):
    def __missing__(self, tag: Any) -> str:
        name = str(tag).rpartition("}")[2]
        if len(self) < _MOST_TAGS_REMEMBERED:
            self[tag] = name
        return name


NAME = _LocalNames()
"""`NAME[node.tag]` is the local name. It is asked for every element of a file, hence a table."""


def attribute(node: Node, *names: str) -> str:
    """The first of these attributes that has a value."""
    for name in names:
        if (value := node.get(name)) and (value := clean_line(value)):
            return value
    return ""


def link_attribute(node: Node, *names: str) -> str:
    """The same for those that may or may not be in the XLink namespace."""
    values = {NAME[name]: value for name, value in node.items()}
    return next((value for name in names if (value := clean_line(values.get(name, "")))), "")


def target_of(node: Node) -> str:
    """Where a link leads; `#id` for a place in the same file."""
    if href := link_attribute(node, "href"):
        return href
    return f"#{target}" if (target := attribute(node, "target")) else ""


def is_internal(node: Node) -> bool:
    """A misspelt audience counts as internal, which is the harmless mistake."""
    audience = node.get("audience")
    return audience is not None and audience != "external" and audience.strip().lower() not in _PUBLIC


_PUBLIC = ("", "external", "extern", "public")


def child(node: Node, *names: str) -> Node | None:
    return next((inner for inner in node if NAME[inner.tag] in names), None)


def words(text: str) -> list[str]:
    return _WORD.findall(text.lower())


def has_words(text: str | None) -> bool:
    return text is not None and _WORD.search(text) is not None


@lru_cache(maxsize=1024)
def label_key(label: str) -> str:
    return " ".join(words(label))
