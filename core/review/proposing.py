"""Keeps as proposals what the stores must not write yet."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from core.accounts.rights import account_of
from core.errors import Forbidden
from core.history.kinds import State
from core.history.many_rows import Home
from core.history.recording import Log, open_log
from core.history.trash import RESTORED
from core.models import Proposal
from core.review.reading import own_proposals, proposals_on
from core.tracked.proposals import PROPOSALS


class Wish(NamedTuple):
    """What an operation would have written."""

    pk: int
    label: str
    home: Home
    accepted: State
    seen: State
    """What the operation started from: its author's own version, or else the accepted state."""
    wanted: State | None
    """None to remove the object."""


def needs_a_publisher(label: str) -> Forbidden:
    message = _("This would change “%(title)s” for the public. Only someone who may publish can do that.")
    return Forbidden(message % {"title": label})


def propose(
    log: Log, kind: str, wishes: Iterable[Wish], earlier: Mapping[int, Proposal], place: Collection[str] = ()
) -> None:
    """Add to the author's `earlier` proposals. `place` are the keys that say together where an object stands."""
    proposals = []
    for wish in wishes:
        if log.change_set.undoes_id or log.change_set.action == RESTORED:  # it would count as done, and not be
            raise needs_a_publisher(wish.label)
        proposal = earlier.get(wish.pk) or Proposal(kind=kind, object_id=wish.pk)
        returned_by = proposal.returned_by if _leaves_as_returned(proposal, wish, set(place)) else ""
        _worked_on(log, proposal, wish.label, wish.home).returned_by = returned_by
        proposal.is_removal = wish.wanted is None
        if wish.wanted is None:
            proposal.before, proposal.after = wish.accepted, {}
        else:
            _add_values(proposal, wish.accepted, wish.seen, wish.wanted, set(place))
        proposals.append(proposal)
    _keep(log, proposals)


def propose_publishing(log: Log, kind: str, new: Mapping[int, tuple[str, Home]]) -> None:
    """For objects that were made internal only because their author may not publish, each with its label and home."""
    earlier = own_proposals(log.by, kind, new)
    proposals = [_worked_on(log, earlier.get(pk) or Proposal(kind=kind, object_id=pk), *new[pk]) for pk in new]
    for proposal in proposals:
        proposal.is_new = True
    _keep(log, proposals)


def note_work(log: Log, proposals: Iterable[tuple[Proposal, str]]) -> None:
    """Their new objects, which are not public yet, have been edited directly and now have these labels."""
    if not log.change_set.undoes_id:  # an undo puts the proposals back itself
        _keep(log, [_worked_on(log, one, label, Home(one.scope, one.owner)) for one, label in proposals])


def note_publishing(kind: str, pks: Collection[int]) -> None:
    """Someone has published these, so nobody need be asked to any more."""
    if pks and (log := open_log()) and (settled := [one for one in proposals_on(kind, pks) if one.is_new]):
        for proposal in settled:
            proposal.is_new = False
        with log.as_system():
            _keep(log, settled)


def _leaves_as_returned(proposal: Proposal, wish: Wish, place: set[str]) -> bool:
    """Sorting and moving answer only a proposal that was about the place."""
    keys = set(_differing(wish.seen, wish.wanted or {}))
    return keys <= place and bool(proposal.changed_keys - keys - {"position"})


def _differing(one: State, other: State) -> list[str]:
    return [key for key in one | other if one.get(key) != other.get(key)]


def _worked_on(log: Log, proposal: Proposal, label: str, home: Home) -> Proposal:
    author = account_of(log.by)
    assert author, "whoever has no account may publish"
    proposal.author, proposal.label, proposal.changed_at, proposal.returned_by = author, label, timezone.now(), ""
    proposal.scope, proposal.owner = home
    log.change_set.has_proposals = True
    return proposal


def _add_values(proposal: Proposal, accepted: State, seen: State, wanted: State, place: set[str]) -> None:
    keys = _differing(seen, wanted)
    proposal.edits += not place.issuperset(keys)
    keys += sorted(place) if place.intersection(keys) else []
    before = {key: accepted.get(key) for key in keys} | proposal.before
    after = proposal.after | {key: wanted.get(key) for key in keys}
    differing = {key for key, value in after.items() if value != accepted.get(key)}
    proposal.is_move = bool(differing & place)
    kept = [key for key in after if key in differing or (proposal.is_move and key in place)]
    proposal.before, proposal.after = ({key: values[key] for key in kept} for values in (before, after))


def _keep(log: Log, proposals: list[Proposal]) -> None:
    PROPOSALS.remove(log, [proposal.pk for proposal in proposals if proposal.pk and proposal.is_empty])
    if kept := [proposal for proposal in proposals if not proposal.is_empty]:
        PROPOSALS.save(log, *kept)
