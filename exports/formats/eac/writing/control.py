"""The control area. Its agent is always the institution: the names of staff stay in the house."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from authority.gnd.numbers import uri_of
from core.elements.declaration import ORIGIN, first_text
from exports.formats.common_authority.parties import UNNAMED_AGENCY
from exports.formats.eac import mapping
from exports.formats.eac.source import Outgoing
from exports.formats.eac.writing.builder import Pen, is_moment, token
from exports.formats.xml import Node

_ISIL_OF_2010 = re.compile(r"([A-Z]{2}|[a-zA-Z]|[a-zA-Z]{3,4})-[a-zA-Z0-9:/-]{1,11}")
LOCAL_RULES = "local"


class Imported(NamedTuple):
    """What files said about the upkeep of a record, which is for editors alone."""

    events: Sequence[dict[str, str]] = ()
    local_controls: Sequence[dict[str, Any]] = ()


def write_control(pen: Pen, actor: Outgoing, earlier: Imported) -> dict[str, str]:
    """Gives the id of the declaration for each set of rules that a name refers to."""
    maintenance = "revised" if actor.revisions else "derived" if earlier.events else "new"
    status = mapping.STATUSES.get(first_text(actor.description, "status"), "published")
    status = status if actor.is_public else "inProcess"
    detail = first_text(actor.description, "detail_level")
    if pen.is_2010:
        control = pen.add(pen.root, "control")
        pen.add(control, "recordId", token(actor.record.identifier))
        _other_ids(pen, control, actor)
        pen.add(control, "maintenanceStatus", maintenance)
        pen.add(control, "publicationStatus", status)
        _agency(pen, control, actor)
    else:
        level = mapping.DETAIL_LEVELS.get(detail, "")
        control = pen.add(
            pen.root, "control", maintenanceStatus=maintenance, publicationStatus=status, detailLevel=level
        )
        pen.add(control, "recordId", actor.record.identifier)
        _agency(pen, control, actor)
        _history_and_sources(pen, control, actor, earlier.events)
        _other_ids(pen, control, actor)
    _languages(pen, control, actor)
    rules = _declarations(pen, control, actor)
    _local_controls(pen, control, actor, earlier.local_controls)
    if pen.is_2010:
        _history_and_sources(pen, control, actor, earlier.events)
    return rules


def _local_controls(pen: Pen, control: Node, actor: Outgoing, imported: Sequence[dict[str, Any]]) -> None:
    """A level of detail keeps the word of its file until it is changed."""
    own: list[dict[str, Any]] = []
    for detail in actor.get("detail_level"):
        kept = detail.get(ORIGIN, {}).get(mapping.LOCAL_CONTROL)
        if kept and mapping.detail_level(kept["term"]) == detail["text"]:
            own.append(kept)
        elif pen.is_2010:
            own.append({"type": "detailLevel", "term": detail["text"]})
    own += [] if actor.is_public else [{"type": mapping.AUDIENCE, "term": "internal"}]
    own += [{"type": mapping.FINGERPRINT, "term": actor.fingerprint}] if actor.fingerprint else []
    for one in (*own, *imported):
        node = pen.add(control, "localControl", localType=one["type"])
        if one["term"] or not pen.is_2010:
            pen.add(node, "term", one["term"])
        pen.dates(node, one.get("periods", [])[:1])


def _other_ids(pen: Pen, control: Node, actor: Outgoing) -> None:
    if number := actor.record.gnd_id:
        pen.add(control, "otherRecordId", uri_of(number), localType="GND")
    for one in actor.get("identifiers"):
        address = {} if pen.is_2010 else {"valueURI": one.get("url", "")}
        pen.add(control, "otherRecordId", one["text"], localType=one.get("kind", ""), **address)


def _agency_name(actor: Outgoing) -> str:
    return (actor.institution.name or actor.institution.isil) if actor.institution else UNNAMED_AGENCY


def _agency(pen: Pen, control: Node, actor: Outgoing) -> None:
    agency, isil = pen.add(control, "maintenanceAgency"), actor.institution.isil if actor.institution else ""
    pen.filled(agency, "otherAgencyCode" if pen.is_2010 and not _ISIL_OF_2010.fullmatch(isil) else "agencyCode", isil)
    pen.add(agency, "agencyName", _agency_name(actor))


def _languages(pen: Pen, control: Node, actor: Outgoing) -> None:
    languages, scripts = actor.get("languages"), actor.get("scripts")
    for index in range(max(len(languages), len(scripts))):
        language, script = (some[min(index, len(some) - 1)] if some else {} for some in (languages, scripts))
        code = language.get("code", "") if re.fullmatch("[a-z]{3}", language.get("code", "")) else "und"
        if pen.is_2010:
            node = pen.add(control, "languageDeclaration")
            pen.add(node, "language", language.get("text", ""), languageCode=code)
            pen.add(node, "script", script.get("text", ""), scriptCode=script.get("code", "Zyyy"))
        else:
            node = pen.add(control, "languageDeclaration", languageCode=code, scriptCode=script.get("code", ""))
        pen.note(node, language.get(ORIGIN, {}))


def _declarations(pen: Pen, control: Node, actor: Outgoing) -> dict[str, str]:
    declared = {rule.get("abbreviation") for rule in actor.get("rules")}
    named = dict.fromkeys(name["rules"] for name in actor.get("standardised_names") if "rules" in name)
    rules = [*actor.get("rules"), *({"text": name, "abbreviation": name} for name in named if name not in declared)]
    ids: dict[str, str] = {}
    for tag in mapping.DECLARATIONS:
        for rule in (r for r in rules if r.get(ORIGIN, {}).get("declaration", mapping.DECLARATIONS[0]) == tag):
            short, node = rule.get("abbreviation", ""), pen.add(control, tag)
            if pen.is_2010:
                pen.filled(node, "abbreviation", short)
            pen.add(node, "citation", rule["text"], href=rule.get("url", ""))
            if not pen.is_2010:
                pen.filled(node, "abbreviation", short)
                if short in named and short not in ids:
                    node.set("id", ids.setdefault(short, f"rules-{len(ids) + 1}"))
            pen.note(node, rule)
    return ids


def _history_and_sources(pen: Pen, control: Node, actor: Outgoing, earlier: Sequence[dict[str, str]]) -> None:
    days = [("derived" if earlier else "created", actor.record.created)]
    days += [("revised", day.isoformat()) for day in actor.revisions]
    agent = {"agent": _agency_name(actor), "agent_type": "unknown", "description": ""}
    history = pen.add(control, "maintenanceHistory")
    for event in (*earlier, *({"type": kind, "text": day, "standard": day} | agent for kind, day in days)):
        _event(pen, history, event)
    if statements := actor.get("sources"):
        sources = pen.add(control, "sources")
        for statement in statements:
            source = pen.add(sources, "source", href=statement.get("url", ""))
            pen.add(source, "sourceEntry", statement.get("text") or statement.get("url", ""))
            pen.note(source, statement)


def _event(pen: Pen, history: Node, event: dict[str, str]) -> None:
    kind = event["type"] if event["type"] in mapping.EVENT_TYPES else "unknown"
    agent_type = event["agent_type"] if event["agent_type"] in mapping.AGENT_TYPES else "unknown"
    when, standard = event["text"] or event["standard"], event["standard"] if is_moment(event["standard"]) else ""
    if pen.is_2010:
        node = pen.add(history, "maintenanceEvent")
        pen.add(node, "eventType", kind)
        pen.add(node, "eventDateTime", when, standardDateTime=standard)
        pen.add(node, "agentType", agent_type)
        pen.add(node, "agent", event["agent"])
    else:
        node = pen.add(history, "maintenanceEvent", maintenanceEventType=kind)
        pen.add(node, "agent", event["agent"], agentType=agent_type)
        pen.add(node, "eventDateTime", when, standardDateTime=standard)
    pen.filled(node, "eventDescription", event["description"])
