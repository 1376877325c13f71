"""The accessions of a year, by the day on which they were received."""

from collections import Counter, defaultdict

from django.utils.translation import gettext as _

from cataloguing.accessions.reading import year_received
from cataloguing.models.accessions import Accession
from core.text.folding import sort_key
from exports.figures.lives import Survey
from exports.figures.tables import Counted, Omission, Section, Table, broken_down


def accession_figures(survey: Survey) -> Section:
    years, institutions = survey.years, survey.institutions
    modes: dict[int, Counter[str]] = defaultdict(Counter)
    unplaced, undated = [], _("no date")
    rows = Accession.objects.filter(institution__in=institutions).values_list("number", "date", "mode")
    for number, date, mode in rows:
        if year := year_received(date):
            modes[year][mode] += 1
        else:
            unplaced.append(f"{number} ({date or undated})")
    labels = dict(Accession.Mode.choices) | {"": _("Not stated")}
    figures = broken_down([modes[year.number] for year in years], labels)
    definition = _(
        "An accession counts in the year that “Received on” names, whenever it was entered, and also if it was "
        "returned later. One in the trash does not count. Where the date is missing, spans several years or is as "
        "vague as “um 1990”, it counts in no year."
    )
    table = Table(_("By mode of acquisition"), Counted.IN_YEAR, figures)
    omission = Omission(_("Accessions that count in no year"), sorted(unplaced, key=sort_key))
    return Section("zugaenge", _("Accessions"), definition, [table], [omission])
