"""One `archdesc` or component as a description."""

from collections.abc import Callable

from cataloguing.elements import LINK_ELEMENTS
from core.elements.declaration import INTERNAL, Description
from core.fields import dump
from exports.ead.mapping import PROSE_BY_TAG, TERMS
from exports.ead.reading import dates, did, notes, report, terms
from exports.ead.reading.nodes import COMPONENTS, NAME, has_words, is_internal
from exports.ead.reading.sheet import Sheet
from exports.ead.values import extras_of
from exports.xml import Node


def read_unit(sheet: Sheet, node: Node) -> Description:
    _read_group(sheet, node, False)
    if sheet.untyped:
        terms.type_actors(sheet)
    is_hidden = sheet.entry.is_hidden or any("hides" in closure for closure in sheet.description.get("closure", ()))
    for name in LINK_ELEMENTS:
        for link in sheet.description.get(name, ()):
            sheet.context.mentions.use(link["record"], is_public=not is_hidden and INTERNAL not in link)
    if "title" not in sheet.description:
        sheet.context.report.repaired(report.NO_TITLE)
    return without_repeats(sheet.description)


def without_repeats(description: Description) -> Description:
    for name, statements in description.items():
        if len(statements) > 1:
            description[name] = list({dump(statement): statement for statement in statements}.values())
    return description


def _read_group(sheet: Sheet, node: Node, internal: bool) -> None:
    has_more, is_ours = has_words(node.text), sheet.context.is_ours
    for inner in node:
        if (read := _READERS.get(NAME[inner.tag], _keep)) is not None:
            if is_ours and extras_of(inner).get("element") == "unmapped":
                read = _keep_again
            read(sheet, inner, internal or is_internal(inner))
        if (tail := inner.tail) and not tail.isspace():
            has_more = True
    if has_more:
        sheet.keep(node, internal, list(node))


def _keep(sheet: Sheet, node: Node, internal: bool) -> None:
    sheet.keep(node, internal, tag="runner" if NAME[node.tag] == "runner" else "")


def _keep_table_head(sheet: Sheet, node: Node, internal: bool) -> None:
    rows = list(node.iterchildren("{*}row"))
    for row in rows:
        sheet.keep(row, internal or is_internal(row), kind="thead", tag="thead")
    sheet.keep(node, internal, rows)


def _keep_again(sheet: Sheet, node: Node, internal: bool) -> None:
    """What an earlier import left unmapped stays so."""
    tag = NAME[node.tag]
    sheet.keep(node, internal, kind=extras_of(node).get("kind", ""), tag="" if tag == "odd" else tag)


_READERS: dict[str, Callable[[Sheet, Node, bool], None] | None] = {
    **dict.fromkeys((*COMPONENTS, "head")),
    **dict.fromkeys(("did", "descgrp", "dsc", "physdescset", "add", "admininfo"), _read_group),
    **dict.fromkeys(PROSE_BY_TAG, notes.read_note),
    **dict.fromkeys(("dao", "daogrp", "daoset"), did.read_digital_copies),
    **dict.fromkeys(("controlaccess", "index"), terms.read_index),
    **dict.fromkeys(TERMS.keys() - {"title"}, terms.read_term),
    "abstract": notes.read_abstract,
    "container": did.read_container,
    "langmaterial": did.read_languages,
    "materialspec": did.read_material_kind,
    "origination": terms.read_origination,
    "physdesc": did.read_material,
    "physdescstructured": did.read_structured_material,
    "physloc": did.read_location,
    "repository": did.read_repository,
    "thead": _keep_table_head,
    "unitdate": dates.read_date,
    "unitdatestructured": dates.read_structured_dates,
    "unitid": did.read_identifier,
    "unittitle": did.read_title,
}
