"""What the XML interfaces share."""

from django.http import HttpResponse
from lxml import etree

from core.text.folding import clean_line
from exports.formats.xml import Node


def add(parent: Node, name: str, text: object = None, /, **attributes: str) -> Node:
    """A child in its parent's namespace, unless the name gives another."""
    tag = name if name.startswith("{") else etree.QName(etree.QName(parent).namespace, name).text
    child = etree.SubElement(parent, tag, {key: clean_line(value) for key, value in attributes.items()})
    if text is not None:
        child.text = clean_line(str(text))
    return child


def xml_response(root: Node) -> HttpResponse:
    content = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return HttpResponse(content, content_type="text/xml; charset=utf-8")
