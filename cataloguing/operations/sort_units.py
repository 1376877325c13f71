from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from cataloguing.models import Unit
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import creators_in
from core.accounts.rights import By, Right
from core.dates import OPEN_START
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
        keys = _keys(SortBy(order), children, parent)
        known = sorted((unit for unit in children if keys[unit.pk]), key=lambda unit: keys[unit.pk], reverse=descending)
        ordered = [*known, *(unit for unit in children if not keys[unit.pk])]
        if ordered == children:
            return
        drafts = [unit.draft() for unit in ordered]
        for draft, position in zip(drafts, _places(children), strict=True):
            draft.position = position
        save_units(log, drafts, {unit.pk: unit for unit in children})


def _places(children: Sequence[Unit]) -> Sequence[int]:
    """The positions that they have, so that a unit which stays is not written; new ones if two are equal."""
    taken = [unit.position for unit in children]
    return taken if len(set(taken)) == len(taken) else positions.at_end(children[0].parent_id, len(taken))


def _keys(order: SortBy, units: Sequence[Unit], parent: Unit) -> dict[int, Any]:
    match order:
        case SortBy.DATE:
            return _periods(units, parent)
        case SortBy.TITLE:
            return {unit.pk: sort_key(unit.title) for unit in units}
        case SortBy.SHELFMARK:
            return {unit.pk: unit.shelfmark_key for unit in units}
    partners, periods = _correspondents(units, parent), _periods(units, parent)
    return {pk: (name := partners.get(pk)) and (name, not period, period) for pk, period in periods.items()}


def _contents(parent: Unit, children: Collection[int], *columns: str) -> Iterator[tuple[int, list[Any]]]:
    """These columns of all that lies in these children, each with the child that it lies in."""
    if not children:
        return
    below = Unit.objects.branch(parent).exclude(pk=parent.pk).exclude(parent=parent)
    for path, *values in below.values_list("path", *columns).iterator(2000):
        if (child := pks_on(path)[parent.depth + 1]) in children:
            yield child, values


def _periods(units: Sequence[Unit], parent: Unit) -> dict[int, tuple[int, ...]]:
    periods = {unit.pk: _period(unit.first_day, unit.last_day) for unit in units}
    undated = {pk for pk, period in periods.items() if not period}
    for pk, days in _contents(parent, undated, "first_day", "last_day"):
        if both := (*periods[pk], *_period(*days)):
            periods[pk] = (min(both), max(both))
    return periods


def _period(first_day: int | None, last_day: int | None) -> tuple[int, ...]:
    """“Before 1920” goes with 1920."""
    if first_day is None or last_day is None:
        return ()
    return (last_day if first_day == OPEN_START else first_day, last_day)


def _correspondents(units: Sequence[Unit], parent: Unit) -> dict[int, tuple[str, int]]:
    """For each unit its other party, by name and key: not the creator of the papers, whichever of them wrote.

    An import leaves the creator's name as a second record until someone matches it, so the name decides.
    """
    parties = {unit.pk: found for unit in units if (found := _parties(unit.description))}
    inside: dict[int, Counter[int]] = defaultdict(Counter)
    for child, (description,) in _contents(parent, {unit.pk for unit in units} - parties.keys(), "description"):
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
