"""Reads the control area: the record's agency, numbers, rules, sources and maintenance history."""

import re

from authority.gnd.numbers import valid_number
from authority.search.identifiers import FORMER_GND
from core.elements.declaration import ORIGIN, first_text
from core.elements.statements import filled
from core.text.folding import clean_line, fold
from core.vocabularies.languages import language_code, language_name, script_code, script_name
from exports.formats.common_authority.incoming import Incoming, gnd_number_in, is_address, joined
from exports.formats.eac import mapping
from exports.formats.eac.reading.description import keep
from exports.formats.eac.reading.nodes import (
    WRAPS,
    child,
    children,
    dated,
    is_hidden,
    link,
    local_type,
    note,
    periods,
    text,
    texts,
)
from exports.formats.eac.texts import event_text
from exports.formats.xml import Node, attribute, local_name

_GND_TYPE = re.compile(r"(?<![a-z])(?:gnd|pnd)(?:[ _-]?(?:id|nr|nummer))?(?![a-z])|de-588|^028a$", re.IGNORECASE)
_KEEPERS_OF_THE_GND = ("DE-101", "DE-588", "DE-611", "DE-1", "DNB", "GND", "Deutsche Nationalbibliothek")
_READ_APART = ("recordId", "maintenanceAgency", "maintenanceStatus", "publicationStatus")


def read_control(control: Node, record: Incoming) -> None:
    _read(control, record)
    identifier = child(control, "recordId")
    record.has_internal_id = identifier is not None and is_hidden(identifier)
    if is_hidden(control) or (record.has_internal_id and record.gnd_id and record.gnd_id in record.record_id):
        record.add("identifiers", text=record.gnd_id, kind="GND", internal=True)
        record.gnd_id = ""
    if is_hidden(control):
        record.mark_internal()


def _read(control: Node, record: Incoming) -> None:
    agency = child(control, "maintenanceAgency")
    record.agency = next(iter(texts(agency, "agencyCode") + texts(agency, "agencyName")), "")
    record.record_id = text(child(control, "recordId"))
    record.gnd_id = gnd_number_in(record.record_id)
    if is_address(record.record_id) and not record.gnd_id and not any(map(is_hidden, children(control, "recordId"))):
        record.add_identifier(record.record_id)
    status = text(child(control, "publicationStatus")) or attribute(control, "publicationStatus")
    record.add("status", text=next((ours for ours, theirs in mapping.STATUSES.items() if theirs == status), ""))
    record.add("detail_level", text=mapping.detail_level(attribute(control, "detailLevel")))
    for node in control:
        if local_name(node) not in _READ_APART:
            _READERS.get(local_name(node), keep)(node, record)
    if remark := note(agency):
        title = joined(*texts(agency, "agencyName")) or record.agency or clean_line(remark)
        record.add("sources", text=title, note=remark)
    if not record.gnd_id and record.agency in _KEEPERS_OF_THE_GND:
        record.gnd_id = valid_number(record.record_id)


def abbreviations(control: Node | None) -> dict[str, str]:
    declarations = children(control, "conventionDeclaration")
    return {
        one.get("id", "-"): text(child(one, "abbreviation")) or text(child(one, "citation")) for one in declarations
    }


def take_gnd_number(node: Node, record: Incoming) -> bool:
    """Whether the element says no more than the record's GND number. Of a list, the first is taken."""
    value, kind = text(node), local_type(node)
    if kind == FORMER_GND or kind.endswith("$z"):
        return False
    typed = valid_number(re.split(r"[,;]", value)[0]) if _GND_TYPE.search(kind) else ""
    number = gnd_number_in(value) or typed or gnd_number_in(attribute(node, "valueURI"))
    record.gnd_id = record.gnd_id or number
    return bool(number) and number == record.gnd_id and "," not in value and ";" not in value


def _other_id(node: Node, record: Incoming) -> None:
    if not take_gnd_number(node, record):
        record.add_identifier(text(node) or link(node), local_type(node), link(node))


def _declaration(node: Node, record: Incoming) -> None:
    citation, short = child(node, "citation"), text(child(node, "abbreviation"))
    if title := text(citation) or short or link(citation) or clean_line(note(node)):
        parts = {"text": title, "abbreviation": short, "url": link(citation), "note": note(node)}
        record.add("rules", origin={"declaration": local_name(node)}, **parts)


def _language(node: Node, record: Incoming) -> None:
    language, script = child(node, "language"), child(node, "script")
    given = attribute(language, "languageCode") or attribute(node, "languageCode")
    if (code := language_code(given.partition("-")[0])) or given or note(node):
        words = text(language) or (language_name(code) if code else given) or clean_line(note(node))
        record.add("languages", text=words, code=code, origin={"note": note(node)} if note(node) else None)
    if code := script_code(attribute(script, "scriptCode") or attribute(node, "scriptCode")):
        record.add("scripts", text=text(script) or script_name(code), code=code)


def _local_control(node: Node, record: Incoming) -> None:
    kind, term = local_type(node), joined(*texts(node, "term"))
    level = mapping.detail_level(term) if "detail" in fold(kind) else ""
    kept = {mapping.LOCAL_CONTROL: {"type": kind, "term": term, "periods": periods(node)}}
    if fold(kind) == mapping.AUDIENCE and fold(term).startswith("intern"):
        record.is_publishable = False
    elif kind == mapping.FINGERPRINT:
        record.fingerprint = term
    elif level and level == (first_text(record.description, "detail_level") or level) and not _has_term(record):
        record.description["detail_level"] = [filled({"text": level, ORIGIN: term != level and kept})]
    elif said := text(node) or dated(node)["dates"]:
        record.add("unmapped", kind=local_name(node), text=joined(kind, said, by=": "), origin=kept)


def _has_term(record: Incoming) -> bool:
    return any(ORIGIN in statement for statement in record.description.get("detail_level", ()))


def _history(node: Node, record: Incoming) -> None:
    for one in children(node, "maintenanceEvent"):
        agent, when = child(one, "agent"), child(one, "eventDateTime")
        event = {
            "type": text(child(one, "eventType")) or attribute(one, "maintenanceEventType") or "unknown",
            "agent": text(agent),
            "agent_type": text(child(one, "agentType")) or attribute(agent, "agentType"),
            "text": text(when),
            "standard": attribute(when, "standardDateTime"),
            "description": " ".join(texts(one, "eventDescription")),
        }
        dates = event["text"] or event["standard"][:10]
        record.add("maintenance_notes", text=event_text(event), dates=dates, origin={"event": event})


def _sources(node: Node, record: Incoming) -> None:
    for source in children(node, "source"):
        title, url = joined(*texts(source, "sourceEntry", "citedRange")), link(source, *children(source, "sourceEntry"))
        wrapped, remark = joined(*texts(source, WRAPS[0])), note(source)
        title = "" if title == url else title
        if not title:
            title, remark, wrapped = (wrapped, remark, "") if wrapped else (clean_line(remark), "", "")
        record.add("sources", text=title, url=url, note=remark)
        record.add("unmapped", kind=WRAPS[0], text=wrapped)
    record.add("sources", text=clean_line(note(node)))


def _representation(node: Node, record: Incoming) -> None:
    if link(node):
        record.add("web_links", url=link(node), text=text(node))


_READERS = {
    "otherRecordId": _other_id,
    "languageDeclaration": _language,
    "localControl": _local_control,
    "maintenanceHistory": _history,
    "sources": _sources,
    "representation": _representation,
} | dict.fromkeys(mapping.DECLARATIONS, _declaration)
