"""Computes what a unit inherits from its place in the tree, and checks the rules of the tree."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cataloguing.description.levels import RANK, Audience, Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.tree.walking import path_step
from cataloguing.visibility.closure import NEVER, closed_until
from core.db.bulk import among
from core.db.prepared import Prepared
from core.elements.declaration import first_text
from core.errors import Refused

DEEPEST = 100


class Inheritance(NamedTuple):
    path: str
    collection_id: int
    institution_id: int
    hidden_until: int
    closed_until: int


class OwnValues(NamedTuple):
    """What a unit itself contributes to its inheritance."""

    pk: int
    parent_id: int | None
    level: str
    institution_id: int | None
    own_hidden_until: int
    own_closed_until: int
    title: str


_Seeing: TypeAlias = Callable[[list[OwnValues]], list[OwnValues]]


def own_values_of(draft: UnitDraft) -> OwnValues:
    closures = draft.description.get("closure")
    closed = closed_until(closures) if closures else 0
    hidden = closed_until(closure for closure in closures if closure.get("hides")) if closures else 0
    if draft.audience != Audience.EXTERNAL:
        hidden = NEVER
    title = first_text(draft.description, "title") or first_text(draft.description, "shelfmark") or draft.identifier
    return OwnValues(draft.pk, draft.parent_id, draft.level, draft.institution_id, hidden, closed, title)


def inheritance_of(unit: Unit) -> Inheritance:
    return Inheritance(unit.path, unit.collection_id, unit.institution_id, unit.hidden_until, unit.closed_until)


def inheritance_under(above: Inheritance | None, own: OwnValues) -> Inheritance:
    if above is None:
        if own.institution_id is None:
            raise Refused(_("“%(title)s” needs an institution that holds it.") % {"title": own.title})
        return Inheritance(path_step(own.pk), own.pk, own.institution_id, own.own_hidden_until, own.own_closed_until)
    if above.path.count("/") >= DEEPEST:
        raise _too_deep(own)
    return Inheritance(
        above.path + path_step(own.pk),
        above.collection_id,
        above.institution_id,
        max(above.hidden_until, own.own_hidden_until),
        max(above.closed_until, own.own_closed_until),
    )


def inheritances_of(written: Mapping[int, OwnValues], seen_as: _Seeing = list) -> dict[int, Inheritance]:
    """Where each of these units will stand once all of them are written. `seen_as` may change the others."""
    own_values = _with_ancestors(written, seen_as)
    inheritances: dict[int, Inheritance] = {}
    for own in written.values():
        line = [own]
        while (parent := line[-1].parent_id) is not None and parent not in inheritances:
            if parent not in own_values:
                message = _("The unit that “%(title)s” belongs in has been deleted. Restore that one first.")
                raise Refused(message % {"title": line[-1].title})
            if own_values[parent] in line:
                message = _("“%(title)s” cannot go inside itself. Choose a place outside this branch.")
                raise Refused(message % {"title": own.title})
            if len(line) > DEEPEST:
                raise _too_deep(own)
            line.append(own_values[parent])
        for step in reversed(line):
            inheritances[step.pk] = inheritance_under(inheritances[step.parent_id] if step.parent_id else None, step)
        check_level(own, own_values[own.parent_id].level if own.parent_id else None)
    return {pk: inheritances[pk] for pk in written}


def pass_down(
    tops: Mapping[int, Inheritance], written: Mapping[int, OwnValues]
) -> dict[int, tuple[Inheritance, Inheritance]]:
    """The old and new inheritance of each unit below `tops` whose inheritance changes, found a level at a time."""
    changed: dict[int, tuple[Inheritance, Inheritance]] = {}
    while tops:
        below = {}
        for own, old in stored_values(Unit.stored.filter(parent__in=among(tops))):
            if own.pk not in written and (new := inheritance_under(tops[own.parent_id or 0], own)) != old:
                below[own.pk], changed[own.pk] = new, (old, new)
        tops = below
    return changed


def stored_values(units: QuerySet[Unit], called_by: str = "title") -> Iterator[tuple[OwnValues, Inheritance]]:
    """`called_by` is the column by which a message names a unit."""
    return _split(_value_rows(units, called_by))


def _value_rows(units: QuerySet[Unit], called_by: str = "title") -> QuerySet[Unit, Any]:
    return units.values_list(*OwnValues._fields[:-1], called_by, *Inheritance._fields)


def _split(rows: Iterable[Any]) -> Iterator[tuple[OwnValues, Inheritance]]:
    own = len(OwnValues._fields)
    return ((OwnValues(*row[:own]), Inheritance(*row[own:])) for row in rows)


_values_of = Prepared(lambda pks: _value_rows(Unit.stored.filter(pk__in=pks)))
_values_below = Prepared(lambda parents: _value_rows(Unit.stored.filter(parent__in=parents)))


def check_children(relevelled: Collection[int], written: Mapping[int, OwnValues]) -> None:
    for own, _inheritance in _split(_values_below(relevelled)):
        if own.pk not in written:
            check_level(own, written[own.parent_id or 0].level)


def check_level(own: OwnValues, above: str | None) -> None:
    if own.level not in RANK:
        raise Refused(_("“%(text)s” is not among the choices.") % {"text": own.level})
    if above is None and own.level != Level.COLLECTION:
        raise Refused(_("“%(title)s” stands at the top, so it must be a collection.") % {"title": own.title})
    if above is not None and RANK[own.level] < RANK.get(above, 0):
        message = _("“%(title)s” (%(level)s) cannot lie in a unit of the level %(above)s. Change its level or place.")
        raise Refused(message % {"title": own.title, "level": Level(own.level).label, "above": Level(above).label})


def _with_ancestors(written: Mapping[int, OwnValues], seen_as: _Seeing) -> dict[int, OwnValues]:
    own_values, latest = dict(written), list(written.values())
    while wanted := {own.parent_id for own in latest if own.parent_id and own.parent_id not in own_values}:
        latest = seen_as([own for own, _inheritance in _split(_values_of(wanted))])
        own_values.update((own.pk, own) for own in latest)
    return own_values


def _too_deep(own: OwnValues) -> Refused:
    return Refused(_("“%(title)s” would lie more than %(depth)s levels deep.") % {"title": own.title, "depth": DEEPEST})
