"""Reads which boxes and folders the element `containers` names."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from core.elements.declaration import INTERNAL, Description, Statement
from core.text.folding import fold, gapless_key

BOX, FOLDER = "Kasten", "Mappe"
LONGEST_RANGE = 50
_SAME_AS = {"karton": "kasten", "box": "kasten", "folder": "mappe"}
_BOX_ENDINGS = ("kasten", "karton", "box", "kapsel", "schachtel", "kiste")
_KIND = re.compile(
    r"(?<![^\s,;/(])(kasten|karton|box|kapsel|schachtel|kiste|mappe|folder|blatt|bl\.|fol\.)(?![^\W\d])", re.IGNORECASE
)
_LEAD = re.compile(r"^[\s:-]*(?:(?:nr|no)\b\.?|#)?\s*", re.IGNORECASE)
_AND = re.compile(r" ?(?:[,;+&]|\bund\b|\bu\.|\band\b) ?")
_RANGE = re.compile(r"([0-9]{1,4}) ?(?:[-–]|bis) ?([0-9]{1,4})")
_NUMBER = re.compile(r"[0-9]{1,6} ?[a-z]?")


def is_box_kind(kind: str) -> bool:
    return fold(kind).endswith(_BOX_ENDINGS)


class BoxName(NamedTuple):
    kind: str
    number: str

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"

    @property
    def key(self) -> str:
        """The same for “Kasten 3a” and “Karton 03 A”."""
        return _key(self.kind, self.number)

    @property
    def is_box(self) -> bool:
        return is_box_kind(self.kind)

    @property
    def is_folder(self) -> bool:
        return fold(self.kind).endswith(("mappe", "folder"))


@lru_cache(maxsize=20_000)
def _key(kind: str, number: str) -> str:
    return f"{_SAME_AS.get(fold(kind), fold(kind))}:{gapless_key(number)}"


def names_in(description: Description) -> list[BoxName]:
    """Its boxes, or else its folders, each once."""
    named = [name for statement in description.get("containers", ()) for name in parts_of(statement)]
    distinct: dict[str, BoxName] = {}
    for name in [name for name in named if name.is_box] or [name for name in named if name.is_folder]:
        distinct.setdefault(name.key, name)
    return list(distinct.values())


def names_a_box(description: Description) -> bool:
    return any(name.is_box for name in names_in(description))


def boxes_stated_in(description: Description) -> list[Statement]:
    """A statement for each of its boxes, without its folders."""
    statements = description.get("containers", ())
    return [statement_of(name, like=one) for one in statements for name in parts_of(one) if name.is_box]


def parts_of(statement: Statement) -> list[BoxName]:
    """“3-5” has three, and “Kasten 3, Mappe 2” has two. A kind in the text overrules the statement's."""
    first, *rest = _KIND.split(statement.get("text", ""))
    pieces = [(statement.get("kind", ""), first), *zip(map(str.capitalize, rest[::2]), rest[1::2], strict=True)]
    return [BoxName(kind, number) for kind, text in pieces for number in _numbers(text) if fold(number)]


def is_range(number: str) -> bool:
    ends = _RANGE.fullmatch(number)
    return ends is not None and int(ends[1]) < int(ends[2])


def _numbers(text: str) -> Iterator[str]:
    text = _LEAD.sub("", text).strip(" ,;/(")
    listed = _AND.split(text)
    if not all(_NUMBER.fullmatch(one) or _RANGE.fullmatch(one) for one in listed):
        listed = [text]
    for one in listed:
        ends = _RANGE.fullmatch(one)
        if ends and 0 < int(ends[2]) - int(ends[1]) < LONGEST_RANGE:
            yield from map(str, range(int(ends[1]), int(ends[2]) + 1))
        else:
            yield one


def with_name(
    statements: Sequence[Statement], new: BoxName, *, instead_of: Callable[[BoxName], bool]
) -> list[Statement]:
    """The new name stands where the first that it replaces stood. Otherwise a box comes first, and a folder next."""
    result: list[Statement] = []
    is_placed = False
    for statement in statements:
        parts = parts_of(statement)
        if not any(map(instead_of, parts)):
            result.append(statement)
            continue
        for part in parts:
            if not instead_of(part):
                result.append(statement_of(part, like=statement))
            elif not is_placed:
                is_unchanged = len(parts) == 1 and part.key == new.key
                result.append(statement if is_unchanged else statement_of(new, like=statement))
                is_placed = True
    if not is_placed:
        boxes = sum(is_box_kind(statement.get("kind", "")) for statement in result)
        result.insert(boxes, statement_of(new, like={}))
    return result


def renamed(statements: Sequence[Statement], names: Mapping[str, BoxName]) -> list[Statement]:
    """With new names in the place of those that have these keys. All change at once, so two may swap."""
    result = []
    for statement in statements:
        parts = parts_of(statement)
        if any(part.key in names for part in parts):
            result += [statement_of(names.get(part.key, part), like=statement) for part in parts]
        else:
            result.append(statement)
    return result


def statement_of(name: BoxName, *, like: Statement) -> Statement:
    statement = Statement(text=name.number, kind=name.kind) if name.kind else Statement(text=name.number)
    return statement | Statement(internal=True) if INTERNAL in like else statement
