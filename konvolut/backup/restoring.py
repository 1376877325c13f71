"""Restoring a backup: checked first, then all or nothing."""

import io
import shutil
import tempfile
import zipfile
from pathlib import Path
from typing import cast

from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from cataloguing.search import index
from core.errors import Refused
from core.jobs.worker import tidy_up
from core.locks import lock_for_writing
from core.models import ChangeSet, Counter, Institution, User
from core.schema import Migrations, known_migrations
from core.vocabularies import install_starting_values
from konvolut.backup.keeping import make_backup
from konvolut.backup.manifest import FOLDERS, Manifest, checked_manifest, damaged, member_of, open_backup
from konvolut.backup.tables import DERIVED, Model, continue_serial, fields_of, load_rows, models_at, ours
from portal.interfaces.oai.datestamps import CAUGHT_UP


def is_in_use() -> bool:
    return User.objects.exists() or Institution.objects.exists() or ChangeSet.objects.exists()


def restore_backup(path: Path, *, replace: bool = False) -> tuple[Manifest, Path | None]:
    """Also gives the backup that was made of the site that it replaced."""
    home = Path(settings.KONVOLUT_HOME)
    with open_backup(path) as archive, tempfile.TemporaryDirectory(dir=home, prefix=".restore-") as staging:
        manifest = checked_manifest(archive)
        models = _models_of(manifest)
        if is_in_use() and not replace:
            raise Refused(
                _("This installation already holds data. Nothing was changed. To replace all of it, add --replace.")
            )
        archive.extractall(staging, manifest.files)
        replaced = make_backup("restore", sparing=path) if is_in_use() else None
        _replace_tables(archive, manifest, models)
        _replace_files(home, Path(staging))
    tidy_up()
    return manifest, replaced


def _models_of(manifest: Manifest) -> dict[str, Model]:
    if not manifest.migrations:
        raise damaged("manifest.json")
    models = {name: model for name, model in models_at(ours(manifest.migrations)).items() if name not in DERIVED}
    for name in sorted(models.keys() | manifest.tables.keys()):
        table = manifest.tables.get(name)
        if table is None or name not in models or sorted(table.columns) != sorted(fields_of(models[name])):
            raise damaged(member_of(name))
    return models


def _replace_tables(archive: zipfile.ZipFile, manifest: Manifest, models: dict[str, Model]) -> None:
    """An older backup goes into the tables of its own release, and the migrations then bring it up to this one."""
    present = ours(known_migrations())
    # SQLite changes tables inside a transaction only if it stopped checking keys before.
    with connection.constraint_checks_disabled(), transaction.atomic():
        lock_for_writing()
        handed_out = dict(Counter.objects.values_list("name", "value"))
        _empty([*models_at(present), Session._meta.db_table])
        if (older := ours(manifest.migrations)) != present:
            _migrate_back(present - older)
            _empty(list(models_at(older)))
        for name, model in models.items():
            _load(archive, manifest, name, model)
        try:
            connection.check_constraints()
        except IntegrityError as error:
            raise damaged("tables") from error
        for name, model in models.items():
            continue_serial(model, manifest.tables[name].last_serial)
        if older != present:
            executor = MigrationExecutor(connection)
            executor.migrate(executor.loader.graph.leaf_nodes())
        _continue_counters(handed_out)
        install_starting_values()
        index.rebuild()


def _continue_counters(handed_out: dict[str, int]) -> None:
    """Identifiers from after the backup may have been delivered or cited, and must not name something else."""
    restored = dict(Counter.objects.values_list("name", "value"))
    for name, value in handed_out.items():
        if name != CAUGHT_UP and value > restored.get(name, 0):
            Counter.objects.update_or_create(name=name, defaults={"value": value})


def _empty(tables: list[str]) -> None:
    connection.check_constraints([])  # PostgreSQL truncates no table with checks still pending
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables, allow_cascade=True))


def _migrate_back(later: Migrations) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    order = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    executor.migrate(None, plan=[(graph.nodes[key], True) for key in reversed(order) if key in later])


def _load(archive: zipfile.ZipFile, manifest: Manifest, name: str, model: Model) -> None:
    table, member = manifest.tables[name], member_of(name)
    try:
        with archive.open(member) as file:
            count = load_rows(model, table.columns, io.BufferedReader(cast(io.RawIOBase, file), 1024**2))
    except (ValueError, IndexError, ValidationError, IntegrityError, DataError) as error:
        raise damaged(member) from error
    if count != table.rows:
        raise damaged(member)


def _replace_files(home: Path, staging: Path) -> None:
    for name in FOLDERS:
        if (home / name).exists():
            shutil.move(home / name, staging / f"former-{name}")
        if (staging / "files" / name).exists():
            shutil.move(staging / "files" / name, home / name)
