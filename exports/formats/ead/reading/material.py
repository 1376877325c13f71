"""Reads extent, format and material from `physdesc` and related elements."""

import re

from core.vocabularies.languages import script_code
from exports.formats.ead.mapping import IN_PHYSDESC, MATERIAL, TERMS
from exports.formats.ead.reading.dialects import MATERIAL_LABELS
from exports.formats.ead.reading.nodes import has_words, label_key
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.reading.terms import read_term
from exports.formats.ead.reading.text import Text, line_of, lines_of
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, attribute, is_internal, local_name

_FACETS = {label_key(place.label): name for name, place in IN_PHYSDESC.items() if place.tag == "physfacet"}


def read_material(unit: PartialUnit, node: Node, internal: bool) -> None:
    """`physdesc`. Words around an extent belong to it: “about <extent>3</extent> boxes”."""
    has_more = bool(line_of(node.text)) or any(has_words(inner.tail) for inner in node)
    parts = [inner for inner in node if local_name(inner) in _IN_MATERIAL]
    is_extent = has_more and any(local_name(part) == "extent" for part in parts)
    if is_extent:
        parts = [part for part in parts if local_name(part) != "extent"]
    for part in parts:
        read_material_part(unit, part, internal or is_internal(part))
    if has_more or len(parts) < len(node):
        for text in lines_of(node, internal, parts):
            if is_extent:
                unit.add_texts("extent", [text._replace(text=text.text.rstrip(" ,;:") or text.text)])
            elif has_words(text.text):
                _add_material(unit, text, "" if parts else attribute(node, "label", "localtype"), is_alone=not parts)


def read_material_part(unit: PartialUnit, node: Node, internal: bool) -> None:
    if (tag := local_name(node)) in TERMS:
        read_term(unit, node, internal)
    elif tag == "physfacet":
        _read_facet(unit, node, internal)
    else:
        unit.add_texts(tag, _with_unit(lines_of(node, internal), attribute(node, "unit")), node)


def _add_material(unit: PartialUnit, text: Text, label: str, *, is_alone: bool) -> None:
    """Bare text in a `physdesc`: its label says what it is, or else it is an extent if it starts with a number."""
    key = label_key(label)
    if name := MATERIAL_LABELS.get(key.partition(" ")[0]) or (key and key != "schrift" and _FACETS.get(key)):
        unit.add_texts(name, [text])
    elif is_alone and _COUNT.match(text.text):
        unit.add_texts("extent", [text])
    else:
        unit.add_texts("physical_details", [text], kind="" if label == MATERIAL else label.rstrip(":"))


_IN_MATERIAL = (TERMS.keys() - {"title"}) | {"extent", "dimensions", "physfacet"}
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
