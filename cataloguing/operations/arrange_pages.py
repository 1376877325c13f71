"""Changes the order of a unit's pages, and moves pages to another unit. A whole file counts as one page."""

from collections.abc import Collection
from enum import StrEnum

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from cataloguing.attachments.disclosure import last_day_unseen, shows_sooner
from cataloguing.attachments.order import in_order, positions_at_end
from cataloguing.models import Attachment, Unit
from cataloguing.store.positions import room_between
from cataloguing.store.units import reloaded
from cataloguing.tracked.attachments import ATTACHMENTS
from core.accounts.rights import By, Right, may
from core.db.bulk import among
from core.errors import Refused
from core.history.recording import Log, changing


class Release(StrEnum):
    """What becomes of the release of pages that their new unit would show sooner than their old one."""

    WITHDRAW = "withdraw"
    KEEP = "keep"


class WouldDisclose(Refused):
    """The move needs a decision on the `Release`."""


def place_pages(unit: Unit, keys: Collection[int], *, before: int | None, by: By) -> None:
    """Put the pages together in front of the page `before`, or at the end. Their order among themselves stays."""
    with changing(by, gettext_noop("Pages reordered"), Right.DESCRIBE, unit.institution_id, str(unit)) as log:
        moving, positions = [page.pk for page in _chosen(unit, keys, by)], _positions(unit)
        order, leaving = list(positions), set(moving)
        if before is not None and before not in positions:
            raise Refused(_("The page in front of which they were to go is no longer here. Choose the place again."))
        cut = len(order) if before is None else order.index(before)
        front, back = ([pk for pk in part if pk not in leaving] for part in (order[:cut], order[cut:]))
        if [*front, *moving, *back] != order:
            ahead = ((pk, positions[pk]) for pk in back)
            places, crowded = room_between(positions[front[-1]] if front else None, ahead, len(moving))
            _put_at(log, dict(zip([*moving, *crowded], places, strict=True)))


def reverse_pages(unit: Unit, keys: Collection[int], *, by: By) -> None:
    """The pages exchange their places, the first with the last and so on."""
    with changing(by, gettext_noop("Pages reordered"), Right.DESCRIBE, unit.institution_id, str(unit)) as log:
        chosen, stored = [page.pk for page in _chosen(unit, keys, by)], _positions(unit)
        distinct = _without_ties(stored)
        wanted = distinct | {pk: distinct[other] for pk, other in zip(chosen, reversed(chosen), strict=True)}
        _put_at(log, {pk: position for pk, position in wanted.items() if position != stored[pk]})


def move_pages(unit: Unit, keys: Collection[int], to: Unit, *, by: By, release: Release | None = None) -> None:
    """Put the pages behind those that `to` has."""
    with changing(by, gettext_noop("Pages moved"), Right.DESCRIBE, unit.institution_id, str(unit)) as log:
        unit, to = reloaded(unit), reloaded(to)
        if to.pk == unit.pk:
            raise Refused(_("The pages are in “%(title)s” already. Choose another unit.") % {"title": to})
        log.require(Right.DESCRIBE, [to.institution_id])
        pages, positions = _chosen(unit, keys, by), positions_at_end([to.pk])[to.pk]
        disclosed = [page for page in pages if page.is_public] if shows_sooner(to, than=unit) else []
        if disclosed and release is None:
            raise WouldDisclose(_disclosure(len(disclosed), to))
        for page in disclosed:
            page.is_public = release == Release.KEEP
        for page in pages:
            page.unit, page.position = to, next(positions)
        ATTACHMENTS.save(log, *pages)


def _chosen(unit: Unit, keys: Collection[int], by: By) -> list[Attachment]:
    """In their order. Someone else may have taken some since they were chosen."""
    if not keys:
        raise Refused(_("No page is chosen."))
    pages = list(in_order(Attachment.objects.filter(unit=unit, pk__in=among(keys))))
    if len(pages) < len(set(keys)):
        message = _("Not all of these pages are still in “%(title)s”: they have been moved or deleted in the meantime.")
        raise Refused(message % {"title": unit})
    if not may(by, Right.PUBLISH, unit.institution_id) and (released := [page for page in pages if page.is_public]):
        message = _("“%(name)s” has been released. Only someone who may publish can move it.")
        raise Refused(message % {"name": released[0]})
    return pages


def _positions(unit: Unit) -> dict[int, int]:
    return dict(in_order(Attachment.objects.filter(unit=unit)).values_list("pk", "position"))


def _without_ties(positions: dict[int, int]) -> dict[int, int]:
    """A page that comes back from the trash may share its position with a newer one."""
    distinct, last = {}, None
    for pk, position in positions.items():
        distinct[pk] = last = position if last is None else max(position, last + 1)
    return distinct


def _put_at(log: Log, positions: dict[int, int]) -> None:
    pages = ATTACHMENTS.rows(positions)
    for page in pages:
        page.position = positions[page.pk]
    ATTACHMENTS.save(log, *pages)


def _disclosure(count: int, to: Unit) -> str:
    if last_day_unseen(to):
        message = ngettext(
            "%(count)s page is released. In “%(title)s” it would become public sooner than here.",
            "%(count)s pages are released. In “%(title)s” they would become public sooner than here.",
            count,
        )
    else:
        message = ngettext(
            "%(count)s page is released, but not shown here. In “%(title)s” it would be public at once.",
            "%(count)s pages are released, but not shown here. In “%(title)s” they would be public at once.",
            count,
        )
    return message % {"count": count, "title": to}
