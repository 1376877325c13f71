"""Reads extent, format and material from `physdesc` and related elements."""

import re
from itertools import pairwise

from core.vocabularies.languages import script_code
from exports.formats.ead.mapping import IN_PHYSDESC, MATERIAL, TERMS
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dialects import MATERIAL_LABELS
from exports.formats.ead.reading.nodes import LABELS, has_words, label_key
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.terms import read_term
from exports.formats.ead.reading.text import Text, line_of, lines_of
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, attribute, is_internal, local_name

_FACETS = {label_key(place.label): name for name, place in IN_PHYSDESC.items() if place.tag == "physfacet"}


def read_material(unit: PartialUnit, node: Node, internal: bool) -> None:
    """`physdesc`. Words around an extent belong to it: “about <extent>3</extent> boxes”."""
    unit.drop_filler(node)
    has_more = bool(line_of(node.text)) or any(has_words(inner.tail) for inner in node)
    parts = [inner for inner in node if local_name(inner) in _IN_MATERIAL]
    if parts and node.get("label") != MATERIAL:
        unit.leave_out(node, *LABELS)
    is_extent = has_more and _is_sentence_of_extent(unit, node, parts)
    if is_extent:
        parts = [part for part in parts if local_name(part) != "extent"]
    for part in parts:
        read_material_part(unit, part, internal or is_internal(part))
    if has_more or len(parts) < len(node):
        for text in lines_of(node, internal, parts):
            if is_extent:
                unit.add_texts("extent", [text._replace(text=text.text.rstrip(" ,;:") or text.text)])
            elif has_words(text.text):
                _add_material(unit, text, "" if parts else attribute(node, *LABELS), is_alone=not parts)


def _is_sentence_of_extent(unit: PartialUnit, node: Node, parts: list[Node]) -> bool:
    """Other systems put one field behind the other, with nothing between them that would make a sentence."""
    extents = [part for part in parts if local_name(part) == "extent"]
    for extent in extents:
        if not len(extent):
            unit.drop_filler(extent)
    if not (extents := [extent for extent in extents if len(extent) or line_of(extent.text)]):
        return False
    first, lead = extents[0], (node.text or "") if node[0] is extents[0] else ""
    is_qualified, words = _QUALIFIER.search(line_of(lead)) is not None, lead.rstrip()
    abuts = words[-1:].isalpha() and not is_qualified and (words == lead or "\n" in lead.removeprefix(words))
    are_in_a_row = any(one.getnext() is other and not line_of(one.tail) for one, other in pairwise(extents))
    is_split = are_in_a_row or (abuts and not any(has_words(extent.tail) for extent in extents))
    if is_split or len(extents) > 1:
        pieces = " | ".join(filter(None, map(line_of, node.itertext())))
        unit.repaired(report.EXTENT_SPLIT if is_split else report.EXTENT_JOINED, node, pieces)
    if is_split and is_qualified and not is_internal(first):
        node.text, first.text = None, f"{lead} {first.text or ''}"
    return not is_split


def read_material_part(unit: PartialUnit, node: Node, internal: bool) -> None:
    if (tag := local_name(node)) in TERMS:
        read_term(unit, node, internal)
    elif tag == "physfacet":
        _read_facet(unit, node, internal)
    else:
        texts = _with_unit(lines_of(node, internal), attribute(node, "unit"))
        if attribute(node, *LABELS) != IN_PHYSDESC[tag].label and not any(text.text.isdigit() for text in texts):
            unit.leave_out(node, *LABELS)
        if kind := attribute(node, "type", "localtype"):  # a bare number does not say what it counts
            texts = [text._replace(text=f"{text.text} ({kind})") if text.text.isdigit() else text for text in texts]
        unit.add_texts(tag, texts, node)


def _add_material(unit: PartialUnit, text: Text, label: str, *, is_alone: bool) -> None:
    """Bare text in a `physdesc`: its label says what it is, or else it is an extent if it starts with a number."""
    key = label_key(label)
    if name := MATERIAL_LABELS.get(key.partition(" ")[0]) or (key and key != "schrift" and _FACETS.get(key)):
        unit.add_texts(name, [text])
    elif is_alone and _COUNT.match(text.text):
        unit.repaired(report.EXTENT_BY_NUMBER, unit.node, "" if label == MATERIAL else label)
        unit.add_texts("extent", [text])
    else:
        unit.add_texts("physical_details", [text], kind="" if label == MATERIAL else label.rstrip(":"))


_IN_MATERIAL = (TERMS.keys() - {"title"}) | {"extent", "dimensions", "physfacet"}
_QUALIFIER = re.compile(
    r"(?:[(:]|\b(?:ca|c|circa|etwa|rund|über|insgesamt|zusammen|approx\w*|about|over|total|environ)\.?)$", re.I
)
_COUNT = re.compile(r"(?:ca\.?|c\.|circa|etwa|approx\w*\.?|about|environ)? ?\d+(?![\d.,]* ?(?:x|×|cm|mm)\b)", re.I)


def _with_unit(texts: list[Text], unit: str) -> list[Text]:
    if not unit:
        return texts
    return [text._replace(text=f"{text.text} {unit}") if text.text[-1].isdigit() else text for text in texts]


def _read_facet(unit: PartialUnit, node: Node, internal: bool) -> None:
    label = attribute(node, "type", "localtype", "label")
    name = _FACETS.get(label_key(label), "physical_details")
    for text in lines_of(node, internal):
        if name == "scripts":
            code = script_code(extras_of(node).get("code", text.text))
            unit.add_texts(name, [text], code=code)
        else:
            unit.add_texts(name, [text], node, kind=label if name == "physical_details" else "")


def read_structured_material(unit: PartialUnit, node: Node, internal: bool) -> None:
    """`physdescstructured` of EAD3: its quantity and unit are the extent."""
    others = [inner for inner in node if local_name(inner) not in ("quantity", "unittype")]
    unit.add_texts("extent", lines_of(node, internal, others))
    for inner in others:
        hidden = internal or is_internal(inner)
        if local_name(inner) == "dimensions":
            unit.add_texts("dimensions", _with_unit(lines_of(inner, hidden), attribute(inner, "unit")))
        else:
            _read_facet(unit, inner, hidden)


def read_material_kind(unit: PartialUnit, node: Node, internal: bool) -> None:
    kind = attribute(node, "type", "localtype", "label")
    unit.add_texts("physical_details" if kind else "material", lines_of(node, internal), kind=kind)
