"""References from one unit to another: enclosures and relations. One unit states each, and it shows on both."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy

from core.elements.declaration import INTERNAL, Description, Statement

REFERENCE_ELEMENTS = ("enclosures", "related_units")


class Relation(TextChoices):
    """What a unit is to the other one, in the order in which lists show them. The values are stored."""

    REPLY_TO = "reply_to", pgettext_lazy("relation of units", "Reply to")
    ANSWERED_BY = "answered_by", pgettext_lazy("relation of units", "Answered by")
    ACCOMPANIES = "accompanies", pgettext_lazy("relation of units", "Accompanying letter to")
    ACCOMPANIED_BY = "accompanied_by", pgettext_lazy("relation of units", "Sent with")
    COPY_OF = "copy_of", pgettext_lazy("relation of units", "Copy of")
    ORIGINAL_OF = "original_of", pgettext_lazy("relation of units", "Original of")
    VERSION_OF = "version_of", pgettext_lazy("relation of units", "Other version of")
    SEE_ALSO = "see_also", pgettext_lazy("relation of units", "See also")
    ENCLOSES = "encloses", pgettext_lazy("relation of units", "Encloses")
    ENCLOSED_IN = "enclosed_in", pgettext_lazy("relation of units", "Lies in")

    @property
    def inverse(self) -> "Relation":
        """The same, seen from the other unit."""
        return _INVERSES.get(self, self)

    @property
    def rank(self) -> int:
        return _RANKS[self]


_PAIRS = {
    Relation.REPLY_TO: Relation.ANSWERED_BY,
    Relation.ACCOMPANIES: Relation.ACCOMPANIED_BY,
    Relation.COPY_OF: Relation.ORIGINAL_OF,
    Relation.ENCLOSES: Relation.ENCLOSED_IN,
}
_INVERSES = _PAIRS | {other: one for one, other in _PAIRS.items()}
_RANKS = {relation: rank for rank, relation in enumerate(Relation)}

CHOOSABLE = tuple(r for r in Relation if r not in (Relation.SEE_ALSO, Relation.ENCLOSES, Relation.ENCLOSED_IN))
"""In `related_units`. A statement that names none is a “see also”."""


class StatedReference(NamedTuple):
    target: str
    relation: Relation
    is_internal: bool


def reference_of(name: str, statement: Statement) -> StatedReference:
    relation = Relation.ENCLOSES if name == "enclosures" else Relation(statement.get("relation", Relation.SEE_ALSO))
    return StatedReference(statement["unit"], relation, INTERNAL in statement)


def references_in(description: Description) -> list[StatedReference]:
    return [reference_of(name, s) for name in REFERENCE_ELEMENTS if name in description for s in description[name]]


def referenced_units(descriptions: Iterable[Description]) -> Iterator[str]:
    """Their identifiers."""
    return (s["unit"] for d in descriptions for name in REFERENCE_ELEMENTS if name in d for s in d[name])
