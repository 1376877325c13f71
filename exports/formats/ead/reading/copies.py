"""Reads digital copies and links from `dao`, `daogrp` and `daoset`."""

from collections.abc import Collection

from core.elements.declaration import ORIGIN
from core.elements.statements import filled
from core.text.prose import is_safe_link
from core.web.http import site_url
from exports.formats.common.addresses import site_of_own_copy
from exports.formats.ead.reading import report
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.text import Text, line_of, lines_of
from exports.formats.ead.values import Mark, extras_of
from exports.formats.xml import Node, is_internal, link_attribute, local_name


def read_digital_copies(unit: PartialUnit, node: Node, internal: bool) -> None:
    """The description of a group goes to its first copy."""
    members = [inner for inner in node if local_name(inner) in ("dao", "daoloc", "extrefloc", "extptrloc")]
    if not link_attribute(node, "href"):
        unit.leave_out(node, "title", "linktitle")
    outer = _read_copy(unit, node, internal, members, [])
    for member in members:
        outer = _read_copy(unit, member, internal or is_internal(member), (), outer)
    unit.add_texts("unmapped", outer, origin={"tag": "dao"}, kind=local_name(node))


def _described(node: Node, internal: bool, members: Collection[Node]) -> list[Text]:
    if local_name(node) == "extrefloc" and len(node):  # running text, where the others have a `daodesc`
        own_link = {"href": link_attribute(node, "href")}
        texts = lines_of(node, internal)
        return [text._replace(marks=[mark for mark in text.marks if mark.attributes != own_link]) for text in texts]
    skipped = set(members)
    inner = (part for part in node if part not in skipped)
    own = [Text(text, internal) for piece in (node.text, *(part.tail for part in node)) if (text := line_of(piece))]
    return own + [text for part in inner for text in lines_of(part, internal or is_internal(part))]


def _read_copy(
    unit: PartialUnit, node: Node, internal: bool, members: Collection[Node], outer: list[Text]
) -> list[Text]:
    """Gives the texts that it had no use for."""
    texts, url = outer + _described(node, internal, members), link_attribute(node, "href")
    if not is_safe_link(url):
        if url:
            unit.repaired(report.UNSAFE_LINK, node, url)
            texts.append(Text(url, internal, [Mark(0, "".join(url.split()), "extref", {"href": url})]))
        return texts
    if not unit.context.is_ours and site_url() and site_of_own_copy(url) == site_url():
        unit.repaired(report.OWN_FILES, node)
        return []
    own = [text for text in texts if text.is_internal == internal]
    extras = extras_of(node) if unit.context.is_ours else {}
    statement = {
        "url": url,
        "kind": link_attribute(node, "title", "linktitle"),
        "text": " ".join(text.text for text in own),
        "rights": extras["rights"] if is_safe_link(extras.get("rights", "")) else "",
        "digitised_by": extras.get("digitised_by"),
        ORIGIN: {"role": role} if (role := link_attribute(node, "role", "linkrole")) else None,
    }
    unit.add("digital_copies", filled(statement), internal)
    return [text for text in texts if text not in own or any(map(_says_more_than_its_text, text.marks))]


def _says_more_than_its_text(mark: Mark) -> bool:
    return bool(mark.attributes) or mark.path == "unitdate"
