"""What needs attention. Each matter is told only to those who may see it and act on it."""

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.conf import settings
from django.db.models import Exists, F, OuterRef
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from authority.description.kinds import RecordKind
from authority.gnd import client, offline
from authority.models.gnd import AWAITING, Comparison
from authority.sharing.access import records_for
from cataloguing.accessions.contract import term_in_words
from cataloguing.accessions.reading import due_accessions
from cataloguing.accessions.views import DUE
from cataloguing.editor.views.closures import SOON, ending_soon
from cataloguing.gnd_proposals.watching import numbers_found
from cataloguing.matching.candidates import without_number
from cataloguing.models import Unit
from cataloguing.review.queue import RETURNED, Queue
from cataloguing.teamwork.states import address_of_units_to_review, units_to_review
from cataloguing.visibility.closure import first_open_day
from core.accounts.rights import Right, institutions_for, may, runs_site
from core.dates.showing import day_shown
from core.jobs.queue import jobs_for
from core.models import Job, User
from core.review.reading import reviewed_by
from exports.deliveries import overview
from exports.deliveries.gone import gone_collections
from exports.deliveries.states import DeliveryState, collections_in
from konvolut.backup.rotation import is_overdue, kept_backups, last_failure

FAILED_JOBS_FOR = datetime.timedelta(days=7)
UNSENT_FOR = datetime.timedelta(days=30)
"""Not for ever: some never note the sending, and earlier releases could not."""
GONE_FOR = datetime.timedelta(days=30)
"""Nothing tells Konvolut that the recipient has been told."""
_JOBS_NAMED = _CONTRACTS_NAMED = 3


class Matter(NamedTuple):
    text: str
    url: str
    detail: str = ""
    tone: str = "warn"


def matters_for(user: User, states: Sequence[DeliveryState]) -> list[Matter]:
    """The most pressing first."""
    return [
        *_backups(user),
        *_failed_jobs(user),
        *_proposals(user),
        *_marked(user),
        *_contracts(user),
        *_closures(user),
        *_gone(user),
        *_deliveries(states),
        *_names(user),
    ]


def _backups(user: User) -> Iterator[Matter]:
    if not runs_site(user):
        return
    if failure := last_failure():
        yield Matter(_("The daily backup failed."), reverse("backups"), failure, "danger")
    elif settings.KONVOLUT_BACKUPS_KEPT and is_overdue(kept := kept_backups()):
        made = _("The last one was made on %(day)s.") % {"day": day_shown(timezone.localdate(kept[0].made_at))}
        yield Matter(_("A backup is overdue."), reverse("backups"), made)


def _failed_jobs(user: User) -> Iterator[Matter]:
    """One that was started again is dealt with, or fails again."""
    again = Job.objects.filter(name=OuterRef("name"), title=OuterRef("title"), user=OuterRef("user"))
    failed = jobs_for(user).filter(state=Job.State.FAILED, created_at__gte=timezone.now() - FAILED_JOBS_FOR)
    jobs = list(failed.exclude(Exists(again.filter(pk__gt=OuterRef("pk")))).only("title", "error"))
    for job in jobs[:_JOBS_NAMED]:
        text = _("“%(title)s” failed.") % {"title": job.title}
        yield Matter(text, job.get_absolute_url(), job.error.partition("\n")[0], "danger")
    if more := len(jobs[_JOBS_NAMED:]):
        text = ngettext("%(count)s more job failed.", "%(count)s more jobs failed.", more)
        yield Matter(_counted(text, more), reverse("core:jobs"), tone="danger")


def _proposals(user: User) -> Iterator[Matter]:
    queue = Queue(user, QueryDict())
    if first := (returned := queue.returned().filter(author=user)).first():
        count = returned.count()
        text = ngettext("%(count)s proposal was returned to you.", "%(count)s proposals were returned to you.", count)
        url = reverse("cataloguing:review", query={"stand": RETURNED})
        yield Matter(_counted(text, count), url, f"{first.label}: {first.comment}"[:300])
    if count := queue.waiting().count():
        text = ngettext("%(count)s proposal awaits review.", "%(count)s proposals await review.", count)
        is_reviewer = queue.waiting().filter(reviewed_by(user)).exists()
        yield Matter(_counted(text, count), reverse("cataloguing:review"), tone="warn" if is_reviewer else "")


