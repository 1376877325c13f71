"""The tree that a document's own regularities and the archivist's corrections give.

Each line gets one role, and the role alone says where its words go. So none can vanish.
"""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from core.errors import Refused
from exports.formats.documents.lines import Document
from exports.imports.documents.corrections import Correction, Layout
from exports.imports.documents.fields.marking import learnt, mark_all
from exports.imports.documents.fields.restrictions import restriction_of
from exports.imports.documents.outline import Doubt, Entry, LeftOut, Outline, Role, Span
from exports.imports.documents.structure.correcting import Said, roles_with
from exports.imports.documents.structure.doubts import as_doubts
from exports.imports.documents.structure.entries import entries_of, fencing
from exports.imports.documents.structure.guessing import Guess, guess_for
from exports.imports.documents.structure.holding import mark_what_holds
from exports.imports.documents.structure.nesting import depths_of
from exports.imports.documents.structure.shared_titles import end_shared_titles
from exports.imports.documents.structure.shifting import carry_out, parents_of


def propose(document: Document, layout: Layout | None = None, corrections: Sequence[Correction] = ()) -> Outline:
    """Refuses the last correction if it cannot be carried out.

    An earlier one that later ones have overtaken is passed over.
    """
    guess = guess_for(document)
    said = Said(guess, layout, corrections)
    roles = roles_with(guess, said)
    entries = _nested_entries(guess, said, roles, corrections)
    with fencing(document, entries):
        doubts = mark_all(document, entries, layout, corrections)
    closed = _("“%(text)s” speaks of a closure. The entry is imported as internal; then set its closure period.")
    restrictions = ((entry.lines[0], restriction_of(document, entry)) for entry in entries)
    doubts += [Doubt(line, closed % {"text": words}) for line, words in restrictions if words]
    left_out = {
        number: _("Left out by a correction") if number in said.roles else str(guess.reasons[number])
        for number, role in enumerate(roles)
        if role == Role.LEFT_OUT
    }
    left_out |= dict.fromkeys(mark_what_holds(guess, roles, entries), _("A box or shelfmark without an entry"))
    settled = said.confirmed | said.roles.keys()
    doubts = [doubt for doubt in doubts if doubt.line not in said.confirmed]
    doubts += as_doubts(question for question in guess.questions if question.line not in settled)
    return Outline(
        roles,
        entries,
        [number for number, role in enumerate(roles) if role == Role.PREFACE],
        [LeftOut(Span(line, 0, len(document.lines[line].text)), left_out[line]) for line in sorted(left_out)],
        sorted(doubts, key=lambda doubt: doubt.line),
    )


def layout_of(document: Document, layout: Layout | None, corrections: Sequence[Correction]) -> Layout:
    """What the layout and the corrections say of all lines that look alike. It names no line."""
    guess = guess_for(document)
    said = Said(guess, layout, corrections)
    entries = _nested_entries(guess, said, roles_with(guess, said), ())
    with fencing(document, entries):
        return {"structure": said.rules, "fields": learnt(document, entries, layout, corrections)}


def _nested_entries(guess: Guess, said: Said, roles: list[Role], corrections: Sequence[Correction]) -> list[Entry]:
    entries, nodes = entries_of(guess, said, roles)
    depths, has_moved = depths_of(nodes), True
    end_shared_titles(guess.setting.lines, entries, depths)
    place_of = {line: place for place, entry in enumerate(entries) for line in entry.lines} if said.shifts else {}
    for shift in said.shifts:
        has_moved = carry_out(shift, depths, place_of)
    if corrections:
        _refuse_if_futile(corrections[-1], roles, has_moved)
    for entry, parent in zip(entries, parents_of(depths), strict=True):
        entry.parent = None if parent is None else entries[parent].key
    return entries


def _refuse_if_futile(correction: Correction, roles: list[Role], has_moved: bool) -> None:
    kind, role = correction["kind"], roles[correction["line"]]
    if kind in ("indent", "outdent") and role not in (Role.ENTRY, Role.HEADING, Role.CONTINUATION):
        raise Refused(_("This line belongs to no entry. First make it a heading, an entry or a continuation."))
    if kind == "indent" and not has_moved:
        raise Refused(_("No entry stands before this one on its level, so there is none for it to go into."))
    if kind == "outdent" and not has_moved:
        raise Refused(_("This entry is on the top level already."))
    if role == Role.PREFACE and (kind == "join" or correction.get("role") == Role.CONTINUATION):
        raise Refused(_("No entry stands before this line, so there is none for it to go on with."))
