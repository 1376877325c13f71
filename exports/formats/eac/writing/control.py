"""Writes the control area. Its agent is always the institution, so that no member of staff is named."""

import re

from authority.gnd.numbers import uri_of
from core.elements.declaration import ORIGIN, Statement, as_statement, first_text
from exports.formats.common_authority.parties import UNNAMED_AGENCY
from exports.formats.eac import mapping
from exports.formats.eac.source import LocalControl, Outgoing
from exports.formats.eac.writing.builder import EacBuilder, is_moment, token
from exports.formats.xml import Node

_ISIL_OF_2010 = re.compile(r"([A-Z]{2}|[a-zA-Z]|[a-zA-Z]{3,4})-[a-zA-Z0-9:/-]{1,11}")
LOCAL_RULES = "local"


def write_control(xml: EacBuilder, actor: Outgoing) -> dict[str, str]:
    """Gives the id of the declaration for each set of rules that a name refers to."""
    maintenance = "revised" if actor.revisions else "derived" if actor.events else "new"
    status = mapping.STATUSES.get(first_text(actor.description, "status"), "published")
    status = status if actor.is_public else "inProcess"
    detail = first_text(actor.description, "detail_level")
    if xml.is_2010:
        control = xml.add(xml.root, "control")
        xml.add(control, "recordId", token(actor.record.identifier))
        _other_ids(xml, control, actor)
        xml.add(control, "maintenanceStatus", maintenance)
        xml.add(control, "publicationStatus", status)
        _agency(xml, control, actor)
    else:
        level = mapping.DETAIL_LEVELS.get(detail, "")
        control = xml.add(
            xml.root, "control", maintenanceStatus=maintenance, publicationStatus=status, detailLevel=level
        )
        xml.add(control, "recordId", actor.record.identifier)
        _agency(xml, control, actor)
        _history_and_sources(xml, control, actor)
        _other_ids(xml, control, actor)
    _languages(xml, control, actor)
    rules = _declarations(xml, control, actor)
    _local_controls(xml, control, actor)
    if xml.is_2010:
        _history_and_sources(xml, control, actor)
    return rules


def _local_controls(xml: EacBuilder, control: Node, actor: Outgoing) -> None:
    """A level of detail keeps the word of its file until it is changed."""
    own: list[LocalControl] = []
    for detail in actor.get("detail_level"):
        kept = detail.get(ORIGIN, {}).get(mapping.LOCAL_CONTROL)
        if kept and mapping.detail_level(kept["term"]) == detail["text"]:
            own.append(kept)
        elif xml.is_2010:
            own.append({"type": "detailLevel", "term": detail["text"]})
    own += [] if actor.is_public else [{"type": mapping.AUDIENCE, "term": "internal"}]
    own += [{"type": mapping.FINGERPRINT, "term": actor.fingerprint}] if actor.fingerprint else []
    for one in (*own, *actor.local_controls):
        node = xml.add(control, "localControl", localType=one["type"])
        if one["term"] or not xml.is_2010:
            xml.add(node, "term", one["term"])
        xml.dates(node, one.get("periods", [])[:1])


def _other_ids(xml: EacBuilder, control: Node, actor: Outgoing) -> None:
    if number := actor.record.gnd_id:
        xml.add(control, "otherRecordId", uri_of(number), localType="GND")
    for one in actor.get("identifiers"):
        address = {} if xml.is_2010 else {"valueURI": one.get("url", "")}
        xml.add(control, "otherRecordId", one["text"], localType=one.get("kind", ""), **address)


def _agency_name(actor: Outgoing) -> str:
    return (actor.institution.name or actor.institution.isil) if actor.institution else UNNAMED_AGENCY


def _agency(xml: EacBuilder, control: Node, actor: Outgoing) -> None:
    agency, isil = xml.add(control, "maintenanceAgency"), actor.institution.isil if actor.institution else ""
    xml.filled(agency, "otherAgencyCode" if xml.is_2010 and not _ISIL_OF_2010.fullmatch(isil) else "agencyCode", isil)
    xml.add(agency, "agencyName", _agency_name(actor))


