"""Foresees which of the units that are here an update would show or open sooner, for its preview and report."""

from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext as _

from cataloguing.models import Unit, UnitDraft
from cataloguing.store.inherited import inheritances_of, own_values_of
from cataloguing.store.units import load_units
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import creators_in, today
from core.errors import Refused
from exports.imports.report import ReportLine


class Forecast:
    """Is told what a plan writes. What lies in a unit comes out only with that unit, and so needs no line."""

    def __init__(self) -> None:
        self._drafts: dict[int, UnitDraft] = {}
        self._changed: dict[int, tuple[Unit, ReportLine]] = {}

    def add(self, draft: UnitDraft) -> None:
        """A new unit, with a negative key. Only those are needed that get one which is here."""
        self._drafts[draft.pk] = draft

    def change(self, unit: Unit, draft: UnitDraft, place: ReportLine) -> None:
        """`draft` has its new parent. `place` is a line that says only where the file has it."""
        if _bearing(draft) != _bearing(unit):
            self._drafts[unit.pk], self._changed[unit.pk] = draft, (unit, place._replace(subject=str(unit)[:60]))

    def lines(self) -> list[ReportLine]:
        try:
            planned = inheritances_of({pk: own_values_of(draft) for pk, draft in self._drafts.items()})
        except Refused:  # and so the plan will be
            return []
        lines, day = [], today()
        for pk, (unit, place) in self._changed.items():
            hidden_until, closed_until = planned[pk].hidden_until, planned[pk].closed_until
            messages = []
            if hidden_until < day <= unit.hidden_until:
                messages.append(_("Take care: this import makes a hidden or internal unit public, with its contents."))
            elif day <= hidden_until < unit.hidden_until:
                messages.append(_("Take care: after this import a hidden or internal unit becomes public sooner."))
            if closed_until < unit.closed_until >= day:
                messages.append(_("Take care: this import lifts or shortens a closure period, also for the scans."))
            lines += [place._replace(message=message) for message in messages]
        return [*lines, *self._counted_anew()]

    def _counted_anew(self) -> Iterator[ReportLine]:
        """These ends are only worked out in saving."""
        collections = {unit.collection_id for unit, _place in self._changed.values()}
        closed = Unit.objects.filter(collection__in=collections, own_closed_until__gte=today()).order_by("path")
        reached = (pk for pk, path in closed.values_list("pk", "path") if self._changed.keys() & pks_on(path))
        if not (units := load_units(reached)):
            return
        before = _with_ancestors([*units, *(draft.parent_id or 0 for draft in self._drafts.values())])
        after = before | self._drafts
        message = _("Take care: after this import a closure period counts from another death, and may end sooner.")
        for pk, unit in sorted(units.items()):
            events = {one.get("after") for one in after[pk].description.get("closure", ()) if "years" in one}
            has_new_name = any(link["record"] < 0 for link in after[pk].description.get("actors", ()))
            if (has_new_name and events & {"death", "subject_death"}) or (
                "creator_death" in events and _creators(pk, after) != _creators(pk, before)
            ):
                place = self._changed[pk][1] if pk in self._changed else ReportLine("", subject=str(unit)[:60])
                yield place._replace(message=message)


def _bearing(unit: Unit | UnitDraft) -> object:
    """The level is among these so that the planned tree is one that the store accepts."""
    return unit.parent_id, unit.level, unit.audience, unit.description.get("closure"), unit.description.get("actors")


def _with_ancestors(pks: Iterable[int]) -> dict[int, UnitDraft]:
    lines = {pk for unit in load_units(pks).values() for pk in pks_on(unit.path)}
    return {pk: unit.draft() for pk, unit in load_units(lines).items()}


def _creators(pk: int | None, drafts: Mapping[int, UnitDraft]) -> set[int]:
    """Those of the nearest unit, from this one upwards, that names any."""
    while pk and not creators_in(drafts[pk].description):
        pk = drafts[pk].parent_id
    return {link["record"] for link in creators_in(drafts[pk].description)} if pk else set()
