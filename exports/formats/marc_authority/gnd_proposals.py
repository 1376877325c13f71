"""Writes GND proposals as MARC 21 authority records, in the fields and codes that the GND's own records have."""

from collections.abc import Iterable
from typing import IO

from django.utils import timezone

from authority.description.kinds import RecordKind
from authority.models import Record
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.facts import Fact, Section
from cataloguing.models import GndProposal
from exports.formats.common.addresses import permalink, public_address, web_address
from exports.formats.common_authority.parties import UNNAMED_AGENCY
from exports.formats.marc.fields import name_kind
from exports.formats.marc.record import MarcRecord
from exports.formats.marc.writer import write_marcxml
from exports.formats.marc_authority.mapping import GND

_LEADER = "00000nz  a2200000nc 4500"
_LEVEL, _SUBSET = "gnd4", "d"
"""As a converter for GND deliveries sends them: made by staff without GND training, for documentation."""
_KINDS = {RecordKind.PERSON.value: ("p", "piz"), RecordKind.BODY.value: ("b", "kiz")}
_RELATED = {Section.DATES: "548", Section.OCCUPATIONS: "550", Section.PLACES: "551"}


def write_gnd_proposals(dossiers: Iterable[Dossier], file: IO[bytes]) -> None:
    """Refuses one that may not leave the house."""
    base = public_address()
    write_marcxml((_record(dossier, base) for dossier in dossiers), file)


def _record(dossier: Dossier, base: str) -> MarcRecord:
    dossier.require_free_to_leave()
    stored, agency, facts, now = dossier.record, _agency(dossier.gnd_proposal), dossier.facts, timezone.localtime()
    has_tracings = any(fact.section in (Section.NAMES, Section.RELATIONS, *_RELATED) for fact in facts)
    tracings, differentiated = "a" if has_tracings else "n", "a" if stored.kind == RecordKind.PERSON else "n"
    fixed = f"{now:%y%m%d}n||azznnaabn{' ' * 10}|{tracings} a{differentiated}c    |c"
    controls = [("001", stored.identifier), ("003", agency), ("005", f"{now:%Y%m%d%H%M%S}.0"), ("008", fixed)]
    record, (general, special) = MarcRecord(_LEADER, controls), _KINDS[stored.kind]
    if _came_under_this_identifier(stored, agency):
        record.add("024", "7 ", ("a", stored.identifier), ("2", agency))
    record.add("035", "  ", ("a", f"({agency}){stored.identifier}"))
    record.add("040", "  ", ("a", agency), ("b", "ger"), ("c", agency), ("e", "rda"))
    record.add("042", "  ", ("a", _LEVEL))
    record.add("043", "  ", *(("c", fact.code) for fact in facts if fact.section == Section.COUNTRIES))
    record.add("075", "  ", ("b", general), ("2", "gndgen"))
    record.add("075", "  ", ("b", special), ("2", "gndspec"))
    record.add("079", "  ", ("a", "g"), ("q", _SUBSET))
    years = next((fact.text for fact in facts if fact.code == "datl" and not fact.is_approximate), "")
    record.add(*_name_field("1", stored.kind, dossier.name), ("a", dossier.name), ("d", years))
    for fact in facts:
        if fact.section == Section.NAMES:
            record.add(*_name_field("4", stored.kind, fact.text), ("a", fact.text), ("d", years), *_relation(fact))
        else:
            _add(record, fact, agency, base)
    record.fields.sort(key=lambda field: field[0])
    return record


def _agency(gnd_proposal: GndProposal) -> str:
    return gnd_proposal.institution.isil if gnd_proposal.institution_id else UNNAMED_AGENCY


def _came_under_this_identifier(record: Record, agency: str) -> bool:
    """Unless the file lists that source, an import takes it for a newer file from there, and drops what it lacks."""
    sources = ((one.get("kind"), one.get("text")) for one in record.description.get("identifiers", ()))
    return (agency, record.identifier) in sources


def _name_field(hundred: str, kind: str, name: str) -> tuple[str, str]:
    """The tag and the indicators."""
    digits, indicator = name_kind(kind, name)
    return hundred + digits, f"{indicator} "


def _relation(fact: Fact) -> list[tuple[str, str]]:
    return [("4", fact.code), ("w", "r"), ("i", fact.label)] if fact.code else []


def _add(record: MarcRecord, fact: Fact, agency: str, base: str) -> None:
    number = ("0", f"({GND}){fact.number}" if fact.number else "")
    if fact.section in _RELATED:
        record.add(_RELATED[fact.section], "  ", number, ("a", fact.text), *_relation(fact))
    elif fact.section == Section.RELATIONS and (party := fact.party):
        address = number if fact.number else ("0", f"({agency}){party.identifier}")
        years = ("d", party.dates if party.kind == RecordKind.PERSON else "")
        record.add(*_name_field("5", party.kind, fact.text), address, ("a", fact.text), years, *_relation(fact))
    elif fact.section == Section.SOURCES:
        url = permalink(base, fact.unit) if fact.unit else web_address(fact.url)
        record.add("670", "  ", ("a", fact.value), ("u", url))
    elif fact.section == Section.WORKS:
        record.add("672", " 0", ("a", fact.text), number)
    elif fact.section == Section.BIOGRAPHY:
        record.add("678", "  ", ("b", fact.text))
    elif fact.section == Section.IDENTIFIERS:
        record.add("024", "7 ", ("a", fact.text), ("2", fact.code.lower()))
