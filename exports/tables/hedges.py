"""What people write in a column of names when they do not know the name, or are not sure of it."""

import re

from cataloguing.cells.words import squeezed

_NOBODY = re.compile(
    r"unbekannte?r?|unleserlich|anonym|nn|ka|oo|ohneort|sl|unknown|unidentified|illegible|anonymous|np|noplace"
)
_DOUBTED = re.compile(r"(.*?[^\s?(\[]) ?(?:\(\?\)|\[\?\]|\?)")
_ASCERTAINED = re.compile(r"\[(?!ID |GND)([^\[\]]*[^\W\d][^\[\]]*)\]")


def names_nobody(entry: str) -> bool:
    return bool(_NOBODY.fullmatch(squeezed(entry))) or not entry.strip("?()[] ")


def without_hedge(entry: str) -> tuple[str, str]:
    """`Herder (?)` and `[Weimar]`: the name, and the link's remark that the marks stand for."""
    remark = ""
    for marks, meaning in ((_ASCERTAINED, "ermittelt"), (_DOUBTED, "vermutlich")):
        if match := marks.fullmatch(entry):
            entry, remark = match[1].strip(), meaning
    return entry, remark
