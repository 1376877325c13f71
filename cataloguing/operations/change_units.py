"""Bulk changes: one amendment, level or audience for many units in one change set."""

from collections.abc import Collection, Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from authority.sharing.access import linkable_among
from cataloguing.description.cleaning import compute_closure_ends, enclosure_problem, link_problem
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.levels import Audience
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.units import save_units
from core.accounts.rights import By, Right
from core.db.bulk import chunks
from core.elements.amendments import Amendment, Preview, preview
from core.elements.cleaning import amended
from core.elements.declaration import Description
from core.errors import Conflict, Invalid, Problem
from core.history.recording import Log, changing


def preview_amendment(pks: Collection[int], amendment: Amendment, *, by: By) -> Preview[Unit]:
    checked = _Checked(amendment, by)
    return preview(checked, checked.descriptions(pks))


def amend_units(
    pks: Collection[int], amendment: Amendment, *, by: By, subject: str = "", expected: int | None = None
) -> int:
    """Gives the number of units changed. With `expected`, the count of a preview, refuse if that no longer holds."""
    with changing(by, gettext_noop("Bulk change"), Right.DESCRIBE, subject=subject) as log:
        counts, drafts, units = Preview[Unit](), [], {}
        checked = _Checked(amendment, by)
        for unit, before, changes in counts.follow(checked, checked.descriptions(pks)):
            draft, units[unit.pk] = unit.draft(), unit
            draft.description = amended(before, changes)
            drafts.append(draft)
        counts.refuse_failures()
        _save(log, drafts, units, expected)
    return len(drafts)


def set_audience(pks: Collection[int], audience: str, *, by: By, subject: str = "", expected: int | None = None) -> int:
    action = gettext_noop("Published") if audience == Audience.EXTERNAL else gettext_noop("Withdrawn")
    with changing(by, action, Right.PUBLISH, subject=subject) as log:
        return _set_column(log, pks, "audience", audience, expected)


def set_level(pks: Collection[int], level: str, *, by: By, subject: str = "", expected: int | None = None) -> int:
    with changing(by, gettext_noop("Bulk change"), Right.DESCRIBE, subject=subject) as log:
        return _set_column(log, pks, "level", level, expected)


def differing(pks: Collection[int], column: str, value: str, *, by: By) -> list[Unit]:
    """Those whose level or audience is not yet this one."""
    return [unit for unit in _readable(pks, by) if getattr(unit, column) != value]


def _set_column(log: Log, pks: Collection[int], column: str, value: str, expected: int | None) -> int:
    units = {unit.pk: unit for unit in differing(pks, column, value, by=log.by)}
    drafts = [unit.draft() for unit in units.values()]
    for draft in drafts:
        setattr(draft, column, value)
    _save(log, drafts, units, expected)
    return len(drafts)


def _save(log: Log, drafts: list[UnitDraft], units: dict[int, Unit], expected: int | None) -> None:
    if expected not in (None, len(drafts)):
        raise Conflict(_("The units have been edited since the preview. Nothing was changed. Check the new preview."))
    institutions = {unit.institution_id for unit in units.values()}
    if len(institutions) == 1 and log.is_empty:
        log.change_set.institution_id = institutions.pop()
    save_units(log, drafts, units)


def _readable(pks: Collection[int], by: By) -> Iterator[Unit]:
    """In the given order, each once."""
    for chunk in chunks(dict.fromkeys(pks)):
        units = {unit.pk: unit for unit in Unit.objects.readable_by(by).filter(pk__in=chunk)}
        yield from (units[pk] for pk in chunk if pk in units)


class _Checked:
    """An amendment under the rules that a form keeps for units, asking about each record and target only once."""

    def __init__(self, amendment: Amendment, by: By) -> None:
        self.amendment, self.by = amendment, by
        self.problems: dict[tuple[str, int | str, bool], str] = {}
        self.draft = UnitDraft(0, "", "")

    def descriptions(self, pks: Collection[int]) -> Iterator[tuple[Unit, Description]]:
        for unit in _readable(pks, self.by):
            self.draft = unit.draft()
            yield unit, unit.description

    def changes(self, description: Description) -> Description:
        changes = self.amendment.changes(description)
        for name in changes.keys() & {*LINK_ELEMENTS, "enclosures"}:
            part = "unit" if name == "enclosures" else "record"
            for target in {s[part] for s in changes[name]} - {s[part] for s in description.get(name, ())}:
                key = name, target, target == self.draft.identifier
                if key not in self.problems:
                    self.problems[key] = self._problem(name, target)
                if message := self.problems[key]:
                    raise Invalid([Problem(message, name)])
        if not changes:
            return {}
        self.draft.description = amended(description, changes)
        compute_closure_ends(self.draft)
        after = self.draft.description
        return {n: after.get(n, []) for n in (*changes, "closure") if after.get(n) != description.get(n)}

    def _problem(self, name: str, target: int | str) -> str:
        if isinstance(target, int):
            heading = headings_of(linkable_among(self.by, [target])).get(target)
            return link_problem(name, heading) if heading else _("Choose an authority record.")
        return enclosure_problem(self.draft, target, self.by)
