"""The share of names that have a GND number."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from authority.description.kinds import ACTORS
from authority.models import Record
from cataloguing.models import Link, Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from exports.figures.lives import BY_IMPORT, begun_in
from exports.figures.tables import Counted, Figure, Section, Table, rounded
from exports.figures.years import Year


class _Names(NamedTuple):
    linked: int
    with_number: int

    @property
    def share(self) -> Decimal | None:
        return rounded(Decimal(100 * self.with_number) / self.linked, 1) if self.linked else None


def name_figures(years: Sequence[Year], institutions: Collection[int]) -> Section:
    units = Unit.objects.filter(institution__in=institutions)
    described = [_names_in(units.filter(pk__in=begun_in(UNIT, year, ~BY_IMPORT))) for year in years]
    imported = [_names_in(units.filter(pk__in=begun_in(UNIT, year, BY_IMPORT))) for year in years]
    tables = [
        Table(_("In the units described here"), Counted.OF_YEAR_TODAY, _figures(described)),
        Table(_("In the imported units"), Counted.OF_YEAR_TODAY, _figures(imported)),
        Table(_("In all units"), Counted.TODAY, _figures([_names_in(units)])),
    ]
    definition = _(
        "Names are the persons, families and corporate bodies that units link to, each counted once. The years only "
        "choose the units, by when they were entered. Links and GND numbers are those of today, so the share of a "
        "past year rises as its names are matched."
    )
    return Section("namen", _("Names with a GND number"), definition, tables)


def _names_in(units: QuerySet[Unit]) -> _Names:
    links = Link.objects.filter(unit__in=units)
    records = Record.objects.filter(kind__in=ACTORS, pk__in=links.values("record"))
    return _Names(**records.aggregate(linked=Count("pk"), with_number=Count("gnd_id")))


def _figures(counts: Sequence[_Names]) -> list[Figure]:
    return [
        Figure(_("Names linked today"), [names.linked for names in counts], True),
        Figure(_("With a GND number today"), [names.with_number for names in counts], True),
        Figure(_("Share today, in per cent"), [names.share for names in counts]),
    ]
