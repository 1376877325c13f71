"""Accessions and contacts in the history, with the rules that undo keeps too."""

from typing import Any, TypeVar

from django.urls import ResolverMatch, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.headings import headings_of, successors_of
from cataloguing.accessions.closures import closure_in_words
from cataloguing.accessions.money import money_shown
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from core.accounts.rights import By, Right
from core.errors import Invalid, Problem
from core.history.kinds import ELSEWHERE, State, elsewhere_shown
from core.history.recording import Log
from core.history.rows import TrackedModel
from core.models import Change

M = TypeVar("M", Accession, Contact)


def _surviving_records(pks: list[int]) -> list[int]:
    """Links that come back from the trash follow merges, and drop the records that have been deleted."""
    successors = successors_of(pks)
    followed = list(dict.fromkeys(successors.get(pk, pk) for pk in pks))
    present = headings_of(followed)
    return [pk for pk in followed if pk in present]


class _Internal(TrackedModel[M]):
    goes_to_trash = True
    read_right = write_right = Right.ACCESSIONS

    def owner(self, row: M) -> int:
        return row.institution_id

    def shown_on(self, page: ResolverMatch) -> list[int]:
        return [page.kwargs["pk"]] if page.view_name == f"cataloguing:{self.name}" else []

    def url(self, pk: int) -> str:
        return reverse(f"cataloguing:{self.name}", args=[pk])


class _Contacts(_Internal[Contact]):
    def prepare(self, row: Contact) -> None:
        row.record_id = next(iter(_surviving_records([row.record_id] if row.record_id else [])), None)


class _Accessions(_Internal[Accession]):
    added_later = ("branch_pks", "title_kind", "insurance_value", "use_conditions", "closure")

    def check(self, log: Log, row: Accession) -> None:
        if Accession.objects.filter(institution=row.institution_id, number=row.number).exclude(pk=row.pk).exists():
            message = gettext("Another accession has the number %(number)s.") % {"number": row.number}
            raise Invalid([Problem(message, part="number")])

    def prepare(self, row: Accession) -> None:
        row.record_pks = _surviving_records(row.record_pks)

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        linked = {key: state[key] for key in Accession.UNIT_KEYS if state.get(key)}
        units = Unit.stored.filter(pk__in=[pk for pks in linked.values() for pk in pks])
        gone = set(units.exclude(institution=change.owner).values_list("pk", flat=True))
        return state | {key: [ELSEWHERE if pk in gone else pk for pk in pks] for key, pks in linked.items()}

    def show(self, key: str, value: Any) -> list[str]:
        if key == "closure" and value:
            return [closure_in_words(value)]
        if key == "insurance_value" and value:
            return [money_shown(value)]
        if key not in ("record_pks", *Accession.UNIT_KEYS):
            return super().show(key, value)
        pks = [pk for pk in value or () if pk != ELSEWHERE]
        names = headings_of(pks) if key == "record_pks" else Unit.objects.in_bulk(pks)
        return [
            elsewhere_shown() if pk == ELSEWHERE else str(names.get(pk) or gettext("(deleted)")) for pk in value or ()
        ]


CONTACTS = _Contacts("contact", _("Contact"), Contact)
ACCESSIONS = _Accessions("accession", _("Accession"), Accession)
