"""Sets the recipients that an institution uses."""

from collections.abc import Collection

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.errors import Refused
from core.history.recording import changing
from core.models import Institution
from exports.deliveries.cards import RECIPIENTS
from exports.models.deliveries import RecipientChoice
from exports.tracked.deliveries import RECIPIENT_CHOICES


def choose_recipients(institution: Institution, names: Collection[str], *, by: By) -> None:
    with changing(by, gettext_noop("Recipients chosen"), Right.ADMINISTER, institution.pk, institution.name) as log:
        if unknown := sorted(set(names) - RECIPIENTS.keys()):
            raise Refused(_("There is no recipient called “%(name)s”.") % {"name": unknown[0]})
        row = RecipientChoice.objects.filter(institution=institution).first()
        row = row or RecipientChoice(institution=institution)
        row.names = [name for name in RECIPIENTS if name in names]
        RECIPIENT_CHOICES.save(log, row)
