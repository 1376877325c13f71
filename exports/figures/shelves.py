"""The shelf metres of the boxes."""

from collections.abc import Collection, Sequence
from datetime import date

from django.utils.translation import gettext as _

from cataloguing.models.stacks import Box
from cataloguing.stacks.metres import ShelfMetres, metres_of
from cataloguing.tracked.boxes import BOXES
from core.text.folding import sort_key
from exports.figures.lives import Lives, Survey
from exports.figures.tables import Counted, Figure, Omission, Section, Table, rounded
from exports.figures.units import collection_names
from exports.figures.years import Year


def shelf_figures(survey: Survey) -> Section:
    years, institutions = survey.years, survey.institutions
    present = list(Box.objects.filter(institution__in=institutions).defer("former_places"))
    added, held = [], []
    for year in years:
        boxes = [*present, *_removed_after(year, survey.lives_of(BOXES.name))]
        added.append(metres_of([box for box in boxes if box.since and box.since.year == year.number]))
        held.append(_at_the_end(year, boxes))
    undated = metres_of([box for box in present if not box.since])
    tables = [
        Table(_("Boxes taken into use"), Counted.IN_YEAR, _figures(added)),
        Table(_("All boxes"), Counted.AT_END, _figures(held)),
    ]
    definition = _(
        "The room that boxes take on the shelf, by the sizes entered for them. A box counts from the day since which "
        "it is in use, and one without a size adds no metres."
    )
    if undated.boxes:
        tables.append(Table(_("Boxes from before boxes were kept here"), Counted.TODAY, _figures([undated])))
        definition += " " + _(
            "Boxes from before boxes were kept here have no such day. They are new in no year, and leave the state "
            "unknown for the years before the first box that has one."
        )
    omission = Omission(_("Boxes without a size"), _without_size(present, institutions))
    return Section("regalmeter", _("Shelf metres"), definition, tables, [omission])


def _removed_after(year: Year, lives: Lives) -> list[Box]:
    states = (gone.state for gone in lives.ended_after(year, ["width", "since"]))
    return [Box(width=state["width"], since=state["since"] and date.fromisoformat(state["since"])) for state in states]


def _at_the_end(year: Year, boxes: Sequence[Box]) -> ShelfMetres | None:
    """Boxes without a day are older than all that have one. Nothing tells how much older."""
    undated = [box for box in boxes if not box.since]
    dated = [box for box in boxes if box.since and box.since.year <= year.number]
    return None if undated and not dated and not year.is_running else metres_of([*undated, *dated])


def _figures(counts: Sequence[ShelfMetres | None]) -> list[Figure]:
    return [
        Figure(_("Shelf metres"), [one and rounded(one.metres, 2) for one in counts], is_drawn=True),
        Figure(_("Boxes"), [one and one.boxes for one in counts]),
        Figure(_("Boxes without a size"), [one and one.without_size for one in counts]),
    ]


def _without_size(boxes: Sequence[Box], institutions: Collection[int]) -> list[str]:
    bare = [box for box in boxes if box.width is None]
    names = collection_names({box.collection for box in bare}, institutions)
    return sorted((f"{names[box.collection]}: {box}" for box in bare), key=sort_key)
