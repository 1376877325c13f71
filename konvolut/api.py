"""Konvolut for Python programs. These names stay in every release, wherever their code moves; see `docs/api.md`.

Importing this module opens the installation that the environment names, and migrates it as a command would.
"""

import os
from functools import partial

import django
from django.apps import apps

if not apps.ready:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "konvolut.settings")
    django.setup()

    from core.db.migrating import prepare_database

    prepare_database()

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from authority.description import headings
from authority.models import Record
from authority.operations.add_record import add_record_unchecked as _add_record
from authority.operations.edit_record import edit_record as _edit_record
from cataloguing.description.works import authorship_of, work_links
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection as _add_collection
from cataloguing.operations.add_units import add_unit as _add_unit
from cataloguing.operations.delete_units import delete_units as _delete_units
from cataloguing.operations.edit_unit import edit_unit as _edit_unit
from cataloguing.operations.move_units import move_units as _move_units
from cataloguing.search.by_identifier import find_unit as _find_unit
from cataloguing.stacks.locations import at_present_places
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.rollback import patiently
from core.models import User
from core.operations.institutions import get_institution as find_institution
from exports.deliveries import pipeline
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source

__all__ = [
    "Refused",
    "add_collection",
    "add_record",
    "add_unit",
    "children_of",
    "delete_units",
    "edit_record",
    "edit_unit",
    "export",
    "find_account",
    "find_institution",
    "find_record",
    "find_unit",
    "move_units",
]

_Result = TypeVar("_Result")


def _public(operation: Callable[..., _Result]) -> Callable[..., _Result]:
    """Here, and only here, `by=None` stands for every right."""

    @wraps(operation)
    def call(*arguments: Any, by: User | None, **named: Any) -> _Result:
        result = patiently(partial(operation, *arguments, by=SYSTEM if by is None else by, **named))
        if isinstance(result, Unit):
            _as_read([result])
        return result

    return call


def _as_read(units: list[Unit]) -> list[Unit]:
    """With the authors of works and the present places of boxes. Operations load a unit anew before saving it."""
    authorship = authorship_of(work_links(unit.description for unit in units))
    for unit in units:
        unit.description = authorship.completed(unit.description, unit.institution_id)
    return at_present_places(units)


add_collection = _public(_add_collection)
add_record = _public(_add_record)
add_unit = _public(_add_unit)
delete_units = _public(_delete_units)
edit_record = _public(_edit_record)
edit_unit = _public(_edit_unit)
move_units = _public(_move_units)


def find_unit(name: str) -> Unit:
    """By its identifier, or a collection by its shelfmark."""
    return _as_read([_find_unit(name)])[0]


def find_record(name: str) -> Record:
    """By its identifier or GND number."""
    if record := headings.find_record(name):
        return record
    raise Refused(_("No authority record has the identifier %(name)s.") % {"name": name})


def find_account(name: str) -> User:
    if account := User.objects.filter(username=name, is_active=True).first():
        return account
    raise Refused(_("No account that may log in has the user name “%(name)s”.") % {"name": name})


def children_of(unit: Unit) -> list[Unit]:
    return _as_read(list(Unit.objects.children_of(unit.pk)))


def export(unit: Unit, profile: str) -> bytes:
    """The branch as a file that is checked and valid."""
    if profile not in TARGETS:
        message = _("There is no profile “%(name)s”. Choose one of: %(choices)s")
        raise Refused(message % {"name": profile, "choices": ", ".join(TARGETS)})
    return pipeline.make(TARGETS[profile], Source.of(unit))
