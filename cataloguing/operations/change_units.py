"""Bulk changes: one amendment, level or audience for many units in one change set."""

from collections.abc import Iterable
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from authority.sharing.access import linkable_among
from cataloguing.description.cleaning import compute_closure_ends, link_problem, reference_problems
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.levels import Audience
from cataloguing.description.references import REFERENCE_ELEMENTS, referenced_units, references_in
from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.locations import at_present_places
from cataloguing.store.checks import changes_what_is_public
from cataloguing.store.inherited import OwnValues, check_level, inheritance_of, own_values_of
from cataloguing.store.turns import hold_units, save_in_turns
from core.accounts.rights import By, Right, may, require
from core.bulk.change import BulkChange, BulkPreview, PlannedEdit
from core.db.turns import is_many
from core.elements.cleaning import amended
from core.elements.declaration import Description
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log


def set_audience(pks: Iterable[int], audience: str, *, by: By) -> int:
    return ChangeAudience(pks, audience, by=by).carry_out()


class ChangeUnits(BulkChange[Unit]):
    """It keeps the rules that a unit's form keeps."""

    action, right = gettext_noop("Bulk change"), Right.DESCRIBE

    def preview(self, *, is_whole: bool = False) -> BulkPreview[Unit]:
        """Each record is asked about once in a run, and so is each list of references."""
        self._problems: dict[tuple[str, int], str] = {}
        self._sound_references: set[str] = set()
        self._level_problems: dict[int, Refused] = {}
        return super().preview(is_whole=is_whole)

    def load(self, pks: list[int]) -> dict[int, Unit]:
        readable = Unit.objects.readable_by(self.by).filter(pk__in=pks)
        units = at_present_places(OwnVersion(self.by).of_all(readable))
        if isinstance(self.change, dict) and "level" in self.change:
            self._level_problems = self._misfits(units, self.change["level"])
        return {unit.pk: unit for unit in units}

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
        for name in elements.keys() & LINK_ELEMENTS:
            for pk in {link["record"] for link in elements[name]} - {link["record"] for link in before.get(name, ())}:
                if (name, pk) not in self._problems:
                    self._problems[name, pk] = self._link_problem(name, pk)
                if message := self._problems[name, pk]:
                    raise Invalid([Problem(message, name)])
        if not elements.keys().isdisjoint(REFERENCE_ELEMENTS):
            self._check_references(subject, elements)
        draft = subject.draft()
        draft.description = amended(before, elements)
        compute_closure_ends(draft)
        after = draft.description
        return {name: after.get(name, []) for name in (*elements, "closure") if after.get(name) != before.get(name)}

    def check(self, edit: PlannedEdit[Unit]) -> None:
        unit = edit.subject
        require(self.by, Right.DESCRIBE, unit.institution_id)
        if problem := self._level_problems.get(unit.pk):
            raise problem
        if not may(self.by, Right.PUBLISH, unit.institution_id):
            drafts = (unit.draft(), edit.put_into(unit.draft()), inheritance_of(unit))
            for institution_id in changes_what_is_public((), [drafts]):
                require(self.by, Right.PUBLISH, institution_id)

    def _misfits(self, units: list[Unit], level: str) -> dict[int, Refused]:
        """Those that could not have this level, for the sake of a parent or child that keeps its own."""
        own, chosen = OwnVersion(self.by), self._chosen
        misfits: dict[int, Refused] = {}
        parents = own.levels([unit.parent_id for unit in units if unit.parent_id and unit.parent_id not in chosen])
        for child in own.load(own.children_of_all({unit.pk for unit in units}) - chosen).values():
            misfits |= _misfit(child.parent_id or 0, own_values_of(child.draft()), level)
        for unit in units:
            above = parents.get(unit.parent_id, level) if unit.parent_id else None
            misfits |= _misfit(unit.pk, own_values_of(unit.draft())._replace(level=level), above)
        return misfits

    @cached_property
    def _chosen(self) -> set[int]:
        return set(self.pks)

    def _link_problem(self, name: str, pk: int) -> str:
        heading = headings_of(linkable_among(self.by, [pk])).get(pk)
        return link_problem(name, heading) if heading else _("Choose an authority record.")

    def _check_references(self, unit: Unit, elements: Description) -> None:
        is_named = unit.identifier in referenced_units([elements])
        case = repr((is_named, references_in(unit.description), references_in(elements)))
        if case not in self._sound_references:
            if problems := reference_problems(elements, unit.draft(), self.by):
                raise Invalid([Problem(problems[0].message, problems[0].element)])
            self._sound_references.add(case)


class ChangeAudience(ChangeUnits):
    right = Right.PUBLISH

    def __init__(self, pks: Iterable[int], audience: str, *, by: By) -> None:
        super().__init__(pks, {"audience": audience}, by=by)
        self.action = gettext_noop("Published") if audience == Audience.EXTERNAL else gettext_noop("Withdrawn")


def _misfit(blamed: int, values: OwnValues, level_above: str | None) -> dict[int, Refused]:
    try:
        check_level(values, level_above)
    except Refused as refusal:
        return {blamed: refusal}
    return {}
