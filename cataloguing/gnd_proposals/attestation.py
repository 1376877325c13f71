"""What the public units attest of a name: years of activity, places, correspondents, spellings, and themselves."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from authority.description.headings import Heading
from authority.description.kinds import RecordKind
from authority.models import Record
from authority.resolving.written import names_nobody, split_dates
from authority.store.records import load_records
from cataloguing.gnd_proposals.facts import Fact, Section, fitted
from cataloguing.gnd_proposals.living import may_be_alive
from cataloguing.gnd_proposals.own_facts import place_code, years_text
from cataloguing.matching.lifetime import YEAR, Involvement, is_letter, life_of, part_of, written_when
from cataloguing.visibility import gate
from cataloguing.visibility.closure import today
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.dates import Span, overall
from core.db.bulk import chunks
from core.elements.declaration import Statement
from core.text.folding import sort_key
from core.text.shortening import shortened
from core.vocabularies.actor_roles import has_role, keys_of

_WRITTEN_AT, _RECEIVED_AT = keys_of("Entstehungsort", "Absendeort", "Poststempelort"), keys_of("Zielort")
_PARTNERS = keys_of("Korrespondenzpartner")
_VAGUE = 50 * YEAR
"""A date that spans as much, such as “19. Jh.”, says nothing of when someone was active."""


@dataclass
class Attestation:
    facts: list[Fact] = field(default_factory=list)
    documents: list[Span] = field(default_factory=list)
    """The dates of what they wrote or received."""
    used: int = 0
    closed: int = 0
    doubtful: int = 0
    """Units that were used, and those that were not: closed ones, and those that only presume the name."""
    unnamed: int = 0
    """Correspondents who are left out because they may be alive."""


def attestation_of(record: Record) -> Attestation:
    """Reads the public edition alone, so it is the same for every account."""
    pks = gate.public_links().filter(record=record).order_by("unit").values_list("unit", flat=True).distinct()
    tally = _Tally(record)
    for chunk in chunks(pks, 1000):
        for unit in describe(chunk, Edition.PUBLIC):
            tally.add(unit)
    return tally.result()


def _is_certain(link: Statement) -> bool:
    return link.get("remark") != "vermutlich"


class _Sides:
    """Who wrote a unit and who received it."""

    def __init__(self, unit: UnitInContext) -> None:
        in_letter = is_letter(unit.description, (heading.name for heading, _link in unit.links("resource_types")))
        self.actors: dict[Involvement, dict[int, Heading]] = defaultdict(dict)
        self.presumed = {link["record"] for link in unit.get("actors") if not _is_certain(link)}
        self.partners = {link["record"] for link in unit.get("actors") if has_role(link.get("roles", ()), _PARTNERS)}
        for heading, link in unit.links("actors"):
            self.actors[part_of(link.get("roles", ()), in_letter=in_letter)][heading.pk] = heading

    def part_of(self, pk: int) -> Involvement:
        return next((part for part in Involvement if pk in self.actors[part]), Involvement.OTHER)

    def contemporaries(self) -> set[int]:
        """Those who had been born when it was written."""
        involved = (pks for part, pks in self.actors.items() if part is not Involvement.OTHER)
        return {pk for pks in involved for pk in pks} - self.presumed

    def correspondents_of(self, pk: int) -> Iterable[Heading]:
        """Of a bundle with several writers and several addressees, it is not known who wrote to whom."""
        writers, addressees = self.actors[Involvement.WROTE], self.actors[Involvement.RECEIVED]
        if not addressees and len(self.partners) == 2 and pk in self.partners:
            others = [writers[other] for other in self.partners]
        elif min(len(writers), len(addressees)) == 1:
            others = [*(addressees if pk in writers else {}).values(), *(writers if pk in addressees else {}).values()]
        else:
            others = []
        return {other for other in others if other.pk != pk and other.pk not in self.presumed}


@dataclass
class _Source:
    unit: UnitInContext
    part: Involvement
    when: Span | None


class _Tally:
    def __init__(self, record: Record) -> None:
        self.record, self.found = record, Attestation()
        self.life = life_of(gate.public_record_description(record.combined))
        self.spellings = Counter[str]()
        self.places, self.correspondents = Counter[Heading](), Counter[Heading]()
        self.active: dict[Involvement, list[Span]] = defaultdict(list)
        self.documents: dict[int, list[Span]] = defaultdict(list)
        """For everyone who is named in these units."""
        self.sources: list[_Source] = []

    def add(self, unit: UnitInContext) -> None:
        links = [link for name in ("actors", "subjects") for link in unit.get(name) if link["record"] == self.record.pk]
        if unit.closed_until >= today():
            self.found.closed += 1
        elif links and not any(map(_is_certain, links)):
            self.found.doubtful += 1
        else:
            self.found.used += 1
            spellings = (link["as_found"] for link in links if "as_found" in link and _is_certain(link))
            self.spellings.update({split_dates(spelling).name for spelling in spellings})
            self._add_roles(unit, _Sides(unit))

    def _add_roles(self, unit: UnitInContext, sides: _Sides) -> None:
        part, when = sides.part_of(self.record.pk), overall(span for _index, span in written_when(unit.description))
        self.sources.append(_Source(unit, part, when))
        if when:
            for pk in sides.contemporaries():
                self.documents[pk].append(when)
        if part is Involvement.OTHER:
            return
        self.correspondents.update(sides.correspondents_of(self.record.pk))
        # The places and the period of a bundle may be those of another of its writers.
        is_alone = len(sides.actors[part]) == 1
        if when and self._tells_activity(part, when, is_alone=is_alone):
            self.active[part].append(when)
        if is_alone:
            self.places.update(set(_places_of(unit, part)))

    def _tells_activity(self, part: Involvement, when: Span, *, is_alone: bool) -> bool:
        is_exact = when.is_closed and when.last_day - when.first_day < (_VAGUE if is_alone else YEAR)
        return is_exact and not (self.life and self.life.clash(part, when))

    def result(self) -> Attestation:
        unnameable = self._unnameable()
        code = "korr" if self.record.kind == RecordKind.PERSON else "rela"
        self.found.documents = self.documents[self.record.pk]
        self.found.unnamed = sum(other.pk in unnameable for other in self.correspondents)
        self.found.facts = [
            *(Fact(Section.NAMES, fitted(name), units=count) for name, count in self.spellings.most_common()),
            *self._activity(),
            *(
                Fact(Section.PLACES, fitted(place.name), place_code(self.record), party=place, units=count)
                for place, count in _ranked(self.places)
            ),
            *(
                Fact(Section.RELATIONS, fitted(other.name), code, "Korrespondenzpartner", other, units=count)
                for other, count in _ranked(self.correspondents)
                if other.pk not in unnameable
            ),
            *(_cited(source.unit, unnameable) for source in sorted(self.sources, key=_weight)),
        ]
        return self.found

    def _activity(self) -> Iterator[Fact]:
        """A text may have been copied after its author's death, so it counts only where there are no letters."""
        spans = self.active[Involvement.WROTE] + self.active[Involvement.RECEIVED] or self.active[Involvement.AUTHORED]
        if period := overall(spans):
            yield Fact(Section.DATES, years_text(period), "datw", units=len(spans))

    def _unnameable(self) -> set[int]:
        """The others who may be alive and are not in the GND. Nobody has confirmed that they may be named."""
        units = {one for source in self.sources for one in (source.unit, source.unit.collection)}
        others = {heading.pk for unit in units for heading, _link in unit.links("actors") if not heading.gnd_id}
        records = load_records(others - {self.record.pk})
        return {pk for pk, other in records.items() if may_be_alive(other, self.documents[pk])}


