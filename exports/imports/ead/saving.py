"""Saves an import: new things in batches that nobody sees yet, then all changes to what exists."""

from collections.abc import Sequence

from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.description.levels import Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.store import positions
from cataloguing.store.turns import hold_units, remove_in_turns, save_in_turns
from cataloguing.store.units import load_units, new_keys, save_units
from cataloguing.tree.walking import pks_on
from core.db import serials
from core.db.bulk import chunks
from core.elements.declaration import INTERNAL, Description
from core.errors import Conflict
from core.history.recording import Log
from core.history.staging import Stage
from core.jobs import Progress
from core.models import Institution
from exports.formats.ead.mapping import CREATED
from exports.formats.ead.reading.outline import FileUnit
from exports.imports.ead import baseline
from exports.imports.ead.baseline import LEVEL, Known
from exports.imports.ead.comparison import updated
from exports.imports.ead.plan import EadPlan, audience_of
from exports.models.imports import ImportedFindingAid

BATCH = 1000
_PREPARED_AT_ONCE = 4
"""Preparing so many batches takes about as long as other writers need to get in."""


class Saving:
    def __init__(self, plan: EadPlan, institution: Institution) -> None:
        self.plan, self.institution = plan, institution
        self.today = timezone.localdate().isoformat()
        self.late: list[FileUnit] = []
        """New units whose place is not ready before the last batch, since its level changes."""

    def hand_out_keys(self) -> None:
        plan, identifiers = self.plan, self.plan.identifiers
        plan.pks.update(zip(plan.added, new_keys(len(plan.added)), strict=True))
        unnamed = [entry for entry in plan.added if not identifiers[entry]]
        if unnamed:
            serials.reserve(filter(None, identifiers.values()))
        identifiers.update(zip(unnamed, serials.new_identifiers(self.institution.isil, len(unnamed)), strict=True))
        root = plan.aid.root
        for entry in plan.added:
            if identifiers[entry].startswith("--"):
                identifiers[entry] = identifiers[root] + identifiers[entry]
        if plan.earlier is None:
            plan.positions = {entry: positions.GAP * number for number, entry in enumerate(plan.added)}

    def early(self) -> list[FileUnit]:
        waiting = {entry for entry, names in self.plan.edited.items() if LEVEL in names}
        if not waiting:
            return self.plan.added
        for entry in self.plan.added:
            if entry.parent in waiting:
                waiting.add(entry)
                self.late.append(entry)
        return [entry for entry in self.plan.added if entry not in waiting]

    def new_draft(self, entry: FileUnit) -> UnitDraft:
        plan = self.plan
        description = plan.aid.description_of(entry)
        said, parent = baseline.said_by(entry, description), plan.pks[entry.parent] if entry.parent else None
        draft = UnitDraft(
            plan.pks[entry],
            plan.identifiers[entry],
            entry.level,
            parent,
            plan.positions[entry] if parent else positions.at_end(None, 1)[0],
            audience_of(entry),
            plan.resolve(description),
            None if parent else self.institution.pk,
            _created(description) or self.today,
        )
        plan.baseline[entry.key] = str(Known(draft.pk, parent or 0, baseline.checksum(draft), said))
        return draft

    def finish(self, log: Log) -> None:
        plan = self.plan
        new = set(plan.added)
        touched = [entry for entry in dict.fromkeys([*plan.edited, *plan.positions]) if entry not in new]
        wanted = {*(plan.pks[entry] for entry in touched), *plan.shifted, *plan.removed}
        hold_units(log, wanted)
        with log.aside():
            units = load_units(wanted)
            drafts = self._drafts_of(touched, units, len(wanted))
        save_in_turns(log, drafts, units)
        if plan.removed:
            remove_in_turns(log, plan.removed)
        self._note(log)

    def _drafts_of(self, touched: list[FileUnit], units: dict[int, Unit], expected: int) -> list[UnitDraft]:
        plan = self.plan
        if len(units) < expected or any(units[pk].version != version for pk, version in plan.versions.items()):
            raise Conflict(_("The collection was edited during the update, so nothing was changed. Start it again."))
        by_pk = {plan.pks[entry]: self._changed_draft(entry, units[plan.pks[entry]]) for entry in touched}
        for pk, position in plan.shifted.items():
            by_pk.setdefault(pk, units[pk].draft()).position = position
        drafts = list(by_pk.values())
        self._lower_levels_of_removed(units, drafts)
        return [*drafts, *map(self.new_draft, self.late)]

    def _changed_draft(self, entry: FileUnit, unit: Unit) -> UnitDraft:
        plan = self.plan
        description = plan.resolve(plan.aid.description_of(entry)) if entry in plan.edited else {}
        draft = updated(plan, entry, unit, plan.edited.get(entry, ()), description)
        noted = Known.read(plan.baseline[entry.key])
        if entry in plan.positions and entry.parent:
            draft.parent_id, draft.position = plan.pks[entry.parent], plan.positions[entry]
            noted = noted._replace(parent=draft.parent_id)
        if entry not in plan.edited_here:
            noted = noted._replace(stored=baseline.checksum(draft))
        plan.baseline[entry.key] = str(noted)
        return draft

    def _lower_levels_of_removed(self, units: dict[int, Unit], drafts: list[UnitDraft]) -> None:
        """A file that becomes an item cannot hold files, not even those that are about to go."""
        relevelled = {draft.pk for draft in drafts if draft.level != units[draft.pk].level}
        for pk in self.plan.removed if relevelled else ():
            if not relevelled.isdisjoint(pks_on(units[pk].path)):
                drafts.append(draft := units[pk].draft())
                draft.level = Level.ITEM

    def _note(self, log: Log) -> None:
        plan = self.plan
        ImportedFindingAid.objects.create(
            change_set=log.change_set,
            collection_pk=plan.pks[plan.aid.root],
            **plan.aid.marks._asdict(),
            is_placeholder=plan.is_placeholder,
            names={} if plan.is_placeholder else plan.names.unnumbered(),
            units=plan.baseline,
        )


def save_new(stage: Stage, savings: Sequence[Saving], progress: Progress) -> None:
    """The records and units that the plans add. All of them share their names."""
    names, institution = savings[0].plan.names, savings[0].institution
    needs = [saving.plan.needed for saving in savings]
    missing = names.planned(None if None in needs else {one for needed in needs for one in needed or ()})
    done, total = 0, len(missing) + sum(len(saving.plan.added) for saving in savings)
    for keys in chunks(missing, BATCH):
        with stage.batch() as log:
            names.make(log, keys, institution)
        progress(done := done + len(keys), total)
    for saving in savings:
        for entries in chunks(saving.early(), _PREPARED_AT_ONCE * BATCH):
            for drafts in chunks([saving.new_draft(entry) for entry in entries], BATCH):
                with stage.batch() as log:
                    save_units(log, drafts, {})
                progress(done := done + len(drafts), total)


def _created(description: Description) -> str:
    days = (
        date.get("normal", "")
        for date in description.get("bookkeeping", ())
        if date.get("kind") == CREATED and INTERNAL not in date
    )
    return next((day for day in days if len(day) == len("2000-01-01") and "/" not in day), "")
