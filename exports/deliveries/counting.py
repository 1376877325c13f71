"""Compares collections with their last deliveries, and keeps the counts for the lists and the start page."""

from collections.abc import Iterator, Sequence

from django.db import transaction
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.accounts.rights import SYSTEM
from core.db.locks import lock_for_writing, snapshot
from core.db.projections import Damage
from core.progress import Progress, no_progress
from exports.deliveries.changes import changes_since, settings_fingerprints
from exports.deliveries.revisions import last_day_unchanged, revision_of
from exports.deliveries.states import DeliveryState, delivery_states
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.models.deliveries import ChangeCount, Delivery


def no_changes(source: Source) -> ChangeCount:
    """For a delivery that is being made, in the same snapshot."""
    assert source.top
    return ChangeCount(
        revision=revision_of(source.top.pk),
        valid_through=last_day_unchanged(source.top.pk),
        settings=settings_fingerprints(source)[0],
    )


def count_changes(state: DeliveryState) -> None:
    if count := _compared(state):
        with transaction.atomic():
            lock_for_writing()
            if Delivery.objects.filter(pk=state.pk).exists():
                count.save()


def count_outstanding(states: Sequence[DeliveryState], progress: Progress = no_progress) -> None:
    waiting = [state for state in states if state.needs_comparing]
    for done, state in enumerate(waiting):
        progress(done, len(waiting), _("Comparing with the last deliveries …"))
        count_changes(state)


def count_all() -> None:
    """A chore, so that pages seldom have to wait for it."""
    count_outstanding(delivery_states(SYSTEM))


def wrong_counts() -> Iterator[Damage]:
    for state in delivery_states(SYSTEM):
        count = _compared(state) if state.counts else None
        if count and model_to_dict(count) != model_to_dict(ChangeCount.objects.get(pk=state.pk)):
            yield Damage(_("The changes since the delivery %(name)s are counted wrongly.") % {"name": count})


def _compared(state: DeliveryState) -> ChangeCount | None:
    """None if the delivery or its collection has gone meanwhile."""
    with snapshot():
        delivery = Delivery.objects.filter(pk=state.pk).first()
        collection = Unit.objects.collections().filter(pk=state.collection).first()
        if not (delivery and collection):
            return None
        manifest, source = delivery.manifest, Source.of(collection)
        changes, count = changes_since(manifest, TARGETS[state.target], source), no_changes(source)
    count.delivery, count.settings, count.is_reordered = delivery, manifest["settings"], changes.is_reordered
    count.added, count.changed, count.withdrawn = map(len, (changes.added, changes.changed, changes.withdrawn))
    return count
