"""Proposals in the history. Taking one back and undoing its acceptance are so undos like any other."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import By
from core.db.bulk import among
from core.errors import Conflict, Forbidden
from core.history.kinds import State, kind_named
from core.history.many_rows import Home, ManyRows
from core.history.reading import state_after
from core.history.recording import Log
from core.models import Change, Proposal
from core.review.reading import as_read, is_author, may_review

_LABELS = {
    "author_id": _("Proposed by"),
    "is_new": _("To be published"),
    "is_removal": _("To be removed"),
    "returned_by": _("Returned by"),
    "comment": _("Comment"),
}


class _Proposals(ManyRows[Proposal]):
    def homes(self, rows: Sequence[Proposal]) -> list[Home]:
        return [Home(row.scope, row.owner) for row in rows]

    def check_all(self, log: Log, rows: Sequence[Proposal], former: Sequence[Proposal]) -> None:
        if not all(is_author(log.by, row) or may_review(log.by, row) for row in (*rows, *former)):
            raise Forbidden(gettext("Only its author and those who may publish can change a proposal."))
        arriving = {(row.object_id, row.kind, row.author_id): row.pk for row in rows}
        present = Proposal.objects.filter(object_id__in=among({row.object_id for row in rows}))
        for pk, label, object_id, kind, author in (
            present.values_list("pk", "label", "object_id", "kind", "author") if rows else ()
        ):
            if arriving.get((object_id, kind, author), pk) != pk:
                message = gettext("Its author has since made another proposal for “%(title)s”. Decide on that first.")
                raise Conflict(message % {"title": label})

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        """The proposed values stand beside its own, each key behind the name of its kind."""
        shown = {key: value for key, value in state.items() if key in _LABELS and value}
        if state.get("after"):
            proposal = self._row(change.object_id, state if "kind" in state else state_after(change))
            values = as_read(by, proposal, state["after"])
            shown |= {f"{proposal.kind}.{key}": value for key, value in values.items()}
        return shown

    def key_label(self, key: str) -> str:
        kind, dot, own = key.partition(".")
        return kind_named(kind).key_label(own) if dot else str(_LABELS.get(key, self.label))

    def show(self, key: str, value: Any) -> list[str]:
        kind, dot, own = key.partition(".")
        return kind_named(kind).show(own, value) if dot else super().show(key, value)


PROPOSALS = _Proposals("proposal", _("Proposal"), Proposal)
