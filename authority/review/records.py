"""Proposals for authority records: an account's own version, and which of its changes have to wait."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from typing import NamedTuple

from authority.description.elements import ELEMENTS
from authority.models import Record, RecordDraft
from authority.models.record import HISTORY_KIND
from authority.sharing.ownership import by_keeper, is_internal, keeper_of
from authority.sharing.rights import may_publish
from authority.sharing.saving import acting_for
from authority.store.columns import HEADING_COLUMNS, heading_row
from authority.store.events import RecordsChanged
from authority.store.states import draft_of, state_of
from authority.store.uses import reaching_the_public
from core.accounts.rights import By, account_of
from core.db.bulk import among
from core.elements.declaration import Statement
from core.history.kinds import State
from core.history.many_rows import Home
from core.history.recording import Log
from core.models import Proposal
from core.review.proposing import Wish, note_publishing, note_work, propose, propose_publishing
from core.review.reading import own_proposals, with_proposed


class ProposedRecord(NamedTuple):
    proposal: Proposal
    record: Record
    """As it is accepted."""
    draft: RecordDraft
    """As it would be."""

    @property
    def accepted(self) -> State:
        return state_of(self.record.draft())

    def shown(self) -> Record:
        """It is never saved as it is."""
        record = copy(self.record)
        record.__dict__.pop("combined", None)
        columns = dict(zip(HEADING_COLUMNS, heading_row(self.draft), strict=True))
        for name, value in ({name: getattr(self.draft, name) for name in RecordDraft.__slots__} | columns).items():
            setattr(record, name, value)
        record.version, record.proposed_edits = record.version + self.proposal.edits, self.proposal.edits
        return record


def proposed_records(proposals: Iterable[Proposal]) -> list[ProposedRecord]:
    """Leaves out those whose record is gone."""
    if not (proposals := list(proposals)):
        return []
    records = {record.pk: record for record in Record.objects.filter(pk__in=among(one.object_id for one in proposals))}
    found = []
    for proposal in proposals:
        if record := records.get(proposal.object_id):
            for name in proposal.after.keys() & ELEMENTS:
                _follow_other_keepers(proposal, name, record)
            draft = draft_of(record.pk, with_proposed(state_of(record.draft()), proposal))
            draft.awaits_review = True
            found.append(ProposedRecord(proposal, record, draft))
    return found


def own_proposed(by: By, pks: Iterable[int]) -> dict[int, ProposedRecord]:
    proposals = () if may_publish(by) else own_proposals(by, HISTORY_KIND, pks).values()
    return {one.record.pk: one for one in proposed_records(proposals)}


def own_version(by: By, record: Record) -> Record:
    """With this account's proposal. It still has other institutions' statements."""
    proposed = own_proposed(by, [record.pk]).get(record.pk)
    return proposed.shown() if proposed else record


def with_proposed_numbers(by: By) -> list[int]:
    """The records for which this account has proposed a GND number."""
    if may_publish(by):
        return []
    own = Proposal.objects.filter(author=account_of(by), kind=HISTORY_KIND).values_list("object_id", "after")
    return [pk for pk, after in own if after.get("gnd_id")]


def is_reviewed(by: By, record: Record) -> bool:
    """Whether what this account changes in the record is a proposal."""
    return not may_publish(by) and bool(_reviewed([record.pk], own_proposed(by, [record.pk])))


def _reviewed(pks: Collection[int], earlier: Mapping[int, ProposedRecord]) -> set[int]:
    """What was begun as a proposal stays one."""
    return reaching_the_public(pks) | {pk for pk, one in earlier.items() if one.proposal.after} if pks else set()


def without_proposed(
    log: Log,
    drafts: Sequence[RecordDraft],
    seen: Mapping[int, RecordDraft],
    accepted: Mapping[int, RecordDraft],
    earlier: Mapping[int, ProposedRecord],
) -> list[RecordDraft]:
    """For an account that may not publish. Gives the drafts that can be written at once."""
    existing = [draft for draft in drafts if draft.pk in accepted]
    reviewed = _reviewed([draft.pk for draft in existing], earlier)
    wishes = (
        Wish(d.pk, d.name, _home(log, d), state_of(accepted[d.pk]), state_of(seen[d.pk]), state_of(d))
        for d in existing
        if d.pk in reviewed
    )
    propose(log, HISTORY_KIND, wishes, {pk: one.proposal for pk, one in earlier.items()})
    note_work(log, [(earlier[d.pk].proposal, d.name) for d in existing if d.pk in earlier and d.pk not in reviewed])
    return [draft for draft in drafts if draft.pk not in reviewed]


def propose_new_record(log: Log, draft: RecordDraft) -> None:
    """It was meant to stand by itself, and not to wait for a public unit."""
    propose_publishing(log, HISTORY_KIND, {draft.pk: (draft.name, _home(log, draft))})


def follow_publishing(event: RecordsChanged) -> None:
    decided = (
        new for new, old in event.edits() if old.is_incidental and not (new.is_incidental and new.is_publishable)
    )
    note_publishing(HISTORY_KIND, [draft.pk for draft in decided])


def _home(log: Log, draft: RecordDraft) -> Home:
    return Home(None, acting_for(log, draft))


def _follow_other_keepers(proposal: Proposal, name: str, record: Record) -> None:
    """Internal statements that the proposal does not touch are as they are now. They may be another institution's."""
    before, after, now = proposal.before[name] or [], proposal.after[name] or [], record.description.get(name, [])
    was, wanted = (by_keeper({name: statements}, record) for statements in (before, after))
    touched = {keeper for keeper in was | wanted if was.get(keeper) != wanted.get(keeper)}

    def part(statements: list[Statement], *, is_untouched: bool) -> list[Statement]:
        return [s for s in statements if (is_internal(name, s) and keeper_of(s, record) not in touched) == is_untouched]

    if (untouched := part(now, is_untouched=True)) == part(before, is_untouched=True):
        return
    before, after = (part(statements, is_untouched=False) for statements in (before, after))
    proposal.before = proposal.before | {
        name: (now if before == part(now, is_untouched=False) else before + untouched) or None
    }
    proposal.after = proposal.after | {name: after + untouched or None}
