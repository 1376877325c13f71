"""Who may be given a comment, and for which institution one on a shared record is written."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q, QuerySet

from authority.models import Record
from authority.sharing.access import knows
from core.accounts.rights import By, Right, Standing, institutions_for, require, roles_with
from core.models import Institution, Membership, Role, User


def possible_assignees(institutions: Collection[int]) -> QuerySet[User]:
    """Those who can read a comment there and also tick it off."""
    members = Membership.objects.filter(user=OuterRef("pk"))
    here = members.filter(institution__in=institutions)
    runs_all = Q(is_superuser=True) & (Exists(here) | ~Exists(members))
    return User.objects.filter(Exists(here.filter(role__in=roles_with(Right.COMMENT))) | runs_all, is_active=True)


def commenting_institutions(record: Record, by: By) -> list[Institution]:
    """Those of the account's that know of the record themselves: the history would tell any other its name."""
    require(by, Right.COMMENT)
    everyone = frozenset(Institution.objects.values_list("pk", flat=True))
    return [
        institution
        for institution in institutions_for(by, Right.COMMENT)
        if knows(Standing(True, False, frozenset({(institution.pk, Role.READER)}), everyone), record.pk)
    ]
