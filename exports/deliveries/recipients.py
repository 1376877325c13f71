"""Tells which recipients an institution uses."""

from collections.abc import Collection

from exports.deliveries.cards import KALLIOPE, RECIPIENTS, Card
from exports.deliveries.targets import TARGETS, targets_on
from exports.models.deliveries import Delivery, RecipientChoice


def recipients_of(institutions: Collection[int]) -> dict[int, list[Card]]:
    """Until an institution chooses, it uses Kalliope and all to whom it has delivered."""
    chosen = dict(RecipientChoice.objects.filter(institution__in=institutions).values_list("institution", "names"))
    assumed = {pk: [KALLIOPE.name] for pk in institutions if pk not in chosen}
    targets = [target.name for target in targets_on(*RECIPIENTS.values())]
    delivered = Delivery.objects.filter(institution__in=list(assumed), target__in=targets).order_by()
    for pk, target in delivered.values_list("institution", "target").distinct():
        assumed[pk].append(TARGETS[target].card.name)
    return {
        pk: [card for card in RECIPIENTS.values() if card.name in names] for pk, names in (chosen | assumed).items()
    }
