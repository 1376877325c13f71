"""What has happened since a proposal was made, or since a reviewer opened it."""

from django.utils.translation import gettext as _

from authority.models.record import HISTORY_KIND as RECORD
from authority.store.records import missing
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.review.comparing import Review, compared
from cataloguing.review.proposed import ProposedUnit
from core.accounts.rights import By
from core.errors import InTrash
from core.history.comparison import Difference, changed_keys
from core.history.kinds import State
from core.history.reading import changes_for, of_object
from core.history.trash import refuse_if_in_trash
from core.models import Change
from core.review.correcting import LaterWork
from core.review.reading import changed_since
from core.tracked.proposals import PROPOSALS


def later_work(review: Review, by: By) -> LaterWork | None:
    proposal = review.proposal
    if not review.proposed or not (keys := changed_since(accepted := review.proposed.accepted, proposal)):
        return None
    states = ({key: values.get(key) for key in keys} for values in (proposal.before, accepted))
    changes = changes_for(by).filter(of_object(proposal.kind, proposal.object_id)).select_related("change_set")
    unexplained, change_sets = set(keys), []
    for change in changes.order_by("-pk").iterator(20):
        if explained := unexplained.intersection(changed_keys(change, by)):
            change_sets.append(change.change_set)
            if not (unexplained := unexplained - explained):
                break
    return LaterWork(compared(by, proposal, *states), list(dict.fromkeys(change_sets)))


def warnings_of(review: Review, by: By) -> list[str]:
    """Its obstacle and its cautions, with what became of the things that are gone."""
    if review.proposed is None:
        return [_fate_of_object(review, by)]
    lost = review.proposed.lost_records if isinstance(review.proposed, ProposedUnit) else set()
    return [*filter(None, [review.obstacle]), *review.cautions, *(str(missing(pk, by)) for pk in sorted(lost))]


def _fate_of_object(review: Review, by: By) -> str:
    kind, pk = review.proposal.kind, review.proposal.object_id
    try:
        refuse_if_in_trash(kind, pk, by=by)
    except InTrash as in_trash:
        return str(in_trash)
    if kind == RECORD:
        return str(missing(pk, by))
    if kind == UNIT and Unit.objects.filter(pk=pk).exists():
        return _("The unit has been handed over to another institution.")
    return review.obstacle


def news_after(seen: int, review: Review, by: By) -> list[Difference] | None:
    """Between the proposed version as it was at that change, and as it is now. None if nothing has happened."""
    assert review.proposed
    proposal, accepted = review.proposal, review.proposed.accepted
    of_object_then = _values_at(seen, proposal.kind, proposal.object_id)
    of_proposal_then = _values_at(seen, PROPOSALS.name, proposal.pk)
    if not (of_object_then or of_proposal_then):
        return None
    then = accepted | of_object_then | (of_proposal_then.get("after", proposal.after) or {})
    return compared(by, proposal, then, accepted | proposal.after)


def _values_at(seen: int, kind: str, pk: int) -> State:
    """Of the keys that have changed since."""
    changes = Change.objects.filter(of_object(kind, pk), pk__gt=seen).order_by("-pk")
    return {key: value for before in changes.values_list("before", flat=True) for key, value in (before or {}).items()}
