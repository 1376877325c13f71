"""Describes a change for display: each value before and after, with the differing words marked."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from core.accounts.rights import By
from core.history.kinds import State, TrackedKind, kind_named
from core.history.reading import state_after
from core.models import Change

_TOKEN = re.compile(r"\w+|\s+|.")
# Comparing takes quadratic time at worst. A longer stretch between the first and the last difference is marked whole.
_MOST_TOKENS_COMPARED = 600
_CONTEXT = 120


class Piece(NamedTuple):
    text: str
    differs: bool


class Difference(NamedTuple):
    label: str
    before: list[Piece]
    after: list[Piece]


def differences_of(change: Change, by: By) -> list[Difference]:
    """Of an update, what changed; of a creation or deletion, all that there was."""
    kind = kind_named(change.kind)
    if change.action == Change.Action.CREATE:
        created = kind.as_read_by(by, change, state_after(change))
        return [difference for difference in compare(kind, {}, created) if difference.after]
    before, after = (kind.as_read_by(by, change, state or {}) for state in (change.before, change.after))
    if change.action == Change.Action.DELETE:
        return [difference for difference in compare(kind, before, {}) if difference.before]
    hidden = {"position"} if "parent_id" in after else set()
    return compare(kind, *({k: v for k, v in state.items() if k not in hidden} for state in (before, after)))


def compare(kind: TrackedKind, before: State, after: State) -> list[Difference]:
    return [
        Difference(kind.key_label(key), *marked(*("\n".join(kind.show(key, s.get(key))) for s in (before, after))))
        for key in before | after
        if before.get(key) != after.get(key)
    ]


def changed_keys(change: Change, by: By) -> list[str]:
    if change.action != Change.Action.UPDATE:
        return []
    before, after = (kind_named(change.kind).as_read_by(by, change, state) for state in (change.before, change.after))
    return [key for key in change.after if before.get(key) != after.get(key)]


def changed_labels(changes: Sequence[Change], kind: str, by: By) -> list[str]:
    """What one change set did to an object of this kind, each thing once. Several of its parts go by their kind."""
    labels: list[str] = []
    for change in changes:
        keys, changed = changed_keys(change, by), kind_named(change.kind)
        if change.kind == kind or len(changes) == 1:
            labels += map(changed.key_label, keys)
        elif keys:
            labels.append(str(changed.label))
    return list(dict.fromkeys(labels))


def marked(before: str, after: str) -> tuple[list[Piece], list[Piece]]:
    old, new = _TOKEN.findall(before), _TOKEN.findall(after)
    start = _common_start(old, new)
    end = _common_start(old[start:][::-1], new[start:][::-1])
    head, tail = "".join(old[:start]), "".join(old[len(old) - end :])
    head = head if len(head) <= _CONTEXT else f"… {head[-_CONTEXT:]}"
    tail = tail if len(tail) <= _CONTEXT else f"{tail[:_CONTEXT]} …"
    middles = _compared(old[start : len(old) - end], new[start : len(new) - end])
    one, other = ([p for p in (Piece(head, False), *middle, Piece(tail, False)) if p.text] for middle in middles)
    return one, other


def _common_start(old: list[str], new: list[str]) -> int:
    return next((at for at, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))


def _compared(old: list[str], new: list[str]) -> tuple[list[Piece], list[Piece]]:
    if max(len(old), len(new)) > _MOST_TOKENS_COMPARED:
        return [Piece("".join(old), True)], [Piece("".join(new), True)]
    before, after = [], []
    for tag, i, j, k, m in SequenceMatcher(str.isspace, old, new, autojunk=False).get_opcodes():
        before.append(Piece("".join(old[i:j]), tag != "equal"))
        after.append(Piece("".join(new[k:m]), tag != "equal"))
    return before, after
