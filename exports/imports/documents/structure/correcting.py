"""What a saved layout and the archivist's corrections say of each line."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from exports.imports.documents.corrections import Correction, Layout
from exports.imports.documents.outline import Role
from exports.imports.documents.structure.guessing import Guess
from exports.imports.documents.structure.likeness import Look, likeness_of
from exports.imports.documents.structure.shifting import Shift

_STEPS = {"indent": 1, "outdent": -1}
_SIGNS = re.compile(r"[^\w\s]{1,2}\s+$|\t$")


class Said:
    """Later corrections win over earlier ones, and all over the layout. A role that was given to one line stays."""

    def __init__(self, guess: Guess, layout: Layout | None, corrections: Sequence[Correction]) -> None:
        self._guess, self._lines = guess, guess.setting.lines
        self.roles: dict[int, Role] = {}
        self.cuts: dict[int, set[int]] = defaultdict(set)
        """Where entries begin within a line."""
        self.shifts: list[Shift] = []
        """Lines whose entries go one level in or out, in the order in which that was said."""
        self.confirmed: set[int] = set()
        self._single: set[int] = set()
        self.rules: list[dict[str, Any]] = []
        """What holds for all lines of a look, as JSON."""
        for rule in (layout or {}).get("structure", ()):
            self._apply_rule(rule, None)
        for correction in corrections:
            self._apply(correction)

    def _apply(self, correction: Correction) -> None:
        kind, line = correction["kind"], correction["line"]
        if kind == "confirm":
            self.confirmed.update(self._alike(line) if correction["to_all_alike"] else [line])
        elif kind == "join" and self.cuts.get(line):
            for number in self._alike(line) if correction["to_all_alike"] else ():
                self.cuts.pop(number, None)
            self.cuts[line].discard(correction.get("start") or max(self.cuts[line], default=0))
        elif kind != "mark":
            effect = self._effect_of(correction)
            ends_entries = kind == "join" or effect.get("role") in (Role.LEFT_OUT, Role.PREFACE)
            if correction["to_all_alike"] and effect and not (ends_entries and self._is_like_most_entries(line)):
                self._single -= {line} if "role" in effect else set()
                example = self._first_line_of_entry(line) if kind in _STEPS else line
                self._apply_rule({"look": likeness_of(self._guess).looks[example]._asdict(), **effect}, example)
            else:
                self._affect([line], effect, line)
                self._single.update([line] if "role" in effect else ())

    def _is_like_most_entries(self, line: int) -> bool:
        """To join or leave out all of those would leave no list."""
        return (
            2 * len(self._alike(line)) > self._guess.roles.count(Role.ENTRY) and self._guess.roles[line] == Role.ENTRY
        )

    def _effect_of(self, correction: Correction) -> dict[str, Any]:
        kind, line = correction["kind"], correction["line"]
        if kind in _STEPS:
            return {"step": _STEPS[kind]}
        if kind == "split" and (start := _start_of_word(self._lines[line].text, correction["start"])):
            self.cuts[line].add(start)
            signs = _SIGNS.search(self._lines[line].text[:start][-8:])
            return {"cut_after": signs[0]} if signs and correction["to_all_alike"] else {}
        return {"role": {"split": "entry", "join": "continuation"}.get(kind) or correction["role"]}

    def _apply_rule(self, rule: dict[str, Any], example: int | None) -> None:
        if "role" in rule:
            self.rules = [old for old in self.rules if "role" not in old or old["look"] != rule["look"]]
        self.rules.append(rule)
        alike = likeness_of(self._guess).lines_with(Look(**rule["look"]))
        self._affect([line for line in alike if "role" not in rule or line not in self._single], rule, example)

    def _affect(self, lines: list[int], effect: dict[str, Any], example: int | None) -> None:
        if "role" in effect:
            self.roles |= dict.fromkeys(lines, Role(effect["role"]))
        elif "step" in effect:
            self.shifts.append(Shift(lines, effect, example))
        elif "cut_after" in effect:
            signs = re.compile(re.escape(effect["cut_after"]) + r"(?=\S)")
            for number in lines:
                own = self._guess.numbers.get(number)
                earliest = own.span.end + 1 if own and own.span.line == number else 1
                self.cuts[number].update(found.end() for found in signs.finditer(self._lines[number].text, earliest))

    def _alike(self, line: int) -> list[int]:
        likeness = likeness_of(self._guess)
        return likeness.lines_with(likeness.looks[line])

    def _first_line_of_entry(self, line: int) -> int:
        earlier = range(line, -1, -1)
        return next((n for n in earlier if self.roles.get(n, self._guess.roles[n]) in (Role.ENTRY, Role.HEADING)), line)


def roles_with(guess: Guess, said: Said) -> list[Role]:
    """A line that becomes an entry, or ceases to be one, takes the lines below it along."""
    roles, carried, has_entry = list(guess.roles), None, False
    for number, guessed in enumerate(guess.roles):
        if role := said.roles.get(number):
            if role in (Role.ENTRY, Role.HEADING):
                carried = Role.CONTINUATION
            elif role == Role.PREFACE and guessed != Role.CONTINUATION:
                carried = Role.PREFACE
        elif guessed in (Role.CONTINUATION, Role.PREFACE):
            role = carried or guessed
        else:
            role = guessed
            carried = carried if guessed in (Role.LEFT_OUT, Role.BOX) else None
        if guessed == Role.PREFACE and number not in said.roles and _ends_list(guess, number):
            role, carried = Role.PREFACE, None
        has_entry = has_entry or role in (Role.ENTRY, Role.HEADING)
        roles[number] = Role.PREFACE if role == Role.CONTINUATION and not has_entry else role
    return roles


def _ends_list(guess: Guess, number: int) -> bool:
    before = guess.setting.before.get(number)
    return before is not None and guess.roles[before.number] not in (Role.PREFACE, Role.LEFT_OUT)


def _start_of_word(text: str, start: int) -> int:
    while start < len(text) and text[start].isspace():
        start += 1
    while start and not text[start - 1].isspace():
        start -= 1
    return start if text[:start].strip() else 0
