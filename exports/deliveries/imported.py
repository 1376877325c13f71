"""Whether the identifiers that an import gave may have left the house."""

from cataloguing.models import Unit
from core.accounts.rights import Right
from core.history.reading import changes_of_units
from core.models import Change, ChangeSet
from exports.models.deliveries import Delivery
from exports.models.imports import ImportedTable


def is_delivered_import(change_set: ChangeSet) -> bool:
    """Of a table or an old finding aid that has made units. Those from EAD keep the identifiers of their file."""
    if change_set.right != Right.IMPORT_EXPORT or change_set.is_undone:
        return False
    into = Unit.objects.filter(pk__in=ImportedTable.objects.filter(change_set=change_set).values("into"))
    since = Delivery.objects.filter(collection__in=into.values("collection"), made_at__gt=change_set.at)
    return since.exists() and changes_of_units(change_set).filter(action=Change.Action.CREATE).exists()
