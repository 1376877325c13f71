"""Reads elements and attributes by their local names, whatever namespace a file gives or omits."""

from typing import TypeAlias

from lxml import etree

from core.text.folding import clean_line

Node: TypeAlias = etree._Element

XLINK, XSI = "http://www.w3.org/1999/xlink", "http://www.w3.org/2001/XMLSchema-instance"
SCHEMA_LOCATION = f"{{{XSI}}}schemaLocation"

_PUBLIC = ("", "external", "extern", "public")


def local_name(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def children(node: Node | None, *names: str) -> list[Node]:
    return [] if node is None else [inner for inner in node if local_name(inner) in names]


def child(node: Node | None, *names: str) -> Node | None:
    return next(iter(children(node, *names)), None)


def attribute(node: Node | None, *names: str) -> str:
    """The first of these attributes that has a value."""
    if node is not None:
        for name in names:
            value = node.get(name)
            if value and (line := clean_line(value)):
                return line
    return ""


def link_attribute(node: Node | None, *names: str) -> str:
    """The same for those that may or may not be in the XLink namespace."""
    values = {} if node is None else {name.rpartition("}")[2]: value for name, value in node.items()}
    return next(filter(None, (clean_line(values[name]) for name in names if name in values)), "")


def is_internal(node: Node) -> bool:
    """A misspelt audience counts as internal, which is the harmless mistake."""
    audience = node.get("audience")
    return audience is not None and audience.strip().lower() not in _PUBLIC
