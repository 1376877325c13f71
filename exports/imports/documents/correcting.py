"""Applies one correction to a stored list, and says what it has changed."""

from collections import defaultdict

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core.accounts.rights import By
from core.errors import Refused
from exports.imports.documents.corrections import Correction
from exports.imports.documents.lists import corrections_of, proposal_of, proposal_with
from exports.imports.documents.outline import Outline, Role
from exports.models.documents import OldList
from exports.operations.work_on_lists import add_correction


def correct(old_list: OldList, correction: Correction, *, by: By) -> str:
    """One that changes nothing is not kept, so a key that is pressed twice leaves one step to take back."""
    before = proposal_of(old_list).outline
    try:
        _check(correction, before)
        after = proposal_with(old_list, [*corrections_of(old_list), correction]).outline
    except Refused as refusal:
        return str(refusal)
    changed = _changed_lines(before, after)
    settled = len({doubt.line for doubt in before.doubts} - {doubt.line for doubt in after.doubts})
    if not (changed or settled):
        return _("That changes nothing.")
    add_correction(old_list, correction, by=by)
    if changed:
        return ngettext("%(count)s line has changed.", "%(count)s lines have changed.", changed) % {"count": changed}
    return ngettext("%(count)s doubt is settled.", "%(count)s doubts are settled.", settled) % {"count": settled}


def _check(correction: Correction, outline: Outline) -> None:
    kind, line = correction["kind"], correction["line"]
    if kind == "join" and all(entry.lines[0] != line for entry in outline.entries):
        raise Refused(_("No entry begins in this line. Go to the first line of the one that is to be joined."))
    if kind == "mark" and outline.roles[line] in (Role.PREFACE, Role.LEFT_OUT):
        raise Refused(_("This line belongs to no entry. First make it a heading, an entry or a continuation."))


def _changed_lines(before: Outline, after: Outline) -> int:
    old, new = _readings(before), _readings(after)
    return sum(role != after.roles[n] or old.get(n) != new.get(n) for n, role in enumerate(before.roles))


def _readings(outline: Outline) -> dict[int, list[object]]:
    """For each line, how deep the entries lie that begin in it, and its marks."""
    readings: dict[int, list[object]] = defaultdict(list)
    depths: dict[int | None, int] = {None: 0}
    for entry in outline.entries:
        depths[entry.key] = depths[entry.parent] + 1
        readings[entry.lines[0]].append(depths[entry.key])
        for mark in entry.marks:
            if not mark.is_cited or mark.span.line in entry.lines:
                readings[mark.span.line].append(mark)
    return readings
