"""Tells cheaply whether a collection may have changed for its recipients. Only a comparison tells whether it has."""

from collections.abc import Collection, Iterator
from itertools import chain

from django.db import connection
from django.db.models import QuerySet

from cataloguing.models import Unit, UnitReference
from cataloguing.store.events import UnitsChanged
from cataloguing.tree.other_ends import at_other_ends, named_in, naming
from cataloguing.visibility.closure import NEVER, closed_until, today
from cataloguing.visibility.files import units_shown_otherwise
from core.db.prepared import Prepared, Slot
from core.db.projections import Damage
from core.history.rows import RowsChanged
from core.models import Change, ChangeSet
from exports.models.deliveries import ChangeCount, CollectionRevision

_TABLE = CollectionRevision._meta.db_table
_RAISE = (
    f"INSERT INTO {_TABLE} (collection, number) VALUES (%s, 1) "
    f"ON CONFLICT (collection) DO UPDATE SET number = {_TABLE}.number + 1"
)


def apply(event: UnitsChanged) -> None:
    places = chain(event.inheritances.values(), event.former_inheritances.values())
    collections = {place.collection_id for place in places} | {unit.collection_id for unit in event.removed}
    shown_otherwise = {*event.visibility_changed, *event.renamed, *event.veil_changed}
    collections.update(_collections_of(shown_otherwise), _at_other_end(event, {*event.inheritances, *shown_otherwise}))
    _raise(collections)


def apply_files(event: RowsChanged) -> None:
    if units := units_shown_otherwise(event):
        _raise(_collections_of(units))


def _raise(collections: Collection[int]) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(_RAISE, [[pk] for pk in sorted(collections)])


def rebuild() -> None:
    """Each delivery is compared anew when its count is next needed."""
    ChangeCount.objects.all().delete()


def verify() -> Iterator[Damage]:
    # Not at start-up, where every command would wait for the libraries of all formats.
    from exports.deliveries.counting import wrong_counts

    return wrong_counts()


def revision_of(collection: int) -> int | None:
    """None amid a long write, since no event need tell of its end."""
    pending = ChangeSet.objects.filter(is_pending=True).values("pk")
    if Change.objects.filter(scope=collection, change_set__in=pending).exists():
        return None
    return CollectionRevision.objects.filter(pk=collection).values_list("number", flat=True).first() or 0


def last_day_unchanged(collection: int) -> int:
    """A closure period ends without a write: its own, or one that hides a unit whose title it would show."""
    units = Unit.stored.filter(collection=collection)
    descriptions = units.filter(own_closed_until__gte=today(), own_closed_until__gt=0).values_list("description")
    ends = {closed_until([closure]) for (each,) in descriptions.iterator() for closure in each["closure"]}
    references = UnitReference.objects.filter(unit__collection=collection)
    ends.update(Unit.stored.filter(identifier__in=references.values("target")).values_list("hidden_until", flat=True))
    holding = UnitReference.objects.filter(target__in=units.values("identifier"))
    ends.update(holding.values_list("unit__hidden_until", flat=True))
    return min((end for end in ends if end >= today()), default=NEVER)


def _at_other_end(event: UnitsChanged, pks: Collection[int]) -> Iterator[int]:
    """A file shows the titles at the other end of its references and relations, which may lie in other collections."""
    former = [unit.description for unit in event.before.values()] + [unit.description for unit in event.removed]
    ends = [*named_in(former), *naming([unit.identifier for unit in event.removed]), *at_other_ends(pks)]
    return (collection for _pk, collection in ends)


@Prepared
def _collections_of(pks: Slot) -> QuerySet[Unit, int]:
    return Unit.stored.filter(pk__in=pks).values_list("collection", flat=True).distinct()
