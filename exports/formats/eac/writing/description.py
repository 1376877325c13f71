"""The description area."""

from core.elements.declaration import ORIGIN, Statement
from exports.formats.common_authority.dates import Period, periods_of
from exports.formats.eac.mapping import PROSE, RECORD, TERMS
from exports.formats.eac.source import Outgoing
from exports.formats.eac.writing.builder import Pen
from exports.formats.eac.writing.prose import write_prose
from exports.formats.xml import Node


def write_description(pen: Pen, parent: Node, actor: Outgoing) -> None:
    description = pen.add(parent, "description")
    if pen.is_2010:
        _existence(pen, description, actor.get("existence"))
    for element, (wrapper, single) in TERMS.items():
        if statements := actor.get(element) + (_linked_places(actor) if element == "places" else []):
            node = pen.add(description, wrapper, localType=element if element == "characteristics" else "")
            for statement in statements:
                _term(pen, node, single, statement)
    if not pen.is_2010:
        _existence(pen, description, actor.get("existence"))
    for element, tag in PROSE.items():
        write_prose(pen, description, tag, actor.get(element))
    if not len(description):
        parent.remove(description)


def _linked_places(actor: Outgoing) -> list[Statement]:
    ties = (tie for tie in actor.ties if tie.target == "place")
    return [
        {"text": t.name, "kind": t.role.label, "dates": t.dates, "note": t.note, "address": t.address, ORIGIN: t.origin}
        for t in ties
    ]


def _existence(pen: Pen, description: Node, statements: list[Statement]) -> None:
    periods: list[Period] = []
    for one in statements:
        for period in periods_of(one.get("text", ""), one.get(ORIGIN, {}).get("periods"), one.get("normal", "")):
            periods.append({end: point | {"localType": one.get("kind", "")} for end, point in period.items()})
    if periods:
        node = pen.add(description, "existDates")
        pen.dates(node, periods)
        pen.note(node, *statements)


def _term(pen: Pen, wrapper: Node, tag: str, statement: Statement) -> None:
    kind, text = statement.get("kind", ""), statement.get("text", "")
    if tag == "place":
        node = pen.add(wrapper, tag)
        pen.filled(node, "placeRole", kind)
        address = {"vocabularySource" if pen.is_2010 else "valueURI": statement.get("address", "")}
        pen.add(node, "placeEntry", text, localType=f"{RECORD}place" if "address" in statement else "", **address)
    else:
        node = pen.add(wrapper, tag, localType=(kind or "other") if tag == "localDescription" else "")
        pen.add(node, "term", text)
    pen.dated(node, statement)
    pen.note(node, statement)
