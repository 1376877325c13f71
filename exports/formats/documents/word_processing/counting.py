"""The numbers that a word processor puts before the paragraphs of a list."""

import re
from collections.abc import Callable, Mapping
from string import ascii_lowercase
from typing import NamedTuple

DEEPEST = 10
_ROMAN_VALUES = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1)
_ROMAN_SIGNS = ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i")
_LARGEST_IN_LETTERS, _LONGEST = 3999, 100


class Level(NamedTuple):
    pattern: str = ""
    """With `%1` for the number of the first level, and so on."""
    kind: str = "1"
    """How its first number is written: `1`, `01`, `1.`, `a`, `A`, `i` or `I`; or empty."""
    start: int = 1
    restarts_after: int = DEEPEST
    """A paragraph on one of so many upper levels makes it start again."""
    is_all_digits: bool = False
    """It writes the numbers of the upper levels in digits too."""
    repeats_letters: bool = True
    """After `z` and `aa` comes `bb`, and not `ab`."""


class Counting:
    """Of one list."""

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}

    def start_at(self, depth: int, number: int) -> None:
        self._numbers[depth] = number - 1

    def following(self, levels: Mapping[int, Level], depth: int) -> str:
        def level(at: int) -> Level:
            return levels.get(at, Level())

        for upper in range(depth):
            self._numbers.setdefault(upper, level(upper).start)
        self._numbers[depth] = self._numbers.get(depth, level(depth).start - 1) + 1
        self._numbers = {
            at: last for at, last in self._numbers.items() if at <= depth or depth >= level(at).restarts_after
        }

        def number(found: re.Match[str]) -> str:
            at = int(found[1]) - 1
            return _written(
                self._numbers.get(at, level(at).start), Level() if level(depth).is_all_digits else level(at)
            )

        return re.sub(r"%(10|[1-9])", number, level(depth).pattern[:_LONGEST])[:_LONGEST]


def roman(number: int) -> str:
    signs = ""
    for value, sign in zip(_ROMAN_VALUES, _ROMAN_SIGNS, strict=True):
        times, number = divmod(number, value)
        signs += sign * times
    return signs


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + ascii_lowercase[(number - 1) % 26] if number else ""


def _written(number: int, level: Level) -> str:
    case: Callable[[str], str] = str.upper if level.kind.isupper() else str.lower
    match level.kind.lower():
        case "":
            return ""
        case "i" if 0 < number <= _LARGEST_IN_LETTERS:
            return case(roman(number))
        case "a" if 0 < number <= _LARGEST_IN_LETTERS:
            return case(_letters(number)[-1] * ((number + 25) // 26) if level.repeats_letters else _letters(number))
        case "1.":
            return f"{number}."
    return str(number).zfill(len(level.kind))
