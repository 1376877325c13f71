"""Finds proposals, and says who may read and review them."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from core.accounts.rights import By, Right, account_of, institutions_for, may
from core.db.prepared import Prepared, Slot
from core.history.kinds import State, all_kinds, kind_named
from core.models import Change, ChangeSet, Proposal

_AFTER_ALL_CHANGES = 2**62


def own_proposals(by: By, kind: str, pks: Iterable[int]) -> dict[int, Proposal]:
    """By the keys of their objects."""
    account = account_of(by)
    return {proposal.object_id: proposal for proposal in _own(account.pk, kind, list(pks))} if account else {}


@Prepared
def _own(author: Slot, kind: Slot, pks: Slot) -> QuerySet[Proposal]:
    return Proposal.objects.filter(author=author, kind=kind, object_id__in=pks)


@Prepared
def proposals_on(kind: Slot, pks: Slot) -> QuerySet[Proposal]:
    """Those of every author and institution."""
    return Proposal.objects.filter(kind=kind, object_id__in=pks).select_related("author").order_by("pk")


def readable_proposals(by: By) -> QuerySet[Proposal]:
    return Proposal.objects.filter(owner__in=institutions_for(by))


def may_review(by: By, proposal: Proposal) -> bool:
    return any(may(by, right, proposal.owner) for right in kind_named(proposal.kind).review_rights)


def reviewed_by(by: By) -> Q:
    """The condition for `may_review`."""
    allowed = Q(pk=None)
    for right in (Right.PUBLISH, Right.MANAGE_RECORDS):
        kinds = [kind.name for kind in all_kinds() if right in kind.review_rights]
        allowed |= Q(kind__in=kinds, owner__in=institutions_for(by, right))
    return allowed


def is_author(by: By, proposal: Proposal) -> bool:
    return proposal.author_id == getattr(account_of(by), "pk", None)


def with_proposed(accepted: State, proposal: Proposal) -> State:
    return {key: value for key, value in (accepted | proposal.after).items() if value is not None}


def changed_since(accepted: State, proposal: Proposal) -> list[str]:
    """The keys in which accepting would overwrite later work."""
    return [
        key for key, before in proposal.before.items() if accepted.get(key) not in (before, proposal.after.get(key))
    ]


def as_read(by: By, proposal: Proposal, state: State) -> State:
    """Values of its object, less what the history would keep from this reader."""
    change = Change(pk=_AFTER_ALL_CHANGES, kind=proposal.kind, object_id=proposal.object_id, owner=proposal.owner)
    change.before, change.change_set = proposal.before, ChangeSet(user_id=proposal.author_id)
    return kind_named(proposal.kind).as_read_by(by, change, state)
