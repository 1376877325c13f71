"""Writes a unit's relations to other units in the full profile, each as a `relatedmaterial` of its own."""

from cataloguing.description.references import reference_of
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Reference, UnitInContext
from core.elements.declaration import INTERNAL, Statement
from exports.formats.common.wording import citation_of, german_relations
from exports.formats.ead.mapping import OWN_FORM, STATED_THERE
from exports.formats.ead.values import HREF
from exports.formats.ead.writing.output import Output
from exports.formats.ead.writing.text import element
from exports.formats.xml import Node, add

_NAME = "related_units"


def write_relations(output: Output, unit: UnitInContext, node: Node) -> None:
    """Its own statements, even those whose unit is gone, and then what other units state of it."""
    others = {related.other.identifier: related.other for related in unit.related}
    for statement in unit.get(_NAME):
        target, relation, _is_internal = reference_of(_NAME, statement)
        part, other = _headed(node, german_relations()[relation], statement), others.get(target)
        outside = None if other and output.holds(other.path) else target
        output.extras(part, element=_NAME, relation=statement.get("relation"), unit=outside)
        if other:
            _name_other(output, part, unit, other)
        else:
            add(part, "p", target)
    for related in unit.related:
        if not related.is_own:
            part = _headed(node, german_relations()[related.relation], {INTERNAL: True} if related.is_internal else {})
            output.extras(part, element=STATED_THERE)
            _name_other(output, part, unit, related.other)


def _headed(node: Node, head: str, statement: Statement) -> Node:
    part = element(node, OWN_FORM[_NAME].tag, statement)
    add(part, "head", head)
    return part


def _name_other(output: Output, part: Node, unit: UnitInContext, other: Reference) -> None:
    """What is said of a unit outside the file may be internal, which the full profile cannot tell."""
    is_inside, citation = output.holds(other.path), citation_of(other, unit)
    is_public = is_inside and gate.is_public(other.hidden_until)
    paragraph = add(part, "p", None if is_inside else citation, None if is_public else {"audience": "internal"})
    if is_inside:
        add(paragraph, "ref", citation, {HREF: f"#{output.id_of(other.identifier)}"})
