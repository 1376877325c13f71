"""The terms by which units with files are found. That for released files names the day until which they are closed."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef
from pyroaring import BitMap

from cataloguing.models import Attachment, Unit
from cataloguing.search import postings
from cataloguing.search.postings import PostingUpdate
from cataloguing.search.terms import Key
from cataloguing.visibility.closure import today
from core.db.bulk import among

_ANY_FILE = Key.FILES.upper() + "yes"


def with_files() -> BitMap:
    return postings.any_of([_ANY_FILE])


def with_open_files(closed_at_least_until: int = 0) -> BitMap:
    """The units with released files whose closure is over. They may still be hidden."""
    days = postings.each_starting(Key.FILES)
    return postings.union(units for term, units in days.items() if closed_at_least_until <= int(term[1:]) < today())


def add_terms(update: PostingUpdate, pks: Collection[int]) -> None:
    for pk, terms in _terms_of(pks).items():
        update.add(pk, terms)


def renew_terms(pks: Collection[int]) -> None:
    if not pks:
        return
    wanted, terms, update = BitMap(pks), _terms_of(pks), PostingUpdate()
    stored: dict[int, set[str]] = {}
    for term, units in postings.each_starting(Key.FILES, _ANY_FILE).items():
        for pk in units & wanted:
            stored.setdefault(pk, set()).add(term)
    for pk in stored.keys() | terms.keys():
        update.replace(pk, stored.get(pk, set()), terms.get(pk, set()))
    update.write()


def _terms_of(pks: Collection[int]) -> dict[int, set[str]]:
    files = Attachment.objects.filter(unit=OuterRef("pk"))
    units = Unit.stored.filter(Exists(files), pk__in=among(pks))
    return {
        pk: {_ANY_FILE, f"{Key.FILES}{closed_until}"} if has_released else {_ANY_FILE}
        for pk, closed_until, has_released in units.values_list(
            "pk", "closed_until", Exists(files.filter(is_public=True))
        )
    }
