"""Rewrites the links of units when their record is changed, merged, deleted or restored."""

from collections.abc import Callable, Collection, Iterable, Mapping

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.models import Link, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.store import units as store
from cataloguing.store.turns import hold_units, rewrite_in_turns, save_in_turns
from core.db.bulk import among, chunks
from core.elements.declaration import Description, Statement, as_statement
from core.elements.statements import joined_roles, without
from core.history.recording import Log
from core.models import Change, ChangeSet


def relink_units(log: Log, successors: Mapping[int, int | None]) -> None:
    relinked = _in_elements(successors, lambda links: _relinked(links, successors))
    rewrite_in_turns(log, _linking(successors), relinked)
    store.rewrite_units(log, _linking(successors), relinked)  # those that others have linked between the turns


def rewrite_links(log: Log, records: Collection[int], rewritten: Callable[[Statement], Statement]) -> None:
    """As a consequence of a change to these records, so also in units that its author may not edit."""
    changes = _in_elements(records, lambda links: [rewritten(s) if s["record"] in records else s for s in links])
    with log.as_system():
        store.rewrite_units(log, _linking(records), changes)


def restore_links(log: Log, pk: int, deletion: ChangeSet) -> None:
    """Each link goes back to its former place among those that the unit has now."""
    updates = deletion.changes.filter(kind=HISTORY_KIND, action=Change.Action.UPDATE).order_by("pk")
    hold_units(log, set(updates.values_list("object_id", flat=True)))
    drafts: dict[int, UnitDraft] = {}
    with log.aside():
        for changes in chunks(updates):
            stored = store.load_units(change.object_id for change in changes)
            for change in (change for change in changes if change.object_id in stored):
                description = drafts.setdefault(change.object_id, stored[change.object_id].draft()).description
                for name in change.before.keys() & LINK_ELEMENTS:
                    description[name] = _restored(description.get(name, []), change.before[name] or [], pk)
    save_in_turns(log, list(drafts.values()))


def _linking(records: Collection[int]) -> Iterable[int]:
    return Link.objects.filter(record__in=among(records)).values_list("unit", flat=True)


def _in_elements(
    records: Collection[int], rewritten: Callable[[list[Statement]], list[Statement]]
) -> Callable[[Description], Description]:
    """Rewrites each element that links to one of these records."""

    def changes(description: Description) -> Description:
        elements = ((name, description.get(name, [])) for name in LINK_ELEMENTS)
        return {name: rewritten(links) for name, links in elements if any(s["record"] in records for s in links)}

    return changes


def _restored(now: list[Statement], before: list[Statement], pk: int) -> list[Statement]:
    """A link that another record took over is given back."""
    links = [link for link in now if link in before or link | {"record": pk} not in before]
    for index, link in enumerate(before):
        if link["record"] == pk:
            links.insert(index, link)
    return links


def _relinked(links: list[Statement], successors: Mapping[int, int | None]) -> list[Statement]:
    """Two links that now differ in nothing but their roles become one with the roles of both."""
    kept: list[Statement] = []
    for old in links:
        link = as_statement(old | {"record": successors.get(old["record"], old["record"])})
        if link["record"] is None:
            continue
        twins = (other for other in kept if without(other, "roles") == without(link, "roles"))
        if link["record"] in successors.values() and (twin := next(twins, None)):
            twin |= joined_roles(twin, link)
        else:
            kept.append(link)
    return kept
