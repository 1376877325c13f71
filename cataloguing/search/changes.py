"""Finds units by who changed them and when. The history knows that, so the index need not."""

from pyroaring import BitMap

from cataloguing.models.unit import HISTORY_KIND
from cataloguing.search.conditions import Changed
from core.accounts.rights import By
from core.history.filtering import made_by
from core.history.reading import changes_for
from core.models import ChangeSet


def changed_units(asked: Changed, by: By) -> BitMap:
    change_sets = ChangeSet.objects.filter(made_by(asked.account, asked.first, asked.last), is_pending=False)
    changes = changes_for(by).filter(kind=HISTORY_KIND, change_set__in=change_sets.values("pk"))
    return BitMap(changes.values_list("object_id", flat=True).iterator(20_000))
