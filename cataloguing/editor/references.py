"""A unit's enclosures and relations from both sides, as the editor lists them."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db.models import F, QuerySet

from cataloguing.description.references import Relation, references_in
from cataloguing.models import Unit
from cataloguing.visibility import gate
from core.accounts.rights import By, Standing, standing_of
from core.db.prepared import Prepared, Slot

MOST_FROM_ELSEWHERE = 100


class ListedReference(NamedTuple):
    relation: Relation
    identifier: str
    other: Unit | None
    """None if it is in the trash, or is not the user's to read."""
    is_internal: bool
    is_stated_here: bool
    is_stated_there: bool

    @property
    def is_other_hidden(self) -> bool:
        return self.other is not None and not gate.is_public(self.other.hidden_until)


class ListedReferences(NamedTuple):
    entries: list[ListedReference]
    is_cut_short: bool


def listed_references(unit: Unit, targets: Mapping[str, Unit], by: By) -> ListedReferences:
    """`targets` holds the units that its own statements name. What both sides state is listed once."""
    listed = {
        (relation, target): ListedReference(relation, target, targets.get(target), is_internal, True, False)
        for target, relation, is_internal in references_in(unit.description)
    }
    referring = _referring(unit.identifier, by=standing_of(by))
    for other in referring[:MOST_FROM_ELSEWHERE]:
        relation, is_internal = Relation(other.relation).inverse, other.is_internal  # type: ignore[attr-defined]
        key = relation, other.identifier
        known = listed.get(key) or ListedReference(*key, other, is_internal, False, True)
        listed[key] = known._replace(is_internal=known.is_internal and is_internal, is_stated_there=True)
    entries = sorted(listed.values(), key=lambda entry: entry.relation.rank)
    return ListedReferences(entries, len(referring) > MOST_FROM_ELSEWHERE)


@Prepared
def _referring(identifier: Slot, *, by: Standing) -> QuerySet[Unit]:
    units = Unit.objects.readable_by(by).filter(references__target=identifier).defer("description")
    stating = units.annotate(relation=F("references__relation"), is_internal=F("references__is_internal"))
    return stating.order_by("shelfmark_key", "pk")[: MOST_FROM_ELSEWHERE + 1]
