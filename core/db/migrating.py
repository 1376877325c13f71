"""Bringing the database up to this release before anything uses it."""

import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils.translation import gettext as _
from filelock import FileLock

from core.db.events import publish
from core.db.locks import holding_lock
from core.db.projections import is_anything_outdated, rebuild_outdated
from core.errors import Refused
from core.vocabularies.lists import install_starting_values

Migrations = set[tuple[str, str]]


class Upgrading:
    """A database that is already in use is about to be migrated."""


def known_migrations() -> Migrations:
    """Found by file name, which is much quicker than loading them."""
    return {
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path) / "migrations")])
    }


def applied_migrations() -> Migrations:
    return set(MigrationRecorder(connection).applied_migrations())


def from_newer_release(migrations: Migrations) -> bool:
    """Migrations of a library that is no longer installed do not count."""
    labels = {app.label for app in apps.get_app_configs()}
    return any(label in labels for label, _name in migrations - known_migrations())


def prepare_database() -> None:
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        with _one_at_a_time():  # two processes cannot both switch a new file to WAL
            connection.ensure_connection()
    if _is_current():
        return
    with _one_at_a_time():
        if _is_current():
            return
        if applied_migrations() and not is_migrated():
            publish(Upgrading())
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def is_migrated() -> bool:
    return known_migrations() <= applied_migrations()


def finish_migrating(**_signal: Any) -> None:
    """What follows the last migration, also when an upgrade was cut short just after it."""
    if is_migrated():
        install_starting_values()
        rebuild_outdated()


def _is_current() -> bool:
    applied = applied_migrations()
    if from_newer_release(applied):
        raise Refused(
            _(
                "This database was last used by a newer release of Konvolut. Nothing was changed. "
                "Install that release again, or restore an older backup into an empty data folder."
            )
        )
    return known_migrations() <= applied and not is_anything_outdated()


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    is_shared = connection.vendor == "postgresql"
    with holding_lock("migrate") if is_shared else FileLock(Path(settings.KONVOLUT_HOME) / "migrate.lock"):
        yield
