"""Advises on the copyright in units from the deaths of their authors, under German law (§§ 64, 65 and 69 UrhG).

It names its grounds and what it cannot judge, and decides nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from authority.description.kinds import RecordKind
from authority.description.life_dates import death_in
from authority.models import Record
from authority.sharing.access import relations_for
from authority.works.authors import authors_by_work
from cataloguing.description.works import cited_in, meant_by
from cataloguing.materials.choosing import Materials
from cataloguing.materials.kinds import PHOTOGRAPH, RECORDING
from cataloguing.models import Unit
from cataloguing.tree.walking import pks_on
from core.accounts.rights import By
from core.db.bulk import among
from core.elements.declaration import Statement
from core.vocabularies import rights_statements
from core.vocabularies.actor_roles import CREATORS, WRITERS, has_role, keys_of, role_key, role_terms
from core.vocabularies.lists import shown_term
from core.vocabularies.rights_statements import RightsStatement

YEARS_AFTER_DEATH = 70

_PHOTOGRAPHERS = keys_of("Fotograf")
_PERFORMERS = keys_of("Dirigent", "Musiker", "Tänzer", "Schauspieler", "Sprecher", "Erzähler", "Interpret", "Produzent")
_AUTHORS = (WRITERS | _PHOTOGRAPHERS) | keys_of(
    *("Urheber", "Korrespondenzpartner", "Bearbeiter", "Beiträger", "Herausgeber", "Übersetzer", "Rezensent"),
    *("Interviewer", "Interviewter", "Protokollant", "Widmungsschreiber", "Texter", "Drehbuchautor", "Regisseur"),
    *("Illustrator", "Zeichner", "Künstler", "Designer", "Konstrukteur", "Architekt", "Komponist", "Choreograph"),
    *("Ausfertigende Person", "Ausfertigende Institution"),
)
_IS_THE_WORK = keys_of("Fassung", "Vorarbeit")
_IS_ABOUT_THE_WORK = keys_of("Korrespondenz", "Vertrag", "Rezension", "Erwähnung")
_CERTAIN = ("", "ermittelt")


class Verdict(models.TextChoices):
    PROTECTED = "protected", _("Still protected")
    OPEN = "open", _("Cannot be judged")
    PRESUMABLY_FREE = "presumably_free", _("Presumably free")
    FREE = "free", _("The term of protection has ended")

    @property
    def statement(self) -> RightsStatement:
        return {
            Verdict.PROTECTED: rights_statements.IN_COPYRIGHT,
            Verdict.OPEN: rights_statements.UNDETERMINED,
            Verdict.PRESUMABLY_FREE: rights_statements.NO_KNOWN_COPYRIGHT,
            Verdict.FREE: rights_statements.PUBLIC_DOMAIN,
        }[self]


class Doubt(models.TextChoices):
    NO_AUTHOR = "no_author", _("No author is named. Konvolut cannot judge anonymous works.")
    WORK = "work", _("A linked work has no author.")
    ROLE = "role", _("Someone is linked without a role, or with one that is not listed, and may be an author.")
    PHOTOGRAPH = "photograph", _("Photographs have terms of their own, and those shown in them have rights too.")
    PERFORMANCE = "performance", _("Performers and producers of sound and film have rights of their own.")
    BELOW = "below", _("The files may show documents of the units below, whose authors were not looked at.")


class Capacity(models.TextChoices):
    """Why someone counts as an author."""

    NAMED = "named", ""
    UNCERTAIN = "uncertain", _("not certain")
    OF_WORK = "of_work", _("author of a linked work")
    ABOVE = "above", _("named in a unit above")
    CREATOR = "creator", _("presumed, since no author is named")


class Author(NamedTuple):
    name: str
    role: str
    capacity: Capacity
    record: int | None = None
    death: int | None = None
    """The year."""
    is_person: bool = True

    @property
    def protected_until(self) -> int | None:
        """The last year."""
        return self.death + YEARS_AFTER_DEATH if self.death else None

    @property
    def is_protected(self) -> bool:
        return (self.protected_until or 0) >= timezone.localdate().year


class Advice(NamedTuple):
    """For one unit."""

    authors: Sequence[Author]
    doubts: Collection[Doubt]
    is_presumed: bool

    @property
    def verdict(self) -> Verdict:
        """One author whose term still runs settles it, whatever else is not known."""
        if any(author.is_protected for author in self.authors):
            return Verdict.PROTECTED
        if self.doubts or not all(author.death for author in self.authors):
            return Verdict.OPEN
        return Verdict.PRESUMABLY_FREE if self.is_presumed else Verdict.FREE


class Mention(NamedTuple):
    """An author in a summary."""

    author: Author
    grounds: list[str]
    units: int


class Group(NamedTuple):
    """The units with one verdict. Each doubt comes with the number of units that it bears on."""

    verdict: Verdict
    units: list[Unit]
    mentions: list[Mention]
    doubts: list[tuple[Doubt, int]]
    until: int | None
    """The last year in which one of them is known to be protected."""


@dataclass
class Summary:
    of_units: dict[Unit, Advice]

    @cached_property
    def verdicts(self) -> dict[int, Verdict]:
        return {unit.pk: advice.verdict for unit, advice in self.of_units.items()}

    @cached_property
    def groups(self) -> list[Group]:
        """The gravest first."""
        return [self._group(verdict) for verdict in Verdict if verdict in self.verdicts.values()]

    def _group(self, verdict: Verdict) -> Group:
        found = {unit: advice for unit, advice in self.of_units.items() if self.verdicts[unit.pk] is verdict}
        mentions = sorted(_mentions(found), key=lambda m: (not m.author.is_protected, bool(m.author.death), -m.units))
        doubts = Counter(doubt for advice in found.values() for doubt in advice.doubts)
        until = max((one.author.protected_until or 0 for one in mentions if one.author.is_protected), default=None)
        return Group(verdict, list(found), mentions, doubts.most_common(), until)


def _mentions(found: Mapping[Unit, Advice]) -> Iterator[Mention]:
    """Each author once, in whatever roles."""
    appearances = defaultdict(list)
    for unit, advice in found.items():
        for author in advice.authors:
            appearances[author.record or author.name].append((author, unit.pk))
    for of_one in appearances.values():
        authors = dict.fromkeys(author for author, _unit in of_one)
        grounds = dict.fromkeys(str(text) for one in authors for text in (one.role, one.capacity.label) if text)
        yield Mention(next(iter(authors)), list(grounds), len({unit for _author, unit in of_one}))


def advice_on(units: Sequence[Unit], by: By) -> Summary:
    """It takes the same few queries for any number of units of one institution."""
    if not units:
        return Summary({})
    adviser = _Adviser(units, by)
    return Summary({unit: adviser.advice(unit) for unit in units})


def warning_of_protection(units: Sequence[Unit], by: By) -> str:
    """For where files are released without the advice in view. Empty unless a unit is known to be protected."""
    protected = next((group for group in advice_on(units, by).groups if group.verdict is Verdict.PROTECTED), None)
    if protected is None:
        return ""
    text = ngettext(
        "“%(title)s” is protected by copyright until the end of %(year)s.",
        "%(count)s units are protected by copyright, the longest until the end of %(year)s. One is “%(title)s”.",
        len(protected.units),
    )
    return text % {"title": protected.units[0], "count": len(protected.units), "year": protected.until}


class _Adviser:
    def __init__(self, units: Sequence[Unit], by: By) -> None:
        line = Unit.stored.filter(pk__in=among({pk for unit in units for pk in pks_on(unit.path)}))
        self.actors: dict[int, Sequence[Statement]] = {}
        self.works: dict[int, Sequence[Statement]] = {}
        for pk, description in line.values_list("pk", "description").iterator(500):
            self.actors[pk], self.works[pk] = description.get("actors", ()), description.get("works", ())
        self.of_works = authors_by_work(set(_records_in(self.works)), relations_for(by))
        of_works = (author.heading.pk for authors in self.of_works.values() for author in authors if author.heading)
        records = Record.objects.filter(pk__in=among({*_records_in(self.actors), *of_works}))
        self.people = {record.pk: _as_author(record) for record in records.iterator(500)}
        self.materials = Materials(units[0].institution_id).of_units(units)
        self.parents = Unit.objects.all().parents_among(unit.pk for unit in units)
        self.known_roles = role_terms().keys() | _AUTHORS | CREATORS
        self.role_names: dict[str, str] = {}

    def advice(self, unit: Unit) -> Advice:
        own = self._linked(unit.pk, _AUTHORS, Capacity.NAMED)
        works = [link for link in self.works[unit.pk] if not _is_only_about(link)]
        of_works = [self._authors_of_work(link) for link in works]
        is_the_work = any(has_role(link.get("roles", ()), _IS_THE_WORK) for link in works)
        may_be_the_work = any(not link.get("roles") for link in works)
        presumed = [] if own or is_the_work or may_be_the_work else self._presumed(unit)
        doubts = list(self._doubts(unit))
        if not (own or presumed or is_the_work or may_be_the_work):
            doubts.append(Doubt.NO_AUTHOR)
        if not all(of_works):
            doubts.append(Doubt.WORK)
        authors = list(dict.fromkeys([*own, *presumed, *(author for found in of_works for author in found)]))
        is_uncertain = any(author.capacity is Capacity.UNCERTAIN for author in own)
        return Advice(authors, doubts, is_presumed=is_uncertain or not (own or is_the_work))

    def _linked(self, pk: int, roles: frozenset[str], capacity: Capacity) -> list[Author]:
        authors = []
        for link in self.actors[pk]:
            if role := next((role for role in link.get("roles", ()) if role_key(role) in roles), ""):
                if role not in self.role_names:
                    self.role_names[role] = shown_term("roles", role)
                is_uncertain = capacity is Capacity.NAMED and link.get("remark", "") not in _CERTAIN
                why = Capacity.UNCERTAIN if is_uncertain else capacity
                authors.append(self.people[link["record"]]._replace(role=self.role_names[role], capacity=why))
        return authors

    def _presumed(self, unit: Unit) -> list[Author]:
        """The authors named further up, or else the creators. Whoever has another part in it did not write it."""
        upwards = pks_on(unit.path)[::-1]
        others = {link["record"] for link in self.actors[unit.pk] if _has_another_part(link)}
        for roles, capacity in ((_AUTHORS, Capacity.ABOVE), (CREATORS, Capacity.CREATOR)):
            nearest = next(filter(None, (self._linked(pk, roles, capacity) for pk in upwards)), [])
            if authors := [author for author in nearest if author.record not in others]:
                return authors
        return []

    def _authors_of_work(self, link: Statement) -> list[Author]:
        related = self.of_works.get(link["record"], ())
        authors = [self.people[a.heading.pk] if a.heading else Author(a.name, "", Capacity.OF_WORK) for a in related]
        authors += [Author(a.name or str(a), "", Capacity.OF_WORK) for a in cited_in(link) if not meant_by(a, related)]
        return [author._replace(capacity=Capacity.OF_WORK) for author in authors]

    def _doubts(self, unit: Unit) -> Iterator[Doubt]:
        roles = [set(map(role_key, link.get("roles", ()))) for link in self.actors[unit.pk]]
        every = set[str]().union(*roles)
        if any(not keys or (keys - self.known_roles and not keys & _AUTHORS) for keys in roles):
            yield Doubt.ROLE
        if self.materials[unit.pk] is PHOTOGRAPH or every & _PHOTOGRAPHERS:
            yield Doubt.PHOTOGRAPH
        if self.materials[unit.pk] is RECORDING or every & _PERFORMERS:
            yield Doubt.PERFORMANCE
        if unit.pk in self.parents:
            yield Doubt.BELOW


def _records_in(links: Mapping[int, Sequence[Statement]]) -> Iterable[int]:
    return (link["record"] for of_unit in links.values() for link in of_unit)


def _as_author(record: Record) -> Author:
    is_person = record.kind == RecordKind.PERSON
    death = death_in(record.combined) if is_person else None
    return Author(record.name, "", Capacity.NAMED, record.pk, death // 10_000 if death else None, is_person)


def _is_only_about(link: Statement) -> bool:
    roles = set(map(role_key, link.get("roles", ())))
    return bool(roles) and roles <= _IS_ABOUT_THE_WORK


def _has_another_part(link: Statement) -> bool:
    return bool(set(map(role_key, link.get("roles", ()))) - CREATORS)
