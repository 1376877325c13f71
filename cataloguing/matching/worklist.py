"""The names that have no GND number, the most used first."""

from collections.abc import Collection

from django.db.models import Count

from authority.description.kinds import RecordKind
from authority.sharing.access import records_for
from cataloguing.models import Link, Unit
from cataloguing.models.matching import Rejection
from core.accounts.rights import By
from core.models import Term


def unmatched(by: By, kinds: Collection[str], within: Unit | None = None, *, set_aside: bool = False) -> dict[int, int]:
    """For each record's key, the number of units that link to it. Within a branch, only those that it uses."""
    records = records_for(by).filter(gnd_id=None, kind__in=kinds, is_linkable=True)
    # A resource type of the pick list is settled there, with a number or without.
    unnumbered = Term.objects.filter(vocabulary="resource_types", code="").values("label")
    records = records.exclude(kind=RecordKind.GENRE, name__in=unnumbered)
    aside = Rejection.objects.filter(number="").values("record_pk")
    records = records.filter(pk__in=aside) if set_aside else records.exclude(pk__in=aside)
    units = Unit.objects.readable_by(by)
    links = Link.objects.filter(record__in=records.values("pk"), unit__in=(units.branch(within) if within else units))
    counted = links.values("record").annotate(units=Count("unit", distinct=True))
    uses: dict[int, int] = dict(counted.order_by("-units", "record__name_key", "record").values_list("record", "units"))
    if within is None:
        for pk in records.order_by("name_key", "pk").values_list("pk", flat=True):
            uses.setdefault(pk, 0)
    return uses
