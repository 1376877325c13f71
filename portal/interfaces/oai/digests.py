"""Checksums of a unit as the gate shows it. They tell whether its record has changed, without writing the record."""

from typing import NamedTuple

from cataloguing.description.elements import INHERITED_ELEMENTS
from cataloguing.visibility.reading import UnitInContext
from core.administration.isil import valid_isil
from core.text.checksums import json_checksum
from core.vocabularies.actor_roles import role_key
from exports.formats.common import wording
from exports.formats.common.copies import copies_of
from exports.formats.common.own_copy import summary_of
from exports.formats.marc.fields import Cataloguer, record_number

_RDA_TYPES = ("content_types", "media_types", "carrier_types")
CODED_VOCABULARIES = ("roles", "place_kinds", "resource_types", *_RDA_TYPES)
"""Records carry the codes of these."""


class Digests(NamedTuple):
    record: int
    """Of all that the formats write for the unit."""
    context: int
    """Of all that its children, and the units at the other end of an enclosure or a relation, take from it."""


def digests_of(unit: UnitInContext, cataloguer: Cataloguer) -> Digests:
    inherited = _inherited(unit)
    own = (
        unit.identifier,
        unit.level,
        unit.created,
        unit.changed_at,
        unit.description,
        list(map(tuple, copies_of(unit))),
    )
    parent = unit.parent and (unit.parent.identifier, wording.title_of(unit.parent))
    references = [[(other.identifier, other.title) for other in side] for side in (unit.encloses, unit.enclosed_in)]
    # A unit without relations adds nothing for them, so that the checksums that are stored for it still hold.
    related = [(record_number(one.other), wording.relation_line(one, unit)) for one in unit.related]
    return Digests(
        _digest(own, inherited, parent, references, _links(unit, cataloguer), *related, *summary_of(unit)),
        _digest(
            wording.title_of(unit),
            unit.title,
            unit.shelfmark,
            inherited,
            unit.institution.name,
            unit.institution.copy_licence,
            *([unit.date_text, unit.institution.isil] if related else []),
        ),
    )


def _inherited(unit: UnitInContext) -> object:
    statements = [unit.inherited(element) for element in INHERITED_ELEMENTS]
    has_other_holder = any(valid_isil(holder.get("isil", "")) for holder in unit.inherited("holder")[:1])
    institution = (unit.institution.isil, "" if has_other_holder else unit.institution.name)
    return statements, wording.closure_end(unit), unit.collection.identifier, institution


def _links(unit: UnitInContext, cataloguer: Cataloguer) -> object:
    links = [link for statements in unit.description.values() for link in statements if "record" in link]
    headings = [unit.headings[link["record"]] for link in links]
    return (
        [(heading.identifier, heading.kind, heading.name, heading.dates, heading.gnd_id) for heading in headings],
        [cataloguer.relators.get(role_key(role)) for link in links for role in link.get("roles", ())],
        [cataloguer.rda_types(unit, name) for name in _RDA_TYPES],
    )


def _digest(*values: object) -> int:
    return int.from_bytes(bytes.fromhex(json_checksum(values)), signed=True)