def _languages(xml: EacBuilder, control: Node, actor: Outgoing) -> None:
    languages, scripts = actor.get("languages"), actor.get("scripts")
    for index in range(max(len(languages), len(scripts))):
        language, script = (some[min(index, len(some) - 1)] if some else Statement() for some in (languages, scripts))
        code = language.get("code", "") if re.fullmatch("[a-z]{3}", language.get("code", "")) else "und"
        if xml.is_2010:
            node = xml.add(control, "languageDeclaration")
            xml.add(node, "language", language.get("text", ""), languageCode=code)
            xml.add(node, "script", script.get("text", ""), scriptCode=script.get("code", "Zyyy"))
        else:
            node = xml.add(control, "languageDeclaration", languageCode=code, scriptCode=script.get("code", ""))
        xml.note(node, as_statement(language.get(ORIGIN, {})))


def _declarations(xml: EacBuilder, control: Node, actor: Outgoing) -> dict[str, str]:
    declared = {rule.get("abbreviation") for rule in actor.get("rules")}
    named = dict.fromkeys(name["rules"] for name in actor.get("standardised_names") if "rules" in name)
    rules = [*actor.get("rules"), *(Statement(text=name, abbreviation=name) for name in named if name not in declared)]
    ids: dict[str, str] = {}
    for tag in mapping.DECLARATIONS:
        for rule in (r for r in rules if r.get(ORIGIN, {}).get("declaration", mapping.DECLARATIONS[0]) == tag):
            short, node = rule.get("abbreviation", ""), xml.add(control, tag)
            if xml.is_2010:
                xml.filled(node, "abbreviation", short)
            xml.add(node, "citation", rule["text"], href=rule.get("url", ""))
            if not xml.is_2010:
                xml.filled(node, "abbreviation", short)
                if short in named and short not in ids:
                    node.set("id", ids.setdefault(short, f"rules-{len(ids) + 1}"))
            xml.note(node, rule)
    return ids


def _history_and_sources(xml: EacBuilder, control: Node, actor: Outgoing) -> None:
    days = [("derived" if actor.events else "created", actor.record.created)]
    days += [("revised", day.isoformat()) for day in actor.revisions]
    agent = {"agent": _agency_name(actor), "agent_type": "unknown", "description": ""}
    history = xml.add(control, "maintenanceHistory")
    for event in (*actor.events, *({"type": kind, "text": day, "standard": day} | agent for kind, day in days)):
        _event(xml, history, event)
    if statements := actor.get("sources"):
        sources = xml.add(control, "sources")
        for statement in statements:
            source = xml.add(sources, "source", href=statement.get("url", ""))
            xml.add(source, "sourceEntry", statement.get("text") or statement.get("url", ""))
            xml.note(source, statement)


def _event(xml: EacBuilder, history: Node, event: dict[str, str]) -> None:
    kind = event["type"] if event["type"] in mapping.EVENT_TYPES else "unknown"
    agent_type = event["agent_type"] if event["agent_type"] in mapping.AGENT_TYPES else "unknown"
    when, standard = event["text"] or event["standard"], event["standard"] if is_moment(event["standard"]) else ""
    if xml.is_2010:
        node = xml.add(history, "maintenanceEvent")
        xml.add(node, "eventType", kind)
        xml.add(node, "eventDateTime", when, standardDateTime=standard)
        xml.add(node, "agentType", agent_type)
        xml.add(node, "agent", event["agent"])
    else:
        node = xml.add(history, "maintenanceEvent", maintenanceEventType=kind)
        xml.add(node, "agent", event["agent"], agentType=agent_type)
        xml.add(node, "eventDateTime", when, standardDateTime=standard)
    xml.filled(node, "eventDescription", event["description"])
