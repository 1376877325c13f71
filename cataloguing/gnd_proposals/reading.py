"""Lists an account's GND proposals, the names that have none yet, and what others have proposed of the same name."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Func, IntegerField, OuterRef, QuerySet, Subquery
from django.http import QueryDict
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from authority.models import Record
from authority.sharing.access import reads_everything, records_for
from authority.sharing.rights import publishing_right
from cataloguing.gnd_proposals.dossier import KINDS, Dossier
from cataloguing.models import Link
from cataloguing.models.gnd_proposals import GndProposal
from cataloguing.models.links import readable_links
from cataloguing.models.matching import Rejection
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from cataloguing.visibility import gate
from core.accounts.rights import By, require
from core.db.bulk import among
from core.errors import Refused
from core.web.http import whole_number


def unproposed(by: By) -> QuerySet[Record]:
    records = records_for(by).filter(gnd_id=None, kind__in=KINDS, is_linkable=True, is_publishable=True)
    return records.exclude(pk__in=GND_PROPOSALS.rows_for(by).values("record"))


def set_aside() -> QuerySet[Rejection, Any]:
    """The keys of the records that someone has found not to be in the GND."""
    return Rejection.objects.filter(number="").values_list("record_pk", flat=True)


def named_in(collection: int) -> QuerySet[Link, Any]:
    return Link.objects.filter(unit__collection=collection).values("record")


def unit_count(by: By, record: str) -> Subquery:
    """How many of the account's units would gain a number. With one institution, the index of links alone tells."""
    links = (Link.objects.all() if reads_everything(by) else readable_links(by)).filter(record=OuterRef(record))
    count = Func("unit", template="COUNT(DISTINCT %(expressions)s)", output_field=IntegerField())
    return Subquery(links.order_by().values(count=count))


def dossier_for(record: Record, by: By) -> Dossier:
    """Of the account's proposal for this name, or else of the name alone."""
    row = GND_PROPOSALS.rows_for(by).filter(record=record).first()
    return Dossier(row or GndProposal(record=record))


def counts_by_state(by: By) -> dict[str, int]:
    return dict(GND_PROPOSALS.rows_for(by).order_by().values_list("state").annotate(Count("pk")))


@dataclass(frozen=True)
class Rival:
    """Another proposal of the same name. What it says and its note stay with its institution."""

    gnd_proposal: GndProposal
    is_named: bool
    """Who works on a name that is not public is not told."""

    def __str__(self) -> str:
        other = self.gnd_proposal
        day = other.answered_on or other.sent_on
        values = {
            "institution": other.institution if self.is_named else _("Another institution"),
            "state": other.get_state_display() + (f", {date_format(day, 'SHORT_DATE_FORMAT')}" if day else ""),
        }
        return _("%(institution)s has a GND proposal for this name too (%(state)s).") % values


def rivals_of(gnd_proposals: Sequence[GndProposal]) -> list[list[Rival]]:
    """For each in turn."""
    pks = among([one.record_id for one in gnd_proposals])
    public = set(gate.public_records().filter(pk__in=pks).values_list("pk", flat=True))
    by_record = defaultdict[int, list[Rival]](list)
    for other in GndProposal.objects.filter(record__in=pks).select_related("institution"):
        by_record[other.record_id].append(Rival(other, other.record_id in public))
    return [[rival for rival in by_record[one.record_id] if rival.gnd_proposal != one] for one in gnd_proposals]


def sent_by_others(gnd_proposals: Sequence[GndProposal]) -> list[str]:
    """A sentence for each other proposal of these names that is with the GND."""
    pairs = zip(gnd_proposals, rivals_of(gnd_proposals), strict=True)
    return [f"{one}: {rival}" for one, rivals in pairs for rival in rivals if rival.gnd_proposal.is_under_way]


def chosen_in(query: QueryDict, by: By) -> list[GndProposal]:
    """Those that a request names under `vorschlag`, for an account that may let them leave the house."""
    pks = {whole_number(pk) for pk in query.getlist("vorschlag")}
    if not pks:
        raise Refused(_("Choose at least one GND proposal."))
    found = list(GND_PROPOSALS.rows_for(by).filter(pk__in=among(pks)).select_related("record", "institution"))
    if len(found) < len(pks):
        raise Refused(_("This GND proposal no longer exists."))
    for institution_id in {one.institution_id for one in found}:
        require(by, publishing_right(by, institution_id), institution_id)
    return found
