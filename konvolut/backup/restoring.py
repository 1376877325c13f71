"""Restoring a backup: checked first, then all or nothing."""

import io
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from cataloguing.search import index
from core.db.locks import holding_lock, lock_for_writing
from core.db.migrating import Migrations, finish_migrating, known_migrations
from core.jobs.worker import clean_up_interrupted
from core.models import ChangeSet, Counter, Institution, Job, User
from konvolut.backup.jobs import back_up_now
from konvolut.backup.manifest import FOLDERS, MANIFEST, Manifest, Original, member_of
from konvolut.backup.originals import Lacking, Originals, later_files_kept
from konvolut.backup.reading import Backup, damaged, open_backup
from konvolut.backup.rotation import make_backup
from konvolut.backup.tables import LEFT_OUT, Model, continue_serial, fields_of, load_rows, models_at, ours
from konvolut.environment import PACKAGES
from portal.interfaces.oai.datestamps import CAUGHT_UP, announced_anew


def is_in_use() -> bool:
    return User.objects.exists() or Institution.objects.exists() or ChangeSet.objects.exists()


class Restored(NamedTuple):
    manifest: Manifest
    replaced: Path | None
    """The backup that was made of the site that it replaced."""
    lacking: list[Original]


def restore_backup(file: Path | IO[bytes], *, guard: Callable[[], None], allow_missing: bool = False) -> Restored:
    """Raises `Lacking` if it cannot find all originals, unless that is allowed.

    `guard` refuses if what is here may not be replaced. It is asked again once no one else can write.
    """
    home = Path(settings.KONVOLUT_HOME)
    with open_backup(file) as backup, _staging_folder(home) as staging:
        models = _models_of(backup.manifest)
        guard()
        originals = Originals(backup, file)
        if originals.lacking and not allow_missing:
            raise Lacking(originals.lacking)
        _unpack_files(backup, staging)
        replaced = make_backup("restore", sparing=file if isinstance(file, Path) else None) if is_in_use() else None
        originals.put_into_store()
        # SQLite changes tables inside a transaction only if it stopped checking keys before.
        with connection.constraint_checks_disabled(), transaction.atomic():
            lock_for_writing()
            guard()
            with _counters_continued(), announced_anew(), later_files_kept():
                _replace_tables(backup, models)
                finish_migrating()
            _forget_running_backups()
            index.rebuild()
        _replace_files(home, staging)
    clean_up_interrupted()
    return Restored(backup.manifest, replaced, originals.lacking)


@contextmanager
def _staging_folder(home: Path) -> Iterator[Path]:
    """Only one restore runs at a time, so any other such folder was left by one that was killed."""
    with holding_lock("restore"):
        for left in home.glob(".restore-*"):
            shutil.rmtree(left, ignore_errors=True)
        with tempfile.TemporaryDirectory(dir=home, prefix=".restore-") as folder:
            yield Path(folder)


def _models_of(manifest: Manifest) -> dict[str, Model]:
    if not manifest.migrations:
        raise damaged(MANIFEST)
    models = {name: model for name, model in models_at(ours(manifest.migrations)).items() if name not in LEFT_OUT}
    for name in sorted(models.keys() | manifest.tables.keys()):
        table = manifest.tables.get(name)
        if table is None or name not in models or sorted(table.columns) != sorted(fields_of(models[name])):
            raise damaged(member_of(name))
    return models


def _replace_tables(backup: Backup, models: dict[str, Model]) -> None:
    """An older backup goes into the tables of its own release, and the migrations then bring it up to this one.

    No migration is ever run backwards, so none has to be reversible.
    """
    present, older = ours(known_migrations()), ours(backup.manifest.migrations)
    _empty([*models_at(present), Session._meta.db_table])
    if older != present:
        _drop_our_tables()
        _migrate_to(older)
        _empty(list(models_at(older)))  # of the rows that migrations put there, which the backup has too
    for name, model in models.items():
        _load(backup, name, model)
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise damaged("tables") from error
    for name, model in models.items():
        continue_serial(model, backup.manifest.tables[name].last_serial)
    if older != present:
        _migrate_to(present)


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
    """Without Django's cascade, which on SQLite remembers tables that an older release does not have."""
    connection.check_constraints([])  # PostgreSQL truncates no table with checks still pending
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))


def _drop_our_tables() -> None:
    with connection.schema_editor() as editor:
        for table in models_at(ours(known_migrations())):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
    MigrationRecorder(connection).migration_qs.filter(app__in=PACKAGES).delete()


def _migrate_to(migrations: Migrations) -> None:
    def settle(*_progress: object) -> None:
        """All migrations share one transaction here, and PostgreSQL alters no table with checks still pending."""
        connection.check_constraints([])

    executor = MigrationExecutor(connection, settle)
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    order = dict.fromkeys(key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf))
    plan = [(graph.nodes[key], False) for key in order if key in migrations and key not in applied]
    executor.migrate(None, plan=plan)


def _load(backup: Backup, name: str, model: Model) -> None:
    table, member = backup.manifest.tables[name], member_of(name)
    try:
        with backup.open(member) as file:
            count = load_rows(model, table.columns, io.BufferedReader(file, 1024**2))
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
    """The folder of the store is only added to."""
    if (staging / "files" / "files").exists():
        shutil.copytree(staging / "files" / "files", home / "files", dirs_exist_ok=True)
    for name in set(FOLDERS) - {"files"}:
        if (home / name).exists():
            shutil.move(home / name, staging / f"former-{name}")
        if (staging / "files" / name).exists():
            shutil.move(staging / "files" / name, home / name)
