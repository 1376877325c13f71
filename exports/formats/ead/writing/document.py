"""The frame of a file, and the units in it. Each unit is built as a tree and written before the next is read."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import chain, pairwise
from typing import IO

from django.utils.translation import gettext as _
from lxml import etree
from lxml.etree import Element, SubElement

from cataloguing.description.levels import Level
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.errors import Refused
from core.vocabularies.languages import language_code
from exports.formats.common.addresses import permalink
from exports.formats.common.code_lists import LANGUAGES
from exports.formats.common.wording import finding_aid_title_of, title_of
from exports.formats.ead.mapping import DELIVERED_BY, ENCODINGS, MAKER, NAMESPACE, Profile
from exports.formats.ead.values import HREF, agency_codes
from exports.formats.ead.writing.did import write_did
from exports.formats.ead.writing.kalliope_did import write_kalliope_did
from exports.formats.ead.writing.kalliope_notes import write_kalliope_notes
from exports.formats.ead.writing.notes import write_notes
from exports.formats.ead.writing.output import Component, Output, serialised
from exports.formats.ead.writing.terms import write_terms
from exports.formats.ead.writing.text import along
from exports.formats.xml import XLINK, Node, add, as_uri

# The elements are built without a namespace, which is quicker, and take that of the root when they are written.
_ROOT = f'<?xml version="1.0" encoding="UTF-8"?>\n<ead xmlns="{NAMESPACE}" xmlns:xlink="{XLINK}">\n'.encode()
_FULL_PARTS = (write_did, write_terms, write_notes)
_KALLIOPE_PARTS = (write_kalliope_did, write_terms, write_kalliope_notes)


def write_finding_aid(units: Iterable[UnitInContext], file: IO[bytes], profile: Profile, base_url: str = "") -> None:
    """`units` is a branch in the order of a finding aid, as `cataloguing.visibility.reading.walk` gives it."""
    remaining = iter(units)
    if (top := next(remaining, None)) is None:
        raise Refused(_("The collection is internal, so there is nothing to deliver. Publish it first."))
    output = Output(top, profile)
    file.write(_ROOT + serialised(_header(output, base_url)) + b"\n")
    closers: list[tuple[int, bytes]] = []
    for unit, following in pairwise(chain([top], remaining, [None])):
        assert unit is not None
        has_children = following is not None and following.parent is not None and following.parent.pk == unit.pk
        component, is_top = _unit(output, unit), unit is top
        heads = _table_head(component.node, has_children) if "unmapped" in unit.description else b""
        end = b"</archdesc>\n" if is_top else b"</c>\n"
        if has_children:
            closers.append((unit.pk, b"</dsc>" + end if is_top else end))
            end = (b"<dsc>" if is_top else b"") + heads + b"\n"
        file.write(component.unclosed() + end)
        while closers and not (following and following.parent and following.parent.pk == closers[-1][0]):
            file.write(closers.pop()[1])
    file.write(b"</ead>\n")


def unit_document(unit: UnitInContext, base_url: str = "") -> Node:
    """An `ead` element for one public unit alone, at its own level and with a reference to its parent."""
    output = Output(unit, Profile.KALLIOPE, is_alone=True)
    component = _unit(output, unit)
    node = component.node
    node.set("level", unit.level)
    if parent := unit.parent:
        reference = along(SubElement(node, "relatedmaterial", type="parent"), "archref")
        if base_url:
            reference.set(HREF, _public_address(parent, base_url))
        add(reference, "unitid", output.id_of(parent.identifier))
        add(reference, "unittitle", title_of(parent))
    content = _ROOT + serialised(_header(output, base_url)) + component.unclosed() + b"</archdesc></ead>"
    return etree.parse(BytesIO(content), etree.XMLParser(huge_tree=True)).getroot()


def _public_address(unit: UnitInContext, base_url: str) -> str:
    return as_uri(permalink(base_url.rstrip("/"), unit.identifier))


def _header(output: Output, base_url: str) -> Node:
    top, institution = output.top, output.top.institution
    header = Element("eadheader", ENCODINGS, audience="internal" if output.is_full else "external")
    codes = agency_codes(institution.isil)
    if base_url and not output.is_full:
        codes["url"] = _public_address(top, base_url)
    add(header, "eadid", output.id_of(top.identifier), codes)
    titles, profile = along(header, "filedesc/titlestmt"), SubElement(header, "profiledesc")
    add(titles, "titleproper", title_of(top) if output.is_full else finding_aid_title_of(top))
    add(profile, "creation", MAKER if output.is_full else DELIVERED_BY)
    if not output.is_full:
        # A harvested record changes only with its own datestamp, so it takes nothing from above.
        stated = top.get if output.is_alone else top.inherited
        _add_authors(titles, stated("finding_aid_authors"))
        _add_languages(profile, stated("finding_aid_languages"))
    return header


def _add_authors(titles: Node, authors: Sequence[Statement]) -> None:
    if authors:
        add(titles, "author", "; ".join(author["text"] for author in authors))


def _add_languages(profile: Node, languages: Sequence[Statement]) -> None:
    if languages:
        usage = SubElement(profile, "langusage")
        for language in languages:
            code = language_code(language["text"])
            add(usage, "language", language["text"], {"langcode": code} if code in LANGUAGES else None)


def _unit(output: Output, unit: UnitInContext) -> Component:
    is_top = unit is output.top
    level = Level.COLLECTION.value if is_top else unit.level
    is_internal = is_top and any(above.audience != "external" for above in unit.ancestors)
    attributes = {"id": output.new_id(unit), "level": level, "audience": "internal" if is_internal else unit.audience}
    component = Component("archdesc" if is_top else "c", attributes)
    if output.is_full and (is_top or "as_imported" in unit.description):
        former = {s["kind"]: s["text"] for s in unit.get("as_imported") if s["text"] != attributes["id"]}
        owner = {"isil": unit.institution.isil, "institution": unit.institution.name} if is_top else {}
        output.extras(component.node, **former, **owner)
    for write in _FULL_PARTS if output.is_full else _KALLIOPE_PARTS:
        write(output, unit, component)
    return component


def _table_head(node: Node, has_children: bool) -> bytes:
    """A `thead` is allowed only right before a component. Without one, its rows become notes."""
    if (head := node.find("thead")) is None:
        return b""
    node.remove(head)
    if has_children:
        return serialised(head)
    for row in list(head):
        row.tag, row[0].tag = "odd", "p"
        node.append(row)
    return b""
