"""Helpers for reading EAD: the tags of units, the target of a link, and the words of a label."""

import re
from functools import lru_cache

from exports.formats.xml import Node, attribute, link_attribute

COMPONENTS = frozenset({"archdesc", "c", *(f"c{number:02}" for number in range(1, 13))})

LABELS = ("label", "type", "localtype")
"""The attributes by which a file names a field."""
_WORD = re.compile(r"\w+")


def target_of(node: Node) -> str:
    """Where a link leads; `#id` for a place in the same file."""
    if href := link_attribute(node, "href"):
        return href
    return f"#{target}" if (target := attribute(node, "target")) else ""


def words(text: str) -> list[str]:
    return _WORD.findall(text.lower())


def has_words(text: str | None) -> bool:
    return text is not None and _WORD.search(text) is not None


def has_loose_words(node: Node) -> bool:
    """Whether any stand before, between or behind its children."""
    for inner in node:
        if has_words(inner.tail):
            return True
    return has_words(node.text)


def field_name(node: Node) -> str:
    """Some systems name their own field in `@encodinganalog`. Most put a number of ISAD(G) or MARC there."""
    name = attribute(node, "encodinganalog").replace("_", " ")
    return "" if any(map(str.isdigit, name)) else name


@lru_cache(maxsize=1024)
def label_key(label: str) -> str:
    return " ".join(words(label))
