"""Finds the files that no row points at, and from the history whose they were."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from core.accounts.rights import By, Right, may, require, runs_site
from core.db.bulk import among
from core.files.uses import keys_to_files
from core.history.kinds import all_kinds
from core.models import Change, StoredFile

ON_ITS_WAY = timedelta(days=1)
"""For so long, a file that was taken in and has not been attached since may belong to a job that still runs."""


@dataclass
class UnusedFile:
    file: StoredFile
    names: dict[int | None, str] = field(default_factory=dict)
    """What each institution that has had it called it. None stands for what all share."""
    removal: int | None = None
    """The last change set that took it away from somewhere."""
    removed_at: datetime | None = None
    removed_by: str = ""

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(self.names.values())) or self.file.taken_in_as

    @property
    def is_on_its_way(self) -> bool:
        came = self.file.taken_in_at
        return came > timezone.now() - ON_ITS_WAY and not (self.removed_at and self.removed_at >= came)


def unused_files(by: By, pks: Collection[int] | None = None) -> list[UnusedFile]:
    """Those that `by` may purge, the last removed first: it takes administering every institution that has had one."""
    require(by, Right.ADMINISTER)
    unused = {file.pk: UnusedFile(file) for file in without_rows(pks)}
    if unused:
        _read_history(unused)
    has_all = runs_site(by)
    allowed = (one for one in unused.values() if not one.is_on_its_way and (has_all or _administers(by, one.names)))
    return sorted(allowed, key=lambda one: (one.removed_at or one.file.taken_in_at, -one.file.pk), reverse=True)


def without_rows(pks: Collection[int] | None = None) -> QuerySet[StoredFile]:
    files = StoredFile.objects.filter(state=StoredFile.State.KEPT)
    for key in keys_to_files():
        files = files.exclude(Exists(key.model._base_manager.filter(**{key.name: OuterRef("pk")})))
    return files if pks is None else files.filter(pk__in=among(pks))


def _administers(by: By, owners: Collection[int | None]) -> bool:
    return bool(owners) and all(owner and may(by, Right.ADMINISTER, owner) for owner in owners)


def _read_history(unused: dict[int, UnusedFile]) -> None:
    keys = {kind.name: [key.attname for key in keys_to_files(kind.model)] for kind in all_kinds()}
    changes = Change.objects.filter(kind__in=[name for name in keys if keys[name]]).exclude(action=Change.Action.CREATE)
    for change in changes.select_related("change_set").defer("after").order_by("pk").iterator(2000):
        for key in keys[change.kind]:
            if one := unused.get(change.before.get(key)):
                one.names[change.owner] = change.before.get("name") or change.label
                one.removal = change.change_set_id
                one.removed_at, one.removed_by = change.change_set.at, change.change_set.maker
