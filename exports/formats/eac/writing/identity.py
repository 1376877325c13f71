"""Writes the identity area: entity type, names and codes."""

import re

from core.elements.declaration import ORIGIN, Statement
from core.vocabularies.languages import language_code
from exports.formats.common_authority.dates import periods_of
from exports.formats.common_authority.incoming import ENTITY_TYPES
from exports.formats.eac.mapping import XML_LANG
from exports.formats.eac.source import Outgoing
from exports.formats.eac.texts import name_from, without_years
from exports.formats.eac.writing.builder import EacBuilder, token
from exports.formats.eac.writing.control import LOCAL_RULES
from exports.formats.xml import Node


def write_identity(xml: EacBuilder, parent: Node, actor: Outgoing, declarations: dict[str, str]) -> None:
    identity = xml.add(parent, "identity")
    kind = ENTITY_TYPES[actor.get("name")[0].get(ORIGIN, {}).get("entity") or actor.record.kind]
    if xml.is_2010:
        _codes(xml, identity, actor)
        xml.add(identity, "entityType", kind)
    else:
        xml.add(identity, "entityType", value=kind)
    _authorised(xml, identity, actor)
    for name in actor.get("standardised_names"):
        entry = _entry(xml, identity, name)
        _use_dates(xml, entry, name)
        _mark(xml, entry, "authorized", name.get("rules", LOCAL_RULES))
        if name.get("rules") in declarations:
            entry.set("conventionDeclarationReference", declarations[name["rules"]])
    for name in actor.get("variant_names"):
        entry = _entry(xml, identity, name)
        if "dates" in name:
            _use_dates(xml, entry, name)
        _mark(xml, entry, "alternative", LOCAL_RULES)
    if not xml.is_2010:
        _codes(xml, identity, actor)


def _codes(xml: EacBuilder, identity: Node, actor: Outgoing) -> None:
    for code in actor.get("codes"):
        xml.add(identity, "entityId", code["text"], localType=code.get("kind", ""))


def _authorised(xml: EacBuilder, identity: Node, actor: Outgoing) -> None:
    name, parallel = actor.get("name")[0], actor.get("parallel_names")
    holder = xml.add(identity, "nameEntryParallel") if parallel else identity
    entry = _entry(xml, holder, name)
    if not xml.is_2010:
        entry.set("preferredForm", "true")
    elif parallel:
        xml.add(entry, "preferredForm", LOCAL_RULES)
    for other in parallel:
        _entry(xml, holder, other)
    _use_dates(xml, holder if parallel else entry, name, *parallel)
    _mark(xml, holder if parallel and xml.is_2010 else entry, "authorized", LOCAL_RULES)


def _entry(xml: EacBuilder, parent: Node, name: Statement) -> Node:
    entry, origin = xml.add(parent, "nameEntry", localType=name.get("kind", "")), name.get(ORIGIN, {})
    language = language_code(name.get("language", "")) or origin.get("language", "")
    if re.fullmatch(r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*", language):
        entry.set(XML_LANG if xml.is_2010 else "languageOfElement", language)
    whole = name_from(parts := origin.get("parts", ()))
    for kind, text in parts if name["text"] in (whole, without_years(whole)[0]) else [("", name["text"])]:
        xml.add(entry, "part", text, localType=kind)
    return entry


def _use_dates(xml: EacBuilder, entry: Node, *names: Statement) -> None:
    """Only other names have a part for their dates; the rest keep those of their file."""
    periods = []
    for name in names:
        kept = name.get(ORIGIN, {}).get("periods", [])
        periods += [p for p in (periods_of(name["dates"], kept) if "dates" in name else kept) if p not in periods]
    if periods:
        xml.dates(xml.add(entry, "useDates"), periods)


def _mark(xml: EacBuilder, entry: Node, status: str, rules: str) -> None:
    if xml.is_2010:
        xml.add(entry, f"{status}Form", token(rules))
    else:
        entry.set("status", status)
