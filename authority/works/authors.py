"""Reads the authors of works, who are relations with the role `AUTHOR`."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from django.db.models import QuerySet

from authority.description.headings import Heading, headings_of
from authority.models import Relation
from authority.models.relation import AUTHOR, CITED
from core.db.bulk import among
from core.db.prepared import Prepared, Slot


class WorkAuthor(NamedTuple):
    relation: Relation
    heading: Heading | None
    """A party outside the system has none."""

    @property
    def name(self) -> str:
        if self.heading is None:
            return self.relation.target_name or self.relation.target_url
        return "" if self.heading.is_nameless and self.heading.gnd_id else self.heading.name

    @property
    def gnd_id(self) -> str:
        return (self.heading and self.heading.gnd_id) or ""

    @property
    def is_withdrawn(self) -> bool:
        return self.heading is not None and not self.heading.is_publishable

    @property
    def is_public(self) -> bool:
        """Wherever the work is."""
        return not (self.is_withdrawn or self.relation.is_internal)

    @property
    def cited(self) -> Mapping[str, str]:
        cited: Mapping[str, str] = self.relation.origin.get(CITED, {})
        return cited


def authors_by_work(works: Collection[int], known: QuerySet[Relation] | None = None) -> dict[int, list[WorkAuthor]]:
    """In the order in which they were entered. `known` are the relations that a reader may know of."""
    if not works:
        return {}
    relations = _authors(works) if known is None else list(known.filter(role=AUTHOR, source__in=among(works)))
    headings = headings_of(relation.target_id for relation in relations if relation.target_id)
    found = defaultdict(list)
    for relation in relations:
        found[relation.source_id].append(WorkAuthor(relation, headings.get(relation.target_id or 0)))
    return dict(found)


@Prepared
def _authors(works: Slot) -> QuerySet[Relation]:
    return Relation.objects.filter(role=AUTHOR, source__in=works).select_related("source")


def author_names(works: Collection[int], known: QuerySet[Relation]) -> dict[int, str]:
    """What tells works of the same title apart in a list."""
    return {
        work: "; ".join(str(author.heading or author.name) for author in authors[:3]) + " …" * bool(authors[3:])
        for work, authors in authors_by_work(works, known).items()
    }


def works_by(authors: Collection[int]) -> set[int]:
    return set(Relation.objects.filter(role=AUTHOR, target__in=among(authors)).values_list("source", flat=True))
