"""Chooses the GND proposals for a file, says why it leaves one out, and writes and validates the file."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import IO

from django.utils.translation import gettext as _

from authority.models import Record
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.reading import sent_by_others
from cataloguing.gnd_proposals.sufficiency import estimate_of
from cataloguing.models import GndProposal
from core.db.locks import snapshot
from core.errors import Refused
from core.models import Institution
from exports.deliveries.pipeline import refuse_invalid
from exports.deliveries.validation import marcxml_faults
from exports.formats.marc_authority.gnd_proposals import write_gnd_proposals

Warn = Callable[[str], None]


def export_gnd_proposals(dossiers: Iterable[Dossier], file: IO[bytes]) -> None:
    with snapshot():
        write_gnd_proposals(dossiers, file)
    refuse_invalid(marcxml_faults(file))


def all_prepared(warn: Warn) -> Iterator[Dossier]:
    """Each name once, and none that is with the GND already."""
    prepared = GndProposal.objects.filter(state=GndProposal.State.PREPARED).select_related("record", "institution")
    written = set()
    for row in prepared.order_by("record__name_key", "record", "pk"):
        dossier = Dossier(row)
        if row.record_id in written:
            cause = _("The file has another GND proposal for this name.")
        else:
            cause = dossier.obstacle or " ".join(sent_by_others([row]))
        if _passes(dossier, cause, warn):
            written.add(row.record_id)
            yield dossier
    if not written:
        warn(_("No GND proposal is ready to be sent, so the file is empty."))


def of_records(records: Sequence[Record], warn: Warn) -> Iterator[Dossier]:
    """In whatever state their proposals are, and also without one. Refuses if none may leave the house."""
    is_empty = True
    for record in dict.fromkeys(records):
        rows = sorted(record.gnd_proposals.all(), key=lambda row: not row.is_prepared)
        dossiers = [Dossier(row) for row in rows] or [Dossier.unprepared(record, _keeper_of(record))]
        dossier = next((one for one in dossiers if not one.obstacle), dossiers[0])
        if _passes(dossier, dossier.obstacle, warn):
            if any(row.sent_on for row in rows):
                warn(f"{_named(dossier)}: " + _("This name has been sent before."))
            is_empty = False
            yield dossier
    if is_empty:
        raise Refused(_("None of these records can be proposed, so no file was written."))


def _keeper_of(record: Record) -> Institution | None:
    return record.institution or Institution.objects.first()


def _passes(dossier: Dossier, cause: str, warn: Warn) -> bool:
    """Tells why it is left out, or else what it lacks."""
    if cause:
        warn(_("%(identifier)s is left out. %(cause)s") % {"identifier": dossier.record.identifier, "cause": cause})
        return False
    lacks = estimate_of(dossier).missing
    if count := len(dossier.lapsed):
        lacks.append(
            _("Facts that were chosen but are no longer public or have changed: %(count)s.") % {"count": count}
        )
    for lack in lacks:
        warn(f"{_named(dossier)}: {lack}")
    return True


def _named(dossier: Dossier) -> str:
    return f"{dossier.record.identifier} ({dossier.name})"
