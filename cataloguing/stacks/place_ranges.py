"""Reads the names of many places at once, such as “Regal 1-20”."""

import re

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.folding import clean_line

MOST_AT_ONCE, LONGEST_NAME = 500, 200
_NUMBERS = re.compile(r"(.*?)(?<![0-9])([0-9]{1,9}) ?(?:[-–]|bis|to) ?([0-9]{1,9})")
_LETTERS = re.compile(r"(|.* )([A-Z]|[a-z]) ?[-–] ?([A-Z]|[a-z])")


def names_in(text: str, *, with_ranges: bool = True) -> list[str]:
    """One for each line, or a run of them for a line that ends in a range."""
    names: list[str] = []
    for line in filter(None, map(clean_line, text.splitlines())):
        if len(line) > LONGEST_NAME:
            message = _("The name “%(start)s …” is longer than %(most)s characters.")
            raise Refused(message % {"start": line[:30], "most": LONGEST_NAME})
        names += _run(line) if with_ranges else [line]
        _refuse_too_many(len(names))
    return names


def _run(line: str) -> list[str]:
    if numbers := _NUMBERS.fullmatch(line):
        stem, first, last = numbers.groups()
        digits = len(first) if first.startswith("0") else 1
        return [f"{stem}{number:0{digits}}" for number in _from_to(int(first), int(last), line)]
    if (letters := _LETTERS.fullmatch(line)) and letters[2].isupper() == letters[3].isupper():
        stem, first, last = letters.groups()
        return [stem + chr(code) for code in _from_to(ord(first), ord(last), line)]
    return [line]


def _from_to(first: int, last: int, line: str) -> range:
    if last < first:
        message = _("The range in “%(line)s” runs backwards. Correct it, or take the names as they are typed.")
        raise Refused(message % {"line": line})
    _refuse_too_many(last - first + 1)
    return range(first, last + 1)


def _refuse_too_many(count: int) -> None:
    if count > MOST_AT_ONCE:
        raise Refused(_("At most %(most)s places can be added at once.") % {"most": MOST_AT_ONCE})
