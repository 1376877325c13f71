"""What a unit takes from its place in the tree, and the rules that the tree must keep."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.description.levels import RANK, Audience, Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.tree.walking import path_step
from cataloguing.visibility.closure import NEVER, closed_until
from core.db.bulk import among, chunks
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


def own_values_of(draft: UnitDraft) -> OwnValues:
    closures = draft.description.get("closure")
    closed = closed_until(closures) if closures else 0
    hidden = closed_until(closure for closure in closures if closure.get("hides")) if closures else 0
    if draft.audience != Audience.EXTERNAL:
        hidden = NEVER
    title = first_text(draft.description, "title") or first_text(draft.description, "shelfmark") or draft.identifier
    return OwnValues(draft.pk, draft.parent_id, draft.level, draft.institution_id, hidden, closed, title)


def inheritance_under(above: Inheritance | None, node: OwnValues) -> Inheritance:
    if above is None:
        if node.institution_id is None:
            raise Refused(_("“%(title)s” needs an institution that holds it.") % {"title": node.title})
        return Inheritance(
            path_step(node.pk), node.pk, node.institution_id, node.own_hidden_until, node.own_closed_until
        )
    if above.path.count("/") >= DEEPEST:
        raise _too_deep(node)
    return Inheritance(
        above.path + path_step(node.pk),
        above.collection_id,
        above.institution_id,
        max(above.hidden_until, node.own_hidden_until),
        max(above.closed_until, node.own_closed_until),
    )


def inheritances_of(written: Mapping[int, OwnValues]) -> dict[int, Inheritance]:
    """Where each of these units will stand once all of them are written."""
    nodes = _with_ancestors(written)
    inheritances: dict[int, Inheritance] = {}
    for node in written.values():
        line = [node]
        while (parent := line[-1].parent_id) is not None and parent not in inheritances:
            if parent not in nodes:
                message = _("The unit that “%(title)s” belongs in has been deleted. Restore that one first.")
                raise Refused(message % {"title": line[-1].title})
            if nodes[parent] in line:
                message = _("“%(title)s” cannot go inside itself. Choose a place outside this branch.")
                raise Refused(message % {"title": node.title})
            if len(line) > DEEPEST:
                raise _too_deep(node)
            line.append(nodes[parent])
        for step in reversed(line):
            inheritances[step.pk] = inheritance_under(inheritances[step.parent_id] if step.parent_id else None, step)
        check_level(node, nodes[node.parent_id].level if node.parent_id else None)
    return {pk: inheritances[pk] for pk in written}


def pass_down(
    tops: Mapping[int, Inheritance], written: Mapping[int, OwnValues]
) -> dict[int, tuple[Inheritance, Inheritance]]:
    """The old and new inheritance of each unit below `tops` whose inheritance changes, found a level at a time."""
    changed: dict[int, tuple[Inheritance, Inheritance]] = {}
    while tops:
        below = {}
        for row in Unit.stored.filter(parent__in=among(list(tops))).values_list(
            *OwnValues._fields, *Inheritance._fields
        ):
            node, old = OwnValues(*row[: len(OwnValues._fields)]), Inheritance(*row[len(OwnValues._fields) :])
            if node.pk not in written and (new := inheritance_under(tops[row[1]], node)) != old:
                below[node.pk], changed[node.pk] = new, (old, new)
        tops = below
    return changed


def check_children(relevelled: Iterable[int], written: Mapping[int, OwnValues]) -> None:
    for chunk in chunks(relevelled):
        for row in Unit.stored.filter(parent__in=chunk).values_list(*OwnValues._fields):
            if row[0] not in written:
                check_level(OwnValues(*row), written[row[1]].level)


def check_level(node: OwnValues, above: str | None) -> None:
    if node.level not in RANK:
        raise Refused(_("“%(text)s” is not among the choices.") % {"text": node.level})
    if above is None and node.level != Level.COLLECTION:
        raise Refused(_("“%(title)s” stands at the top, so it must be a collection.") % {"title": node.title})
    if above is not None and RANK[node.level] < RANK.get(above, 0):
        message = _("“%(title)s” (%(level)s) cannot lie in a unit of the level %(above)s. Change its level or place.")
        raise Refused(message % {"title": node.title, "level": Level(node.level).label, "above": Level(above).label})


def _with_ancestors(written: Mapping[int, OwnValues]) -> dict[int, OwnValues]:
    nodes, latest = dict(written), list(written.values())
    while wanted := {node.parent_id for node in latest if node.parent_id and node.parent_id not in nodes}:
        rows = (Unit.stored.filter(pk__in=chunk).values_list(*OwnValues._fields) for chunk in chunks(wanted))
        latest = [OwnValues(*row) for chunk in rows for row in chunk]
        nodes.update((node.pk, node) for node in latest)
    return nodes


def _too_deep(node: OwnValues) -> Refused:
    return Refused(
        _("“%(title)s” would lie more than %(depth)s levels deep.") % {"title": node.title, "depth": DEEPEST}
    )
