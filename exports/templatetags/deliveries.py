"""What the pages of other packages show of deliveries."""

from collections import defaultdict
from dataclasses import dataclass, field

from django import template
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.models import Unit
from core.models import ChangeSet, Job, User
from core.text.shortening import shortened, some_lines
from exports.deliveries.imported import is_delivered_import
from exports.deliveries.report import ReadinessReport
from exports.deliveries.states import DeliveryState, collections_in, delivery_states
from exports.deliveries.targets import TARGETS
from exports.deliveries.views.access import tab_of
from exports.imports.tables import jobs as table_jobs
from exports.imports.tables.importer import TableImporter
from exports.operations.note_handover import is_for_sending

register = template.Library()
register.filter(is_for_sending)
_NAMED = 8


@dataclass
class DeliverySummary:
    changed: int
    left: int
    by_collection: dict[int, list[DeliveryState]] = field(default_factory=lambda: defaultdict(list))


@register.simple_tag
def delivery_summary(user: User) -> DeliverySummary:
    states = delivery_states(user)
    changed = collections_in(state for state in states if state.has_changed)
    summary = DeliverySummary(len(changed), sum(state.needs_comparing for state in states))
    for state in states:
        summary.by_collection[state.collection].append(state)
    return summary


@register.filter
def states_of(summary: DeliverySummary, collection: Unit) -> list[DeliveryState]:
    return summary.by_collection.get(collection.pk, [])


@register.filter
def publishing_question(report: ReadinessReport) -> str:
    lines = [_("Publish the collection? It then also appears in the public catalogue.")]
    if report.closed_count:
        sentence = ngettext(
            "%(count)s unit is closed for use, but its description goes out all the same.",
            "%(count)s units are closed for use, but their descriptions go out all the same.",
            report.closed_count,
        )
        lines += ["", sentence % {"count": report.closed_count}]
    if closed := report.unenforced_closures:
        warning = ngettext(
            "%(count)s unit becomes public although its text speaks of a closure:",
            "%(count)s units become public although their texts speak of a closure:",
            len(closed),
        )
        units = (finding.unit for finding in closed if finding.unit)
        lines += ["", warning % {"count": len(closed)}]
        lines += some_lines([f"{unit.shelfmark} {shortened(unit.title, 80)}".strip() for unit in units], _NAMED)
    return "\n".join(lines)


@register.simple_tag
def undoing_question(change_set: ChangeSet | None, question: str = "") -> str:
    """The usual `question`, and a warning if the units of an import have been delivered."""
    if not (change_set and is_delivered_import(change_set)):
        return question
    warning = _(
        "The collection has been delivered since this import. If you import the list anew, its units get other "
        "identifiers, and the next delivery withdraws the former ones. “Redo” keeps them."
    )
    question = question or _("Undo this import?")
    return f"{question}\n\n{warning}"


@register.simple_tag
def origin_of(job: Job, user: User) -> dict[str, object]:
    """The collection and tab from which a delivery, a print or a table's job was started, so its page stays there."""
    if job.name == "deliver" and (target := TARGETS.get(job.arguments["target"])):
        pk, tab = job.arguments.get("collection"), tab_of(target)
    elif job.name == table_jobs.export.name:
        pk, tab = job.arguments["unit"], "tables"
    elif job.name == TableImporter.name:
        pk, tab = job.arguments["choices"]["into"], "tables"
    else:
        return {}
    unit = Unit.objects.readable_by(user).filter(pk=pk or 0).first()
    return {"collection": unit and unit.collection, "tab": tab}
