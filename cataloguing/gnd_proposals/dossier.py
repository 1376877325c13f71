"""A GND proposal as it stands now: what the gate passes of its choice, and what keeps it in the house."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext as _

from authority.description.headings import NAMELESS, survivors_of
from authority.description.kinds import RecordKind
from authority.models import Record
from authority.resolving.written import names_nobody
from cataloguing.gnd_proposals.attestation import Attestation, attestation_of
from cataloguing.gnd_proposals.countries import country_names
from cataloguing.gnd_proposals.facts import Fact, Section
from cataloguing.gnd_proposals.living import may_be_alive
from cataloguing.gnd_proposals.own_facts import own_facts, preferred_name, source
from cataloguing.models.gnd_proposals import Caution, GndProposal
from cataloguing.visibility import gate
from core.errors import Refused
from core.models import Institution

KINDS = (RecordKind.PERSON.value, RecordKind.BODY.value)
_FIRST_SOURCES = 3
_ADDRESS = re.compile(r"<?(https?://[^\s<>]+?)>?[.,;]?(?= |$)")
_OF_A_RECORD = re.compile(r"record:(\d+):(\w*)")


def why_not_proposable(record: Record) -> str:
    """Nothing for a name that can be proposed."""
    if not record.is_publishable:
        return _("The record is withdrawn, so it is not proposed.")
    if record.gnd_id:
        return _("The record has the GND number %(number)s already.") % {"number": record.gnd_id}
    if record.kind not in KINDS:
        return _("Only persons and corporate bodies can be proposed.")
    if not record.is_linkable or names_nobody(record.name) or record.name.startswith(NAMELESS):
        return _("This is a placeholder, not the name of a person or body.")
    return ""


class Dossier:
    """Make one for each page or file, and keep none: it holds what was public when it was first asked."""

    def __init__(self, gnd_proposal: GndProposal) -> None:
        self.gnd_proposal, self.record = gnd_proposal, gnd_proposal.record
        self.name = preferred_name(self.record)

    @classmethod
    def unprepared(cls, record: Record, institution: Institution | None) -> "Dossier":
        """With the record's own facts, and the first units as the source of its name."""
        dossier = cls(GndProposal(record=record))
        if institution:
            dossier.gnd_proposal.institution = institution
        units = [fact for fact in dossier.offered.values() if fact.unit][:_FIRST_SOURCES]
        own = [fact for fact in dossier.offered.values() if not (fact.unit or fact.units)]
        dossier.gnd_proposal.chosen = wordings_of([*own, *units])
        return dossier

    @cached_property
    def attestation(self) -> Attestation:
        return attestation_of(self.record)

    @cached_property
    def offered(self) -> dict[str, Fact]:
        """All that can be chosen, by key."""
        offered: dict[str, Fact] = {}
        for fact in (*own_facts(self.record), *self.attestation.facts) if self.record.is_publishable else ():
            if not (fact.section == Section.NAMES and fact.text in (self.name, self.record.name)):
                offered.setdefault(fact.key, fact)
        return offered

    @property
    def chosen(self) -> dict[str, str]:
        """What the proposal has chosen, under the keys that merges have led to since."""
        chosen = self.gnd_proposal.chosen
        gone = {key: match for key in chosen.keys() - self.offered.keys() if (match := _OF_A_RECORD.fullmatch(key))}
        survivors = survivors_of(int(match[1]) for match in gone.values()) if gone else {}
        moved = {key: f"record:{survivors[int(m[1])]}:{m[2]}" for key, m in gone.items() if int(m[1]) in survivors}
        return {moved.get(key, key): wording for key, wording in chosen.items()}

    @property
    def lapsed(self) -> list[str]:
        """What was chosen, and has since been changed, withdrawn or closed. It is for the editor's eyes only."""
        return [wording for key, wording in self.chosen.items() if key not in self.offered]

    @property
    def facts(self) -> list[Fact]:
        """All that a sheet or file says beside the name, in the order of the sections."""
        chosen, sections = self.chosen, list(Section)
        facts = [*self._added(), *(fact for key, fact in self.offered.items() if key in chosen)]
        return sorted(_with_one_main_occupation(_distinct(facts)), key=lambda fact: sections.index(fact.section))

    def _added(self) -> Iterator[Fact]:
        typed = self.gnd_proposal
        if typed.countries:
            names = country_names()
            yield from (Fact(Section.COUNTRIES, names.get(code, code), code) for code in typed.countries)
        yield from (Fact(Section.OCCUPATIONS, text) for text in typed.occupations)
        if typed.biography:
            yield Fact(Section.BIOGRAPHY, typed.biography)
        for line in typed.sources:
            address = _ADDRESS.search(line)
            yield source(_ADDRESS.sub("", line, 1).strip(" ,;:"), address[1]) if address else source(line, "")

    @cached_property
    def cautions(self) -> list[Caution]:
        applies = {
            Caution.MAY_BE_ALIVE: may_be_alive(self.record) and may_be_alive(self.record, self.attestation.documents),
            Caution.NOT_PUBLIC: not gate.public_records().filter(pk=self.record.pk).exists(),
        }
        return [caution for caution in Caution if applies[caution]]

    @property
    def unconfirmed(self) -> list[Caution]:
        confirmation = self.gnd_proposal.confirmation
        confirmed = confirmation["matters"] if confirmation.get("seal") == self.gnd_proposal.seal else ()
        return [caution for caution in self.cautions if caution not in confirmed]

    @property
    def obstacle(self) -> str:
        """Why there is no sheet or file of it; nothing if there is one."""
        if cause := why_not_proposable(self.record):
            return cause
        if not self.unconfirmed:
            return ""
        remedy = _("Someone who may publish records has to confirm its GND proposal first.")
        return " ".join([*(str(caution.label) for caution in self.unconfirmed), remedy])

    def require_free_to_leave(self) -> None:
        if self.obstacle:
            raise Refused(f"{self.record.name}: {self.obstacle}")


def wordings_of(facts: Iterable[Fact]) -> dict[str, str]:
    return {fact.key: str(fact) for fact in facts}


def _distinct(facts: Iterable[Fact]) -> Iterable[Fact]:
    """Of two that say the same, the one with a GND number."""
    distinct: dict[object, Fact] = {}
    for fact in facts:
        said = "" if fact.section == Section.COUNTRIES else (fact.value, fact.url, fact.unit)
        sameness = fact.section, fact.code, said
        known = distinct.get(sameness)
        if known and known.party and fact.party and known.party != fact.party:  # namesakes
            distinct[fact.key] = fact
        elif not known or (fact.number and not known.number):
            distinct[sameness] = fact
    return distinct.values()


def _with_one_main_occupation(facts: Iterable[Fact]) -> Iterator[Fact]:
    code = "berc"
    for fact in facts:
        if fact.section == Section.OCCUPATIONS:
            fact, code = replace(fact, code=code), "beru"
        yield fact
