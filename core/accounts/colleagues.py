"""The accounts that someone may know of."""

from collections import Counter
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.accounts.rights import By, institutions_for
from core.models import ChangeSet, User
from core.text.folding import sort_key


def colleagues_of(by: By) -> QuerySet[User]:
    """The accounts that belong to the reader's institutions, or have worked for them."""
    institutions = institutions_for(by).values("pk")
    has_worked = Exists(ChangeSet.objects.filter(user=OuterRef("pk"), institution__in=institutions))
    members = User.objects.filter(memberships__institution__in=institutions).values("pk")
    return User.objects.filter(Q(pk__in=members) | has_worked)


def names_of(users: Iterable[User]) -> dict[int, str]:
    """For a list to choose from: in the order of the alphabet, and with the user name where two are called alike."""
    ordered = sorted(users, key=lambda user: (sort_key(user.display_name), user.username))
    counts = Counter(user.display_name for user in ordered)
    return {
        user.pk: user.display_name if counts[user.display_name] == 1 else f"{user.display_name} ({user.username})"
        for user in ordered
    }
