"""Finds the records that have no GND number, and the entities that each might be, the likeliest first."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.db.models import Count, QuerySet

from authority.description.kinds import RecordKind
from authority.gnd.entities import Entity
from authority.gnd.lookup import find_entities
from authority.gnd.offline import has_dump
from authority.models import Record
from authority.picker.options import summary_of
from authority.resolving.written import split_dates
from authority.review.records import with_proposed_numbers
from authority.sharing.access import records_for
from cataloguing.matching.evidence import Evidence
from cataloguing.matching.reasons import SAME_NAME, Reason, bare, reasons_for
from cataloguing.models import Link, Unit
from cataloguing.models.matching import Rejection
from core.accounts.rights import By
from core.elements.declaration import INTERNAL
from core.models import Term
from core.text.prose import prose_text

ASKED_FOR, _LIKELY, _POSSIBLE = 25, 60, 20


def without_number(by: By, kinds: Collection[str], *, set_aside: bool = False) -> QuerySet[Record]:
    records = records_for(by).filter(gnd_id=None, kind__in=kinds, is_linkable=True)
    # A resource type of the pick list is settled there, with a number or without.
    unnumbered = Term.objects.filter(vocabulary="resource_types", code="").values("label")
    records = records.exclude(kind=RecordKind.GENRE, name__in=unnumbered).exclude(pk__in=with_proposed_numbers(by))
    aside = Rejection.objects.filter(number="").values("record_pk")
    return records.filter(pk__in=aside) if set_aside else records.exclude(pk__in=aside)


def unmatched(by: By, kinds: Collection[str], within: Unit | None = None, *, set_aside: bool = False) -> dict[int, int]:
    """For each record's key, the number of units that link to it. Within a branch, only those that it uses."""
    records = without_number(by, kinds, set_aside=set_aside)
    units = Unit.objects.readable_by(by)
    links = Link.objects.filter(record__in=records.values("pk"), unit__in=(units.branch(within) if within else units))
    counted = links.values("record").annotate(units=Count("unit", distinct=True))
    uses: dict[int, int] = dict(counted.order_by("-units", "record__name_key", "record").values_list("record", "units"))
    if within is None:
        for pk in records.order_by("name_key", "pk").values_list("pk", flat=True):
            uses.setdefault(pk, 0)
    return uses


@dataclass(frozen=True)
class Candidate:
    entity: Entity
    reasons: list[Reason]

    @property
    def points(self) -> int:
        return sum(reason.points for reason in self.reasons)

    @property
    def summary(self) -> str:
        history = [prose_text(text)[:200] for text in self.entity.texts("history") + self.entity.texts("scope_note")]
        return " · ".join(filter(None, [summary_of(self.entity.description), *history[:1]]))

    @property
    def is_likely(self) -> bool:
        return self.points >= _LIKELY and all(reason.points >= 0 for reason in self.reasons)

    @property
    def is_namesake(self) -> bool:
        """Nothing speaks against it, and it has one of the names or is likely."""
        return self.is_likely or (self.reasons[0].points >= SAME_NAME and all(r.points >= 0 for r in self.reasons))

    @property
    def is_unlikely(self) -> bool:
        return self.points < _POSSIBLE


def candidates_for(record: Record, evidence: Evidence, query: str = "") -> tuple[list[Candidate], str]:
    """With a notice if the service could not be asked. Rejected ones return only for a query that the user typed."""
    rejected = set() if query else rejected_numbers(record)
    candidates: list[Candidate] = []
    notice = ""
    for text in [query] if query else dict.fromkeys(_queries(record)):
        found = find_entities(text, [record.kind], ASKED_FOR)
        seen, notice = rejected | {c.entity.number for c in candidates}, notice or found.notice
        candidates += [Candidate(e, reasons_for(e, record, evidence)) for e in found.entities if e.number not in seen]
        if any(not candidate.is_unlikely for candidate in candidates) or (notice and not has_dump()):
            break
    return sorted(candidates, key=lambda candidate: -candidate.points), notice


def rejected_numbers(record: Record) -> set[str]:
    return set(Rejection.objects.filter(record_pk=record.pk).values_list("number", flat=True))


def _queries(record: Record) -> Iterator[str]:
    """Ever wider, until something plausible turns up. An internal name never leaves the house."""
    name = split_dates(record.name).name
    yield name
    yield bare(name)
    yield from [s["text"] for s in record.combined.get("variant_names", ()) if "text" in s and INTERNAL not in s][:2]
    if record.kind in (RecordKind.PERSON, RecordKind.FAMILY):
        surname, comma, forenames = bare(name).partition(",")
        if comma and forenames.split():
            yield f"{surname} {forenames.split()[0][0]}"
        yield surname if comma else surname.rpartition(" ")[2]
