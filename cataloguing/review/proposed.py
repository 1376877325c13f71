"""Puts proposals together with the units that they are for, as those are now."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from authority.description.headings import successors_of
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.links import missing_records
from cataloguing.models import Unit, UnitDraft
from cataloguing.store import rows
from cataloguing.titles.building import update_built_titles
from core.db.bulk import among
from core.history.kinds import State
from core.models import Proposal
from core.review.reading import with_proposed

PLACE = ("parent_id", "position")
_SHOWN = ("level", "title", "shelfmark", "shelfmark_key", "date_text", "first_day", "last_day", "missing")


class ProposedUnit(NamedTuple):
    proposal: Proposal
    unit: Unit
    """As it is accepted."""
    draft: UnitDraft
    """As it would be."""
    lost_records: set[int]
    """Those that it was to link to, and that have been deleted since."""

    @property
    def accepted(self) -> State:
        return rows.state_of(self.unit.draft())

    def put_into(self, unit: Unit) -> Unit:
        """Make another instance of the unit show the proposed version. It is never saved as it is."""
        columns = dict(zip(rows.CONTENT_COLUMNS, rows.content_row(self.draft), strict=True))
        for name in _SHOWN:
            setattr(unit, name, columns[name])
        unit.parent_id, unit.position, unit.description = (
            self.draft.parent_id,
            self.draft.position,
            self.draft.description,
        )
        unit.version, unit.proposed_edits = self.unit.version + self.proposal.edits, self.proposal.edits
        unit.changed_at, unit.awaits_review = max(self.unit.changed_at, self.proposal.changed_at), True
        return unit


def proposed_units(proposals: Iterable[Proposal]) -> list[ProposedUnit]:
    """Leaves out those whose unit is gone, or now another institution's. The links of the others follow merges."""
    if not (proposals := list(proposals)):
        return []
    units = {unit.pk: unit for unit in Unit.objects.filter(pk__in=among(one.object_id for one in proposals))}
    gone = missing_records(_links(values) for one in proposals for values in (one.before, one.after))
    successors = successors_of(gone) if gone else {}
    found = []
    for proposal in proposals:
        if (unit := units.get(proposal.object_id)) and unit.institution_id == proposal.owner:
            lost = _lost(proposal.after, gone - successors.keys()) - _lost(proposal.before, gone)
            proposal.before, proposal.after = (
                _relinked(v, gone, successors) for v in (proposal.before, proposal.after)
            )
            draft = rows.draft_of(unit.pk, with_proposed(rows.state_of(unit.draft()), proposal))
            draft.awaits_review = True
            found.append(ProposedUnit(proposal, unit, draft, lost))
    update_built_titles([one.draft for one in found], {})
    return found


def _links(values: State) -> State:
    return {name: values[name] for name in LINK_ELEMENTS if values.get(name)}


def _lost(values: State, deleted: set[int]) -> set[int]:
    return {link["record"] for links in _links(values).values() for link in links} & deleted


def _relinked(values: State, gone: set[int], successors: Mapping[int, int]) -> State:
    def followed(links: list[State]) -> list[State] | None:
        present = (link for link in links if link["record"] in successors or link["record"] not in gone)
        return [link | {"record": successors.get(link["record"], link["record"])} for link in present] or None

    return values | {name: followed(links) for name, links in _links(values).items()} if gone else values
