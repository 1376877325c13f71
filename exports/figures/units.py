"""The units of a year, described here or imported, by level and by collection."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from cataloguing.description.levels import Level
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.db.bulk import among
from core.history.kinds import elsewhere_shown
from core.models import Change
from core.text.folding import sort_key
from exports.figures.lives import Gone, Survey
from exports.figures.tables import Counted, Figure, Section, Table, broken_down


class _Tally(NamedTuple):
    levels: Counter[str]
    collections: Counter[int]


def unit_figures(survey: Survey) -> Section:
    years, institutions = survey.years, survey.institutions
    lives, units = survey.lives_of(UNIT), Unit.objects.filter(institution__in=institutions)
    described, imported, held = [], [], []
    for year in years:
        gone = lives.ended_after(year, ["level"])
        described.append(_tally_of(lives.begun_in(year, imported=False), units, gone))
        imported.append(_tally_of(lives.begun_in(year, imported=True), units, gone))
        held.append(units.count() - units.filter(pk__in=among(lives.begun_after(year))).count() + len(gone))
    names = collection_names({pk for tally in (*described, *imported) for pk in tally.collections}, institutions)
    levels = dict(Level.choices)
    tables = [
        Table(title, Counted.IN_YEAR, figures)
        for title, figures in (
            (_("Described here, by level"), broken_down([tally.levels for tally in described], levels)),
            (_("Imported, by level"), broken_down([tally.levels for tally in imported], levels)),
            (_("Described here, by collection"), broken_down([tally.collections for tally in described], names)),
            (_("Imported, by collection"), broken_down([tally.collections for tally in imported], names)),
        )
    ]
    tables.append(Table(_("All units"), Counted.AT_END, [Figure(_("Units"), held, is_drawn=True)]))
    definition = _(
        "A unit counts once, in the year in which it was entered, if it was still there at that year's end. Internal "
        "units count too. It is imported if it came from a file by any import, however much it was edited later. "
        "What was undone counts in no year. What was restored counts as if it had never been deleted. Level and "
        "collection are those of today, or the last that a deleted unit had."
    )
    return Section("einheiten", _("Units"), definition, tables)


def _tally_of(pks: set[int], units: QuerySet[Unit], gone: Sequence[Gone]) -> _Tally:
    tally, present = _Tally(Counter(), Counter()), units.filter(pk__in=among(pks))
    for level, collection, count in present.values_list("level", "collection").annotate(Count("pk")).order_by():
        tally.levels[level] += count
        tally.collections[collection] += count
    for unit in gone:
        if unit.pk in pks:
            tally.levels[unit.state["level"]] += 1
            tally.collections[unit.scope or 0] += 1
    return tally


def collection_names(pks: Collection[int], institutions: Collection[int]) -> dict[int, str]:
    """In the order of their shelfmarks. One that has gone to another institution is not ours to name."""
    present = Unit.stored.filter(pk__in=among(pks), institution__in=institutions).defer("description")
    names = {one.pk: " · ".join(filter(None, (one.shelfmark, one.title))) or one.identifier for one in present}
    gone = Change.objects.filter(kind=UNIT, object_id__in=among(set(pks) - names.keys()), owner__in=institutions)
    for pk, label in gone.filter(action=Change.Action.DELETE).order_by("pk").values_list("object_id", "label"):
        names[pk] = label + " " + _("(deleted)")
    in_order = sorted(names.items(), key=lambda pair: (sort_key(pair[1]), pair[0]))
    return dict(in_order) | dict.fromkeys(sorted(set(pks) - names.keys()), elsewhere_shown())
