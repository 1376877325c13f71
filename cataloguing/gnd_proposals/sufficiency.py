"""Estimates whether the facts about a name are enough for the GND, and says what is missing.

The two groups of facts follow a converter for GND deliveries, not the GND's own rules, and no minimum is known for
corporate bodies. So the estimate is never more than “probably enough”.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from authority.description.kinds import RecordKind
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.facts import Fact, Section

_TELLING_ALONE = {"datl", "berc", "pseu", "nawi"}
_BY_SECTION = (Section.BIOGRAPHY, Section.WORKS, Section.IDENTIFIERS)
_BY_CODE = (Section.DATES, Section.OCCUPATIONS, Section.PLACES, Section.RELATIONS)
_DOUBT = re.compile(r"[\[\]?]")
_ONLY_INITIALS = re.compile(r",(?: ?\w\.-?)+$")


@dataclass(frozen=True)
class Estimate:
    missing: list[str]
    advice: list[str]

    @property
    def is_probably_enough(self) -> bool:
        return not self.missing


def estimate_of(dossier: Dossier) -> Estimate:
    facts = dossier.facts
    return Estimate(list(_missing(dossier.record.kind, facts)), list(_advice(dossier, facts)))


def _marks(facts: Sequence[Fact]) -> set[str]:
    """Each kind of fact counts once. A relation counts only if it leads to someone who is in the GND."""
    counting = [fact for fact in facts if fact.section != Section.RELATIONS or (fact.number and fact.code != "rela")]
    coded = (fact for fact in counting if fact.section in _BY_CODE or fact.code in _TELLING_ALONE)
    codes = {fact.role if fact.is_approximate else fact.code for fact in coded}
    return codes | {fact.section for fact in counting if fact.section in _BY_SECTION}


def _missing(kind: str, facts: Sequence[Fact]) -> Iterator[str]:
    marks, sections = _marks(facts), {fact.section for fact in facts}
    if kind == RecordKind.BODY:
        if not marks:
            yield _("A fact that tells the body from others is missing, such as its seat or its dates.")
    elif len(marks) < 2 and marks.isdisjoint(_TELLING_ALONE):
        if marks:
            yield _("One more fact is missing, such as the years of life, an occupation, a place or a correspondent.")
        else:
            yield _("The years of life or an occupation are missing, or else two facts such as a period and a place.")
    if Section.COUNTRIES not in sections:
        yield _("The country is missing.")
    if Section.SOURCES not in sections:
        yield _("A source is missing.")


def _advice(dossier: Dossier, facts: Sequence[Fact]) -> Iterator[str]:
    name, marks = dossier.name, _marks(facts)
    if _DOUBT.search(name):
        yield _("The name has brackets or a question mark. Settle it in the authority record first.")
    if "<" in name:
        yield _("The GND has a field of its own for what stands in angle brackets.")
    if any(fact.section == Section.RELATIONS and not fact.number for fact in facts):
        yield _("A relation to someone without a GND number does not count.")
    if dossier.record.kind == RecordKind.BODY:
        yield _("No minimum is known for corporate bodies. Ask your agency.")
        return
    if "," not in name:
        yield _("The name does not have the form “Surname, Forename”.")
    elif _ONLY_INITIALS.search(name):
        yield _("The forename is only an initial.")
    if (len(marks) == 2 and marks.isdisjoint(_TELLING_ALONE)) or (len(marks) < 3 and marks & _TELLING_ALONE):
        yield _("An editorial office may ask for three facts, among them the years of life or an occupation.")