def _contracts(user: User) -> Iterator[Matter]:
    due = due_accessions(user) if may(user, Right.ACCESSIONS) else []
    for accession in due[:_CONTRACTS_NAMED]:
        yield Matter(f"{accession}: {term_in_words(accession)}", accession.get_absolute_url(), accession.content)
    if more := len(due[_CONTRACTS_NAMED:]):
        text = ngettext("%(count)s more contract needs a decision.", "%(count)s more contracts need a decision.", more)
        yield Matter(_counted(text, more), reverse("cataloguing:accessions", query={"ansicht": DUE}))


def _closures(user: User) -> Iterator[Matter]:
    units = ending_soon(Unit.objects.filter(institution__in=institutions_for(user, Right.PUBLISH)))
    if first := units.order_by("own_closed_until").defer("description").first():
        count, opens = units.count(), first_open_day(first.own_closed_until)
        assert opens
        text = ngettext(
            "%(count)s closure period ends within three months.",
            "%(count)s closure periods end within three months.",
            count,
        )
        detail = _("“%(title)s” opens on %(day)s.") % {"title": first, "day": day_shown(opens)}
        yield Matter(_counted(text, count), reverse("cataloguing:closures", query={"ansicht": SOON}), detail)


def _marked(user: User) -> Iterator[Matter]:
    if count := units_to_review(user).count():
        text = ngettext("%(count)s unit is marked “to review”.", "%(count)s units are marked “to review”.", count)
        yield Matter(_counted(text, count), address_of_units_to_review(), tone="")


def _gone(user: User) -> Iterator[Matter]:
    if not may(user, Right.IMPORT_EXPORT):
        return
    if gone := [one.title for one in gone_collections(user) if one.since >= timezone.now() - GONE_FOR]:
        text = ngettext(
            "%(count)s delivered collection was deleted or moved. Tell its recipients.",
            "%(count)s delivered collections were deleted or moved. Tell their recipients.",
            len(gone),
        )
        yield Matter(_counted(text, len(gone)), reverse("exports:deliveries", fragment="gone"), " · ".join(gone))


def _deliveries(states: Sequence[DeliveryState]) -> Iterator[Matter]:
    def listed(name: str) -> str:
        return reverse("exports:deliveries", query={"stand": name})

    if changed := [state for state in states if state.has_changed]:
        count = len(collections_in(changed))
        text = ngettext(
            "%(count)s collection has changed since its delivery.",
            "%(count)s collections have changed since their delivery.",
            count,
        )
        withdrawals = any(state.counts and state.counts.withdrawn for state in changed)
        detail = _("The recipient still has units that were withdrawn here.") if withdrawals else ""
        yield Matter(_counted(text, count), listed(overview.CHANGED), detail)
    recently = timezone.now() - UNSENT_FOR
    if count := sum(state.is_unsent and state.made_at >= recently for state in states):
        text = ngettext(
            "%(count)s recent delivery is not noted as sent.",
            "%(count)s recent deliveries are not noted as sent.",
            count,
        )
        yield Matter(_counted(text, count), listed(overview.UNSENT), tone="")
    if days := [state.sent_on for state in states if state.sent_on and state.awaits_acceptance]:
        text = ngettext(
            "%(count)s delivery was sent but is not accepted yet.",
            "%(count)s deliveries were sent but are not accepted yet.",
            len(days),
        )
        detail = _("Waiting since %(day)s.") % {"day": day_shown(min(days))}
        yield Matter(_counted(text, len(days)), listed(overview.UNACCEPTED), detail, "")


def _names(user: User) -> Iterator[Matter]:
    if not may(user, Right.ADD_NAMES):
        return
    doubtful = Comparison.objects.exclude(problem__in=("", *AWAITING)).filter(number=F("record__gnd_id"))
    if count := doubtful.filter(Exists(records_for(user).filter(pk=OuterRef("record")))).count():
        text = ngettext("%(count)s GND number needs a look.", "%(count)s GND numbers need a look.", count)
        yield Matter(_counted(text, count), reverse("authority:gnd"))
    if count := len(numbers_found(user)):
        text = ngettext(
            "The GND may now have %(count)s name that was proposed.",
            "The GND may now have %(count)s names that were proposed.",
            count,
        )
        yield Matter(_counted(text, count), reverse("cataloguing:matching"), tone="")
    can_match = client.is_on() or offline.has_dump()
    if can_match and (count := without_number(user, RecordKind.values).count()):
        text = ngettext(
            "%(count)s name waits to be matched with the GND.",
            "%(count)s names wait to be matched with the GND.",
            count,
        )
        yield Matter(_counted(text, count), reverse("cataloguing:matching"), tone="")


def _counted(text: str, count: int) -> str:
    return text % {"count": number_format(count, force_grouping=True)}
