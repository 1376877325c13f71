"""Updates built titles when a record that they name is renamed, withdrawn or published."""

from collections.abc import Collection, Iterator

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from authority.models import RecordDraft
from authority.store.events import RecordsChanged
from cataloguing.models import Link, Unit
from cataloguing.store.units import load_in_batches, save_titles
from cataloguing.titles.building import PROJECTION, update_built_titles
from cataloguing.titles.mark import has_built_title
from core.db import backlog
from core.db.bulk import among
from core.db.projections import Damage
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS


def apply(event: RecordsChanged) -> None:
    if renamed := [new.pk for new, old in event.edits() if _as_named(new) != _as_named(old)]:
        catch_up(backlog.few_or_later(PROJECTION, _naming(Link.objects.filter(record__in=among(renamed)))))


def catch_up(pks: Collection[int]) -> None:
    for units in _with_built_titles(pks):
        save_titles([unit.draft() for unit in units.values()], units)


def rebuild() -> None:
    catch_up(_naming(Link.objects.all()))


def verify() -> Iterator[Damage]:
    for units in _with_built_titles(_naming(Link.objects.all())):
        drafts = [unit.draft() for unit in units.values()]
        update_built_titles(drafts, {})
        for draft in drafts:
            if draft.description != units[draft.pk].description:
                yield Damage(_("%(unit)s: its built title differs from its links.") % {"unit": draft.identifier})


def _naming(links: QuerySet[Link]) -> set[int]:
    """The units whose title would name one of these links, if it is built."""
    named = Q(role__in=WRITERS | ADDRESSEES) | Q(element="resource_types")
    return set(links.filter(named, is_internal=False).values_list("unit", flat=True))


def _with_built_titles(pks: Collection[int]) -> Iterator[dict[int, Unit]]:
    for units in load_in_batches(pks):
        yield {pk: unit for pk, unit in units.items() if has_built_title(unit.description)}


def _as_named(draft: RecordDraft) -> object:
    return draft.name, draft.kind, draft.is_publishable