def _places_of(unit: UnitInContext, part: Involvement) -> Iterator[Heading]:
    for place, link in unit.links("places"):
        roles = link.get("roles", ())
        is_theirs = has_role(roles, _RECEIVED_AT if part is Involvement.RECEIVED else _WRITTEN_AT)
        if _is_certain(link) and (is_theirs or (not roles and part is not Involvement.RECEIVED)):
            yield place


def _ranked(counts: Counter[Heading]) -> list[tuple[Heading, int]]:
    named = ((one, count) for one, count in counts.items() if not (one.is_nameless or names_nobody(one.name)))
    return sorted(named, key=lambda pair: (-pair[1], sort_key(pair[0].name), pair[0].pk))


def _weight(source: _Source) -> tuple[bool, bool, int]:
    """What they wrote comes first, the earliest on top."""
    is_own = source.part in (Involvement.WROTE, Involvement.AUTHORED)
    return not is_own, not source.when, source.when.first_day if source.when else 0


def _cited(unit: UnitInContext, unnameable: set[int]) -> Fact:
    """A title is left out where it may name someone who is not to be named."""

    def title_of(one: UnitInContext) -> str:
        is_free = unnameable.isdisjoint(link["record"] for link in one.get("actors"))
        return shortened(one.title, 300) if is_free else ""

    collection = title_of(unit.collection) if unit.parent and unit.collection.title not in unit.shelfmark else ""
    place = ", ".join(filter(None, [unit.holder.name, collection, unit.shelfmark or unit.identifier]))
    what = ", ".join(filter(None, [title_of(unit), unit.date_text]))
    text = fitted(f"{place}: {what}" if what else place)
    return Fact(Section.SOURCES, text, unit=unit.identifier)
