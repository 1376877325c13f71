"""What happens to the links of units when their record is merged, deleted or restored."""

from collections.abc import Mapping

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.models import Link
from cataloguing.store import units as store
from core.db.bulk import chunks
from core.elements.declaration import Statement
from core.history.recording import Log
from core.models import Change, ChangeSet
from core.vocabularies.actor_roles import role_key


def relink_units(log: Log, successors: Mapping[int, int | None]) -> None:
    found = (Link.objects.filter(record__in=chunk).values_list("unit", flat=True) for chunk in chunks(successors))
    for chunk in chunks(sorted({pk for pks in found for pk in pks})):
        stored = store.load_units(chunk)
        drafts = [unit.draft() for unit in stored.values()]
        for draft in drafts:
            for name in draft.description.keys() & LINK_ELEMENTS:
                if any(link["record"] in successors for link in draft.description[name]):
                    draft.description[name] = _relinked(draft.description[name], successors)
        store.save_units(log, drafts, stored)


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
        link: Statement = old | {"record": successors.get(old["record"], old["record"])}
        if link["record"] is None:
            continue
        twins = (other for other in kept if other | {"roles": []} == link | {"roles": []})
        if link["record"] in successors.values() and (twin := next(twins, None)):
            known = {role_key(role) for role in twin.get("roles", ())}
            if further := [role for role in link.get("roles", ()) if role_key(role) not in known]:
                twin["roles"] = [*twin.get("roles", ()), *further]
        else:
            kept.append(link)
    return kept
