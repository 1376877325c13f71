"""Reads elements and attributes by their local names, whatever namespace a file gives or omits."""

from typing import TypeAlias

from lxml import etree

Node: TypeAlias = etree._Element

XLINK, XSI = "http://www.w3.org/1999/xlink", "http://www.w3.org/2001/XMLSchema-instance"
SCHEMA_LOCATION = f"{{{XSI}}}schemaLocation"


def local_name(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]
