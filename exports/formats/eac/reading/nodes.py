"""Reads the text, links and dates of EAC-CPF's elements, under their names in either version."""

from typing import Any
from urllib.parse import unquote

from core.text.folding import clean_line
from core.text.prose import is_safe_link
from exports.formats import xml
from exports.formats.common_authority.dates import STANDARD, Period, Point, text_of
from exports.formats.eac.mapping import RECORD, RENAMED
from exports.formats.xml import Node, attribute, is_internal, link_attribute, local_name

INLINE = ("span", "reference", "emph", "title", "extref", "a", "em", "i", "b", "strong")
BREAKS = ("lb", "br")
WRAPS = ("objectXMLWrap", "objectBinWrap")


def children(node: Node | None, *names: str) -> list[Node]:
    """Give the names of 2010."""
    return xml.children(node, *names, *(RENAMED[name] for name in names if name in RENAMED))


def child(node: Node | None, *names: str) -> Node | None:
    return next(iter(children(node, *names)), None)


def text(node: Node | None) -> str:
    return "" if node is None else clean_line(_raw(node))


def _raw(node: Node) -> str:
    inner = ((_raw(c) if local_name(c) in INLINE else f" {_raw(c)} ") + (c.tail or "") for c in node)
    return (node.text or "") + "".join(inner)


def texts(node: Node | None, *names: str) -> list[str]:
    return [found for one in children(node, *names) if (found := text(one))]


def local_type(node: Node | None) -> str:
    return clean_line(unquote(attribute(node, "localType")))


def link(*nodes: Node | None) -> str:
    addresses = (link_attribute(node, "href", "valueURI") for node in nodes)
    return next((address for address in addresses if is_safe_link(address)), "")


def note(node: Node | None) -> str:
    """A line for each paragraph."""
    lines = (line for one in children(node, "descriptiveNote", "p") for line in _paragraphs(one))
    return "\n".join(filter(None, lines))


def _paragraphs(node: Node) -> list[str]:
    if all(local_name(one) in (*INLINE, *BREAKS) for one in node):
        return [text(node)]
    inner = (line for one in node for line in (*_paragraphs(one), clean_line(one.tail or "")))
    return [clean_line(node.text or ""), *inner]


def loose_text(node: Node) -> str:
    """What stands between the children of an element that should have no text of its own."""
    return clean_line(" ".join(filter(None, (node.text, *(one.tail for one in node)))))


def is_hidden(node: Node) -> bool:
    """It is marked as internal itself, or an element around it is."""
    return any(map(is_internal, (node, *node.iterancestors())))


def record_kind(entry: Node | None) -> str:
    """Of a name that stands for an authority record which is no actor."""
    mark = local_type(entry)
    return mark.removeprefix(RECORD) if mark.startswith(RECORD) else ""


def is_related_place(node: Node) -> bool:
    """A relation cannot be internal, so an internal one stays a statement."""
    return record_kind(child(node, "placeEntry")) == "place" and not is_hidden(node)


def periods(node: Node | None) -> list[Period]:
    found: list[Period] = []
    for one in children(node, "date", "dateRange", "dateSet", "useDates"):
        if local_name(one) in ("dateSet", "useDates"):
            found += periods(one)
        else:
            points = children(one, "fromDate", "toDate")
            period = {local_name(end): point for end in points if (point := _point(end))}
            if period := period or ({"date": point} if (point := _point(one)) else {}):
                kind = local_type(one)
                found.append({end: p | {"localType": kind} if kind else p for end, p in period.items()})
    return found


def own_date(node: Node) -> list[Period]:
    """ArchivesSpace gives the date of an item in a chronology as the item's attribute."""
    return [{"date": {"standardDate": date}}] if (date := attribute(node, "standardDate")) else []


def _point(node: Node) -> Point:
    point = {"text": text(node)} | {name: attribute(node, name) for name in STANDARD}
    return {name: value for name, value in point.items() if value}


def dated(node: Node) -> dict[str, Any]:
    """The parts `dates` and `origin` of a statement."""
    found = periods(node)
    return {"dates": text_of(found), "origin": {"periods": found} if found else {}}
