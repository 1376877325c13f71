from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from authority.headings import headings_of
from cataloguing.models import Unit
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from core.dates import OPEN_START
from core.folding import sort_key
from core.history.recording import changing
from core.rights import By, Right
from core.roles import ADDRESSEES, CREATORS, WRITERS, has_role, keys_of

_CORRESPONDING = WRITERS | ADDRESSEES | keys_of("Korrespondenzpartner")


class Order(models.TextChoices):
    DATE = "date", _("by date")
    TITLE = "title", _("by title")
    SHELFMARK = "shelfmark", _("by shelfmark")
    CORRESPONDENT = "correspondent", _("by correspondent, then by date")


def sort_children(parent: Unit, order: str, *, by: By, descending: bool = False) -> None:
    """Units without a value go to the end, and equal ones keep their order."""
    with changing(by, gettext_noop("Sorted"), Right.DESCRIBE, parent.institution_id, str(parent)) as log:
        parent = reloaded(parent)
        children = list(Unit.objects.all().filter(parent=parent).in_order())
        keys = _keys(Order(order), children, parent)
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


def _keys(order: Order, units: Sequence[Unit], parent: Unit) -> dict[int, Any]:
    match order:
        case Order.DATE:
            return {unit.pk: _period(unit) for unit in units}
        case Order.TITLE:
            return {unit.pk: sort_key(unit.title) for unit in units}
        case Order.SHELFMARK:
            return {unit.pk: unit.shelfmark_key for unit in units}
    partners = _correspondents(units, parent)
    names = {pk: sort_key(heading.name) for pk, heading in headings_of(partners.values()).items()}
    return {
        unit.pk: (pk := partners.get(unit.pk)) and (names[pk], pk, not _period(unit), _period(unit)) for unit in units
    }


def _period(unit: Unit) -> tuple[int, ...]:
    """“Before 1920” goes with 1920."""
    if unit.first_day is None or unit.last_day is None:
        return ()
    return (unit.last_day if unit.first_day == OPEN_START else unit.first_day, unit.last_day)


def _correspondents(units: Sequence[Unit], parent: Unit) -> dict[int, int]:
    """For each unit its other party: not the creator of the papers, whichever of them wrote."""
    parties = {unit.pk: found for unit in units if (found := _parties(unit))}
    above = (link for unit in (*parent.ancestors(), parent) for link in unit.description.get("actors", ()))
    own = {link["record"] for link in above if has_role(link.get("roles", ()), CREATORS)}
    if not own:  # then it is whoever takes part in most of the letters
        counts = Counter(pk for found in parties.values() for pk in set(found))
        own = {pk for pk, count in counts.most_common(1) if count > max(1, len(parties) / 2)}
    return {unit: next((pk for pk in found if pk not in own), found[0]) for unit, found in parties.items()}


def _parties(unit: Unit) -> list[int]:
    """Writers first. Where no role tells who corresponded, every actor counts."""
    links = unit.description.get("actors", ())
    parties = [link for link in links if has_role(link.get("roles", ()), _CORRESPONDING)] or links
    return [link["record"] for link in sorted(parties, key=lambda link: not has_role(link.get("roles", ()), WRITERS))]
