"""Finds the titles that the first release built, which bear no mark, and marks them.

That release left a title as it was when its links changed. So a title counts as built if the links, the names and
the extent that its unit has, or once had, give exactly its text.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import product

from authority.description.headings import headings_of
from authority.description.kinds import RecordKind
from authority.models.record import HISTORY_KIND as RECORD
from cataloguing.description.letters import NOT_NAMED, in_running_text, letter_of, names_listed, pieces_named
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.store.units import load_units, save_titles
from cataloguing.titles.mark import with_built_title
from core.db.bulk import among, chunks, update_rows
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement, first_text
from core.fields import dump
from core.history.kinds import State
from core.models import Change

_FROM_EAD = ("Imported from EAD", "Updated from EAD")
"""Kalliope words its titles as the letter form does, but they are the file's own."""
_SLOT = "\0"


def mark_built_titles() -> None:
    """In the history too, so that a title which comes back from the trash or by an undo follows its links."""
    present = Unit.stored.filter(title__contains=" von ").values_list("pk", flat=True)
    past = Change.objects.filter(kind=UNIT, label__contains=" von ").values_list("object_id", flat=True)
    for chunk in chunks(sorted({*present, *past})):
        _mark(chunk)


def _mark(pks: Collection[int]) -> None:
    changes = Change.objects.filter(kind=UNIT, object_id__in=among(pks))
    imported = changes.filter(action=Change.Action.CREATE, change_set__action__in=_FROM_EAD)
    units = load_units(set(pks).difference(imported.values_list("object_id", flat=True)))
    recorded = list(changes.exclude(object_id__in=imported.values("object_id")).exclude(action=Change.Action.CREATE))
    states: dict[int, list[State]] = defaultdict(list, {pk: [unit.description] for pk, unit in units.items()})
    for change in recorded:
        states[change.object_id].append({key: value or [] for key, value in change.before.items()})
    names = _Names(link["record"] for known in states.values() for state in known for link in state.get("actors", ()))

    def marked(pk: int, state: State | None) -> State | None:
        if state and state.get("title") and ORIGIN not in state["title"][0]:
            text = first_text(state, "title")
            return with_built_title(state, text) if _was_built(text, states[pk], names) else state
        return state

    rows = [
        (change, marked(change.object_id, change.before), marked(change.object_id, change.after)) for change in recorded
    ]
    update_rows(
        Change,
        ("before", "after"),
        [(dump(old), new and dump(new), c.pk) for c, old, new in rows if (old, new) != (c.before, c.after)],
    )
    drafts = [unit.draft() for unit in units.values()]
    for draft in drafts:
        draft.description = marked(draft.pk, draft.description) or {}
    save_titles(drafts, units)


class _Names:
    """All that has ever stood for a record in a built title."""

    def __init__(self, records: Iterable[int]) -> None:
        pks = set(records)
        self._forms: dict[int, set[str]] = defaultdict(set)
        for pk, heading in headings_of(pks).items():
            self._add(pk, heading.name, is_withdrawn=not heading.is_publishable)
        changes = Change.objects.filter(kind=RECORD, object_id__in=among(pks))
        for pk, name, before in changes.values_list("object_id", "label", "before"):
            self._add(pk, name, is_withdrawn=(before or {}).get("is_publishable") is False)

    def pattern(self, links: list[Statement]) -> str:
        pattern = re.escape(names_listed([_SLOT] * len(links)))
        for link in links:
            forms = [NOT_NAMED] if INTERNAL in link else self._forms[link["record"]]
            before, slot, after = pattern.partition(_SLOT)
            pattern = f"{before}(?:{'|'.join(map(re.escape, forms))}){after}" if slot else pattern
        return pattern

    def _add(self, pk: int, name: str, *, is_withdrawn: bool) -> None:
        self._forms[pk] |= {name, in_running_text(name, RecordKind.PERSON), *[NOT_NAMED] * is_withdrawn}


def _was_built(title: str, states: list[Description], names: _Names) -> bool:
    return any(re.fullmatch(pattern, title) for pattern in _patterns(states, names))


def _patterns(states: list[Description], names: _Names) -> Iterator[str]:
    """A state from the history holds only the elements that were changed."""
    extents = [states[0].get("extent", []), *(state["extent"] for state in states if "extent" in state)]
    letters = [letter_of(state) for state in states if "actors" in state or state is states[0]]
    for what, letter in product(set(map(pieces_named, extents)), letters):
        yield f"{re.escape(what)} von {names.pattern(letter['writers'])} an {names.pattern(letter['addressees'])}"
