"""A record's relations as seen from its own side, with the label and category of each role."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from django.db.models import Q, QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from authority.description.headings import Heading, headings_of
from authority.models import Relation
from authority.models.relation import AUTHOR
from core.db.bulk import chunks
from core.models import Term
from core.text.folding import sort_key
from core.text.prose import is_safe_link
from core.vocabularies.lists import terms_of

REFERENCE = "reference"
CATEGORIES = {
    "hierarchical": _("Hierarchical"),
    "temporal": _("Temporal"),
    "family": _("Family ties"),
    "associative": _("Associative"),
    "identity": _("Identity"),
    "other": _("Other relations"),
    REFERENCE: _("Thesaurus references"),
}


@dataclass(frozen=True)
class RelationRole:
    """One side of a pair of roles: what the other party is to the record."""

    code: str
    is_inverse: bool
    label: str
    category: str
    sort: int = 10**6
    is_offered: bool = False

    @property
    def key(self) -> str:
        """Names this side in a form."""
        return f"~{self.code}" if self.is_inverse else self.code

    @property
    def is_reference(self) -> bool:
        return self.category == REFERENCE


class Roles:
    """The vocabulary of relation roles, read once."""

    def __init__(self) -> None:
        self.sides = {(side.code, side.is_inverse): side for t in terms_of("relation_roles") for side in _sides(t)}

    def side(self, code: str, is_inverse: bool = False) -> RelationRole:
        """A role that reads the same from both sides has only one; a code that is not listed labels itself."""
        listed = self.sides.get((code, is_inverse)) or self.sides.get((code, False))
        return listed or RelationRole(code, is_inverse, code, "associative")

    def offered(self) -> list[RelationRole]:
        return [side for side in self.sides.values() if side.is_offered]

    def knows(self, code: str) -> bool:
        return (code, False) in self.sides

    def reference_codes(self) -> set[str]:
        return {side.code for side in self.sides.values() if side.is_reference}


def _sides(term: Term) -> Iterable[RelationRole]:
    code, category = term.code or term.label, term.details.get("category", "")
    category = category if category in CATEGORIES else "associative"
    yield RelationRole(code, False, term.shown, category, term.sort, term.is_offered)
    if inverse := term.details.get("inverse"):
        label = (get_language() == "en" and term.details.get("inverse_english")) or inverse
        yield RelationRole(code, True, label, category, term.sort, term.is_offered)


@dataclass(frozen=True)
class Related:
    """A relation from one record's side. `other` is None for a party outside the system."""

    relation: Relation
    role: RelationRole
    other: Heading | None

    @property
    def name(self) -> str:
        return str(self.other or self.relation.target_name or self.relation.target_url)

    @property
    def url(self) -> str:
        """The address of an outside party, if it is one that a browser can follow."""
        return self.relation.target_url if not self.other and is_web_address(self.relation.target_url) else ""

    @property
    def is_author(self) -> bool:
        """The other party has made this record, a work."""
        return self.role.code == AUTHOR and not self.role.is_inverse

    @property
    def is_work(self) -> bool:
        """The other party is a work by this record."""
        return self.role.code == AUTHOR and self.role.is_inverse and self.other is not None

    @property
    def note(self) -> str:
        return self.relation.note

    @property
    def dates(self) -> str:
        return self.relation.dates


_Seeing: TypeAlias = Callable[[Iterable[Relation]], list[Relation]]


def is_web_address(text: str) -> bool:
    """As against the bare identifier by which a file may name a party."""
    return "://" in text and is_safe_link(text)


def relations_of(pk: int, among: QuerySet[Relation] | None = None, seen_as: _Seeing = list) -> list[Related]:
    """Relations and thesaurus references (`role.is_reference`), in the order of their roles, then by name."""
    return relations_by_record([pk], among, seen_as)[pk]


def relations_by_record(
    pks: Collection[int], among: QuerySet[Relation] | None = None, seen_as: _Seeing = list
) -> dict[int, list[Related]]:
    among = Relation.objects.all() if among is None else among
    rows = {row.pk: row for chunk in chunks(pks) for row in among.filter(Q(source__in=chunk) | Q(target__in=chunk))}
    rows = {row.pk: row for row in seen_as(rows.values())}
    headings = headings_of(pk for row in rows.values() for pk in (row.source_id, row.target_id) if pk)
    roles = Roles()
    found: dict[int, list[Related]] = {pk: [] for pk in pks}
    for row in rows.values():
        if row.source_id in found:
            other = headings[row.target_id] if row.target_id else None
            found[row.source_id].append(Related(row, roles.side(row.role, row.is_inverse), other))
        if row.target_id in found:
            found[row.target_id].append(Related(row, roles.side(row.role, not row.is_inverse), headings[row.source_id]))
    for related in found.values():
        related.sort(key=_place)
    return found


def _place(one: Related) -> tuple[int, str, str, int]:
    """The authors of a work keep the order in which they were entered."""
    return one.role.sort, one.role.key, "" if one.is_author else sort_key(one.name), one.relation.pk


def references() -> QuerySet[Relation]:
    """*See* and *see also* alone, which is all that a result list shows."""
    return Relation.objects.filter(role__in=Roles().reference_codes())
