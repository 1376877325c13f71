"""Tells from the history whether a file made for visitors may have gone out of date. In doubt it has.

Every write leaves changes, and writers queue, so the changes are numbered in the order in which they took effect.
"""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Coalesce

from authority.models import Record
from authority.models.record import HISTORY_KIND as RECORD
from cataloguing.models import Unit, UnitReference
from cataloguing.visibility.closure import today
from core.history.kinds import all_kinds
from core.models import Change, ChangeSet, Institution, Site


def last_change() -> int:
    return Change.objects.order_by("-pk").values_list("pk", flat=True).first() or 0


@dataclass
class Basis:
    """What a file depends on. Each serves for one snapshot."""

    collection: int | None = None
    """The one that the file is made from. Without one it depends on everything."""

    def circumstances(self, change: int) -> object:
        """What must be as it was when a file was made after this change, though no later change tells of it.

        A restored backup uses the numbers of changes again, but not their times. A long write takes effect when it
        stops pending, and a closure ends with a day.
        """
        time = list(Change.objects.filter(pk=change).values_list("change_set__at"))
        pending = list(ChangeSet.objects.filter(is_pending=True).values_list("pk"))
        institutions = list(Institution.objects.order_by("pk").values_list())
        return time, pending, today(), institutions, Site.current().name, self._collections

    def has_changed_after(self, change: int) -> bool:
        internal = [kind.name for kind in all_kinds() if not kind.reaches_outputs]
        later = Change.objects.filter(pk__gt=change).exclude(kind__in=internal)
        if self.collection is None:
            return later.exists()
        # Saving a unit makes records for new names. One matters elsewhere only if it withholds the author of a work.
        withheld = Record.objects.filter(pk=OuterRef("object_id"), is_publishable=False, gnd_id__isnull=False)
        new_name = Q(kind=RECORD, action=Change.Action.CREATE) & ~Exists(withheld)
        # No index fits these, so the database reads the later changes, and not all that the collections ever had.
        later = later.alias(place=Coalesce("scope", 0), former_place=Coalesce("former_scope", 0))
        here = Q(place__in=self._collections) | Q(former_place__in=self._collections)
        return later.filter(here | (Q(place=0) & ~new_name)).exists()

    @cached_property
    def _collections(self) -> list[int]:
        """It, and those at the other end of its enclosures and relations, whose titles the file may show."""
        if self.collection is None:
            return []
        own = Unit.stored.filter(collection=self.collection)
        targets = UnitReference.objects.filter(unit__collection=self.collection).values("target")
        named = Unit.stored.filter(identifier__in=targets).values_list("collection", flat=True)
        naming = UnitReference.objects.filter(Exists(own.filter(identifier=OuterRef("target"))))
        return sorted(
            {self.collection, *named.distinct(), *naming.values_list("unit__collection", flat=True).distinct()}
        )
