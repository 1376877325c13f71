"""Restoring a backup: checked first, then all or nothing."""

import io
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from cataloguing.search import index
from core.jobs.worker import tidy_up
from core.locks import lock_for_writing
from core.models import ChangeSet, Counter, Institution, Job, User
from core.schema import Migrations, known_migrations
from core.vocabularies import install_starting_values
from konvolut.backup.keeping import back_up_now, make_backup
from konvolut.backup.manifest import FOLDERS, MANIFEST, Manifest, member_of
from konvolut.backup.reading import Backup, damaged, open_backup
from konvolut.backup.tables import DERIVED, Model, continue_serial, fields_of, load_rows, models_at, ours
from portal.interfaces.oai.datestamps import CAUGHT_UP, announced_anew


def is_in_use() -> bool:
    return User.objects.exists() or Institution.objects.exists() or ChangeSet.objects.exists()


def restore_backup(file: Path | IO[bytes], *, guard: Callable[[], None]) -> tuple[Manifest, Path | None]:
    """Also gives the backup that was made of the site that it replaced.

    `guard` refuses if what is here may not be replaced. It is asked again once no one else can write.
    """
    home = Path(settings.KONVOLUT_HOME)
    with open_backup(file) as backup, tempfile.TemporaryDirectory(dir=home, prefix=".restore-") as staging:
        models = _models_of(backup.manifest)
        guard()
        _unpack_files(backup, Path(staging))
        replaced = make_backup("restore", sparing=file if isinstance(file, Path) else None) if is_in_use() else None
        # SQLite changes tables inside a transaction only if it stopped checking keys before.
        with connection.constraint_checks_disabled(), transaction.atomic():
            lock_for_writing()
            guard()
            with _counters_continued(), announced_anew():
                _replace_tables(backup, models)
            _forget_running_backups()
            install_starting_values()
            index.rebuild()
        _replace_files(home, Path(staging))
    tidy_up()
    return backup.manifest, replaced


def _models_of(manifest: Manifest) -> dict[str, Model]:
    if not manifest.migrations:
        raise damaged(MANIFEST)
    models = {name: model for name, model in models_at(ours(manifest.migrations)).items() if name not in DERIVED}
    for name in sorted(models.keys() | manifest.tables.keys()):
        table = manifest.tables.get(name)
        if table is None or name not in models or sorted(table.columns) != sorted(fields_of(models[name])):
            raise damaged(member_of(name))
    return models


def _replace_tables(backup: Backup, models: dict[str, Model]) -> None:
    """An older backup goes into the tables of its own release, and the migrations then bring it up to this one."""
    present, older = ours(known_migrations()), ours(backup.manifest.migrations)
    _empty([*models_at(present), Session._meta.db_table])
    if older != present:
        _migrate_back(present - older)
        _empty(list(models_at(older)))
    for name, model in models.items():
        _load(backup, name, model)
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise damaged("tables") from error
    for name, model in models.items():
        continue_serial(model, backup.manifest.tables[name].last_serial)
    if older != present:
        executor = MigrationExecutor(connection)
        executor.migrate(executor.loader.graph.leaf_nodes())


@contextmanager
def _counters_continued() -> Iterator[None]:
    """Identifiers from after the backup may have been delivered or cited, and must not name something else."""
    handed_out = dict(Counter.objects.exclude(name=CAUGHT_UP).values_list("name", "value"))
    yield
    restored = dict(Counter.objects.values_list("name", "value"))
    for name, value in handed_out.items():
        if value > restored.get(name, 0):
            Counter.objects.update_or_create(name=name, defaults={"value": value})


def _forget_running_backups() -> None:
    """A backup made on request holds its own job as running, which would now be reported as interrupted."""
    Job.objects.filter(name=back_up_now.name, state=Job.State.RUNNING).delete()


def _empty(tables: list[str]) -> None:
    connection.check_constraints([])  # PostgreSQL truncates no table with checks still pending
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables, allow_cascade=True))


def _migrate_back(later: Migrations) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    order = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    executor.migrate(None, plan=[(graph.nodes[key], True) for key in reversed(order) if key in later])


def _load(backup: Backup, name: str, model: Model) -> None:
    table, member = backup.manifest.tables[name], member_of(name)
    try:
        with backup.open(member) as file:
            count = load_rows(model, table.columns, io.BufferedReader(cast(io.RawIOBase, file), 1024**2))
    except (ValueError, IndexError, ValidationError, IntegrityError, DataError) as error:
        raise damaged(member) from error
    if count != table.rows:
        raise damaged(member)


def _unpack_files(backup: Backup, staging: Path) -> None:
    for name in backup.manifest.files:
        (staging / name).parent.mkdir(parents=True, exist_ok=True)
        with backup.open(name) as source, (staging / name).open("wb") as copy:
            shutil.copyfileobj(source, copy)


def _replace_files(home: Path, staging: Path) -> None:
    for name in FOLDERS:
        if (home / name).exists():
            shutil.move(home / name, staging / f"former-{name}")
        if (staging / "files" / name).exists():
            shutil.move(staging / "files" / name, home / name)
