"""The share of names that have a GND number."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from authority.description.kinds import ACTORS
from authority.models import Record
from cataloguing.models import Link
from cataloguing.models.links import readable_links
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.accounts.rights import SYSTEM
from core.db.bulk import among
from exports.figures.lives import Survey
from exports.figures.tables import Counted, Figure, Section, Table, rounded


class _Names(NamedTuple):
    linked: int
    with_number: int

    @property
    def share(self) -> Decimal | None:
        return rounded(Decimal(100 * self.with_number) / self.linked, 1) if self.linked else None


def name_figures(survey: Survey) -> Section:
    years, institutions = survey.years, survey.institutions
    lives, links = survey.lives_of(UNIT), readable_links(SYSTEM).filter(unit__institution__in=institutions)
    described = [_names_in(links, lives.begun_in(year, imported=False)) for year in years]
    imported = [_names_in(links, lives.begun_in(year, imported=True)) for year in years]
    tables = [
        Table(_("In the units described here"), Counted.OF_YEAR_TODAY, _figures(described)),
        Table(_("In the imported units"), Counted.OF_YEAR_TODAY, _figures(imported)),
        Table(_("In all units"), Counted.TODAY, _figures([_names_in(links, None)])),
    ]
    definition = _(
        "Names are the persons, families and corporate bodies that units link to, each counted once. The years only "
        "choose the units, by when they were entered. Links and GND numbers are those of today, so the share of a "
        "past year rises as its names are matched."
    )
    return Section("namen", _("Names with a GND number"), definition, tables)


def _names_in(links: QuerySet[Link], units: set[int] | None) -> _Names:
    """None stands for all units."""
    links = links if units is None else links.filter(unit__in=among(units))
    linked = among(set(links.values_list("record", flat=True).distinct()))
    records = Record.objects.filter(kind__in=ACTORS, pk__in=linked)
    return _Names(**records.aggregate(linked=Count("pk"), with_number=Count("gnd_id")))


def _figures(counts: Sequence[_Names]) -> list[Figure]:
    return [
        Figure(_("Names linked today"), [names.linked for names in counts], is_drawn=True),
        Figure(_("With a GND number today"), [names.with_number for names in counts], is_drawn=True),
        Figure(_("Share today, in per cent"), [names.share for names in counts]),
    ]
