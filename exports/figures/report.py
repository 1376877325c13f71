"""A year's figures beside those of the year before, and the same as the rows of a spreadsheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.accounts.rights import By, Right, may, require
from core.db.locks import snapshot
from core.models import Institution
from core.spreadsheets.lists import Columns
from exports.figures.accessions import accession_figures
from exports.figures.deliveries import delivery_figures
from exports.figures.files import file_figures
from exports.figures.lives import Survey
from exports.figures.names import name_figures
from exports.figures.shelves import shelf_figures
from exports.figures.tables import Counted, Section, Value
from exports.figures.units import unit_figures
from exports.figures.years import Year

_SECTIONS = (
    (accession_figures, Right.ACCESSIONS),
    (shelf_figures, Right.READ),
    (unit_figures, Right.READ),
    (name_figures, Right.READ),
    (file_figures, Right.READ),
    (delivery_figures, Right.IMPORT_EXPORT),
)


class Row(NamedTuple):
    section: str
    table: str
    figure: str
    counted: str
    before: Value = None
    value: Value = None
    today: Value = None


@dataclass
class Report:
    years: tuple[Year, Year]
    sections: list[Section]

    def columns(self) -> Columns[Row]:
        before, year = self.years
        return [
            (_("Section"), lambda row: row.section),
            (_("Table"), lambda row: row.table),
            (_("Figure"), lambda row: row.figure),
            (_("Counted"), lambda row: row.counted),
            (str(before.number), lambda row: row.before),
            (str(year.number), lambda row: row.value),
            (_("Today"), lambda row: row.today),
        ]

    def rows(self) -> Iterator[Row]:
        for section in self.sections:
            for table in section.tables:
                for figure in table.figures:
                    cells = (None, None, *figure.values) if table.counted == Counted.TODAY else figure.values
                    yield Row(section.title, table.title, str(figure.label), str(table.counted.label), *cells)
            for title, names in section.omissions:
                yield from (Row(section.title, title, name, str(Counted.TODAY.label), today=1) for name in names)


def report_of(year: Year, institutions: Sequence[Institution], *, by: By) -> Report:
    """For these institutions together. It has the sections that one may see at each of them."""
    pks, years = [institution.pk for institution in institutions], year.with_the_one_before()
    for pk in pks:
        require(by, Right.READ, pk)
    with snapshot():
        survey = Survey(years, pks)
        sections = [count(survey) for count, right in _SECTIONS if all(may(by, right, pk) for pk in pks)]
    return Report(years, sections)
