"""The names and the few steps that the writers of all XML formats share."""

from typing import TypeAlias

from lxml import etree

Node: TypeAlias = etree._Element

XLINK, XSI = "http://www.w3.org/1999/xlink", "http://www.w3.org/2001/XMLSchema-instance"
SCHEMA_LOCATION = f"{{{XSI}}}schemaLocation"

etree.register_namespace("xlink", XLINK)


def local_name(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def add(parent: Node, tag: str, text: str | None = None, attributes: dict[str, str] | None = None) -> Node:
    """Without a namespace, which is quicker: once written, the element is in the root's default namespace."""
    node = etree.SubElement(parent, tag, attributes)
    node.text = text
    return node


def as_file(root: Node) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
