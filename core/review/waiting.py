"""Tells which waiting proposals an action on some objects touches, for its preview or dialog."""

from collections.abc import Collection, Iterator

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from core.accounts.rights import SYSTEM, By
from core.db.bulk import among
from core.errors import Conflict
from core.history.kinds import State
from core.models import Proposal
from core.review.reading import readable_proposals


def touched_by(by: By, kind: str, pks: Collection[int], *, with_links: bool = False) -> list[Proposal]:
    """Those for these objects. Where the objects are to go, `with_links` adds those that would point at one."""
    wanted, readable = set(pks), readable_proposals(by).select_related("author")
    found = set(readable.filter(kind=kind, object_id__in=among(wanted)))
    if with_links and wanted:
        linking = (one for one in _candidates(readable, wanted) if not wanted.isdisjoint(_new_targets(one, kind)))
        found.update(linking)
    return sorted(found, key=lambda proposal: proposal.pk)


def needed_by_proposals(kind: str, pks: Collection[int]) -> set[int]:
    """Those objects that a proposal of any institution changes or would point at."""
    needed: set[int] = set()
    for proposal in touched_by(SYSTEM, kind, pks, with_links=True) if pks else ():
        needed |= _new_targets(proposal, kind)
        if proposal.kind == kind and proposal.after:
            needed.add(proposal.object_id)
    return needed.intersection(pks)


def refuse_undo_if_proposed(by: By, kind: str, pks: Collection[int]) -> None:
    """A proposal is later work, which could not be accepted once an undo has taken its object away."""
    if waiting := [proposal for proposal in touched_by(by, kind, pks) if not proposal.is_new]:
        message = _("Nothing was undone, because proposals wait for what would go. Discard them first.")
        raise Conflict(message, [f"{one} ({one.author.display_name})" for one in waiting[:20]])


def _candidates(proposals: QuerySet[Proposal], pks: set[int]) -> Iterator[Proposal]:
    """Every record's page asks for one key, so its digits narrow what has to be read."""
    if len(pks) == 1:
        proposals = proposals.alias(text=Cast("after", TextField())).filter(text__contains=f'":{min(pks)}')
    return proposals.iterator(500)


def _new_targets(proposal: Proposal, kind: str) -> set[int]:
    """The objects of this kind at which only the proposed values point."""
    before, after = (set(_targets(proposal, values, kind)) for values in (proposal.before, proposal.after))
    return after - before


def _targets(proposal: Proposal, values: State, kind: str) -> Iterator[int]:
    """A parent is of its child's kind. A link or a relation points at a record."""
    if proposal.kind == kind and values.get("parent_id"):
        yield values["parent_id"]
    if kind == "record":
        yield from (values[end] for end in ("source_id", "target_id") if values.get(end))
        statements = (one for value in values.values() if isinstance(value, list) for one in value)
        yield from (statement["record"] for statement in statements if "record" in statement)
