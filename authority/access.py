"""What of the shared authority records an account may read.

What is public is shared. A record that is not public is known only to the institution that keeps it and to those
that link to it, and an internal statement only to the institution that wrote it. Whatever shows records to an
account, or looks one up for it, starts from `records_for` and reads descriptions through `as_read_by`.
"""

from copy import copy

from django.db.models import Q, QuerySet

from authority.elements import ELEMENTS
from authority.models import Record
from authority.uses import all_uses
from core.elements.declaration import INTERNAL, Description
from core.models import Institution
from core.rights import By, Right, may


def reads_everything(by: By) -> bool:
    """True for every account of an installation with one institution, which so pays nothing for these rules."""
    return may(by, Right.OPERATE) or (may(by, Right.READ) and not Institution.objects.exclude(pk__in=by.roles).exists())


def records_for(by: By) -> QuerySet[Record]:
    if reads_everything(by):
        return Record.objects.all()
    if not may(by, Right.READ):
        return Record.objects.none()
    known = Q(institution=None) | Q(institution__in=list(by.roles))
    for use in all_uses():
        known |= use.known_through(by)
    return Record.objects.filter(known)


def as_read_by(by: By, record: Record) -> Record:
    """The record less what other institutions keep internal in it. It is for showing: never hand it to the store."""
    if may(by, Right.READ, record.institution_id):
        return record
    shown = copy(record)
    shown.__dict__.pop("combined", None)
    shown.description = _shared(record.description)
    return shown


def _shared(description: Description) -> Description:
    shared = {
        name: [statement for statement in statements if INTERNAL not in statement]
        for name, statements in description.items()
        if not ELEMENTS[name].private
    }
    return {name: statements for name, statements in shared.items() if statements}
