"""The jobs of all imports, and how one leads to the next. A preview is a job too, so that no request waits for it."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from authority.resolving.resolver import Decision, Decisions
from core.accounts.rights import By
from core.db.locks import lock_for_writing
from core.jobs import Run, start_job, task
from core.jobs.queue import Upload
from core.models import Job, User
from exports.imports.importers import IMPORTERS
from exports.imports.page import confirmation_of, page_context
from exports.imports.plan import Importer
from exports.imports.preview import DONE, OPEN, Part
from exports.imports.running import ImportResult, in_brief, run_import

_PAGE = "exports/imports/_import.html"
_SMALL_FILES = 1_000_000
"""In bytes: about a thousand units as EAD, or some thousand rows of a table."""


def _work(
    importer: type[Importer],
    run: Run,
    choices: dict[str, Any],
    decisions: Decisions,
    skip: Sequence[str] = (),
    confirmed: Sequence[Part] = (),
    previewed: int = 0,
) -> ImportResult:
    """`previewed` is only for `confirmation_of`."""
    return run_import(run, importer(choices, by=run.by, decisions=decisions, progress=run.progress), confirmed, skip)


def _has_small_files(job: Job) -> bool:
    return sum(path.stat().st_size for path in job.uploads) <= _SMALL_FILES


TASKS = {
    name: task(name, template=_PAGE, right=importer.right, context=page_context, is_short=_has_small_files)(
        partial(_work, importer)
    )
    for name, importer in IMPORTERS.items()
}


def start_preview(
    importer: type[Importer],
    files: Sequence[Upload],
    choices: Mapping[str, Any],
    *,
    by: By,
    institution_id: int | None = None,
) -> Job:
    title, arguments = (
        _title(_("Preview of %(files)s"), [file.name for file in files]),
        {"choices": choices, "decisions": {}},
    )
    return start_job(TASKS[importer.name], title=title, by=by, institution_id=institution_id, upload=files, **arguments)


def preview_again(job: Job, choices: Mapping[str, Any], decisions: Decisions, *, by: User) -> Job:
    """Of all that this job and those before it have not applied."""
    return _follow(job, _("Preview of %(files)s"), by, choices=choices, decisions=decisions)


@transaction.atomic
def confirm(job: Job, *, by: User) -> Job:
    """The job that applies what this one shows. A confirmation that is sent twice finds the job that it began."""
    lock_for_writing()
    if earlier := confirmation_of(job):
        return earlier
    confirmed = [in_brief(part) | {"seal": part["seal"]} for part in job.result["parts"] if part["state"] in OPEN]
    same = {name: job.arguments[name] for name in ("choices", "decisions")}
    return _follow(job, _("Import of %(files)s"), by, confirmed=confirmed, previewed=job.pk, **same)


@transaction.atomic
def decide(job: Job, key: str, decision: Decision | None) -> None:
    """Note what a new name is to become in the next preview. None takes the decision back."""
    lock_for_writing()
    job.refresh_from_db()
    decisions = job.result.setdefault("decisions", dict(job.arguments["decisions"]))
    decisions.pop(key, None)
    decisions |= {key: decision} if decision else {}
    job.save(update_fields=["result"])


def _follow(job: Job, title: str, by: User, **arguments: Any) -> Job:
    skip = [*job.arguments.get("skip", ()), *(part["key"] for part in job.result["parts"] if part["state"] in DONE)]
    left = arguments.get("confirmed") or [part for part in job.result["parts"] if part["state"] not in DONE]
    is_whole = not skip and len(left) == len(job.result["parts"])
    names = [path.name for path in job.uploads] if is_whole or not left else [part["file"] for part in left]
    return start_job(
        TASKS[job.name],
        title=_title(title, list(dict.fromkeys(names))),
        by=by,
        institution_id=job.institution_id,
        upload=job.uploads,
        skip=skip,
        **arguments,
    )


def _title(pattern: str, files: Sequence[str | None]) -> str:
    one, several = _("“%(name)s”") % {"name": files[0]}, _("%(count)s files") % {"count": len(files)}
    return pattern % {"files": several if files[1:] else one}
