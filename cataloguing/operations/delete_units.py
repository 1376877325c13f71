"""Puts units into the trash."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.store.turns import remove_in_turns
from cataloguing.tree.selection import branch_pks, subject_of, tops_of
from core.accounts.rights import By, Right
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress


def delete_units(units: Sequence[Unit], *, by: By, progress: Progress = no_progress) -> int:
    """Put branches into the trash. Gives the number of units that went."""
    action, subject = gettext_noop("Deleted"), subject_of(units)
    with changing_in_turns(by, action, Right.DELETE, units[0].institution_id, subject, progress) as log:
        pks = branch_pks(tops_of(units))
        remove_in_turns(log, pks)
    return len(pks)
