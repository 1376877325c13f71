"""Runs deliveries as jobs, for the browser."""

import shutil
from functools import partial
from typing import TypedDict

from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.accounts.rights import Right
from core.db.bulk import among
from core.errors import Refused
from core.jobs import JobResult, Run, task
from exports.deliveries.archive import Part, deliver, deliver_together, deliver_what_is_ready
from exports.deliveries.cards import PRINTS
from exports.deliveries.counting import count_outstanding
from exports.deliveries.states import collections_in, delivery_states
from exports.deliveries.targets import TARGETS
from exports.formats.common.findings import Obstructed
from exports.formats.common.source import Source
from exports.job_sizes import is_of_small_branch
from exports.models.deliveries import Delivery

_RESULT = "exports/deliveries/_result.html"


class DeliveryJobResult(TypedDict):
    deliveries: list[dict[str, object]]
    """Some fields of each `Delivery`, which may be discarded while the job is still shown."""
    collection: int | None
    is_internal: bool
    is_print: bool
    is_for_sending: bool
    left_out: list[dict[str, object]]


@task("deliver", template=_RESULT, right=Right.IMPORT_EXPORT, is_short=partial(is_of_small_branch, "collection"))
def deliver_one(run: Run, target: str, collection: int | None = None) -> DeliveryJobResult:
    source = Source.of(_collections([collection])[0]) if collection else Source(institution=run.job.institution)
    run.progress(text=_("Checking and writing …"))
    try:
        delivery = deliver(TARGETS[target], source, by=run.by)
    except Obstructed as obstacle:
        raise Refused(obstacle.for_pages) from obstacle
    shutil.copyfile(delivery.path, run.output(delivery.file_name))
    return _result([delivery])


@task("deliver_together", template=_RESULT, right=Right.IMPORT_EXPORT)
def deliver_many(run: Run, target: str, collections: list[int]) -> DeliveryJobResult:
    with run.output(f"{target}-{timezone.localdate()}.zip").open("w+b") as file:
        return _result(
            deliver_together(TARGETS[target], _collections(collections), file, by=run.by, progress=run.progress)
        )


@task("deliver_changes", template=_RESULT, right=Right.IMPORT_EXPORT)
def deliver_changes(run: Run) -> DeliveryJobResult | JobResult:
    """Each collection that has changed, for each recipient who has it, in the format that they got last."""
    count_outstanding(delivery_states(run.by), run.progress)
    # One that was edited again meanwhile goes too: it may have changed, and a file too many does no harm.
    changed = [state for state in delivery_states(run.by) if state.has_changed or state.needs_comparing]
    if not changed:
        return {"message": _("Nothing has changed since the last deliveries.")}
    units = {unit.pk: unit for unit in _collections(list(collections_in(changed)))}
    parts = [Part(TARGETS[one.target], units[one.collection].institution, units[one.collection]) for one in changed]
    with run.output(f"lieferung-{timezone.localdate()}.zip").open("w+b") as file:
        deliveries, obstacles = deliver_what_is_ready(parts, file, by=run.by, progress=run.progress)
    if not deliveries:
        raise Refused("\n\n".join([_("Nothing was delivered."), *(text for _part, text in obstacles)]))
    result = _result(deliveries)
    result["collection"] = None
    result["left_out"] = [
        {"collection": part.collection and part.collection.pk, "institution": part.institution.pk, "reason": text}
        for part, text in obstacles
    ]
    return result


def _collections(pks: list[int]) -> list[Unit]:
    found = list(Unit.objects.collections().filter(pk__in=among(pks)).in_order().select_related("institution"))
    if len(found) < len(set(pks)):
        raise Refused(_("A collection has been deleted or moved in the meantime. Nothing was delivered."))
    return found


def _result(deliveries: list[Delivery]) -> DeliveryJobResult:
    target = TARGETS[deliveries[0].target]
    columns = ("pk", "title", "file_name", "unit_count", "checksum")
    return {
        "deliveries": [{column: getattr(delivery, column) for column in columns} for delivery in deliveries],
        "collection": deliveries[0].collection if len(deliveries) == 1 else None,
        "is_internal": target.is_internal,
        "is_print": target.card in PRINTS,
        "is_for_sending": target.is_for_sending,
        "left_out": [],
    }
