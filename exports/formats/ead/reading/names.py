"""What the wording of a finding aid's name tells: its kind, and whether it is several names."""

import re

from authority.description.kinds import ACTORS, RecordKind
from authority.resolving import written
from authority.resolving.several import names_in

_PERSONAL = re.compile(r"([^,]{2,40}), [^,]{1,40}(,.*)?")
_BRACKETS = re.compile(r" ?(?:\([^()]*\)|\[[^\[\]]*\])")
_SEMICOLON = re.compile(r"; ?(?![^()\[\]]*[)\]])")
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


def likely_kind(text: str) -> str:
    """Archives invert the names of persons, so any other name is that of a body."""
    kind, is_inverted = written.likely_kind(text, ACTORS), _PERSONAL.fullmatch(_BRACKETS.sub("", text))
    return kind if kind != RecordKind.PERSON or is_inverted or _PERSONAL.fullmatch(text) else RecordKind.BODY.value


def several_names(text: str) -> list[str]:
    """Only whole names of persons leave little doubt: `Ast, Udo und Birk, Eva`. Empty for anything else."""
    if len(text) > written.LONGEST_NAME:
        return []
    names = [name for entry in _SEMICOLON.split(text) if entry.strip() for name in names_in(entry.strip()).names]
    are_whole = len(names) > 1 and all(name in text and likely_kind(name) == RecordKind.PERSON for name in names)
    return names if are_whole else []


def may_be_several(name: str, kind: str) -> bool:
    return ";" in _BRACKETS.sub("", name) or (kind == RecordKind.PERSON and names_in(name).is_doubtful)


def has_years(name: str) -> bool:
    return _YEAR.search(name) is not None
