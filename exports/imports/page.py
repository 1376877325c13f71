"""What the page of an import shows, before and after it is confirmed."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from authority.models.record import HISTORY_KIND as RECORD
from authority.resolving.resolver import Decisions
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.history.comparison import Difference, marked
from core.history.reading import may_undo
from core.models import ChangeSet, Job
from core.review.waiting import touched_by
from core.text.encodings import Encoding
from core.text.folding import fold
from core.web.http import EditorRequest, page_of, whole_number
from exports.imports.entries import Worded
from exports.imports.importers import IMPORTERS
from exports.imports.new_names import name_rows
from exports.imports.plan import Effect, Entry
from exports.imports.preview import DONE, DOUBTS, OPEN, TOUCHED, Lists, Part, PartState
from exports.imports.report import ReportLine

NAMES, ALL = "names", "all"
_ENTRIES_A_PAGE, _NAMES_A_PAGE = 100, 50
_EFFECT_TONES = {Effect.NEW.value: "ok", Effect.CHANGED.value: "accent", Effect.REMOVED.value: "danger"}
_TONES = {PartState.REFUSED: "danger", PartState.OFFERED: "warn", **dict.fromkeys(DONE, "ok")}


class PartRow(NamedTuple):
    number: int
    part: Part
    label: str
    tone: str
    change_set: ChangeSet | None
    may_undo: bool


class EntryRow(NamedTuple):
    worded: Worded
    lines: list[ReportLine]
    differences: list[Difference]
    url: str
    tone: str


class Tab(NamedTuple):
    tag: str
    label: str
    number: int


def confirmation_of(job: Job) -> Job | None:
    """The job that has applied, or is applying, what this one shows."""
    for later in Job.objects.filter(name=job.name, pk__gt=job.pk).defer("result").order_by("pk"):
        if later.arguments.get("previewed") == job.pk:
            has_stopped = later.state in (Job.State.FAILED, Job.State.CANCELLED)
            if not has_stopped or any(part["state"] in DONE for part in later.result.get("parts", ())):
                return later
    return None


def decisions_of(job: Job) -> Decisions:
    decisions: Decisions = job.result.get("decisions", job.arguments["decisions"])
    return decisions


def choices_of(job: Job) -> dict[str, Any]:
    """With what the plan has proposed in place of those that were left open."""
    proposed = (part.get("controls", {}).get("choices") for part in job.result["parts"])
    return dict(next(filter(None, proposed), job.arguments["choices"]))


def page_context(request: EditorRequest, job: Job) -> dict[str, Any]:
    parts: list[Part] = job.result["parts"]
    importer = IMPORTERS[job.name](choices_of(job), by=request.user)
    rows = list(_part_rows(request, parts))
    states = [part["state"] for part in parts]
    in_force = (row for row in rows if not (row.change_set and row.change_set.is_undone))
    context: dict[str, Any] = {
        "rows": rows,
        "importer": importer,
        "choices": importer.choices,
        "encodings": Encoding.choices,
        "open": sum(state in OPEN for state in states),
        "done": sum(state in DONE for state in states),
        "cautioned": [row.part for row in in_force if row.part.get("cautions")],
        "refused": states.count(PartState.REFUSED),
        "discloses": any(part.get("cautions") for part in parts if part["state"] in OPEN),
        "is_update": PartState.OFFERED in states and PartState.PLANNED not in states,
        "confirmation": confirmation_of(job),
    }
    context["may_go_on"] = context["done"] < len(parts) and not context["confirmation"] and bool(job.uploads)
    if job.state == Job.State.DONE and rows:
        asked = whole_number(request.GET.get("teil"))
        shown = rows[asked - 1] if 0 < asked <= len(rows) else min(rows, key=_urgency)
        context |= {"shown": shown, "part": shown.part, "controls": shown.part["controls"]}
        if (lists := Lists(job.folder, shown.part["key"])).exists():
            context |= _listing(request, job, shown, lists)
            if shown.part["state"] in OPEN:
                waiting = touched_by(request.user, RECORD if shown.part["of_records"] else UNIT, lists.changed_pks())
                context |= {"waiting": waiting, "proposed": {proposal.object_id for proposal in waiting}}
    return context


def _part_rows(request: EditorRequest, parts: list[Part]) -> Iterator[PartRow]:
    change_sets = ChangeSet.objects.in_bulk([part["change_set"] for part in parts if part.get("change_set")])
    for number, part in enumerate(parts, 1):
        state, change_set = PartState(part["state"]), change_sets.get(part.get("change_set") or 0)
        can_undo = bool(change_set and may_undo(request.user, change_set))
        is_undone = change_set and change_set.is_undone
        label, tone = (_("Undone"), "warn") if is_undone else (str(state.label), _TONES.get(state, ""))
        yield PartRow(number, part, label, tone, change_set, can_undo)


def _urgency(row: PartRow) -> tuple[bool, bool]:
    return row.part["state"] != PartState.REFUSED, row.part["state"] not in OPEN


def _listing(request: EditorRequest, job: Job, shown: PartRow, lists: Lists) -> dict[str, Any]:
    part, tag = shown.part, request.GET.get("zeigen", "")
    names = [] if part["state"] in DONE else lists.names()
    tabs = list(_tabs(part, bool(names)))
    topic = next((topic for topic in part["topics"] if topic["key"] == tag), None)
    if not tabs:
        return {}
    if not topic and tag not in [tab.tag for tab in tabs]:
        tag = tabs[0].tag
    context: dict[str, Any] = {"tabs": tabs, "tag": tag, "topic": topic}
    if tag == NAMES:
        sought = fold(request.GET.get("suche", ""))
        page = page_of(request, [name for name in names if sought in fold(name["text"])], _NAMES_A_PAGE)
        context["is_long"] = len(names) > _NAMES_A_PAGE
        rows = name_rows(page.object_list, names, decisions_of(job), request.user, are_records=part["of_records"])
        return context | {"page": page, "names": rows, "has_decided": decisions_of(job) != job.arguments["decisions"]}
    page = page_of(request, lists.entries("" if tag == ALL else tag), _ENTRIES_A_PAGE)
    keys = lists.saved_keys() if shown.change_set and not shown.change_set.is_undone else {}
    return context | {"page": page, "entries": [_entry_row(entry, lines, part, keys) for entry, lines in page]}


def _tabs(part: Part, has_names: bool) -> Iterator[Tab]:
    counts = part["counts"]
    total = sum(counts.get(effect, 0) for effect in Effect.values)
    if counts.get(TOUCHED) and counts.get(Effect.NEW) != total:
        yield Tab(TOUCHED, _("Changes"), counts[TOUCHED])
    if total:
        yield Tab(ALL, _("All records") if part["of_records"] else _("All units"), total)
    if counts.get(DOUBTS):
        yield Tab(DOUBTS, _("To be checked"), counts[DOUBTS])
    if has_names:
        yield Tab(NAMES, _("New names"), part["new_names"])


def _joined(lines: list[ReportLine]) -> list[ReportLine]:
    """One entry's lines that differ only in their value."""
    values: dict[ReportLine, list[str]] = {}
    for line in lines:
        values.setdefault(line._replace(value="", line=0, options=()), []).append(line.value)
    return [line._replace(value=" · ".join(filter(None, dict.fromkeys(said)))[:1000]) for line, said in values.items()]


def _entry_row(entry: Entry, lines: list[ReportLine], part: Part, keys: dict[str, int]) -> EntryRow:
    worded = Worded(entry, of_records=part["of_records"])
    values = worded.values() if entry.effect == Effect.CHANGED else ()
    differences = [Difference(label, *marked(old, new)) for label, old, new in values if old != new]
    is_in_trash = entry.effect == Effect.REMOVED and part["state"] in DONE
    pk = 0 if is_in_trash else keys.get(entry.key, entry.pk)
    return EntryRow(
        worded,
        _joined(lines),
        differences,
        worded.tracked.url(pk) if pk > 0 else "",
        _EFFECT_TONES.get(entry.effect, ""),
    )
