"""Writes the description area."""

from core.elements.declaration import ORIGIN, Statement
from exports.formats.common_authority.dates import Period, periods_of
from exports.formats.eac.mapping import PROSE, RECORD, TERMS
from exports.formats.eac.source import Outgoing
from exports.formats.eac.writing.builder import EacBuilder
from exports.formats.eac.writing.prose import write_prose
from exports.formats.xml import Node


def write_description(xml: EacBuilder, parent: Node, actor: Outgoing) -> None:
    description = xml.add(parent, "description")
    if xml.is_2010:
        _existence(xml, description, actor.get("existence"))
    for element, (wrapper, single) in TERMS.items():
        if statements := actor.get(element) + (_linked_places(actor) if element == "places" else []):
            node = xml.add(description, wrapper, localType=element if element == "characteristics" else "")
            for statement in statements:
                _term(xml, node, single, statement)
    if not xml.is_2010:
        _existence(xml, description, actor.get("existence"))
    for element, tag in PROSE.items():
        write_prose(xml, description, tag, actor.get(element))
    if not len(description):
        parent.remove(description)


def _linked_places(actor: Outgoing) -> list[Statement]:
    ties = (tie for tie in actor.ties if tie.target == "place")
    return [
        {"text": t.name, "kind": t.role.label, "dates": t.dates, "note": t.note, "address": t.address, ORIGIN: t.origin}
        for t in ties
    ]


def _existence(xml: EacBuilder, description: Node, statements: list[Statement]) -> None:
    periods: list[Period] = []
    for one in statements:
        for period in periods_of(one.get("text", ""), one.get(ORIGIN, {}).get("periods"), one.get("normal", "")):
            periods.append({end: point | {"localType": one.get("kind", "")} for end, point in period.items()})
    if periods:
        node = xml.add(description, "existDates")
        xml.dates(node, periods)
        xml.note(node, *statements)


def _term(xml: EacBuilder, wrapper: Node, tag: str, statement: Statement) -> None:
    kind, text = statement.get("kind", ""), statement.get("text", "")
    if tag == "place":
        node = xml.add(wrapper, tag)
        xml.filled(node, "placeRole", kind)
        address = {"vocabularySource" if xml.is_2010 else "valueURI": statement.get("address", "")}
        xml.add(node, "placeEntry", text, localType=f"{RECORD}place" if "address" in statement else "", **address)
    else:
        node = xml.add(wrapper, tag, localType=(kind or "other") if tag == "localDescription" else "")
        xml.add(node, "term", text)
    xml.dated(node, statement)
    xml.note(node, statement)
