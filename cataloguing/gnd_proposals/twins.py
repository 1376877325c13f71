"""Searches the GND for a name under all its public forms: for a twin before it is sent, and for its number after."""

from dataclasses import dataclass, field

from authority.gnd import client, offline
from authority.gnd.lookup import find_entities
from authority.sharing.access import as_read_by
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.facts import Section
from cataloguing.matching.candidates import ASKED_FOR, Candidate, rejected_numbers
from cataloguing.matching.evidence import evidence_for
from cataloguing.matching.reasons import bare, reasons_for
from core.accounts.rights import By
from core.text.folding import words

MOST_NAMES = 6


@dataclass
class TwinSearch:
    names: list[str] = field(default_factory=list)
    """Those for which the service or a loaded copy has answered."""
    candidates: list[Candidate] = field(default_factory=list)
    """Without those that were rejected or are unlikely, the likeliest first."""
    notice: str = ""
    is_complete: bool = True


def search_twins(dossier: Dossier, by: By, *, most_names: int = MOST_NAMES, fresh: bool = False) -> TwinSearch:
    record, search, forms = as_read_by(by, dossier.record), TwinSearch(), forms_of(dossier)
    evidence, seen = evidence_for(record, by), rejected_numbers(record)
    for name in forms[:most_names]:
        found = find_entities(name, [record.kind], ASKED_FOR, fresh=fresh)
        for entity in (entity for entity in found.entities if entity.number not in seen):
            seen.add(entity.number)
            search.candidates.append(Candidate(entity, reasons_for(entity, record, evidence, also_named=forms)))
        search.notice = found.notice
        if found.notice and (client.is_on() or not offline.has_dump()):
            search.is_complete = False
            break
        search.names.append(name)
    search.candidates = sorted((c for c in search.candidates if not c.is_unlikely), key=lambda one: -one.points)
    return search


def forms_of(dossier: Dossier) -> list[str]:
    """The chosen ones first. A lone word, such as a signature “Erna”, would find everybody."""
    others = [fact.text for fact in (*dossier.facts, *dossier.offered.values()) if fact.section == Section.NAMES]
    forms: dict[tuple[str, ...], str] = {}
    for name in (dossier.name, bare(dossier.name), *(name for name in others if len(words(name)) > 1)):
        forms.setdefault(tuple(sorted(words(name))), name)
    return list(forms.values())[:MOST_NAMES]
