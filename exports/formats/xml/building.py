"""Builds XML as a tree, for every format and interface."""

from lxml import etree

from exports.formats.xml.nodes import SCHEMA_LOCATION, XLINK, Node

etree.register_namespace("xlink", XLINK)


def new_root(namespace: str, tag: str, schema: str = "", prefix: str | None = None, **namespaces: str) -> Node:
    """`schema` is the address of the namespace's XSD. Further `namespaces` are declared under their keywords."""
    location = {SCHEMA_LOCATION: f"{namespace} {schema}"} if schema else {}
    return etree.Element(f"{{{namespace}}}{tag}", location, {prefix: namespace} | namespaces)


def add(parent: Node, tag: str, text: str | None = None, attributes: dict[str, str] | None = None) -> Node:
    """A plain tag has no namespace, which is quicker: once written, it is in the default namespace of the root."""
    node = etree.SubElement(parent, tag, attributes)
    if text is not None:
        node.text = text
    return node


def add_text(node: Node, text: str) -> None:
    """Behind all that the element holds so far."""
    last = next(node.iterchildren(reversed=True), None)
    if last is None:
        node.text = (node.text or "") + text
    else:
        last.tail = (last.tail or "") + text


def as_file(root: Node, *, is_indented: bool = True) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=is_indented)
