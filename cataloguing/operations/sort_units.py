"""Sorts the children of a unit by date, title, shelfmark or correspondent."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from cataloguing.arranging.sorting import SortKey, period_key, sorted_pks, text_key
from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from cataloguing.visibility.closure import creators_in
from core.accounts.rights import By, Right
from core.db.bulk import chunks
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
        own = OwnVersion(by)
        parent, present = own.of(reloaded(parent)), own.child_pks(parent.pk)
        by_pk = own.load(present)
        children = [by_pk[pk] for pk in present]
        ordered = sorted_pks(_keys(SortBy(order), children, parent, own), descending=descending)
        if ordered == present:
            return
        drafts = [by_pk[pk].draft() for pk in ordered]
        for draft, position in zip(drafts, _places(children, own), strict=True):
            draft.position = position
        save_units(log, drafts, by_pk)


def _places(children: Sequence[Unit], own: OwnVersion) -> Sequence[int]:
    """The positions that they have, so that a unit which stays is not written; new ones if two are equal."""
    taken = [unit.position for unit in children]
    return taken if len(set(taken)) == len(taken) else positions.at_end(children[0].parent_id, len(taken), own)


def _keys(order: SortBy, units: Sequence[Unit], parent: Unit, own: OwnVersion) -> Mapping[int, SortKey]:
    match order:
        case SortBy.DATE:
            return _periods(units, parent, own)
        case SortBy.TITLE:
            return {unit.pk: text_key(sort_key(unit.title)) for unit in units}
        case SortBy.SHELFMARK:
            return {unit.pk: text_key(unit.shelfmark_key) for unit in units}
    partners, periods = _correspondents(units, parent, own), _periods(units, parent, own)
    return {pk: (partners[pk], not period, period) if pk in partners else () for pk, period in periods.items()}


def _contents(children: set[int], parent: Unit, own: OwnVersion) -> Iterator[tuple[int, Unit]]:
    """All that lies in these children, each with the one that it lies in."""
    depth = len(own.line(parent.path))
    for pks in chunks(own.pks_below(children)):
        yield from ((own.line(unit.path)[depth], unit) for unit in own.load(pks).values())


def _periods(units: Sequence[Unit], parent: Unit, own: OwnVersion) -> dict[int, tuple[int, ...]]:
    periods = {unit.pk: period_key(unit.first_day, unit.last_day) for unit in units}
    if undated := {pk for pk, period in periods.items() if not period}:
        for child, unit in _contents(undated, parent, own):
            if days := (*periods[child], *period_key(unit.first_day, unit.last_day)):
                periods[child] = (min(days), max(days))
    return periods


def _correspondents(units: Sequence[Unit], parent: Unit, own: OwnVersion) -> dict[int, tuple[str, int]]:
    """For each unit its other party, by name and key: not the creator of the papers, whichever of them wrote.

    An import leaves the creator's name as a second record until someone matches it, so the name decides.
    """
    parties = {unit.pk: found for unit in units if (found := _parties(unit.description))}
    inside: dict[int, Counter[int]] = defaultdict(Counter)
    if unnamed := {unit.pk for unit in units} - parties.keys():
        for child, unit in _contents(unnamed, parent, own):
            inside[child].update(_parties(unit.description))
    parties |= {child: [pk for pk, _count in found.most_common()] for child, found in inside.items() if found}
    creators = [link["record"] for unit in (*own.ancestors(parent), parent) for link in creators_in(unit.description)]
    headings = headings_of([*creators, *(pk for found in parties.values() for pk in found)])
    names = {pk: sort_key(heading.name) for pk, heading in headings.items()}
    own_names = {names[pk] for pk in creators}
    if not own_names:  # then it is whoever takes part in most of the letters
        counts = Counter(name for found in parties.values() for name in {names[pk] for pk in found})
        own_names = {name for name, count in counts.most_common(1) if count > max(1, len(parties) / 2)}
    others = {unit: next((pk for pk in found if names[pk] not in own_names), 0) for unit, found in parties.items()}
    return {unit: (names[pk], pk) for unit, pk in others.items() if pk}


def _parties(description: Description) -> list[int]:
    """Writers first. Where no role tells who corresponded, every actor counts."""
    links = description.get("actors", ())
    parties = [link for link in links if has_role(link.get("roles", ()), _CORRESPONDING)] or links
    return [link["record"] for link in sorted(parties, key=lambda link: not has_role(link.get("roles", ()), WRITERS))]
