"""A record's four flags as one status."""

from collections.abc import Mapping
from typing import Protocol

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Flagged(Protocol):
    is_linkable: bool
    is_publishable: bool
    is_controlled: bool
    is_incidental: bool


class RecordStatus(models.TextChoices):
    INCIDENTAL = "incidental", pgettext_lazy("status of a record", "Public with its units")
    PUBLIC = "public", pgettext_lazy("status of a record", "Public")
    CONTROLLED = "controlled", pgettext_lazy("status of a record", "Controlled")
    UNLINKABLE = "unlinkable", pgettext_lazy("status of a record", "Not linkable")
    WITHDRAWN = "withdrawn", pgettext_lazy("status of a record", "Withdrawn")

    @property
    def meaning(self) -> str:
        return str(_MEANINGS[self])

    @property
    def flags(self) -> Mapping[str, bool]:
        """Those that make it. Choosing it leaves the others as they are."""
        return _FLAGS[self]

    @property
    def condition(self) -> Q:
        return Q(**self.flags)


_MEANINGS = {
    RecordStatus.INCIDENTAL: _("Public only while a public unit links to it."),
    RecordStatus.PUBLIC: _("In the catalogue, with or without units."),
    RecordStatus.CONTROLLED: _("Public and checked. Only authority editors can change it."),
    RecordStatus.UNLINKABLE: _("A heading or placeholder that cannot be linked."),
    RecordStatus.WITHDRAWN: _("Neither the record nor any link to it reaches the public."),
}
_IN_USE = {"is_publishable": True, "is_linkable": True}
_FLAGS = {
    RecordStatus.INCIDENTAL: _IN_USE | {"is_controlled": False, "is_incidental": True},
    RecordStatus.PUBLIC: _IN_USE | {"is_controlled": False, "is_incidental": False},
    RecordStatus.CONTROLLED: _IN_USE | {"is_controlled": True},
    RecordStatus.UNLINKABLE: {"is_publishable": True, "is_linkable": False},
    RecordStatus.WITHDRAWN: {"is_publishable": False},
}


def status_of(record: Flagged) -> RecordStatus:
    return next(status for status in RecordStatus if not flags_to_change(record, status))


def flags_to_change(record: Flagged, status: RecordStatus) -> dict[str, bool]:
    return {flag: value for flag, value in status.flags.items() if getattr(record, flag) != value}
