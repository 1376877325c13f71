"""Declares the tasks that jobs run, and gives each its uploads, its output file and a way to report progress."""

import json
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypedDict, TypeVar

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext as _

from core.accounts.rights import SYSTEM, By, Right
from core.history import notices
from core.history.rollback import patiently
from core.models import Job
from core.web.http import EditorRequest, safe_file_name

T = TypeVar("T")

_REPORT_EVERY = 0.25
_UNITS_IN_SECONDS = 10_000


class Cancelled(Exception):
    """Raised inside a task whose job was cancelled. Let it pass, so that the work is rolled back."""


class Run:
    """A job as its task sees it.

    Progress and the wish to cancel are files in the job's folder: in the database they would wait for the task's own
    transaction.
    """

    def __init__(self, job: Job) -> None:
        self.job = job
        self.by = starter_of(job)
        self.uploads = job.uploads
        self._reported = 0.0
        notices.forget()

    @property
    def upload(self) -> Path:
        return self.uploads[0]

    @property
    def written(self) -> int | None:
        """The number of the last change set that the job has made."""
        change_set = notices.last_written()
        return change_set.pk if change_set else None

    def progress(self, done: int = 0, total: int | None = None, text: str = "") -> None:
        if time.monotonic() - self._reported < _REPORT_EVERY:
            return
        self._reported = time.monotonic()
        if cancel_file(self.job).exists():
            raise Cancelled
        with suppress(OSError):  # a progress bar is not worth failing for
            draft = self.job.folder / "progress.part"
            draft.write_text(json.dumps({"done": done, "total": total, "text": str(text)}), encoding="utf-8")
            draft.replace(self.job.folder / "progress.json")

    def patiently(self, work: Callable[[], T], *, minds_what_is_kept: bool = False) -> T:
        """Begin `work` again once a long write is out of its way. Only work that minds may do so after `keep`."""

        def gives_up() -> bool:
            self.progress(text=_("Waiting for another long job"))
            return bool(self.job.result) and not minds_what_is_kept

        return patiently(work, gives_up)

    def keep(self, result: Mapping[str, object]) -> None:
        """The result so far, which the job's page shows even if the job goes no further. Call it outside a write."""
        self.job.result = dict(result)
        self.job.save(update_fields=["result"])

    def output(self, filename: str) -> Path:
        """Where to write the file that the job's page offers for download."""
        self.job.output_name = safe_file_name(filename)
        (self.job.folder / "out").mkdir(parents=True, exist_ok=True)
        return self.job.folder / "out" / self.job.output_name


def starter_of(job: Job) -> By:
    """A job goes when its account does, so one without an account was started by the system."""
    return job.user or SYSTEM


def has_few_units(job: Job) -> bool:
    """`is_short` for a write whose argument `units` says how many it touches."""
    return bool(job.arguments["units"] <= _UNITS_IN_SECONDS)


def cancel_file(job: Job) -> Path:
    return job.folder / "cancel"


def progress_of(job: Job) -> dict[str, Any]:
    try:
        return dict(json.loads((job.folder / "progress.json").read_text(encoding="utf-8")))
    except (OSError, ValueError):
        return {}


class JobResult(TypedDict, total=False):
    """The keys of a result that need no template."""

    message: str
    url: str
    """Offered as the way on."""
    change_set: int | None
    """It can be undone on the job's page."""


Work = Callable[..., Mapping[str, object] | None]
PageContext = Callable[[EditorRequest, Job], Mapping[str, object]]


@dataclass(frozen=True)
class Task:
    name: str
    work: Work
    template: str
    right: Right
    context: PageContext | None = None
    is_short: Callable[[Job], bool] | None = None
    is_one_write: bool = False
    can_be_cancelled: bool = True


_TASKS: dict[str, Task] = {}


def task(
    name: str,
    *,
    template: str = "",
    right: Right = Right.READ,
    context: PageContext | None = None,
    is_short: Callable[[Job], bool] | None = None,
    is_one_write: bool = False,
    can_be_cancelled: bool = True,
) -> Callable[[Work], Task]:
    """Declare `def work(run: Run, **json_arguments) -> JobResult` in a module that is called `jobs.py`.

    Jobs store the name and the arguments, and may wait through an upgrade: never change a name or drop an argument.
    The job's page draws the result with `template`, which gets `result`, `job` and what `context` gives.
    `is_short` tells cheaply whether a job will take only seconds, so that it need not wait behind long ones.
    With `is_one_write`, a cancelled job has changed nothing, and asking again for an open one starts no second.
    """

    def declare(work: Work) -> Task:
        if name in _TASKS:
            raise ImproperlyConfigured(f"Two tasks are called {name!r}.")
        _TASKS[name] = Task(name, work, template, right, context, is_short, is_one_write, can_be_cancelled)
        return _TASKS[name]

    return declare


def task_of(job: Job) -> Task | None:
    """None for a job of an earlier release whose task is gone."""
    _import_tasks()
    return _TASKS.get(job.name)


def check_tasks(**_options: Any) -> list[Any]:
    """A system check: declaring a task fails if its name is taken."""
    _import_tasks()
    return []


@cache
def _import_tasks() -> None:
    """Not at start-up, where every command would wait for the libraries of all formats."""
    for app in apps.get_app_configs():
        if app.name in settings.OWN_APPS:
            for path in Path(app.path).rglob("jobs.py"):
                import_module(".".join([app.name, *path.relative_to(app.path).with_suffix("").parts]))
