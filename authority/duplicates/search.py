"""The search for duplicates among all records, and among those named like one record.

The pairs that it compares grow with the number of records, not with its square.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations, starmap

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from authority.description.headings import successors_of
from authority.duplicates.comparing import ComparedRecord, Likeness, bag_of, compare, profile
from authority.models import Record
from authority.models.names import Name, OtherIdentifier
from authority.models.review import Distinction, DuplicateSearch, LikelyDuplicate
from authority.search.by_name import best_hits
from authority.sharing.access import readable_rows, reads_everything, records_for, relations_for
from core.accounts.rights import By
from core.db.bulk import insert_rows
from core.db.locks import lock_for_writing
from core.jobs import Progress, no_progress

_NAMESAKES_READ = 60
Pair = tuple[ComparedRecord, ComparedRecord]
_SMALL_BLOCK, _WINDOW = 20, 4


def search_duplicates(progress: Progress = no_progress, *, by: By) -> int:
    """Replace the list of likely duplicates, by what this account may read. Gives its length."""
    profiles = list(_profiles(records_for(by), by).values())
    distinct, steps = _known_to_differ(by), candidate_pairs(profiles)
    found: dict[tuple[int, int], Likeness] = {}
    for done, pairs in enumerate(steps):
        progress(done, len(steps))
        for one, other in pairs:
            likeness = compare(one, other)
            if likeness and ordered(one.pk, other.pk) not in distinct:
                found[ordered(one.pk, other.pk)] = likeness
    scope = _scope_of(by)
    rows = [(*pair, score, " ".join(why), scope) for pair, (score, why) in sorted(found.items())]
    with transaction.atomic():
        lock_for_writing()
        LikelyDuplicate.objects.filter(scope=scope).delete()
        DuplicateSearch.objects.filter(scope=scope).delete()
        insert_rows(LikelyDuplicate, ("first_id", "second_id", "score", "reasons", "scope"), rows)
        DuplicateSearch.objects.create(records=len(profiles), scope=scope)
    return len(rows)


def last_search(by: By) -> DuplicateSearch | None:
    return DuplicateSearch.objects.filter(scope=_scope_of(by)).first()


def open_pairs(by: By) -> QuerySet[LikelyDuplicate]:
    """Those that have been neither merged nor told apart, the likeliest first."""
    first, second = (Exists(records_for(by).filter(pk=OuterRef(side))) for side in ("first", "second"))
    decided = Exists(Distinction.objects.filter(first=OuterRef("first"), second=OuterRef("second")))
    return LikelyDuplicate.objects.filter(first, second, ~decided, scope=_scope_of(by)).order_by("-score", "pk")


def duplicates_of(record: Record, by: By) -> list[tuple[Record, Likeness]]:
    """The likeliest first."""
    own = _profiles(Record.objects.filter(pk=record.pk), by)[record.pk]
    texts = [own.name, " ".join([own.surname, *(name[0] for name in own.forenames[:1])]), *own.variants[:3]]
    near = {hit.record.pk: hit.record for text in texts for hit in best_hits(text, by=by, limit=_NAMESAKES_READ)}
    distinct = _known_to_differ(by, record.pk) | {(record.pk, record.pk)}
    found = [
        (near[pk], likeness)
        for pk, other in _profiles(Record.objects.filter(pk__in=near), by).items()
        if ordered(pk, record.pk) not in distinct and (likeness := compare(own, other))
    ]
    return sorted(found, key=lambda pair: (-pair[1].score, pair[0].pk))


def ordered(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one < other else (other, one)


def _scope_of(by: By) -> str:
    """Accounts that read the same share a list."""
    return "" if reads_everything(by) else " ".join(map(str, sorted(by.roles))) or "none"


def _profiles(records: QuerySet[Record], by: By) -> dict[int, ComparedRecord]:
    rows = records.values_list("pk", "kind", "name", "dates", "gnd_id", "parent_id")
    profiles = {one.pk: one for one in starmap(profile, rows.iterator())}
    variants, identifiers = defaultdict(list), defaultdict(list)
    readable = readable_rows(by) & Q(record__in=records)
    for pk, text in Name.objects.filter(readable, is_preferred=False).values_list("record", "text").iterator():
        variants[pk].append(bag_of(text))
    for pk, key in OtherIdentifier.objects.filter(readable).values_list("record", "key").iterator():
        identifiers[pk].append(key)
    for pk, one in profiles.items():
        one.variants, one.identifiers = tuple(variants.get(pk, ())), tuple(identifiers.get(pk, ()))
    return profiles


def _known_to_differ(by: By, pk: int | None = None) -> set[tuple[int, int]]:
    """By a decision, which passes to the survivor of a merge, or because one is the other's parent or teacher."""
    decided = list(Distinction.objects.values_list("first", "second"))
    successors = successors_of({side for pair in decided for side in pair})
    related = relations_for(by).exclude(role="identity").filter(Q(source=pk) | Q(target=pk) if pk else Q())
    return {ordered(successors.get(one, one), successors.get(other, other)) for one, other in decided} | {
        ordered(source, target) for source, target in related.values_list("source", "target") if target
    }


def candidate_pairs(profiles: Sequence[ComparedRecord]) -> list[Iterator[Pair]]:
    """Records that share a key are compared, and so are neighbours in the alphabet, read from either end."""
    return [
        _with_same_key(profiles, lambda one: {one.bag, *one.variants}),
        _with_same_key(profiles, lambda one: one.identifiers),
        _with_same_key(profiles, lambda one: [(one.surname, one.forenames[0][0])] if one.forenames else []),
        _with_same_key(profiles, lambda one: [(one.surname, one.years[0])] if one.surname and one.years[0] else []),
        _neighbours(profiles, lambda one: one.name),
        _neighbours(profiles, lambda one: one.name[::-1]),
    ]


def _with_same_key(
    profiles: Sequence[ComparedRecord], keys: Callable[[ComparedRecord], Iterable[Hashable]]
) -> Iterator[Pair]:
    blocks = defaultdict(list)
    for one in profiles:
        for key in keys(one):
            blocks[one.group, key].append(one)
    for block in blocks.values():
        yield from combinations(block, 2) if len(block) <= _SMALL_BLOCK else _neighbours(block, lambda one: one.bag)


def _neighbours(profiles: Sequence[ComparedRecord], key: Callable[[ComparedRecord], str]) -> Iterator[Pair]:
    row = sorted(profiles, key=lambda one: (one.group, key(one), one.years))
    for distance in range(1, _WINDOW + 1):
        yield from zip(row, row[distance:], strict=False)
