"""The alphabetical index of all names, preferred or not."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet

from authority.models import Record
from authority.models.names import Name
from authority.search.by_name import names_of
from core.accounts.rights import Reader
from core.text.folding import sort_key

_FORWARDS, _BACKWARDS = ("key", "record", "pk"), ("-key", "-record", "-pk")


@dataclass(frozen=True)
class IndexPage:
    """`previous` and `next` are the values of `at` that give the neighbouring pages."""

    entries: list[Name]
    previous: int | None
    next: int | None


def browse(
    word: str = "",
    among: QuerySet[Record] | None = None,
    *,
    at: int | None = None,
    by: Reader,
    size: int = 50,
) -> IndexPage:
    """A page that starts one entry before the word, or with the entry `at`."""
    names = names_of(among, by=by)
    first = names.filter(pk=at).first() if at and 0 < at < 2**63 else None
    first = first or names.filter(key__lt=sort_key(word[:300])).order_by(*_BACKWARDS).first()
    following, earlier = names, []
    if first:
        among_equals = Q(record__lt=first.record_id) | Q(record=first.record_id, pk__lt=first.pk)
        before = Q(key__lt=first.key) | Q(among_equals, key=first.key)
        following = names.filter(~before, key__gte=first.key)
        earlier = list(names.filter(before, key__lte=first.key).order_by(*_BACKWARDS).values_list("pk")[:size])
    entries = list(following.order_by(*_FORWARDS).prefetch_related("record")[: size + 1])
    return IndexPage(entries[:size], earlier[-1][0] if earlier else None, entries[size].pk if entries[size:] else None)
