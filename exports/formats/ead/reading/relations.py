"""Reads the relations between units from a full export."""

from cataloguing.description.references import CHOOSABLE
from core.elements.statements import filled
from exports.formats.ead.mapping import STATED_THERE
from exports.formats.ead.reading import report
from exports.formats.ead.reading.nodes import target_of
from exports.formats.ead.reading.partial import PartialUnit
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node

OUTSIDE = "outside "
"""Marks the identifier of a unit that the file does not hold. No id of ours has a blank."""


def is_relation(node: Node) -> bool:
    return extras_of(node).get("element") in ("related_units", STATED_THERE)


def read_relation(unit: PartialUnit, node: Node, internal: bool) -> bool:
    """False if it leads nowhere, and is to be kept as text. What the other unit states is read there."""
    extras, by_id = extras_of(node), unit.context.by_id
    if extras["element"] == STATED_THERE:
        return True
    relation = extras.get("relation", "")
    if target := extras.get("unit", ""):
        is_sound = target not in by_id  # here it would name a unit of this file, which it did not mean
    else:
        target = next(map(target_of, node.iter("{*}ref")), "").removeprefix("#")
        is_sound = by_id.get(target, unit.entry) is not unit.entry
    if not is_sound or (relation and relation not in CHOOSABLE):
        unit.repaired(report.LOOSE_REFERENCE, node, target)
        return False
    if "unit" in extras:
        unit.context.outside.add(target)
        unit.repaired(report.OUTSIDE_RELATION, node, target)
        target = OUTSIDE + target
    unit.add("related_units", filled({"relation": relation, "unit": target}), internal)
    return True
