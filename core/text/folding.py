"""Cleans text for storing, and folds it for comparing and sorting, so that both databases agree."""

import re
import unicodedata

_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_WORD = re.compile(r"[^\W_]+")
_SPELT_UMLAUT = re.compile(r"(?<=[aou])e+")
_DIGITS = re.compile(r"[0-9]+")
_UNDECOMPOSED = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h"}


class _Letters(dict[int, str]):
    """A translation table that works out each character's bare lower-case form when it first meets it."""

    def __missing__(self, code: int) -> str:
        letters = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", chr(code)).casefold())
        bare = "".join(_UNDECOMPOSED.get(c, c) for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
        self[code] = bare
        return bare


_LETTERS = _Letters()


def clean_characters(text: str) -> str:
    """NFC, without the control characters that XML cannot carry."""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", _FORBIDDEN.sub("", text))


def clean_line(text: str) -> str:
    """One line of plain text as it is stored."""
    return " ".join(clean_characters(text).split())


def words(text: str) -> list[str]:
    """The words of a text without case and diacritics. `Müller`, `Mueller` and `muller` give the same word."""
    bare = text.lower() if text.isascii() else text.translate(_LETTERS)
    return _WORD.findall(_SPELT_UMLAUT.sub("", bare))


def fold(text: str) -> str:
    return " ".join(words(text))


def sort_key(text: str) -> str:
    """Sorts bytewise as people expect: `ä` with `a` (DIN 5007-1), and 2 before 10."""
    bare = " ".join(_WORD.findall(text.lower() if text.isascii() else text.translate(_LETTERS)))
    return _DIGITS.sub(_counted, bare)[:255]


def gapless_key(text: str) -> str:
    """As `sort_key`, and the same with and without a gap between a letter and a number: `N 12/3` and `N12/3`."""
    return re.sub(r"(?<=\d) (?=\D)|(?<=\D) (?=\d)", "", sort_key(text))


def _counted(number: re.Match[str]) -> str:
    digits = number[0].lstrip("0") or "0"
    return f"{min(len(digits), 99):02}{digits}"


def plain_text(text: str) -> str:
    """Lines that an administrator types. They go into deliveries, and XML has no way to write a control character."""
    lines = (" ".join("".join(filter(str.isprintable, word)) for word in line.split()) for line in text.splitlines())
    return unicodedata.normalize("NFC", "\n".join(lines)).strip()
