"""Tells which files a unit has already."""

from collections.abc import Collection

from cataloguing.models import Attachment
from cataloguing.tree.walking import pks_on
from core.db.bulk import among


class Repeats:
    """A unit has a file if it has any page of it, under any name.

    So it has if a unit below it has the file under the same name, since pages are handed down from a pile.
    """

    def __init__(self, checksums: Collection[str]) -> None:
        self._own: set[tuple[int, str]] = set()
        self._below: set[tuple[int, str, str]] = set()
        rows = Attachment.objects.filter(file__checksum__in=among(checksums))
        for path, checksum, name in rows.values_list("unit__path", "file__checksum", "name").distinct():
            *above, own = pks_on(path)
            self._own.add((own, checksum))
            self._below.update((pk, checksum, name) for pk in above)

    def takes(self, unit_pk: int, checksum: str, name: str) -> bool:
        """Whether the file is new to the unit, which from now on counts as having it."""
        is_new = (unit_pk, checksum) not in self._own and (unit_pk, checksum, name) not in self._below
        self._own.add((unit_pk, checksum))
        return is_new
