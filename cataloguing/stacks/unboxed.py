"""The files and items that lie in no box."""

from django.db.models import Q

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit
from cataloguing.models.stacks import Shelving
from cataloguing.models.unit import UnitQuerySet
from cataloguing.tree.walking import pks_on
from core.db.bulk import among


def unboxed_among(collections: UnitQuerySet) -> list[int]:
    """By collection and shelfmark. A file stands for all in it, unless some of that has a box."""
    paths = Shelving.objects.filter(unit__collection__in=collections).values_list("unit__path", flat=True)
    lines = [pks_on(path) for path in paths]
    boxed, holding = {line[-1] for line in lines}, {pk for line in lines for pk in line[:-1]}
    units = Unit.objects.filter(collection__in=collections, level__in=DOCUMENT_LEVELS, shelvings=None)
    tops = units.filter(~Q(parent__level__in=DOCUMENT_LEVELS) | Q(parent__in=among(holding - boxed)))
    rows = tops.order_by("collection__shelfmark_key", "collection", "shelfmark_key", "pk").values_list("pk", "path")
    return [pk for pk, path in rows if pk not in holding and boxed.isdisjoint(pks_on(path))]
