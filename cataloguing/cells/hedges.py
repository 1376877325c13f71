"""Reads the marks for an unknown, doubtful or inferred name, such as “N. N.”, “(?)” and brackets."""

import re

_NOBODY = re.compile(
    r"unbekannte?r?|unleserlich|anonym|ohne ort|unknown|unidentified|illegible|anonymous|no place"
    r"|nn|(?:n\. ?n|k\. ?a|o\. ?o|s\. ?l|n\. ?p)\.?|",
    re.IGNORECASE,
)
_DOUBTED = re.compile(r"(.*?[^\s?(\[]) ?(?:\(\?\)|\[\?\]|\?)")
_ASCERTAINED = re.compile(r"\[(?!ID |GND|\d)([^\[\]]+)\]")


def names_nobody(entry: str) -> bool:
    return bool(_NOBODY.fullmatch(entry.strip("?()[] ")))


def without_hedge(entry: str) -> tuple[str, str]:
    """`Herder (?)` and `[Weimar]`: the name, and the link's remark that the marks stand for."""
    remark = ""
    for marks in (_DOUBTED, _ASCERTAINED, _DOUBTED):
        if match := marks.fullmatch(entry):
            entry, remark = match[1].strip(), "vermutlich" if marks is _DOUBTED else remark or "ermittelt"
    return entry, remark
