"""Stored files in the history, which records only that they were purged."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NoReturn

from django.db.models import Q
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import By, Right, may, memberships_with
from core.errors import Refused
from core.history.kinds import State, TrackedKind
from core.history.recording import Log
from core.models import Change, StoredFile

PURGED = gettext_noop("Files deleted for good")


class _PurgedFiles(TrackedKind):
    name, label, model = "purged_file", _("File"), StoredFile
    goes_to_trash = False

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {}

    def check_undo(self, log: Log, changes: Sequence[Change]) -> None:
        _refuse()

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        _refuse()

    def remove(self, log: Log, pks: Collection[int]) -> None:
        _refuse()

    def hidden_from(self, by: By) -> Q:
        """Its name may have been that of a contract, which not every role may know."""
        if not may(by, Right.ADMINISTER):
            return Q(kind=self.name)
        return Q(owner__isnull=False) & ~Q(owner__in=memberships_with(by, Right.ADMINISTER))

    def key_label(self, key: str) -> str:
        return gettext("File size") if key == "size" else gettext("Checksum")

    def show(self, key: str, value: Any) -> list[str]:
        return [filesizeformat(value) if key == "size" else str(value)]


def _refuse() -> NoReturn:
    raise Refused(gettext("Files that were deleted for good come back only if you take them in again."))


PURGED_FILES = _PurgedFiles()
