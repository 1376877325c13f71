"""Confirms a GND proposal, notes what became of it, or discards it. Nothing is sent to the GND from here."""

import datetime
from collections.abc import Collection, Sequence
from contextlib import AbstractContextManager

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import survivors_of
from authority.sharing.rights import publishing_right
from authority.store.events import RecordsChanged
from authority.store.records import subject_of
from cataloguing.gnd_proposals.dossier import Dossier, why_not_proposable
from cataloguing.gnd_proposals.reading import sent_by_others
from cataloguing.models.gnd_proposals import Caution, GndProposal
from cataloguing.operations.prepare_gnd_proposal import current
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from core.accounts.rights import By, Right, account_of, require
from core.db.bulk import among
from core.errors import Conflict, Invalid, Problem, Refused
from core.history.recording import Log, changing
from core.text.folding import plain_text

State = GndProposal.State
_ACTIONS = {
    State.PREPARED: gettext_noop("GND proposal set back to prepared"),
    State.SENT: gettext_noop("GND proposal noted as sent"),
    State.ACCEPTED: gettext_noop("GND proposal noted as accepted"),
    State.DECLINED: gettext_noop("GND proposal noted as declined"),
}


def _deciding(gnd_proposal: GndProposal, action: str, by: By, subject: str = "") -> AbstractContextManager[Log]:
    at = gnd_proposal.institution_id
    return changing(by, action, publishing_right(by, at), at, subject or gnd_proposal.record.name)


def confirm_gnd_proposal(gnd_proposal: GndProposal, matters: Collection[Caution], seal: str, *, by: By) -> None:
    """`seal` is that of the proposal as it was shown."""
    with _deciding(gnd_proposal, gettext_noop("GND proposal confirmed"), by) as log:
        row, account = current(gnd_proposal, by), account_of(by)
        if cause := why_not_proposable(row.record):
            raise Refused(cause)
        if seal != row.seal:
            raise Conflict(_("The GND proposal has been changed since you opened it. Check it and confirm again."))
        row.confirmation = {
            "by": by.display_name,
            "user": account and account.pk,
            "on": timezone.localdate().isoformat(),
            "matters": sorted(map(str, matters)),
            "seal": seal,
        }
        GND_PROPOSALS.save(log, row)


def note_state(
    gnd_proposal: GndProposal,
    state: str,
    *,
    by: By,
    sent_on: datetime.date | None = None,
    answered_on: datetime.date | None = None,
    note: str | None = None,
    despite_rivals: bool = False,
) -> None:
    """A day that the state needs and that is not given stays as it is, or else becomes today."""
    is_step = state != gnd_proposal.state
    action = _ACTIONS[State(state)] if is_step else gettext_noop("GND proposal changed")
    with _deciding(gnd_proposal, action, by) as log:
        row, today = current(gnd_proposal, by), timezone.localdate()
        if (row.is_prepared and state != State.PREPARED) or (row.state, state) == (State.DECLINED, State.SENT):
            _check_sending(row, state, despite_rivals=despite_rivals)
        row.state, row.note = state, row.note if note is None else plain_text(note)
        is_answered = state in (State.ACCEPTED, State.DECLINED)
        row.answered_on = (answered_on or row.answered_on or today) if is_answered else None
        row.sent_on = None if row.is_prepared else sent_on or row.sent_on or row.answered_on or today
        GND_PROPOSALS.save(log, row)


def _check_sending(row: GndProposal, state: str, *, despite_rivals: bool) -> None:
    """One that has its number was sent without that being noted."""
    if row.record.gnd_id and state == State.ACCEPTED:
        return
    Dossier(row).require_free_to_leave()
    if not despite_rivals and (rivals := sent_by_others([row])):
        remedy = _("Confirm that you have sent it all the same.")
        raise Invalid([Problem(" ".join([*rivals, remedy]), part="despite_rivals")])


def note_all_as_sent(
    gnd_proposals: Sequence[GndProposal], sent_on: datetime.date, note: str, *, by: By, despite_rivals: bool = False
) -> None:
    """All or none. They must be one institution's, since a change set is."""
    first, subject = gnd_proposals[0], subject_of([one.record for one in gnd_proposals])
    if any(one.institution_id != first.institution_id for one in gnd_proposals):
        raise Refused(_("Choose the GND proposals of one institution at a time."))
    with _deciding(first, _ACTIONS[State.SENT], by, subject):
        for row in (current(one, by) for one in gnd_proposals):
            if not row.is_prepared:
                raise Conflict(_("“%(name)s” has been noted as sent in the meantime.") % {"name": row})
            note_state(
                row, State.SENT, by=by, sent_on=sent_on, note=f"{row.note}\n{note}", despite_rivals=despite_rivals
            )


def discard_gnd_proposal(gnd_proposal: GndProposal, *, by: By) -> None:
    """What was sent takes the right to publish."""
    at, action = gnd_proposal.institution_id, gettext_noop("GND proposal discarded")
    right = Right.ADD_NAMES if gnd_proposal.is_prepared else publishing_right(by, at)
    with changing(by, action, right, at, gnd_proposal.record.name) as log:
        if not current(gnd_proposal, by).is_prepared:
            require(by, publishing_right(by, at), at)
        GND_PROPOSALS.remove(log, [gnd_proposal.pk])


def follow_gnd_numbers(event: RecordsChanged) -> None:
    """A proposal that was sent is accepted once its record has a number, and awaited again if that is removed.

    An undo replays these steps by itself.
    """
    pks = [new.pk for new, old in event.edits() if bool(new.gnd_id) != bool(old.gnd_id)]
    if event.log.change_set.undoes_id or not (pks or event.removed):
        return
    rows = GndProposal.objects.select_related("record")
    survivors = survivors_of(draft.pk for draft in event.removed).values()
    numbered = list(rows.filter(record__in=among([*pks, *survivors]), state=State.SENT).exclude(record__gnd_id=None))
    for row in numbered:
        row.state, row.answered_on = State.ACCEPTED, timezone.localdate()
    unnumbered = list(rows.filter(record__in=among(pks), state=State.ACCEPTED, record__gnd_id=None))
    for row in unnumbered:
        row.state, row.answered_on = State.SENT, None
    if numbered or unnumbered:
        GND_PROPOSALS.save(event.log, *numbered, *unnumbered)
