"""Puts units into a box, by writing it into their element `containers`."""

from collections.abc import Collection, Sequence

from django.utils.translation import gettext as _

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit
from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.box_names import BoxName, is_range, names_in, parts_of, with_name
from cataloguing.stacks.contents import boxes_of, stating
from cataloguing.stacks.locations import APART, as_read, bears, place_of, unmarked
from cataloguing.stacks.numbering import name_of
from cataloguing.stacks.place_texts import fits
from cataloguing.store.turns import hold_units, save_in_turns
from cataloguing.store.units import load_units
from cataloguing.tracked.chosen_boxes import ASSIGNED, CHOSEN_BOXES
from cataloguing.tree.walking import pks_on
from core.accounts.rights import By, Right, may
from core.db.bulk import among
from core.elements.declaration import Statement
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress
from core.text.folding import clean_line, gapless_key, sort_key

LONGEST_NUMBER = 60


def assign_box(
    pks: Collection[int], name: BoxName, *, by: By, numbered_in: int | None = None, progress: Progress = no_progress
) -> dict[int, list[Box]]:
    """A new box is made. `numbered_in` is another collection of the institution, which has that box already.

    Gives, for those of the units that lay in other boxes, these boxes.
    """
    name, chosen = checked_name(name), Unit.objects.readable_by(by).filter(pk__in=among(pks))
    homes = set(chosen.values_list("institution", "collection"))
    if not homes:
        raise Refused(_("No unit is selected."))
    if len({owner if numbered_in else collection for owner, collection in homes}) > 1:
        raise Refused(_("Each collection numbers its boxes itself. Select units of one collection."))
    owner = min(homes)[0]
    with changing_in_turns(by, ASSIGNED, Right.DESCRIBE, owner, str(name), progress) as log:
        hold_units(log, pks)
        units = OwnVersion(by).of_all(chosen.filter(institution=owner))
        if len(units) < len(set(pks)):
            raise Refused(_("Some of these units have been deleted in the meantime. Reload the page."))
        box = _box_named(name, owner, numbered_in) if numbered_in else None
        located = list(stating("location", Unit.objects.filter(pk__in=among([*pks, *Unit.objects.pks_below(pks)]))))
        former = boxes_of(located)
        left = _boxes_left(units, name, box)
        naming = _those_to_name_it(units, name, OwnVersion(by))
        _choose(log, naming, name, box)
        drafts = [unit.draft() for unit in naming]
        for draft in drafts:
            draft.description["containers"] = with_name(
                draft.description.get("containers", []),
                name,
                instead_of=lambda other: other.is_box if name.is_box else other.is_folder,
            )
        save_in_turns(log, drafts)
        _take_locations_along(log, former)
    return left


def checked_name(name: BoxName) -> BoxName:
    if len(name.number) > LONGEST_NUMBER:
        message = _("The number of a box has at most %(count)s characters.") % {"count": LONGEST_NUMBER}
        raise Invalid([Problem(message, part="number")])
    named = parts_of({"kind": clean_line(name.kind), "text": clean_line(name.number)})
    if len(named) != 1 or is_range(named[0].number) or not (named[0].is_box or named[0].is_folder):
        raise Invalid([Problem(_("Give the number of one box, such as 12 or 12a."), part="number")])
    return named[0]


def units_between(collection: Unit, first: str, last: str) -> list[int]:
    """The files and items by the order of their shelfmarks, with both ends. These may leave out the collection's."""
    units = Unit.objects.filter(collection=collection, level__in=DOCUMENT_LEVELS).exclude(parent=None)
    keys = {pk: gapless_key(shelfmark) for pk, shelfmark in units.exclude(shelfmark="").values_list("pk", "shelfmark")}
    known, ends, problems = set(keys.values()), [], []
    for part, text in (("first", first), ("last", last)):
        spellings = map(gapless_key, (text, f"{collection.shelfmark} {text}") if sort_key(text) else ())
        if end := next((key for key in spellings if key in known), ""):
            ends.append(end)
        else:
            message = _("No file or item of this collection has the shelfmark “%(shelfmark)s”.")
            problems.append(Problem(message % {"shelfmark": text}, part=part))
    if problems:
        raise Invalid(problems)
    if ends[0] > ends[1]:
        raise Invalid([Problem(_("The last shelfmark comes before the first."), part="last")])
    return [pk for pk, key in keys.items() if ends[0] <= key <= ends[1]]


