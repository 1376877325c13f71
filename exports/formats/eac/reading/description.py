"""Reads the description area: dates of existence, terms with their dates and notes, and prose."""

from core.dates.reading import span_of
from core.text.folding import clean_line
from core.vocabularies.languages import language_name, script_name
from exports.formats.common_authority.dates import normal_of, text_of
from exports.formats.common_authority.incoming import Incoming, joined
from exports.formats.eac.mapping import LANGUAGE_USED, PROSE, TERMS
from exports.formats.eac.reading.nodes import (
    child,
    children,
    dated,
    is_hidden,
    is_related_place,
    local_type,
    loose_text,
    note,
    periods,
    text,
    texts,
)
from exports.formats.eac.reading.prose import read_prose
from exports.formats.xml import Node, attribute, link_attribute, local_name

_ALSO_CHARACTERISTICS = (
    ("demographicDescriptions", "demographicDescription"),
    ("otherEntityTypes", "otherEntityType"),
    ("languagesUsed", LANGUAGE_USED),
)
_TERMS = [*TERMS.items(), *(("characteristics", tags) for tags in _ALSO_CHARACTERISTICS)]
WRAPPERS = {wrapper: element for element, (wrapper, _single) in _TERMS}
SINGLES = {single: element for element, (_wrapper, single) in _TERMS}
_IN_A_TERM = ("term", "placeEntry", "placeRole", "address", "contact", "geographicCoordinates", "citation")
_PROSE = {tag: element for element, tag in PROSE.items()} | {"descriptiveNote": "history"}


def read_element(node: Node, record: Incoming) -> None:
    """Any child of `description`, and those of `identity` that are no names."""
    name = local_name(node)
    if name == "existDates":
        _existence(node, record)
    elif name in _PROSE:
        for statement in read_prose(node):
            record.add(_PROSE[name], internal=is_hidden(node), **statement)
    elif name in SINGLES:
        _term(node, record)
    elif name in WRAPPERS:
        _wrapper(node, record, WRAPPERS[name])
    else:
        keep(node, record)


def keep(node: Node, record: Incoming) -> None:
    """What fits no element stays with the record, for editors alone."""
    addresses = (link_attribute(one, "href", "valueURI") for one in node.iter())
    said = text(node) or joined(*(attribute(one, "standardDate") for one in node.iter()))
    record.add("unmapped", kind=local_name(node), text=joined(said, *addresses, by=" "))


def keep_others(node: Node, record: Incoming, *read: str) -> None:
    """The children besides dates, notes and those that are named."""
    known = children(node, "date", "dateRange", "dateSet", "descriptiveNote", "p", *read)
    for one in node:
        if one not in known:
            keep(one, record)


def _existence(node: Node, record: Incoming) -> None:
    remark, internal = note(node), is_hidden(node)
    if not (found := periods(node)):
        span = span_of(text(node))
        record.add("existence", text=text(node), normal=span and span.normal, internal=internal)
    for period in found:
        kind = next(iter(period.values())).get("localType") or local_type(node)
        parts = {"text": text_of([period]), "normal": normal_of(period), "kind": kind, "note": remark}
        record.add("existence", internal=internal, origin={"periods": [period]}, **parts)
        remark = ""


def _wrapper(node: Node, record: Incoming, element: str) -> None:
    """Instead of terms, or after them, it may hold paragraphs and lists."""
    for one in node:
        if local_name(one) in SINGLES:
            _term(one, record)
        else:
            pieces = list(one.iter("{*}p", "{*}item", "{*}chronItem")) or [one]
            for piece in pieces:
                record.add(element, text=text(piece), internal=is_hidden(node))


def _term(node: Node, record: Incoming) -> None:
    if is_related_place(node):
        return
    name, when = local_name(node), dated(node)
    places = [
        *(text(child(one, "placeEntry")) or text(one) for one in children(node, "placeEntry")),  # SNAC nests them
        *(line for a in children(node, "address", "contact") for line in map(text, a)),
    ]
    if name == "place":
        kind, main, rest = joined(*texts(node, "placeRole")), joined(*places, by=", "), _coordinates(node)
    elif name == LANGUAGE_USED:
        kind, main, rest = LANGUAGE_USED, joined(*map(_language, node), by=", "), []
    else:
        kind = local_type(node) if SINGLES[name] == "characteristics" else ""
        main = joined(*texts(node, "term"), by=", ")
        rest = [joined(*places) or joined(*(attribute(one, "countryCode") for one in children(node, "placeEntry")))]
    main, remark = joined(main, loose_text(node), by=", "), joined(*rest, *texts(node, "citation"), note(node))
    if not main:
        main, remark = clean_line(remark) or when["dates"], ""
    if name != LANGUAGE_USED:
        keep_others(node, record, *_IN_A_TERM)
    record.add(SINGLES[name], text=main, kind=kind, note=remark, internal=is_hidden(node), **when)


def _coordinates(place: Node) -> list[str]:
    pairs = ((attribute(e, "latitude"), attribute(e, "longitude")) for e in children(place, "placeEntry"))
    return [*(", ".join(pair) for pair in pairs if all(pair)), *texts(place, "geographicCoordinates")]


def _language(node: Node) -> str:
    if code := attribute(node, "languageCode"):
        return text(node) or language_name(code) or code
    if code := attribute(node, "scriptCode"):
        return text(node) or script_name(code) or code
    return "" if local_name(node) == "descriptiveNote" else text(node)
