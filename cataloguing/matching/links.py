"""Changing the links to a record in all units, as a consequence of a change to the record."""

from collections.abc import Callable, Collection

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.models import Link
from cataloguing.store import units as store
from core.db.bulk import among, chunks
from core.elements.declaration import Statement
from core.history.recording import Log


def rewrite_links(log: Log, records: Collection[int], rewritten: Callable[[Statement], Statement]) -> None:
    units = Link.objects.filter(record__in=among(list(records))).values_list("unit", flat=True)
    for chunk in chunks(sorted(set(units))):
        stored = store.load_units(chunk)
        drafts = [unit.draft() for unit in stored.values()]
        for draft in drafts:
            for name in draft.description.keys() & LINK_ELEMENTS:
                links = draft.description[name]
                draft.description[name] = [rewritten(link) if link["record"] in records else link for link in links]
        with log.as_system():
            store.save_units(log, drafts, stored)
