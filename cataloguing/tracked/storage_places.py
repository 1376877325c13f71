"""The places in the stacks in the history, with the rules that undo keeps too."""

from django.utils.translation import gettext_lazy as _

from cataloguing.models.stacks import StoragePlace
from core.accounts.rights import Right
from core.history.rows import TrackedModel


class _StoragePlaces(TrackedModel[StoragePlace]):
    goes_to_trash = True
    write_right = Right.DESCRIBE

    def owner(self, row: StoragePlace) -> int:
        return row.institution_id


STORAGE_PLACES = _StoragePlaces("storage_place", _("Place in the stacks"), StoragePlace)
