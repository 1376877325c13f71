"""Records that an accession, or part of it, was returned or disposed of. Its units stay as they are."""

import datetime

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models.accessions import Accession, Disposal
from cataloguing.operations.edit_accessions import as_stored
from cataloguing.tracked.accession_parts import DISPOSALS
from core.accounts.rights import By, Right
from core.dates import parse_date
from core.errors import Invalid, Problem
from core.history.recording import changing
from core.text.folding import clean_characters


def record_disposal(
    accession: Accession,
    *,
    by: By,
    kind: str,
    date: datetime.date,
    is_whole: bool,
    what: str = "",
    recipient: str = "",
    reason: str = "",
) -> Disposal:
    action = gettext_noop("Return or disposal recorded")
    with changing(by, action, Right.ACCESSIONS, accession.institution_id, accession.number) as log:
        row = Disposal(accession=as_stored(accession), kind=kind, date=date, is_whole=is_whole)
        row.what, row.recipient, row.reason = (clean_characters(text).strip() for text in (what, recipient, reason))
        if problems := _problems(row):
            raise Invalid(problems)
        DISPOSALS.save(log, row)
    return row


def delete_disposal(row: Disposal, *, by: By) -> None:
    action, accession = gettext_noop("Return or disposal deleted"), row.accession
    with changing(by, action, Right.ACCESSIONS, accession.institution_id, accession.number) as log:
        DISPOSALS.remove(log, [row.pk])


def _problems(row: Disposal) -> list[Problem]:
    problems, received = [], parse_date(row.accession.date).span
    if row.date > timezone.localdate():
        problems.append(Problem(_("This day is still to come. Record it once it has happened."), part="date"))
    elif received and int(row.date.strftime("%Y%m%d")) < received.first_day:
        message = _("The accession was only received later: %(date)s.") % {"date": row.accession.date}
        problems.append(Problem(message, part="date"))
    if not (row.is_whole or row.what):
        problems.append(Problem(_("Say which part has left the house."), part="what"))
    if row.kind == Disposal.Kind.RETURN and not row.recipient:
        problems.append(Problem(_("Say to whom it was returned."), part="recipient"))
    if row.kind == Disposal.Kind.DISPOSAL and not row.reason:
        problems.append(Problem(_("Say why it was disposed of."), part="reason"))
    return problems
