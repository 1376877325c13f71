"""Gathers the dates, roles, places and other names from the units that link to a record."""

from dataclasses import dataclass, field

from authority.description.headings import headings_of
from authority.description.kinds import ACTORS, RecordKind
from authority.models import Record
from cataloguing.description.links import linked_records
from cataloguing.matching.lifetime import Involvement, is_letter, part_of, written_when
from cataloguing.models import Link, Unit
from core.accounts.rights import By
from core.dates import Span, overall
from core.text.folding import fold
from core.vocabularies.lists import shown_term

MOST_UNITS = 200


@dataclass(frozen=True)
class LinkingUnit:
    unit: Unit
    roles: str
    part: Involvement
    when: Span | None


@dataclass
class Evidence:
    uses: list[LinkingUnit] = field(default_factory=list)
    companions: set[str] = field(default_factory=set)
    """The GND numbers of the actors in the same units."""
    places: set[str] = field(default_factory=set)
    """The folded names of the places in them."""

    @property
    def period(self) -> Span | None:
        return overall(use.when for use in self.uses if use.when)


def evidence_for(record: Record, by: By) -> Evidence:
    linking = Unit.objects.readable_by(by).filter(pk__in=Link.objects.filter(record=record).values("unit"))
    units = list(linking.order_by("pk")[:MOST_UNITS])
    headings = headings_of(linked_records(unit.description for unit in units))
    evidence = Evidence(
        companions={h.gnd_id for h in headings.values() if h.gnd_id and h.kind in ACTORS},
        places={fold(h.name) for h in headings.values() if h.kind == RecordKind.PLACE and h.pk != record.pk},
    )
    for unit in units:
        description = unit.description
        links = [link for link in description.get("actors", ()) if link["record"] == record.pk]
        roles = [role for link in links for role in link.get("roles", ())]
        in_letter = is_letter(description, (headings[t["record"]].name for t in description.get("resource_types", ())))
        when = overall(span for _index, span in written_when(description))
        shown = ", ".join(shown_term("roles", role) for role in roles)
        evidence.uses.append(LinkingUnit(unit, shown, part_of(roles, in_letter=in_letter), when))
    return evidence
