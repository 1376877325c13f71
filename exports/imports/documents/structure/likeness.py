"""Which lines look alike: those with the same indent, type, style and shape that were first read in the same way."""

from collections import defaultdict
from typing import NamedTuple
from weakref import WeakKeyDictionary

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.blocks import BULLET
from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.outline import Role
from exports.imports.documents.structure.guessing import Guess
from exports.imports.documents.structure.looks import CENTRED, NEAR, field_label, is_bare_fact


class Look(NamedTuple):
    """Layouts store it by these names."""

    read_as: str
    shape: str
    style: str = ""
    size: float = 0
    is_bold: bool = False
    is_italic: bool = False
    is_capitals: bool = False
    is_spaced: bool = False
    indent: int = 0


class Likeness:
    def __init__(self, guess: Guess) -> None:
        self.looks = [_look_of(guess, line) for line in guess.setting.lines]
        self._lines: dict[Look, list[int]] = defaultdict(list)
        for number, look in enumerate(self.looks):
            self._lines[look].append(number)

    def lines_with(self, look: Look) -> list[int]:
        """In another document of the same house, the indent may be a little different."""
        near = [CENTRED] if look.indent == CENTRED else range(max(look.indent - NEAR, 0), look.indent + NEAR + 1)
        return sorted(number for indent in near for number in self._lines.get(look._replace(indent=indent), ()))


_kept: WeakKeyDictionary[Guess, Likeness] = WeakKeyDictionary()


def likeness_of(guess: Guess) -> Likeness:
    if guess not in _kept:
        _kept[guess] = Likeness(guess)
    return _kept[guess]


def _look_of(guess: Guess, line: Line) -> Look:
    setting, role = guess.setting, guess.roles[line.number]
    if line.number not in setting.types:
        return Look(role.value, str(line.furniture or "") or "".join(filter(str.isalpha, line.text)), line.style)
    is_spaced = role in (Role.CONTINUATION, Role.PREFACE) and setting.is_spaced(line)
    return Look(
        role.value, _shape_of(guess, line), line.style, *setting.types[line.number], is_spaced, setting.indent(line)
    )


def _shape_of(guess: Guess, line: Line) -> str:
    number, possible = guess.numbers.get(line.number), guess.possible_numbers.get(line.number)
    if not number and possible and not possible.is_suspect and (possible.is_set_off or not possible.is_worded):
        number = possible
    if number:
        depth = len(number.path) if number.is_dotted else 1
        return f"number {number.kind}{number.closing.strip('.:')} {depth}{' range' * bool(number.until)}"
    if label := field_label(line):
        return f"label {label}"
    if BULLET.match(line.text):
        return f"bullet {line.text[0]}"
    if line.text.endswith(":"):
        return "colon"
    if guess.roles[line.number] == Role.PREFACE and dates_in(line.text):
        return "dated"
    return "fact" if is_bare_fact(line) else "columns" if len(line.pieces) > 1 else "text"
