"""Describes a unit in MODS, as far as a viewer shows it. The whole description is on the page that it links to."""

from authority.description.headings import Heading
from authority.gnd.numbers import uri_of
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.text.folding import clean_line
from core.text.prose import prose_text
from core.vocabularies.actor_roles import has_role, keys_of, relator_codes, role_key
from exports.formats.common import wording
from exports.formats.common.addresses import unit_url
from exports.formats.common.code_lists import LANGUAGES
from exports.formats.xml import Node, add

MODS = "http://www.loc.gov/mods/v3"
SCHEMA = "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd"
_NAME_TYPES = {"person": "personal", "family": "family", "body": "corporate", "event": "conference"}
_PLACES_OF_ORIGIN = keys_of("Entstehungsort", "Absendeort")


def add_mods(parent: Node, unit: UnitInContext, base: str) -> None:
    mods = _add(parent, "mods", version="3.8")
    _add(_add(mods, "titleInfo"), "title", wording.title_of(unit))
    codes = relator_codes()
    for heading, link in unit.links("actors"):
        _add_name(mods, heading, link, codes)
    for heading, _link in wording.named_links(unit, "resource_types"):
        _add(mods, "genre", heading.name)
    _add_origin(mods, unit)
    for language in unit.get("languages"):
        if language.get("code") in LANGUAGES:
            _add(_add(mods, "language"), "languageTerm", language["code"], type="code", authority="iso639-2b")
    if extents := unit.get("extent"):
        _add(_add(mods, "physicalDescription"), "extent", "; ".join(extent["text"] for extent in extents))
    for contents in unit.get("contents"):
        _add(mods, "abstract", prose_text(contents["text"]))
    if unit.parent:
        host = _add(mods, "relatedItem", type="series")
        _add(_add(host, "titleInfo"), "title", wording.title_of(unit.collection))
    _add(mods, "identifier", unit_url(base, unit.identifier), type="uri")
    location = _add(mods, "location")
    _add(location, "physicalLocation", clean_line(unit.holder.name))
    if unit.shelfmark:
        _add(location, "shelfLocator", unit.shelfmark)
    _add(location, "url", unit_url(base, unit.identifier), access="object in context")
    number = "_".join(unit.identifier.split())  # the DDB takes none with a blank
    _add(_add(mods, "recordInfo"), "recordIdentifier", number, source=unit.institution.isil)


def _add_name(mods: Node, heading: Heading, link: Statement, codes: dict[str, str]) -> None:
    name = _add(mods, "name", type=_NAME_TYPES.get(heading.kind, "personal"))
    if heading.gnd_id:
        name.attrib.update({"authority": "gnd", "valueURI": uri_of(heading.gnd_id)})
    _add(name, "namePart", heading.name)
    _add(name, "displayForm", wording.remarked(str(heading), link))
    for role in link.get("roles") or [""]:
        terms = _add(name, "role")
        _add(terms, "roleTerm", codes.get(role_key(role)) or "oth", type="code", authority="marcrelator")
        if role:
            _add(terms, "roleTerm", role, type="text")


def _add_origin(mods: Node, unit: UnitInContext) -> None:
    linked = wording.named_links(unit, "places")
    places = [place for place, link in linked if has_role(link.get("roles", ()), _PLACES_OF_ORIGIN)]
    if not (places or unit.get("dates")):
        return
    origin = _add(mods, "originInfo", eventType="production")
    for place in places:
        _add(_add(origin, "place"), "placeTerm", place.name, type="text")
    span = unit.span
    if span and span.start == span.end:
        _add(origin, "dateCreated", span.start, encoding="iso8601", keyDate="yes")
    elif span:
        for point, day in (("start", span.start), ("end", span.end)):
            if day:
                _add(origin, "dateCreated", day, encoding="iso8601", point=point)
    if dates := unit.get("dates"):
        _add(origin, "displayDate", "; ".join(map(wording.date_of, dates)))


def _add(parent: Node, tag: str, text: str | None = None, **attributes: str) -> Node:
    return add(parent, f"{{{MODS}}}{tag}", text, attributes)
