"""Rewrites the links of units when their record is changed, merged, deleted or restored."""

from collections.abc import Callable, Collection, Mapping

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.models import Link
from cataloguing.store import units as store
from core.db.bulk import among, chunks
from core.elements.declaration import Description, Statement, as_statement
from core.elements.statements import joined_roles, without
from core.history.recording import Log
from core.models import Change, ChangeSet


def relink_units(log: Log, successors: Mapping[int, int | None]) -> None:
    _rewrite_elements(log, successors, lambda links: _relinked(links, successors))


def rewrite_links(log: Log, records: Collection[int], rewritten: Callable[[Statement], Statement]) -> None:
    """As a consequence of a change to these records, so also in units that its author may not edit."""
    with log.as_system():
        _rewrite_elements(log, records, lambda links: [rewritten(s) if s["record"] in records else s for s in links])


def restore_links(log: Log, pk: int, deletion: ChangeSet) -> None:
    """Each link goes back to its former place among those that the unit has now."""
    for changes in chunks(deletion.changes.filter(kind=store.HISTORY_KIND, action=Change.Action.UPDATE)):
        stored = store.load_units(change.object_id for change in changes)
        drafts = {unit.pk: unit.draft() for unit in stored.values()}
        for change in (change for change in changes if change.object_id in drafts):
            description = drafts[change.object_id].description
            for name in change.before.keys() & LINK_ELEMENTS:
                description[name] = _restored(description.get(name, []), change.before[name] or [], pk)
        store.save_units(log, drafts.values(), stored)


def _rewrite_elements(
    log: Log, records: Collection[int], rewritten: Callable[[list[Statement]], list[Statement]]
) -> None:
    """Each element of any unit that links to one of these records."""

    def changes(description: Description) -> Description:
        elements = ((name, description.get(name, [])) for name in LINK_ELEMENTS)
        return {name: rewritten(links) for name, links in elements if any(s["record"] in records for s in links)}

    store.rewrite_units(log, Link.objects.filter(record__in=among(records)).values_list("unit", flat=True), changes)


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
