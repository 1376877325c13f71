"""Records or withdraws the decision that two records are no duplicates."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record
from authority.models.review import Distinction
from authority.store.records import reloaded_for
from authority.tracked.relations import DISTINCTIONS
from core.accounts.rights import By, Right
from core.errors import Refused
from core.history.recording import changing


def distinguish_records(one: Record, other: Record, *, by: By) -> None:
    names = f"{one} ≠ {other}"
    with changing(by, gettext_noop("Marked as not the same"), Right.MANAGE_RECORDS, subject=names) as log:
        first, second = sorted([reloaded_for(by, one).pk, reloaded_for(by, other).pk])
        if first == second:
            raise Refused(_("Choose two different records."))
        if not Distinction.objects.filter(first=first, second=second).exists():
            DISTINCTIONS.save(log, Distinction(first=first, second=second, names=names))


def withdraw_distinction(distinction: Distinction, *, by: By) -> None:
    action = gettext_noop("Decision on duplicates withdrawn")
    with changing(by, action, Right.MANAGE_RECORDS, subject=str(distinction)) as log:
        DISTINCTIONS.remove(log, [distinction.pk])
