"""Saving the cells of the table view. The other side is `static/js/grid/saving.js`."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import TypeVar

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from authority.description.kinds import RecordKind
from cataloguing.arranging.parameters import numbers
from cataloguing.cells.asking import Question
from cataloguing.cells.columns import column_named
from cataloguing.cells.copies import CopiedCell
from cataloguing.models import Unit
from cataloguing.operations.edit_cells import CellEdit, InvalidCells, SideEffects, edit_cells
from cataloguing.review.own_version import OwnVersion
from cataloguing.table.listing import MOST_COLUMNS, PAGE_SIZES, cells_of, columns_named
from cataloguing.teamwork.drawing import rendered_marks
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.restrictions import restrictions_on
from core.db.bulk import among
from core.errors import Refused
from core.history.notices import notify
from core.text.shortening import shortened, some_of
from core.web.http import EditorRequest, whole_number

T = TypeVar("T")
_MOST_EDITS = max(PAGE_SIZES) * MOST_COLUMNS
_MOST_NAMED = 5


@require_POST
def save_cells(request: EditorRequest) -> HttpResponse:
    """Takes `edits` and the `answers` to earlier questions, and gives the edited rows as they are now."""
    edits = _read(request.POST.get("edits", ""), _edit)
    answers = dict(_read(request.POST["answers"], _answer)) if request.POST.get("answers") else {}
    try:
        outcome = edit_cells(edits, by=request.user, answers=answers)
    except InvalidCells as invalid:
        problems = [
            {"pk": p.index, "column": p.element, "message": p.message, "isQuestion": p.part == "record"}
            for p in invalid.problems
        ]
        refusal = {"problems": problems, "questions": [_question(question) for question in invalid.questions]}
        return JsonResponse(refusal | {"rows": _rows(request, edits)}, status=422)
    _report(request, edits, outcome)
    new_records = [heading.pk for heading in outcome.new_records]
    return JsonResponse({"rows": _rows(request, edits), "badges": _badges(request, edits), "newRecords": new_records})


def _read(text: str, read_entry: Callable[[object], T | None]) -> list[T]:
    try:
        sent = json.loads(text)
    except (ValueError, RecursionError):
        sent = None
    entries = [read_entry(entry) for entry in sent] if isinstance(sent, list) and len(sent) <= _MOST_EDITS else []
    if not entries or not all(entries):
        raise Refused(_("The table sent something unreadable. Copy your text and reload the page."))
    return list(filter(None, entries))


def _edit(entry: object) -> CellEdit | None:
    match entry:
        case [str(pk), str(key), str(seen), str(text)] if column := column_named(key):
            return CellEdit(whole_number(pk), column, seen, text)
        case [*plain, {"column": str(key), "text": str(text), "held": list(held)}, list(seen)] if len(plain) == 4:
            edit, source = _edit(plain), column_named(key)
            if edit and source and all(isinstance(statement, dict) for statement in held):
                return edit._replace(copy=CopiedCell(source, text, held), seen_statements=seen)
    return None


def _answer(entry: object) -> tuple[tuple[str, str], str] | None:
    match entry:
        case [str(element), str(name), str(answer)]:
            return (element, name), answer
    return None


def _question(question: Question) -> dict[str, object]:
    known = [
        asdict(option) | {"answer": str(option.pk), "isLinkedHere": option.pk in question.linked_here}
        for option in question.options
    ]
    new = [{"answer": kind, "heading": RecordKind(kind).label} for kind in question.new_kinds]
    return {"element": question.element, "entry": question.entry, "known": known, "new": new}


def _rows(request: EditorRequest, edits: list[CellEdit]) -> dict[int, list[dict[str, object]]]:
    edited = Unit.objects.readable_by(request.user).filter(pk__in=among([edit.pk for edit in edits]))
    units = OwnVersion(request.user).of_all(edited)
    rows = cells_of(units, columns_named(request.POST.getlist("column")))
    return {unit.pk: [cell._asdict() for cell in cells] for unit, cells in zip(units, rows, strict=True)}


def _badges(request: EditorRequest, edits: list[CellEdit]) -> dict[int, str]:
    """For those of the `shown` rows that are an edited unit or lie in one."""
    edited = {edit.pk for edit in edits}
    shown = Unit.objects.readable_by(request.user).filter(pk__in=among(numbers(request.POST.get("shown"))))
    paths = {pk: path for pk, path in shown.values_list("pk", "path") if not edited.isdisjoint(pks_on(path))}
    found, marks = restrictions_on(paths.values()), rendered_marks(paths)
    return {
        pk: render_to_string("cataloguing/table/_badges.html", {"marks": marks[pk], "restrictions": found[path]})
        for pk, path in paths.items()
    }


def _report(request: EditorRequest, edits: list[CellEdit], outcome: SideEffects) -> None:
    text = ngettext("%(count)s cell has been saved.", "%(count)s cells have been saved.", len(edits))
    notify(request, text % {"count": len(edits)})
    if names := [f"{heading} – {RecordKind(heading.kind).label}" for heading in outcome.new_records]:
        text = ngettext("New authority record: %(names)s", "New authority records: %(names)s", len(names))
        messages.info(request, text % {"names": _some_of(names)})
    if parts := list(dict.fromkeys(f"{loss.column.label} – {p}" for loss in outcome.losses for p in loss.parts)):
        text = _("This belonged to the former text and has gone with it: %(parts)s. “Undo” brings it back.")
        messages.warning(request, text % {"parts": _some_of(parts)})
    if warnings := list(dict.fromkeys(outcome.date_warnings)):
        messages.warning(request, _some_of(warnings, " "))


def _some_of(texts: list[str], joint: str = "; ") -> str:
    return some_of((shortened(text, 300) for text in texts), _MOST_NAMED, joint)
