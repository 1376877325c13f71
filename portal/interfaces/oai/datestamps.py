"""Moves a unit's datestamp whenever the record that harvesters get for it changes, and only then.

The listeners here only name the units that may have changed. Those are read through the gate, and their checksums
decide.
"""

import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import chain

from django.db import connection, transaction
from django.utils.translation import gettext as _

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.search import postings
from cataloguing.search.files import with_open_files
from cataloguing.search.terms import Key
from cataloguing.store.events import UnitsChanged
from cataloguing.store.inherited import Inheritance
from cataloguing.tree.other_ends import at_other_ends, named_in, naming
from cataloguing.visibility import gate
from cataloguing.visibility.closure import today
from cataloguing.visibility.files import units_shown_otherwise
from cataloguing.visibility.reading import Edition, describe
from core.db import backlog
from core.db.bulk import among, chunks, insert_rows, update_rows
from core.db.locks import lock_for_writing
from core.db.prepared import Prepared
from core.db.projections import Damage
from core.db.time_limit import lift_time_limit
from core.db.turns import is_many
from core.history.recording import ChangeSetWritten
from core.history.rollback import StampsPutBack
from core.history.rows import RowsChanged
from core.models import Counter, Institution, Term
from exports.formats.marc.fields import Cataloguer
from portal.interfaces.oai.digests import CODED_VOCABULARIES, digests_of
from portal.models import OaiItem

PROJECTION = "datestamps"
CAUGHT_UP = "oai-day"
"""The counter that holds the day up to which ended closure periods have been stamped."""
_COLUMNS = ("unit_pk", "collection", "datestamp", "is_deleted", "record_digest", "context_digest")


def apply(event: UnitsChanged) -> None:
    """New units of a long import are reviewed when their change set is complete."""
    is_public = cache(gate.is_public)
    edits = {new.pk: (new, old) for new, old in event.edits() if _entered(new) != _entered(old)}
    candidates = {*event.visibility_changed, *event.renamed, *event.veil_changed, *(unit.pk for unit in event.removed)}
    for pk, new in event.inheritances.items():
        if (old := event.former_inheritances.get(pk)) is None:
            if is_public(new.hidden_until) and not event.staged_in:
                candidates.add(pk)
        elif (pk in edits or _differ(new, old)) and is_public(min(new.hidden_until, old.hidden_until)):
            candidates.add(pk)
    descriptions = [unit.description for unit in event.removed]
    descriptions += (draft.description for draft in chain(*edits.values()))
    ends = [*naming([unit.identifier for unit in event.removed]), *named_in(descriptions)]
    _review(candidates.union(pk for pk, _collection in ends))


def apply_staged(event: ChangeSetWritten) -> None:
    if event.was_staged:
        created = event.change_set.changes.filter(kind=HISTORY_KIND, action="create").values("object_id")
        _review(gate.public_units().filter(pk__in=created).values_list("pk", flat=True))


def apply_stamps(event: StampsPutBack) -> None:
    """A record tells when its unit was last changed."""
    if event.kind == HISTORY_KIND:
        _review(event.pks)


def apply_settings(event: RowsChanged) -> None:
    """Records name their institution, and carry the codes of some listed terms."""
    institutions = [row.pk for row in event.rows if isinstance(row, Institution) and row.pk]
    _review(Unit.objects.collections().filter(institution__in=institutions).values_list("pk", flat=True))
    if any(isinstance(row, Term) and row.vocabulary in CODED_VOCABULARIES for row in event.rows):
        _review(_listed_or_public())


def apply_files(event: RowsChanged) -> None:
    _review(units_shown_otherwise(event))


def review_backlog(pks: Collection[int]) -> None:
    backlog.add(PROJECTION, _affected_by(_stamp(pks, Cataloguer(), _now())).difference(pks))


def rebuild() -> None:
    _review(_listed_or_public(), at_once=True)


def verify() -> Iterator[Damage]:
    cataloguer, wrong = Cataloguer(), 0
    for pks in chunks(sorted(_listed_or_public()), 1000):
        units = describe(pks, Edition.PUBLIC)
        expected = [(unit.pk, unit.identifier, *digests_of(unit, cataloguer)) for unit in units]
        listed = OaiItem.objects.filter(unit_pk__in=among(pks), is_deleted=False)
        stored = listed.values_list("unit_pk", "identifier", "record_digest", "context_digest")
        wrong += len({pk for pk, *_rest in set(stored) ^ set(expected)})
    if wrong:
        yield Damage(_("What harvesters are told is out of date for %(count)s units.") % {"count": wrong})


def _listed_or_public() -> set[int]:
    listed = OaiItem.objects.filter(is_deleted=False).values_list("unit_pk", flat=True)
    return {*listed, *gate.public_units().values_list("pk", flat=True)}


