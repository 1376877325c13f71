"""Writes a unit in the ISAD(G) schema that Archives Online reads."""

from cataloguing.description.levels import Level
from cataloguing.visibility.closure import as_date
from cataloguing.visibility.reading import UnitInContext
from core.vocabularies.actor_roles import CREATORS, WRITERS
from exports.formats.common.wording import actors_as, reading_of
from exports.formats.xml import Node, add, new_root
from portal.addresses import unit_url

ISAD = "http://www.expertisecentrumdavid.be/xmlschemas/isad.xsd"
EXTRAS = {"rel": "info:srw/extension/2/relevancy-1.0", "ap": "http://www.archivportal.ch/srw/extension/"}


def description_of(unit: UnitInContext) -> Node:
    root = new_root(ISAD, "archivaldescription", prefix="isad")
    identity = add(root, f"{{{ISAD}}}identity")
    values = {
        "reference": unit.shelfmark,
        "title": unit.title,
        "date": unit.date_text,
        "descriptionlevel": str(Level(unit.level).label),
        "extent": "; ".join(extent["text"] for extent in unit.get("extent")),
    }
    for name, value in values.items():
        add(identity, f"{{{ISAD}}}{name}", value)
    add(add(root, f"{{{ISAD}}}context"), f"{{{ISAD}}}creator", _creators(unit))
    return root


def add_extras(extras: Node, unit: UnitInContext, base: str, score: float) -> None:
    span, approximate = unit.span, int(any(reading_of(date).approximate for date in unit.get("dates")))
    values = {
        "link": unit_url(base, unit.identifier),
        "beginDateISO": as_date(span.first_day).isoformat() if span and span.start else "",
        "beginApprox": approximate,
        "endDateISO": as_date(span.last_day).isoformat() if span and span.end else "",
        "endApprox": approximate,
        "hasDigitizedItems": int(unit.has_files or bool(unit.get("digital_copies"))),
    }
    add(extras, f"{{{EXTRAS['rel']}}}score", f"{score:.4f}")
    for name, value in values.items():
        add(extras, f"{{{EXTRAS['ap']}}}{name}", str(value))


def _creators(unit: UnitInContext) -> str:
    """Its own writers, or else the creator of the nearest unit above that names one."""
    names = [str(heading) for heading, _link in actors_as(unit, WRITERS | CREATORS)]
    return "; ".join(names) or (_creators(unit.parent) if unit.parent else "")
