"""A built title follows the renaming, withdrawal and publication of the records that it names."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.dispatch import receiver

from authority.models import RecordDraft
from authority.store.signals import records_saved
from cataloguing.models import Link
from cataloguing.store.units import load_units, save_titles
from cataloguing.titles.mark import has_built_title
from core.db.bulk import among, chunks
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS


@receiver(records_saved)
def _follow_names(drafts: Sequence[RecordDraft], before: Mapping[int, RecordDraft], **_signal: Any) -> None:
    if not (renamed := [d.pk for d in drafts if d.pk in before and _as_named(d) != _as_named(before[d.pk])]):
        return
    links = Link.objects.filter(record__in=among(renamed), is_internal=False, role__in=WRITERS | ADDRESSEES)
    for chunk in chunks(sorted(set(links.values_list("unit", flat=True)))):
        stored = load_units(chunk)
        save_titles([unit.draft() for unit in stored.values() if has_built_title(unit.description)], stored)


def _as_named(draft: RecordDraft) -> object:
    return draft.name, draft.kind, draft.is_publishable
