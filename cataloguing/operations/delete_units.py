"""Puts units into the trash."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.store.units import remove_units
from cataloguing.tree.selection import branch_pks, subject_of, tops_of
from core.accounts.rights import By, Right
from core.history.recording import changing


def delete_units(units: Sequence[Unit], *, by: By) -> int:
    """Put branches into the trash. Gives the number of units that went."""
    subject = subject_of(units)
    with changing(by, gettext_noop("Deleted"), Right.DELETE, units[0].institution_id, subject) as log:
        pks = branch_pks(tops_of(units))
        remove_units(log, pks)
    return len(pks)
