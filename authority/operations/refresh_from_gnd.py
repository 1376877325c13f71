"""Updates records from the GND. What a person wrote here is never touched."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext, gettext_noop

from authority.gnd import client, offline
from authority.gnd.differences import GndDifference, differences
from authority.gnd.entities import Entity, read_entity
from authority.gnd.transport import PATIENT, Unavailable
from authority.models import Record, RecordDraft
from authority.models.gnd import AWAITING, Comparison, NumberProblem
from authority.operations.link_to_gnd import draft_with_entity, is_other_kind
from authority.sharing.access import as_read_by, records_for
from authority.sharing.rights import may_edit
from authority.store.records import load_records, save_records
from core.accounts.rights import By, Right, require
from core.db.bulk import chunks
from core.history.recording import changing
from core.jobs import Progress, no_progress

BATCH = 2000
"""So many records are fetched and then written as one change set, so that no writer waits long."""
_FAILURES_IN_A_ROW = 3
_UNTIL_A_NUMBER_ARRIVES = timedelta(days=2)
"""lobid takes over the GND's changes once a day."""
_LASTING = (NumberProblem.WITHDRAWN, NumberProblem.DUPLICATE, NumberProblem.MERE_NAME, NumberProblem.OTHER_KIND)
_NOT_COMPARED = (NumberProblem.NOT_IN_COPY, NumberProblem.UNANSWERED, NumberProblem.NEW)


@dataclass
class RefreshedRecord:
    pk: int
    name: str
    number: str
    problem: str = ""
    text: str = ""
    """The problem in words."""
    successor: str = ""
    """The number into which the GND has merged this one."""
    changes: list[GndDifference] = field(default_factory=list)


@dataclass
class RefreshReport:
    total: int
    compared: int = 0
    outcomes: list[RefreshedRecord] = field(default_factory=list)
    """Of those records that changed or need a look."""
    change_sets: list[int] = field(default_factory=list)
    interruption: str = ""


def records_to_refresh(by: By, *, only_new: bool = False) -> list[int]:
    """Those compared longest ago come first, so that a run which was cut short goes on where it stopped."""
    records = records_for(by).exclude(gnd_id=None)
    records = records.filter(from_gnd={}) if only_new else records
    order = F("gnd_comparison__compared_at").asc(nulls_first=True)
    return list(records.order_by(order, "pk").values_list("pk", flat=True))


def refresh_records(
    pks: Sequence[int], *, by: By, progress: Progress = no_progress, takes_over: bool = True
) -> RefreshReport:
    """Without `takes_over` it only notes whether each number fits its record."""
    require(by, Right.ADD_NAMES)
    if not (client.is_on() or offline.has_dump()):
        raise Unavailable("off")
    report, failures, done = RefreshReport(len(pks)), 0, 0
    for batch in chunks(pks, BATCH):
        numbers = dict(records_for(by).filter(pk__in=batch).values_list("pk", "gnd_id"))
        answers: dict[int, tuple[str, Entity | NumberProblem]] = {}
        for pk in batch:
            done += 1
            progress(done, len(pks))
            if not (number := numbers.get(pk)):
                continue
            try:
                answers[pk], failures = (number, _ask(number)), 0
            except Unavailable as failure:
                answers[pk], failures = (number, NumberProblem.UNANSWERED), failures + 1
                if failures == min(_FAILURES_IN_A_ROW, len(pks)):
                    report.interruption = str(failure)
                    break
        _write(answers, report, by, takes_over)
        if report.interruption:
            break
    return report


def _ask(number: str) -> Entity | NumberProblem:
    if not client.is_on():
        return offline.entity(number) or NumberProblem.NOT_IN_COPY
    json = client.entity(number, PATIENT, fresh=True)
    return read_entity(json) if json else NumberProblem.WITHDRAWN


def _lately_linked(pks: Collection[int]) -> QuerySet[Comparison]:
    """The notes on numbers that were linked unchecked, and may yet arrive at the service."""
    since = timezone.now() - _UNTIL_A_NUMBER_ARRIVES
    return Comparison.objects.filter(
        record__in=pks, number=F("record__gnd_id"), problem__in=AWAITING, compared_at__gt=since
    )


def _write(
    answers: dict[int, tuple[str, Entity | NumberProblem]], report: RefreshReport, by: By, takes_over: bool
) -> None:
    with changing(by, gettext_noop("Refreshed from the GND"), Right.ADD_NAMES) as log:
        records, drafts, outcomes = load_records(answers), [], []
        present = [answer.number for _number, answer in answers.values() if isinstance(answer, Entity)]
        taken = set(Record.objects.filter(gnd_id__in=present).values_list("gnd_id", flat=True))
        new = _lately_linked([pk for pk, (_number, answer) in answers.items() if answer is NumberProblem.WITHDRAWN])
        answers |= {row.record_id: (row.number, NumberProblem.NEW) for row in new}
        new.update(problem=NumberProblem.NEW)
        for pk, (number, answer) in answers.items():
            if (record := records.get(pk)) and record.gnd_id == number:
                outcome = RefreshedRecord(pk, str(as_read_by(by, record)), number)
                outcomes.append(outcome)
                if isinstance(answer, NumberProblem):
                    outcome.problem = answer.value
                elif not takes_over:
                    outcome.problem = _misfit(record, answer)
                elif draft := _compare(record, answer, outcome, taken, by):
                    drafts.append(draft)
                if outcome.problem:
                    outcome.text = str(NumberProblem(outcome.problem).label)
        save_records(log, drafts)
        count = gettext("%(count)s records") % {"count": len(drafts)}
        log.change_set.subject = drafts[0].name[:200] if len(drafts) == 1 else count
        _note([outcome for outcome in outcomes if outcome.problem not in _NOT_COMPARED], report)
    report.outcomes += [outcome for outcome in outcomes if outcome.problem or outcome.successor or outcome.changes]
    report.change_sets += [] if log.is_empty else [log.change_set.pk]


def _compare(
    record: Record, entity: Entity, outcome: RefreshedRecord, taken: set[str | None], by: By
) -> RecordDraft | None:
    outcome.successor = entity.number if entity.number != record.gnd_id else ""
    if misfit := _misfit(record, entity):
        outcome.problem = misfit
    elif outcome.successor in taken:
        outcome.problem = NumberProblem.DUPLICATE.value
    elif outcome.successor or entity.description != record.from_gnd:
        if not may_edit(by, record):
            outcome.problem = NumberProblem.CONTROLLED.value
            return None
        taken.add(entity.number)
        outcome.changes = differences(record.from_gnd, entity.description)
        return draft_with_entity(record, entity)
    return None


def _misfit(record: Record, entity: Entity) -> str:
    if not entity.kinds:
        return NumberProblem.MERE_NAME.value
    return NumberProblem.OTHER_KIND.value if is_other_kind(record.kind, entity) else ""


def _note(outcomes: Sequence[RefreshedRecord], report: RefreshReport) -> None:
    now = timezone.now()
    Comparison.objects.filter(record__in=[outcome.pk for outcome in outcomes]).delete()
    Comparison.objects.bulk_create(
        Comparison(
            record_id=outcome.pk,
            number=outcome.number if outcome.problem else outcome.successor or outcome.number,
            compared_at=now,
            problem=outcome.problem if outcome.problem in _LASTING else "",
            successor=outcome.successor if outcome.problem else "",
        )
        for outcome in outcomes
    )
    report.compared += len(outcomes)