def catch_up() -> None:
    """Review the units whose closure period has ended since the last harvest. No write tells of that."""
    last_day = Counter.objects.filter(name=CAUGHT_UP).values_list("value", flat=True).first() or 1
    if last_day == today():
        return
    days = postings.each_starting(Key.HIDDEN_UNTIL)
    opened = postings.union(units for term, units in days.items() if last_day <= int(term[1:]) < today())
    closed = Unit.objects.filter(own_closed_until__gt=0, own_closed_until__range=(last_day, today() - 1))
    candidates = {*opened, *closed.values_list("pk", flat=True), *with_open_files(closed_at_least_until=last_day)}
    if not candidates:
        return
    lift_time_limit()  # it is due once a day at most, and no harvest could succeed if it were always cut short
    with transaction.atomic():
        lock_for_writing()
        _review(candidates, at_once=True)
        Counter.objects.update_or_create(name=CAUGHT_UP, defaults={"value": today()})


@contextmanager
def announced_anew() -> Iterator[None]:
    """For a transaction that replaces all tables: harvesters then fetch every item again, and lose those that went."""
    if not OaiItem.objects.exists():
        yield
        return
    items, columns = OaiItem._meta.db_table, "identifier, unit_pk, collection"
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMPORARY TABLE former_items AS SELECT {columns} FROM {items}")
        yield
        now = _now()
        OaiItem.objects.update(datestamp=now)
        cursor.execute(
            f"INSERT INTO {items} ({columns}, datestamp, is_deleted) "
            f"SELECT {columns}, %s, %s FROM former_items WHERE true ON CONFLICT (identifier) DO NOTHING",
            [now, True],
        )
        cursor.execute("DROP TABLE former_items")


def _review(pks: Iterable[int], *, at_once: bool = False) -> None:
    """Stamp those of these units whose record has changed, and go on to the units that take something from them."""
    if not (waiting := set(pks)):
        return
    cataloguer, now, reviewed = Cataloguer(), _now(), set[int]()
    while waiting:
        reviewed |= waiting
        if is_many(len(reviewed)) and not at_once:
            backlog.add(PROJECTION, waiting)
            return
        new_contexts = [pk for chunk in chunks(sorted(waiting), 1000) for pk in _stamp(chunk, cataloguer, now)]
        waiting = _affected_by(new_contexts) - reviewed


def _stamp(pks: Collection[int], cataloguer: Cataloguer, now: int) -> list[int]:
    """List what has changed as such, and what is no longer public as deleted. Gives those whose context changed."""
    units = describe(pks, Edition.PUBLIC)
    new_contexts = _listed_among(set(pks) - {unit.pk for unit in units})
    if new_contexts:
        OaiItem.objects.filter(unit_pk__in=among(new_contexts), is_deleted=False).update(is_deleted=True, datestamp=now)
    known = OaiItem.objects.filter(identifier__in=among([unit.identifier for unit in units]))
    items = {item.identifier: item for item in known.values_list(*_COLUMNS, "pk", "identifier", named=True)}
    new, changed = [], []
    for unit in units:
        digests, item = digests_of(unit, cataloguer), items.get(unit.identifier)
        is_listed = item is not None and not item.is_deleted and item.unit_pk == unit.pk
        stamp = item.datestamp if item and is_listed and item.record_digest == digests.record else now
        row = (unit.pk, unit.collection.identifier, stamp, False, *digests)
        if not (item and is_listed and item.context_digest == digests.context):
            new_contexts.append(unit.pk)
        if item is None:
            new.append((*row, unit.identifier))
        elif row != item[: len(_COLUMNS)]:
            changed.append((*row, item.pk))
    insert_rows(OaiItem, (*_COLUMNS, "identifier"), new)
    update_rows(OaiItem, _COLUMNS, changed)
    return new_contexts


def _affected_by(pks: list[int]) -> set[int]:
    """The children of these units, and the units at the other end of their enclosures and relations."""
    return {*_children_of(pks), *(pk for pk, _collection in at_other_ends(pks))} if pks else set()


def _entered(draft: UnitDraft) -> object:
    return draft.level, draft.audience, draft.parent_id, draft.description


def _now() -> int:
    """A harvest that ran while the transaction was open has not seen it, so a slow one is stamped again after."""
    stamp = int(time.time())

    def stamp_again() -> None:
        if (later := int(time.time())) > stamp:
            OaiItem.objects.filter(datestamp=stamp).update(datestamp=later)

    transaction.on_commit(stamp_again, robust=True)
    return stamp


def _differ(one: Inheritance, other: Inheritance) -> bool:
    """In more than the path: a record names its parent, but no unit further up."""
    return one._replace(path=other.path) != other


_children_of = Prepared(lambda pks: Unit.stored.filter(parent__in=pks).values_list("pk", flat=True))
_listed_among = Prepared(
    lambda pks: OaiItem.objects.filter(unit_pk__in=pks, is_deleted=False).values_list("unit_pk", flat=True)
)
