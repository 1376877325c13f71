"""The list of proposals with its filters."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from cataloguing.arranging.parameters import numbers
from cataloguing.models import Unit
from cataloguing.review.comparing import listed_proposals
from cataloguing.review.reordering import reorderings_in, with_their_orders
from core.accounts.rights import By, account_of
from core.db.bulk import among
from core.models import Proposal, User
from core.review.reading import reviewed_by
from core.web.http import whole_number

RECORDS = "normdaten"
RETURNED = "zurueck"


class Choice(NamedTuple):
    value: str
    label: str
    number: int


class Queue:
    """What an account has to review, and what it has proposed itself."""

    def __init__(self, by: By, parameters: QueryDict) -> None:
        self.by, self.shows_returned = by, parameters.get("stand") == RETURNED
        self.collection, self.person = parameters.get("bestand", ""), parameters.get("person", "")
        self.only = numbers(parameters.get("nummer"))
        self._all = listed_proposals(by).filter(reviewed_by(by) | Q(author=account_of(by)))

    def waiting(self) -> QuerySet[Proposal]:
        return self._all.filter(returned_by="")

    def returned(self) -> QuerySet[Proposal]:
        return self._all.exclude(returned_by="")

    @property
    def is_filtered(self) -> bool:
        return bool(self.collection or self.person or self.only)

    def proposals(self) -> QuerySet[Proposal]:
        proposals = self._all.filter(pk__in=among(self.whole(self.only))) if self.only else self._on_this_tab()
        if self.collection:
            proposals = proposals.filter(scope=None if self.collection == RECORDS else whole_number(self.collection))
        return proposals.filter(author=whole_number(self.person)) if self.person else proposals

    def firsts(self) -> list[int]:
        """A key for each card: a new order goes by the first of its proposals."""
        pks = self.proposals().values_list("pk", flat=True)
        return [pk for pk in pks if self._reorderings.get(pk, [pk])[0] == pk]

    def whole(self, pks: Iterable[int]) -> list[int]:
        """These proposals, and all that stand on the same cards."""
        return with_their_orders(pks, self._reorderings)

    def groups(self, firsts: Iterable[int]) -> list[list[Proposal]]:
        """The proposals on each of these cards."""
        cards = [self.whole([pk]) for pk in firsts]
        found = {one.pk: one for one in self._all.filter(pk__in=among(pk for pks in cards for pk in pks))}
        return [group for pks in cards if (group := [found[pk] for pk in pks if pk in found])]

    @cached_property
    def _reorderings(self) -> dict[int, list[int]]:
        return reorderings_in(self._all)

    def collections(self) -> list[Choice]:
        counts = self._counts("scope")
        units = Unit.objects.readable_by(self.by).filter(pk__in=list(filter(None, counts))).defer("description")
        choices = [Choice(str(unit.pk), str(unit), counts[unit.pk]) for unit in units.order_by("shelfmark_key", "pk")]
        return choices + ([Choice(RECORDS, _("Authority records"), counts[None])] if None in counts else [])

    def persons(self) -> list[Choice]:
        counts = self._counts("author")
        authors = sorted(User.objects.filter(pk__in=list(counts)), key=lambda user: user.display_name.casefold())
        return [Choice(str(user.pk), user.display_name, counts[user.pk]) for user in authors]

    def _on_this_tab(self) -> QuerySet[Proposal]:
        return self.returned() if self.shows_returned else self.waiting()

    def _counts(self, column: str) -> dict[int | None, int]:
        return dict(self._on_this_tab().order_by().values_list(column).annotate(Count("pk")))
