"""The deliveries of a year, by recipient."""

from collections import Counter, defaultdict

from django.db.models import Q
from django.utils.translation import gettext as _

from core.models import Institution
from exports.deliveries.targets import TARGETS
from exports.figures.lives import Survey
from exports.figures.tables import Counted, Section, Table, broken_down
from exports.models.deliveries import Delivery


def delivery_figures(survey: Survey) -> Section:
    years, institutions = survey.years, survey.institutions
    cards = {name: target.card for name, target in TARGETS.items() if target.is_for_sending}
    ours = Q(institution__in=institutions)
    if not Institution.objects.exclude(pk__in=institutions).exists():
        ours |= Q(institution=None)
    days = Delivery.objects.filter(ours, target__in=cards).values_list(
        "target", "made_at__date", "handover__sent_on", "handover__accepted_on"
    )
    steps: dict[str, dict[int, Counter[str]]] = {
        title: defaultdict(Counter) for title in (_("Deliveries made"), _("Noted as sent"), _("Noted as accepted"))
    }
    for row in days:
        for counts, day in zip(steps.values(), row[1:], strict=True):
            if day:
                counts[day.year][cards[row[0]].name] += 1
    recipients = {card.name: card.label for card in cards.values()}
    tables = [
        Table(title, Counted.IN_YEAR, broken_down([counts[year.number] for year in years], recipients))
        for title, counts in steps.items()
    ]
    definition = _(
        "Each kept file for a recipient counts in the year in which it was made, and in those for which its sending "
        "and its acceptance are noted. Prints, exports for your own use and deleted deliveries do not count. A file "
        "of the whole site counts only for all its institutions together."
    )
    return Section("lieferungen", _("Deliveries"), definition, tables)
