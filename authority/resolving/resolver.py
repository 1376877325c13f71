"""Finds the record for each name of one job, plans one for each name that is new, and makes those when asked.

A planned record has a negative key until it is saved, so nothing is written while a file is only being looked at.
Numbers find a record, and subjects and genres are their names. A person or a place is never found by its name alone,
unless the user has said so.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, TypedDict

from django.utils.translation import gettext as _

from authority.description.headings import Heading, current_keys, headings_of
from authority.description.kinds import DATED, RecordKind, interchangeable
from authority.description.life_dates import heading_years
from authority.gnd.lookup import holder_keys
from authority.gnd.numbers import valid_number
from authority.models import RecordDraft
from authority.models.names import OtherIdentifier
from authority.models.record import heading
from authority.picker.references import preferred_terms
from authority.resolving.namesakes import Namesakes, withdrawn_names
from authority.resolving.written import WrittenName
from authority.search.identifiers import identifier_key, records_by_own_identifier
from authority.sharing.access import linkable_among, only_known, readable_rows, records_for
from authority.store.records import new_records, save_records
from core.accounts.rights import By, Right, require
from core.dates.reading import span_of
from core.db.bulk import among, chunks
from core.elements.declaration import ORIGIN, Description, Statement
from core.elements.statements import filled
from core.errors import Refused
from core.history.recording import Log
from core.models import Institution
from core.text.checksums import short_checksum
from core.text.folding import fold, sort_key

_KNOWN_BY_NAME = (RecordKind.SUBJECT, RecordKind.GENRE)


class Decision(TypedDict, total=False):
    """What a user has said of a new name: the record that it means, or the names to take in its place."""

    record: int
    names: list[tuple[str, list[str]]]
    """Each is a kind and the fields of a `WrittenName`. Another new name joins the two; several split this one."""


Decisions: TypeAlias = Mapping[str, Decision]
"""By the key of the new name."""


class Traits(NamedTuple):
    """What a file says of a record that it brings, beyond its name."""

    is_publishable: bool = True
    is_linkable: bool = True
    origin: dict[str, Any] | None = None
    existence: Statement | None = None
    """Where it says more than the dates of the name."""


_PLAIN = Traits()


@dataclass(eq=False)
class NewName:
    """A name for which no record was found."""

    key: str
    name: WrittenName
    kind: str
    kinds: Sequence[str]
    """Those that would do where it stands."""
    records: list[int]
    """The one that is planned for it, or what a decision gives."""
    is_decided: bool = False


class Resolver:
    withholds_twins = False
    """A new record that is called like a withdrawn one is withdrawn too. Only an import has a report to say so."""

    def __init__(self, by: By, decisions: Decisions | None = None) -> None:
        self.by, self.decisions = by, decisions or {}
        self.headings: dict[int, Heading] = {}
        """Of all that were found or planned."""
        self.new_names: dict[str, NewName] = {}
        self.planned: dict[int, RecordDraft] = {}
        self.saved: dict[int, int] = {}
        """The real keys of planned records."""
        self.made = 0
        self.remarks: list[str] = []
        """On what was chosen. Whoever knows the place takes them out and reports them."""
        self.namesakes: set[Heading] = set()
        """Those `offer`ed records that were named but not taken."""
        self.withheld: set[int] = set()
        """The planned records that are withdrawn for their namesake."""
        self._found: dict[tuple[str, str], int] = {}
        self._by_code: dict[str, list[int]] = {}
        self._preferred: dict[int, list[int]] = {}
        self._offered: dict[str, set[Heading]] = {}
        self._trusted: set[int] = set()
        decided = [WrittenName(*name) for one in self.decisions.values() for _kind, name in one.get("names", ())]
        self._linked = self._linkable(one["record"] for one in self.decisions.values() if "record" in one)
        if decided:
            self.look_up(decided)
            self.look_up_terms({name.text for name in decided})

    def look_up(self, names: Collection[WrittenName]) -> None:
        """A GND number is public, and finds any record. Other numbers find only what the user may read."""
        numbers = holder_keys({number for name in names if name.number and (number := valid_number(name.number))})
        own = only_known(self.by, records_by_own_identifier([name.identifier for name in names if name.identifier]))
        self._found |= {("gnd", number): pk for number, pk in numbers.items()}
        self._found |= {("own", identifier): pk for identifier, pk in own.items()}
        coded = []
        if keys := {identifier_key(name.file, name.code) for name in names if name.code}:
            rows = OtherIdentifier.objects.filter(readable_rows(self.by), key__in=among(keys)).order_by("record")
            for key, pk in rows.values_list("key", "record"):
                self._by_code.setdefault(key, []).append(pk)
                coded.append(pk)
        self.load([*numbers.values(), *own.values(), *coded])

    def look_up_terms(self, names: Collection[str]) -> None:
        found: dict[tuple[str, str], list[int]] = {}
        for chunk in chunks(set(map(sort_key, names))):
            terms = records_for(self.by).filter(kind__in=_KNOWN_BY_NAME, name_key__in=chunk, is_linkable=True)
            for pk, kind, name in terms.values_list("pk", "kind", "name"):
                found.setdefault((kind, name.casefold()), []).append(pk)
        single = {key: pks[0] for key, pks in found.items() if len(pks) == 1}
        self._found |= single
        for pks in chunks(single.values()):
            for pk, preferred in preferred_terms(pks, self.by).items():
                self._preferred[pk] = [term.pk for term in preferred if term.is_linkable]
        self.load([*single.values(), *(pk for pks in self._preferred.values() for pk in pks)])

    def load(self, pks: Iterable[int]) -> None:
        if missing := set(pks) - self.headings.keys():
            self.headings |= headings_of(missing)

    def offer(self, records: Iterable[int], *, are_meant: bool) -> None:
        """Records that a name without a number may mean. If they `are_meant`, it is linked to its one namesake."""
        for one in headings_of(records).values():
            for dates in {"", one.dates} if one.is_linkable else ():
                self._offered.setdefault(self.key_of(WrittenName(one.name, dates), one.kind), set()).add(one)
            if are_meant:
                self._trusted.add(one.pk)

    def by_number(self, name: WrittenName, kind: str) -> int | None:
        """The existing record that one of the name's numbers stands for."""
        if pk := self._found.get(("gnd", name.gnd_id())) or self._found.get(("own", name.identifier)):
            return pk
        holders = self._by_code.get(identifier_key(name.file, name.code), ()) if name.code and not name.number else ()
        return next((pk for pk in holders if interchangeable(self.headings[pk].kind, kind)), None)

    def records_for(self, name: WrittenName, kind: str, kinds: Sequence[str], traits: Traits = _PLAIN) -> list[int]:
        """One record, unless the user has split the name. It must have been looked up."""
        if pk := self.by_number(name, kind) or self._term(name, kind):
            return [pk]
        if not (name.text or name.number or name.code):
            raise Refused(_("No authority record has the identifier %(identifier)s.") % {"identifier": name.identifier})
        if name.dates and kind not in DATED:
            name = name._replace(text=heading(name.text, name.dates), dates="")
        key = self.key_of(name, kind)
        if key not in self.new_names:
            if key not in self.decisions and (namesake := self._namesake(key)):
                return [namesake]
            self._meet(NewName(key, name, kind, kinds, []), traits)
        for pk in self.new_names[key].records if not traits.is_publishable else ():
            if pk in self.planned:
                self.planned[pk].is_publishable = False
        return self.new_names[key].records

    def record_for_row(self, key: str, name: WrittenName, kind: str, kinds: Sequence[str]) -> int:
        """For a file whose rows are records, and which knows by itself that this one is new. It fills the draft."""
        if key not in self.new_names:
            decision = self.decisions.get(key, {})
            linked = self._linked.get(decision.get("record", 0))
            chosen = next((chosen for chosen, _name in decision.get("names", ())), kind)
            is_decided = bool(linked) or chosen != kind
            self.new_names[key] = NewName(key, name, kind, kinds, [linked or self.plan(name, chosen)], is_decided)
        return self.new_names[key].records[0]

    def key_of(self, name: WrittenName, kind: str) -> str:
        """Names with the same key mean one record. Müller and Muller may be two people, so only case is ignored."""
        if name.number:
            return f"gnd-{name.gnd_id()}"
        if name.code:
            return short_checksum(f"{kind}\n{identifier_key(name.file, name.code)}")
        return short_checksum("\n".join([kind, name.text.casefold(), fold(name.dates), name.identifier, name.author]))

    def plan(self, name: WrittenName, kind: str, traits: Traits = _PLAIN) -> int:
        pk, text = -len(self.planned) - 1, name.text or name.number or name.code
        description = description_for(name._replace(text=text), traits)
        draft = RecordDraft(pk, "", kind, description, name.gnd_id() or None, is_incidental=True)
        draft.is_publishable, draft.is_linkable = traits.is_publishable, traits.is_linkable
        self.planned[pk] = draft
        self.headings[pk] = Heading(
            pk, "", kind, text, heading_years(description), draft.gnd_id, True, draft.is_linkable
        )
        if self.withholds_twins and draft.is_publishable and self._withdrawn.may_be(self.headings[pk]):
            self.withheld.add(pk)
            draft.is_publishable, self.headings[pk] = False, self.headings[pk]._replace(is_publishable=False)
        return pk

    def save(self, log: Log, keys: Iterable[int], institution: Institution | None) -> None:
        """Make those of these records that are only planned. `saved` then has their real keys."""
        if not (fresh := [self.planned[pk] for pk in dict.fromkeys(keys) if pk < 0 and pk not in self.saved]):
            return
        require(log.by, Right.ADD_NAMES)
        taken = holder_keys({draft.gnd_id for draft in fresh if draft.gnd_id})  # by someone else, since the look-up
        self.saved |= {draft.pk: taken[draft.gnd_id] for draft in fresh if draft.gnd_id in taken}
        fresh = [draft for draft in fresh if draft.pk not in self.saved]
        records = []
        for draft, blank in zip(fresh, new_records([draft.kind for draft in fresh], institution), strict=True):
            identifier = draft.identifier or blank.identifier
            records.append(replace(draft, pk=blank.pk, identifier=identifier, institution_id=blank.institution_id))
            self.saved[draft.pk] = blank.pk
        save_records(log, records)
        self.made += len(records)

    @cached_property
    def _withdrawn(self) -> Namesakes:
        return withdrawn_names(self.by)

    def _meet(self, new: NewName, traits: Traits) -> None:
        """A name that its own decision leads back to, as when only its case is mended, is planned as decided."""
        decision = self.decisions.get(new.key, {})
        self.new_names[new.key] = new
        linked = self._linked.get(decision.get("record", 0))
        if "record" in decision and not linked:
            message = _("The record that was chosen for “%(name)s” no longer exists, so the name is new again.")
            self.remarks.append(message % {"name": new.name})
        new.is_decided = bool(linked or decision.get("names"))
        records, inherited = [linked] if linked else [], traits._replace(existence=None)
        for kind, fields in decision.get("names", ()):
            name = WrittenName(*fields)
            other = self.new_names.get(self.key_of(name, kind))
            if other and not other.records:
                records.append(self.plan(name, kind, inherited))
            else:
                records += self.records_for(name, kind, new.kinds, inherited)
        new.records = list(dict.fromkeys(records)) or [self.plan(new.name, new.kind, traits)]

    def _linkable(self, chosen: Iterable[int]) -> dict[int, int]:
        if not (wanted := set(chosen)):
            return {}
        now = current_keys(wanted)
        allowed = linkable_among(self.by, now.values())
        self.load(allowed)
        return {pk: current for pk, current in now.items() if current in allowed}

    def _term(self, name: WrittenName, kind: str) -> int | None:
        """A rejected term leads to its preferred one, as in the picker."""
        pk = None if name.is_numbered else self._found.get((kind, heading(name.text, name.dates).casefold()))
        if not (pk and (preferred := self._preferred.get(pk))):
            return pk
        names = {"name": name.text, "preferred": "; ".join(str(self.headings[term]) for term in preferred)}
        if len(preferred) == 1 and self.headings[preferred[0]].kind == kind:
            self.remarks.append(_("“%(name)s” is a rejected term. “%(preferred)s” is linked in its place.") % names)
            return preferred[0]
        self.remarks.append(_("“%(name)s” is a rejected term, and is linked as it is. See: %(preferred)s.") % names)
        return pk

    def _namesake(self, key: str) -> int | None:
        if len(namesakes := self._offered.get(key, set())) != 1:
            return None
        (namesake,) = namesakes
        if namesake.pk not in self._trusted:
            self.namesakes.add(namesake)
            return None
        self.headings[namesake.pk] = namesake
        return namesake.pk


def description_for(name: WrittenName, traits: Traits = _PLAIN) -> Description:
    """Of a record that is made for a name."""
    description: Description = {"name": [filled({"text": name.text, ORIGIN: traits.origin})]}
    span = span_of(name.dates) if name.dates else None
    if existence := traits.existence or filled({"text": name.dates, "normal": span and span.normal}):
        description["existence"] = [filled({**existence, ORIGIN: traits.origin})]
    if name.code:
        description["identifiers"] = [{"text": code, "kind": file} for file, code in name.codes()]
    return description
