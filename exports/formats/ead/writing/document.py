"""Writes an EAD file. Each unit is built as a tree and written before the next is read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from io import BytesIO
from typing import IO, Any

from django.utils.translation import gettext as _
from lxml import etree
from lxml.etree import Element
from orjson import dumps

from cataloguing.description.levels import Level
from cataloguing.visibility.closure import standing_in
from cataloguing.visibility.reading import UnitInContext
from core.errors import Refused
from core.vocabularies.languages import language_code
from exports.formats.common.addresses import permalink
from exports.formats.common.code_lists import LANGUAGES
from exports.formats.common.wording import finding_aid_title_of, title_of
from exports.formats.ead.mapping import DELIVERED_BY, ENCODINGS, MAKER, NAMESPACE, Profile
from exports.formats.ead.values import HREF, agency_codes
from exports.formats.ead.writing import did as full_did
from exports.formats.ead.writing import kalliope_did, kalliope_notes, notes
from exports.formats.ead.writing.output import Output, add_copies
from exports.formats.ead.writing.terms import write_terms
from exports.formats.ead.writing.text import along
from exports.formats.xml import XLINK, Node, add
from exports.formats.xml.schemas import as_uri


def write_finding_aid(units: Iterable[UnitInContext], file: IO[bytes], profile: Profile, base_url: str = "") -> None:
    """`units` is a branch in the order of a finding aid, as `cataloguing.visibility.reading.walk` gives it."""
    remaining = iter(units)
    if (top := next(remaining, None)) is None:
        raise Refused(_("The collection is internal, so there is nothing to deliver. Publish it first."))
    output = Output(top, profile, base_url)
    with _document(file, output) as xml:
        xml.write("\n")
        _write_branch(xml, output, top, remaining)


@contextmanager
def _document(file: IO[bytes], output: Output) -> Iterator[Any]:
    """Writes the root and the header, and gives lxml's writer for the units."""
    file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    root, namespaces = f"{{{NAMESPACE}}}ead", {None: NAMESPACE, "xlink": XLINK}
    with etree.xmlfile(file, encoding="utf-8") as xml, xml.element(root, nsmap=namespaces):
        xml.write("\n", _header(output))
        yield xml
    file.write(b"\n")


def _write_branch(
    xml: Any, output: Output, unit: UnitInContext, remaining: Iterator[UnitInContext]
) -> UnitInContext | None:
    """Writes a unit and all below it, and gives the unit that follows them."""
    following = next(remaining, None)
    has_children = following is not None and following.parent_id == unit.pk
    node = _unit(output, unit, has_children=has_children)
    if not has_children:
        xml.write(node, "\n")
        return following
    with xml.element(node.tag, node.attrib):
        xml.write(*(part for part in node if part.tag != "thead"))
        with xml.element("dsc") if unit is output.top else nullcontext():
            xml.write(*node.iterchildren("thead"), "\n")
            while following and following.parent_id == unit.pk:
                following = _write_branch(xml, output, following, remaining)
    xml.write("\n")
    return following


def unit_document(unit: UnitInContext, base_url: str = "") -> Node:
    """An `ead` element for one public unit alone, at its own level and with a reference to its parent."""
    output = Output(unit, Profile.KALLIOPE, base_url, is_alone=True)
    file = BytesIO()
    with _document(file, output) as xml:
        xml.write(_unit(output, unit, has_children=False))
    return etree.fromstring(file.getvalue(), etree.XMLParser(huge_tree=True))


def _public_address(unit: UnitInContext, base_url: str) -> str:
    return as_uri(permalink(base_url.rstrip("/"), unit.identifier))


def _header(output: Output) -> Node:
    top, institution = output.top, output.top.institution
    header = Element("eadheader", ENCODINGS, audience="internal" if output.is_full else "external")
    codes = agency_codes(institution.isil)
    if output.base_url and not output.is_full:
        codes["url"] = _public_address(top, output.base_url)
    add(header, "eadid", output.id_of(top.identifier), codes)
    titles, profile = along(header, "filedesc/titlestmt"), add(header, "profiledesc")
    add(titles, "titleproper", title_of(top) if output.is_full else finding_aid_title_of(top))
    add(profile, "creation", MAKER if output.is_full else DELIVERED_BY)
    if output.is_full:
        return header
    # A harvested record changes only with its own datestamp, so it takes nothing from above.
    stated = top.get if output.is_alone else top.inherited
    if authors := stated("finding_aid_authors"):
        add(titles, "author", "; ".join(author["text"] for author in authors))
    if languages := stated("finding_aid_languages"):
        usage = add(profile, "langusage")
        for language in languages:
            code = language_code(language["text"])
            add(usage, "language", language["text"], {"langcode": code} if code in LANGUAGES else None)
    return header


def _unit(output: Output, unit: UnitInContext, *, has_children: bool) -> Node:
    """The `archdesc` or `c` without the units below it."""
    did_writer, note_writer = (full_did, notes) if output.is_full else (kalliope_did, kalliope_notes)
    node = _component(output, unit)
    did = add(node, "did")
    holder = unit.inherited("holder")
    add_copies(
        did, output.shared(dumps(holder).decode() if holder else unit.institution.pk, did_writer.write_holder, unit)
    )
    did_writer.write_did(output, unit, did)
    note_writer.write_notes(output, unit, did, node)
    if material := {name: lines for name, lines in unit.description.items() if name in full_did.MATERIAL_ELEMENTS}:
        add_copies(did, output.shared(dumps(material).decode(), did_writer.write_material, unit))
    if "unmapped" in unit.description and not has_children:
        _turn_table_head_into_notes(node)
    if output.is_alone and unit.parent:
        _add_parent(output, node, unit.parent)
    write_terms(output, unit, did, node)
    note_writer.write_bookkeeping(output, unit, node)
    return node


def _component(output: Output, unit: UnitInContext) -> Node:
    is_top = unit is output.top
    level = Level.COLLECTION.value if is_top and not output.is_alone else unit.level
    is_internal = is_top and any(above.audience != "external" for above in unit.ancestors)
    attributes = {"id": output.new_id(unit), "level": level, "audience": "internal" if is_internal else unit.audience}
    node = Element("archdesc" if is_top else "c", attributes)
    if output.is_full and (is_top or "as_imported" in unit.description):
        former = {s["kind"]: s["text"] for s in unit.get("as_imported") if s["text"] != attributes["id"]}
        owner = {"isil": unit.institution.isil, "institution": unit.institution.name} if is_top else {}
        for closure in standing_in(one for above in unit.ancestors for one in above.get("closure")) if is_top else ():
            owner |= {"closed": closure["until"], "hidden": "yes" if closure.get("hides") else ""}
        output.extras(node, **former, **owner)
    return node


def _add_parent(output: Output, node: Node, parent: UnitInContext) -> None:
    reference = add(add(node, "relatedmaterial", None, {"type": "parent"}), "archref")
    if output.base_url:
        reference.set(HREF, _public_address(parent, output.base_url))
    add(reference, "unitid", output.id_of(parent.identifier))
    add(reference, "unittitle", title_of(parent))


def _turn_table_head_into_notes(node: Node) -> None:
    """A `thead` is allowed only right before a component."""
    for head in node.findall("thead"):
        node.remove(head)
        for row in list(head):
            row.tag, row[0].tag = "odd", "p"
            node.append(row)
