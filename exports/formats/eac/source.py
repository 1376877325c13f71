"""Collects, through the gate, the public data of an actor for the writer."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NotRequired, TypedDict

from django.utils import timezone

from authority.description.elements import ELEMENTS
from authority.description.identities import IDENTITY, by_identity
from authority.gnd.entities import BROADER, RELATIONS
from authority.gnd.lookup import holders_of
from authority.gnd.numbers import uri_of
from authority.models import Record
from authority.relations.roles import Related, RelationRole, relations_by_record
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.bulk import among, chunks
from core.elements.declaration import Description, Statement
from core.models import Institution
from core.vocabularies.actor_roles import CREATORS, SUBJECTS, WRITERS, has_role
from exports.formats.common.addresses import permalink
from exports.formats.common.wording import title_of
from exports.formats.common_authority.dates import Period
from exports.formats.common_authority.incoming import ENTITY_TYPES, NAMED, gnd_number_in, is_address, joined
from exports.formats.common_authority.revisions import fingerprints_of, public_revisions
from exports.formats.common_authority.roles import RoleWords
from exports.formats.eac.mapping import PERFORMS

_MAKERS = CREATORS | WRITERS


@dataclass
class Tie:
    """A relation from the record's side. `target` is the other party's entity type or kind."""

    role: RelationRole
    target: str
    name: str
    address: str
    note: str = ""
    dates: str = ""
    origin: dict[str, Any] = field(default_factory=dict)
    as_found: str = ""
    is_from_gnd: bool = False


class LocalControl(TypedDict):
    type: str
    term: str
    periods: NotRequired[list[Period]]


@dataclass
class Outgoing:
    record: Record
    institution: Institution | None
    is_public: bool
    description: Description
    ties: list[Tie]
    units: list[int]
    revisions: list[datetime.date]
    fingerprint: str
    base_url: str
    words: RoleWords
    events: Sequence[dict[str, str]] = ()
    """These and the local controls are what files said about the upkeep of the record, which is for editors alone."""
    local_controls: Sequence[LocalControl] = ()

    def get(self, element: str) -> list[Statement]:
        return self.description.get(element, [])

    def identities(self) -> list["Outgoing"]:
        """The linked units belong to the first."""
        described, ties = by_identity(self.description), defaultdict(list)
        for tie in self.ties:
            ties[key if (key := tie.origin.get(IDENTITY)) in described else ""].append(tie)
        return [
            replace(self, description=description, ties=ties[key], units=[] if key else self.units)
            for key, description in described.items()
        ]

    def resources(self) -> Iterator[tuple[str, Statement]]:
        """The linked public units, each with the type of its relation, a batch at a time."""
        for batch in chunks(self.units):
            for unit in describe(batch, Edition.PUBLIC):
                yield from (
                    self._resource(unit, link) for link in unit.get("actors") if link["record"] == self.record.pk
                )

    def _resource(self, unit: UnitInContext, link: Statement) -> tuple[str, Statement]:
        roles = link.get("roles", ())
        kind = "creatorOf" if has_role(roles, _MAKERS) else "subjectOf" if has_role(roles, SUBJECTS) else "other"
        return kind, {
            "text": joined(unit.shelfmark, title_of(unit), by=": "),
            "url": permalink(self.base_url, unit.identifier) or unit.identifier,
            "kind": ", ".join(roles),
            "dates": link.get("dates") or unit.date_text,
            "note": link.get("note", ""),
        }


def outgoing(records: Sequence[Record], words: RoleWords, base_url: str) -> Iterator[Outgoing]:
    pks = [record.pk for record in records]
    related = relations_by_record(pks, gate.open_relations())
    holders = holders_of({stated["number"] for record in records for stated in record.from_gnd.get(RELATIONS, ())})
    others = [one.other.pk for ones in related.values() for one in ones if one.other]
    public = set(gate.public_records().filter(pk__in=among(pks + others)).values_list("pk", flat=True))
    linkable = gate.linkable_in_public().filter(pk__in=among([holder.pk for holder in holders.values()]))
    shown = set(linkable.values_list("pk", flat=True))
    withheld = {number for number, holder in holders.items() if holder.pk not in shown}
    units, revisions, fingerprints = _units(pks), public_revisions(pks), fingerprints_of(pks)
    institutions = Institution.objects.in_bulk()
    for record in records:
        ties = [_tie(one, words) for one in related[record.pk] if not one.other or one.other.pk in public]
        ties += _gnd_ties(record, words, withheld | {gnd_number_in(tie.address) for tie in ties})
        institution = institutions.get(record.institution_id) or next(iter(institutions.values()), None)
        days = sorted(set(map(timezone.localdate, revisions[record.pk])))
        known = (units[record.pk], days, fingerprints.get(record.pk, ""), base_url, words)
        yield Outgoing(record, institution, record.pk in public, _shown(record), ties, *known)


def _shown(record: Record) -> Description:
    """The statements that the gate lets pass, each still with how its file put it."""
    return {
        name: [statement for statement in statements if gate.public_record_description({name: [statement]})]
        for name, statements in record.combined.items()
        if name in ELEMENTS
    }


def _tie(related: Related, words: RoleWords) -> Tie:
    row, other = related.relation, related.other
    role = words.german.side(related.role.code, related.role.is_inverse)
    if other is None:
        target = row.origin.get("target") or ("function" if role.key == PERFORMS else "agent")
        return Tie(role, target, row.target_name, row.target_url, row.note, row.dates, row.origin)
    name, address = row.origin.get(NAMED, {}).get(str(other.pk), ("", ""))
    address = other.gnd_uri or (address if is_address(address) else other.identifier)
    target, as_found = ENTITY_TYPES.get(other.kind, other.kind), "" if name in str(other) else name
    return Tie(role, target, str(other), address, row.note, row.dates, row.origin, as_found)


def _gnd_ties(record: Record, words: RoleWords, left_out: set[str]) -> Iterator[Tie]:
    for stated in record.from_gnd.get(RELATIONS, ()):
        if stated["number"] not in left_out:
            code = "superior" if stated["role"] == BROADER else stated["role"]
            role = words.german.side(code, stated.get("inverse", False))
            yield Tie(role, "agent", stated["text"], uri_of(stated["number"]), is_from_gnd=True)


def _units(pks: list[int]) -> dict[int, list[int]]:
    units = defaultdict(list)
    links = gate.public_links().filter(record__in=among(pks)).values_list("record", "unit")
    for record, unit in sorted(set(links)):
        units[record].append(unit)
    return units
