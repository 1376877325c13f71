"""Looking entities up in the loaded dumps."""

from collections.abc import Collection, Iterable

from django.db.models import Q, QuerySet

from authority.gnd.entities import Entity
from authority.models.gnd import Dump, DumpEntry, DumpWord
from authority.search.name_terms import LONGEST_START, plain_words, starting_with, terms_of

_POOL, _MANY = 100, 20_000


def has_dump() -> bool:
    return Dump.objects.filter(is_complete=True).exists()


def entity(number: str) -> Entity | None:
    present = DumpWord.objects.filter(word=former_word(number)).values("number")
    found = _read(_entries().filter(number=number)) or _read(_entries().filter(number__in=present))
    return found[0] if found else None


def former_word(number: str) -> str:
    return f"#{number}"


def search(text: str, kinds: Collection[str], size: int) -> list[Entity]:
    """Like the service: each word of the text starts a word in one of the names."""
    if not (terms := terms_of(text)):
        return []
    phrase = " ".join(terms)
    of_kind = Q(*(Q(kinds__contains=kind) for kind in kinds), _connector=Q.OR)
    entries = _entries().filter(of_kind, *(Q(folded__contains=f" {term}") for term in terms))
    found = list(entries.filter(starting_with("start", phrase[:LONGEST_START])).order_by("start", "number")[:size])
    if len(found) < size:
        postings = [DumpWord.objects.filter(starting_with("word", term)).values("number") for term in terms]
        rarest = min(postings, key=lambda rows: rows[:_MANY].count())
        found += entries.filter(number__in=rarest.order_by("word", "number")[:_MANY]).order_by("number")[:_POOL]

    def rank(entity: Entity) -> tuple[bool, bool]:
        names = [" ".join(plain_words(name)) for name in entity.names]
        return not names[0].startswith(phrase), not any(sorted(terms) == sorted(name.split()) for name in names)

    return sorted(_read(found), key=rank)[:size]


def _entries() -> QuerySet[DumpEntry]:
    # As an exclusion, which keeps the database from reading a whole dump through the index on this column.
    return DumpEntry.objects.exclude(dump__in=Dump.objects.filter(is_complete=False).values("pk"))


def _read(entries: Iterable[DumpEntry]) -> list[Entity]:
    return list({e.number: Entity(e.number, tuple(e.kinds.split()), e.description) for e in entries}.values())
