"""Sorts the children of a unit by date, title, shelfmark or correspondent."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from cataloguing.arranging.sorting import SortKey, period_key, sorted_pks, text_key
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import creators_in
from core.accounts.rights import By, Right
from core.elements.declaration import Description
from core.history.recording import changing
from core.text.folding import sort_key
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, has_role, keys_of

_CORRESPONDING = WRITERS | ADDRESSEES | keys_of("Korrespondenzpartner")


class SortBy(models.TextChoices):
    DATE = "date", _("by date")
    TITLE = "title", _("by title")
    SHELFMARK = "shelfmark", _("by shelfmark")
    CORRESPONDENT = "correspondent", _("by correspondent, then by date")


def sort_children(parent: Unit, order: str, *, by: By, descending: bool = False) -> None:
    """Units without a value go to the end, and equal ones keep their order.

    A unit that names no date or correspondent itself goes by its contents.
    """
    with changing(by, gettext_noop("Sorted"), Right.DESCRIBE, parent.institution_id, str(parent)) as log:
        parent = reloaded(parent)
        children = list(Unit.objects.children_of(parent.pk))
        by_pk = {unit.pk: unit for unit in children}
        ordered = sorted_pks(_keys(SortBy(order), children, parent), descending=descending)
        if ordered == list(by_pk):
            return
        drafts = [by_pk[pk].draft() for pk in ordered]
        for draft, position in zip(drafts, _places(children), strict=True):
            draft.position = position
        save_units(log, drafts, by_pk)


def _places(children: Sequence[Unit]) -> Sequence[int]:
    """The positions that they have, so that a unit which stays is not written; new ones if two are equal."""
    taken = [unit.position for unit in children]
    return taken if len(set(taken)) == len(taken) else positions.at_end(children[0].parent_id, len(taken))


def _keys(order: SortBy, units: Sequence[Unit], parent: Unit) -> Mapping[int, SortKey]:
    match order:
        case SortBy.DATE:
            return _periods(units, parent)
        case SortBy.TITLE:
            return {unit.pk: text_key(sort_key(unit.title)) for unit in units}
        case SortBy.SHELFMARK:
            return {unit.pk: text_key(unit.shelfmark_key) for unit in units}
    partners, periods = _correspondents(units, parent), _periods(units, parent)
    return {pk: (partners[pk], not period, period) if pk in partners else () for pk, period in periods.items()}


def _contents(parent: Unit) -> UnitQuerySet:
    """All that lies in its children."""
    return Unit.objects.branch(parent).exclude(pk=parent.pk).exclude(parent=parent)


def _child_on(path: str, parent: Unit) -> int:
    return pks_on(path)[parent.depth + 1]


def _periods(units: Sequence[Unit], parent: Unit) -> dict[int, tuple[int, ...]]:
    periods = {unit.pk: period_key(unit.first_day, unit.last_day) for unit in units}
    if undated := {pk for pk, period in periods.items() if not period}:
        for path, first_day, last_day in _contents(parent).values_list("path", "first_day", "last_day").iterator(2000):
            child = _child_on(path, parent)
            if child in undated and (days := (*periods[child], *period_key(first_day, last_day))):
                periods[child] = (min(days), max(days))
    return periods


def _correspondents(units: Sequence[Unit], parent: Unit) -> dict[int, tuple[str, int]]:
    """For each unit its other party, by name and key: not the creator of the papers, whichever of them wrote.

    An import leaves the creator's name as a second record until someone matches it, so the name decides.
    """
    parties = {unit.pk: found for unit in units if (found := _parties(unit.description))}
    inside: dict[int, Counter[int]] = defaultdict(Counter)
    if unnamed := {unit.pk for unit in units} - parties.keys():
        for path, description in _contents(parent).values_list("path", "description").iterator(2000):
            if (child := _child_on(path, parent)) in unnamed:
                inside[child].update(_parties(description))
    parties |= {child: [pk for pk, _count in found.most_common()] for child, found in inside.items() if found}
    creators = [link["record"] for unit in (*parent.ancestors(), parent) for link in creators_in(unit.description)]
    headings = headings_of([*creators, *(pk for found in parties.values() for pk in found)])
    names = {pk: sort_key(heading.name) for pk, heading in headings.items()}
    own = {names[pk] for pk in creators}
    if not own:  # then it is whoever takes part in most of the letters
        counts = Counter(name for found in parties.values() for name in {names[pk] for pk in found})
        own = {name for name, count in counts.most_common(1) if count > max(1, len(parties) / 2)}
    others = {unit: next((pk for pk in found if names[pk] not in own), 0) for unit, found in parties.items()}
    return {unit: (names[pk], pk) for unit, pk in others.items() if pk}


def _parties(description: Description) -> list[int]:
    """Writers first. Where no role tells who corresponded, every actor counts."""
    links = description.get("actors", ())
    parties = [link for link in links if has_role(link.get("roles", ()), _CORRESPONDING)] or links
    return [link["record"] for link in sorted(parties, key=lambda link: not has_role(link.get("roles", ()), WRITERS))]
