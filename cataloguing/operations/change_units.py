"""Bulk changes: one amendment, level or audience for many units in one change set."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from authority.sharing.access import linkable_among
from cataloguing.description.cleaning import compute_closure_ends, enclosure_problem, link_problem
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.store.turns import hold_units, save_in_turns
from core.accounts.rights import By, Right
from core.bulk.change import BulkChange, BulkPreview, PlannedEdit
from core.db.turns import is_many
from core.elements.cleaning import amended
from core.elements.declaration import Description, parts_of
from core.errors import Invalid, Problem
from core.history.recording import Log


def set_audience(pks: Iterable[int], audience: str, *, by: By) -> int:
    return ChangeAudience(pks, audience, by=by).carry_out()


class ChangeUnits(BulkChange[Unit]):
    """It keeps the rules that a unit's form keeps."""

    action, right = gettext_noop("Bulk change"), Right.DESCRIBE

    def preview(self, *, is_whole: bool = False) -> BulkPreview[Unit]:
        """Each record and each enclosed unit is asked about once in a run."""
        self._problems: dict[tuple[str, int | str, bool], str] = {}
        return super().preview(is_whole=is_whole)

    def load(self, pks: list[int]) -> dict[int, Unit]:
        return {unit.pk: unit for unit in Unit.objects.readable_by(self.by).filter(pk__in=pks)}

    @property
    def is_long(self) -> bool:
        return is_many(len(self.pks))

    def hold(self, log: Log) -> None:
        hold_units(log, self.pks)

    def save(self, log: Log, edits: list[PlannedEdit[Unit]]) -> None:
        with log.aside():
            units = {edit.subject.pk: edit.subject for edit in edits}
            drafts = [edit.put_into(edit.subject.draft()) for edit in edits]
        institutions = {unit.institution_id for unit in units.values()}
        if len(institutions) == 1 and log.is_empty:
            log.change_set.institution_id = institutions.pop()
        save_in_turns(log, drafts, units)

    def checked(self, subject: Unit, elements: Description) -> Description:
        before = subject.description
        for name in elements.keys() & {*LINK_ELEMENTS, "enclosures"}:
            part = "unit" if name == "enclosures" else "record"
            for target in {parts_of(s)[part] for s in elements[name]} - {
                parts_of(s)[part] for s in before.get(name, ())
            }:
                key = name, target, target == subject.identifier
                if key not in self._problems:
                    self._problems[key] = self._problem(subject, name, target)
                if message := self._problems[key]:
                    raise Invalid([Problem(message, name)])
        draft = subject.draft()
        draft.description = amended(before, elements)
        compute_closure_ends(draft)
        after = draft.description
        return {name: after.get(name, []) for name in (*elements, "closure") if after.get(name) != before.get(name)}

    def _problem(self, unit: Unit, name: str, target: int | str) -> str:
        if isinstance(target, int):
            heading = headings_of(linkable_among(self.by, [target])).get(target)
            return link_problem(name, heading) if heading else _("Choose an authority record.")
        return enclosure_problem(unit.draft(), target, self.by)


class ChangeAudience(ChangeUnits):
    right = Right.PUBLISH

    def __init__(self, pks: Iterable[int], audience: str, *, by: By) -> None:
        super().__init__(pks, {"audience": audience}, by=by)
        self.action = gettext_noop("Published") if audience == Audience.EXTERNAL else gettext_noop("Withdrawn")