def _box_named(name: BoxName, owner: int, collection: int) -> Box:
    for box in Box.objects.filter(institution=owner, collection=collection):
        if name_of(box).key == name.key:
            return box
    raise Invalid([Problem(_("That collection has no “%(box)s”.") % {"box": name}, part="number")])


def _boxes_left(units: Sequence[Unit], name: BoxName, box: Box | None) -> dict[int, list[Box]]:
    """A unit that is put into a folder stays in its box."""
    left = {}
    for unit, boxes in zip(units, boxes_of(units).values(), strict=True):
        same = (one for one in boxes if name_of(one).key == name.key)
        stays = box in boxes if box else any(one.collection in pks_on(unit.path) for one in same)
        if boxes and not stays and name_of(boxes[0]).is_box == name.is_box:
            left[unit.pk] = boxes
    return left


def _those_to_name_it(units: Sequence[Unit], name: BoxName, own: OwnVersion) -> list[Unit]:
    """One that lies in another of them inherits the box, unless a unit on the way down names one itself."""
    pks, lines = {unit.pk for unit in units}, {unit.pk: own.line(unit.path)[::-1] for unit in units}
    between = own.load({pk for line in lines.values() for pk in line} - pks)
    barring = {
        unit.pk
        for unit in (*units, *between.values())
        if any(other.is_box == name.is_box for other in names_in(unit.description))
    }
    nearest = {
        pk: next((above for above in line[1:] if above in pks or above in barring), 0) for pk, line in lines.items()
    }
    return [unit for unit in units if unit.pk in barring or nearest[unit.pk] not in pks]


def _choose(log: Log, units: Sequence[Unit], name: BoxName, box: Box | None) -> None:
    earlier = ChosenBox.objects.filter(unit__in=among(unit.pk for unit in units), name=name.key)
    choices = {choice.unit_id: choice for choice in earlier}
    if (box or choices) and not may(log.by, Right.PUBLISH, units[0].institution_id):
        # No proposal holds the choice, so it would take effect unreviewed.
        raise Refused(_("Only who may publish can change to which collection a unit's box belongs."))
    if box is None:
        CHOSEN_BOXES.remove(log, [choice.pk for choice in choices.values()])
        return
    wanted = [choices.get(unit.pk) or ChosenBox(unit_id=unit.pk, name=name.key) for unit in units]
    for choice in wanted:
        choice.box = box.pk
    CHOSEN_BOXES.save(log, *wanted)


def _take_locations_along(log: Log, former: dict[int, list[Box]]) -> None:
    """A `location` that only said where the former box stands would contradict the new one."""
    units = load_units(former)
    drafts = []
    for pk, boxes in boxes_of(units.values()).items():
        if boxes != former[pk] and boxes and "location" in units[pk].description:
            drafts.append(draft := units[pk].draft())
            moved = (_in_new_box(one, former[pk], boxes[0]) for one in draft.description["location"])
            draft.description["location"] = list({repr(one): one for one in moved}.values())
    save_in_turns(log, drafts)


def _in_new_box(statement: Statement, former: Sequence[Box], box: Box) -> Statement:
    read = as_read([statement], former)[0]
    if bears(statement, APART) or not any(fits(read["text"], place_of(one)) for one in former):
        return statement
    return read if fits(read["text"], place_of(box)) else unmarked(statement) | {"text": place_of(box) or read["text"]}
