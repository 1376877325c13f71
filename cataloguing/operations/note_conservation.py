"""Writes, changes and deletes the notes of the conservation list."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Box
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.store.units import reloaded
from cataloguing.tracked.conservation import CONSERVATION_NOTES
from core.accounts.rights import By, Right
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log, changing
from core.text.folding import clean_characters, clean_line

FIELDS = ("damage", "measure", "urgency", "bars_issue", "done_on")


def add_note(about: Unit | Box, values: Mapping[str, Any], *, by: By) -> ConservationNote:
    with changing(by, gettext_noop("Conservation note added"), Right.DESCRIBE, about.institution_id, str(about)) as log:
        note = ConservationNote(box=about) if isinstance(about, Box) else ConservationNote(unit=reloaded(about))
        return _save(log, note, values)


def edit_note(
    note: ConservationNote, values: Mapping[str, Any], *, by: By, as_restoration: bool = False
) -> ConservationNote:
    """With `as_restoration`, the measure and its day also go into the unit's description."""
    action, about = gettext_noop("Conservation note changed"), note.about
    with changing(by, action, Right.DESCRIBE, about.institution_id, str(about)) as log:
        note = _save(log, _current(note), values)
        if as_restoration and note.unit:
            _describe_restoration(note, note.unit, by)
        return note


def delete_note(note: ConservationNote, *, by: By) -> None:
    action, about = gettext_noop("Conservation note deleted"), note.about
    with changing(by, action, Right.DESCRIBE, about.institution_id, str(about)) as log:
        CONSERVATION_NOTES.remove(log, [_current(note).pk])


def _current(note: ConservationNote) -> ConservationNote:
    for current in CONSERVATION_NOTES.rows([note.pk]):
        return current
    raise Refused(_("This conservation note has been deleted in the meantime."))


def _save(log: Log, note: ConservationNote, values: Mapping[str, Any]) -> ConservationNote:
    for name in values.keys() & FIELDS:
        value = values[name]
        setattr(note, name, clean_characters(value).replace("\r\n", "\n").strip() if isinstance(value, str) else value)
    is_described = note.unit and "condition" in note.unit.description
    if not (note.damage or note.measure or is_described):
        raise Invalid([Problem(_("Say what is damaged, or what is to be done."), part="damage")])
    CONSERVATION_NOTES.save(log, note)
    return note


def _describe_restoration(note: ConservationNote, unit: Unit, by: By) -> None:
    if not (note.measure and note.done_on):
        message = _("For an entry under “Restoration”, give the measure and the day on which it was done.")
        raise Invalid([Problem(message, part="done_on" if note.measure else "measure")])
    text = f"{clean_line(note.measure)} ({note.done_on:%d.%m.%Y})"
    stated = OwnVersion(by).of(unit).description.get("restoration", [])
    if all(statement["text"] != text for statement in stated):
        edit_unit(unit, {"restoration": [*stated, {"text": text}]}, by=by)
