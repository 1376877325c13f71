"""The registry of what links to records from the packages above. Each registers its `Use` in its `apps.py`."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from authority.models import Record
from core.accounts.rights import SYSTEM, By, Right, may
from core.db.bulk import among, chunks
from core.history.recording import Log
from core.models import ChangeSet
from core.web.http import EditorRequest


class Use(ABC):
    """One kind of thing that links to records: units, accessions, contacts."""

    name: str
    institution: str
    """The lookup that leads from one of its `links` to the institution."""
    count = Count("pk")
    """How many things a group of its `links` stands for."""

    @abstractmethod
    def links(self, by: By) -> QuerySet[Any]:
        """The rows with a key `record`, as far as the user may read them."""

    @abstractmethod
    def counted(self, count: int) -> str:
        """Such as “3 units”."""

    @abstractmethod
    def section(self, request: EditorRequest, record: Record) -> str:
        """Its part of the record's page, as HTML."""

    def aside(self, request: EditorRequest, record: Record) -> str:
        """What it puts at the top of that page's margin."""
        return ""

    @abstractmethod
    def relink(self, log: Log, successors: Mapping[int, int | None]) -> None:
        """Point every link to one of these records at its successor, or remove the link where that is None."""

    def delete_with(self, log: Log, pks: Collection[int]) -> None:
        """Before these records are deleted: remove what goes to the trash with them, and is no link to hand on."""
        return

    @abstractmethod
    def restore_links(self, log: Log, pk: int, deletion: ChangeSet) -> None:
        """Put back the links that were removed when this record went to the trash."""

    def known_through(self, by: By) -> Q:
        """The condition for records that the user knows of by this use."""
        return Q(Exists(self.links(by).filter(record=OuterRef("pk"))))

    def counts(self, pks: Collection[int], by: By) -> dict[int, int]:
        """How many of those that the user may read link to each record. Records with none are left out."""
        links = self.links(by).values_list("record").annotate(count=self.count)
        return {pk: count for chunk in chunks(pks) for pk, count in links.filter(record__in=chunk)}

    def counts_by_institution(self, pks: Collection[int]) -> Iterable[tuple[int, int, int]]:
        """A record, an institution, and how many of that institution's link to it."""
        links = self.links(SYSTEM).filter(record__in=among(pks))
        return list(links.values_list("record", self.institution).annotate(count=self.count))

    def parts_of(self, pk: int, by: By) -> int:
        """How many of what is no link, but part of the record, the user may read."""
        return 0

    def public(self, pks: Collection[int]) -> set[int]:
        """Those records that the public catalogue shows, if this use is what decides it."""
        return set()

    def reaching_the_public(self, pks: Collection[int]) -> set[int]:
        """Those of which a change may change what the public sees, now or once a closure period has ended."""
        return set()

    def public_units(self, pks: Collection[int]) -> set[int]:
        """The units that show the public a link to one of these records."""
        return set()

    def public_units_linking(self, pks: Collection[int]) -> set[int]:
        """The units that would, if the records were publishable."""
        return set()

    def hides_by_life_dates(self, pks: Collection[int]) -> bool:
        """Whether the death of one of these may decide how long a unit is hidden."""
        return False


UNITS = "units"
_USES: dict[str, Use] = {}


def register_use(*uses: Use) -> None:
    _USES.update((use.name, use) for use in uses)


def all_uses() -> list[Use]:
    return sorted(_USES.values(), key=lambda use: use.name != UNITS)


def unit_counts(pks: Collection[int], by: By) -> dict[int, int]:
    return _USES[UNITS].counts(pks, by)


def links_of_units(pks: Collection[int]) -> int:
    """What tells whether relinking these records is long work."""
    return sum(unit_counts(pks, SYSTEM).values())


def uses_in_words(pks: Collection[int], by: By) -> list[str]:
    """All that links to these records in the user's institutions, also what their role does not let them read."""
    counts = {
        use: sum(count for _pk, at, count in use.counts_by_institution(pks) if may(by, Right.READ, at))
        for use in all_uses()
    }
    return [use.counted(count) for use, count in counts.items() if count]


def parts_in_words(pk: int, by: By) -> list[str]:
    return [use.counted(count) for use in all_uses() if (count := use.parts_of(pk, by))]


def used_by_others(pks: Collection[int], by: By) -> list[int]:
    """Those records that something links to in an institution for which the user does not work on records."""
    counts = (row for use in all_uses() for row in use.counts_by_institution(pks))
    return [pk for pk, at, _count in counts if not may(by, Right.ADD_NAMES, at)]


def public_among(pks: Collection[int]) -> set[int]:
    return {pk for use in all_uses() for pk in use.public(pks)}


def reaching_the_public(pks: Collection[int]) -> set[int]:
    return {pk for use in all_uses() for pk in use.reaching_the_public(pks)}
