"""Looks in the GND for the names that were sent, and keeps the numbers for the workbench. It links nothing."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from django.core.cache import cache
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from authority.gnd import client
from authority.gnd.lookup import get_entity
from authority.models import Record
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.reading import dossier_for
from cataloguing.gnd_proposals.twins import forms_of, search_twins
from cataloguing.matching.candidates import Candidate
from cataloguing.matching.evidence import evidence_for
from cataloguing.matching.reasons import Reason, reasons_for
from cataloguing.models.gnd_proposals import GndProposal, GndSighting
from cataloguing.models.matching import Rejection
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from core.accounts.rights import UNATTENDED, By
from core.db.bulk import among
from core.db.locks import lock_for_writing
from core.errors import Refused
from core.progress import Progress, no_progress

_PAUSE = datetime.timedelta(days=1)
"""The service takes new entities in once a day."""
_IN_AN_HOUR, _NAMES_OF_EACH, _NUMBERS_KEPT = 20, 3, 5


@dataclass
class Round:
    looked_for: int = 0
    found: int = 0
    interruption: str = ""
    stopped_at: int | None = None
    """The record for which the service gave no answer."""


def awaited(by: By) -> QuerySet[GndProposal]:
    """An agency may have said yes before the number is known."""
    states = (GndProposal.State.SENT, GndProposal.State.ACCEPTED)
    return GND_PROPOSALS.rows_for(by).filter(state__in=states, record__gnd_id=None, record__is_publishable=True)


def numbers_found(by: By) -> dict[int, list[str]]:
    """By record, those that nobody has decided on yet."""
    sightings = GndSighting.objects.filter(record__in=awaited(by).values("record")).exclude(numbers=[])
    found = dict(sightings.order_by("record__name_key", "record").values_list("record", "numbers"))
    rejections = Rejection.objects.filter(record_pk__in=among(found)).values_list("record_pk", "number")
    rejected = set(rejections if found else ())
    undecided = {pk: [number for number in numbers if (pk, number) not in rejected] for pk, numbers in found.items()}
    return {pk: numbers for pk, numbers in undecided.items() if numbers}


def with_new_numbers_first(candidates: list[Candidate], record: Record, by: By) -> list[Candidate]:
    """The workbench's own search may not find them: its answer can be older, and it tries fewer names."""
    if not (numbers := numbers_found(by).get(record.pk)):
        return candidates
    known, evidence, new = {one.entity.number: one.entity for one in candidates}, evidence_for(record, by), []
    names = forms_of(dossier_for(record, by))
    sighted = Reason(0, _("Found in the GND after the GND proposal was sent."))
    for number in numbers:
        with suppress(Refused):  # the service is away, which the workbench says
            entity = known.get(number) or get_entity(number)
            new.append(Candidate(entity, [*reasons_for(entity, record, evidence, names), sighted]))
    return [*new, *(one for one in candidates if one.entity.number not in numbers)]


def longest_unseen_first(gnd_proposals: QuerySet[GndProposal]) -> QuerySet[GndProposal]:
    return gnd_proposals.select_related("record").order_by(F("record__gnd_sighting__looked_at").asc(nulls_first=True))


def look_for(gnd_proposals: Sequence[GndProposal], progress: Progress = no_progress) -> Round:
    """Ends at the first failure of the service, so that it is not asked again and again."""
    done = Round()
    for gnd_proposal in {one.record_id: one for one in gnd_proposals}.values():
        progress(done.looked_for, len(gnd_proposals))
        search = search_twins(Dossier(gnd_proposal), UNATTENDED, most_names=_NAMES_OF_EACH, fresh=True)
        if not search.is_complete:
            done.interruption, done.stopped_at = search.notice, gnd_proposal.record_id
            break
        numbers = [one.entity.number for one in search.candidates if one.is_namesake][:_NUMBERS_KEPT]
        _note(gnd_proposal.record_id, numbers)
        done.looked_for += 1
        done.found += bool(numbers)
    return done


def look_for_sent_names() -> None:
    """The hourly chore. A name for which the service fails waits a day, so that it does not hold up the others."""
    if not client.is_on():
        return
    is_due = Q(record__gnd_sighting=None) | Q(record__gnd_sighting__looked_at__lt=timezone.now() - _PAUSE)
    due = longest_unseen_first(awaited(UNATTENDED).filter(is_due))
    untried = (one for one in due if not cache.get(f"gnd-look-failed:{one.record_id}"))
    if pk := look_for(list(islice(untried, _IN_AN_HOUR))).stopped_at:
        cache.set(f"gnd-look-failed:{pk}", True, _PAUSE.total_seconds())


@transaction.atomic
def _note(pk: int, numbers: list[str]) -> None:
    lock_for_writing()
    if Record.objects.filter(pk=pk).exists():
        GndSighting.objects.update_or_create(record_id=pk, defaults={"numbers": numbers, "looked_at": timezone.now()})
