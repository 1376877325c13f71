"""Tells whether one entry of a list holds several names, as in `Ast, Udo / Birk, Eva`, and cuts it."""

import re
from functools import lru_cache
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

from authority.description.kinds import ACTORS, RecordKind
from authority.resolving.written import LONGEST_NAME, likely_kind, read_name, without_hedge

_SLASH, _AND = r" ?/ ?", r" (?:und|u\.|sowie|and|&|\+) "
_BRACKETED = r"\([^()]*\)|\[[^\[\]]*\]"
_PARTICLES = frozenset(
    [
        "von",
        "vom",
        "van",
        "v.",
        "de",
        "der",
        "den",
        "zu",
        "zur",
        "du",
        "da",
        "di",
        "del",
        "della",
        "la",
        "le",
        "ten",
        "ter",
        "und",
    ]
)
_NO_FORENAMES = frozenset(
    [
        "frau",
        "gattin",
        "gatte",
        "mann",
        "ehefrau",
        "ehemann",
        "familie",
        "sohn",
        "söhne",
        "tochter",
        "kinder",
        "erben",
        "brüder",
        "partner",
        "co",
        "cie",
        "comp",
        "consorten",
        "nachfolger",
        "andere",
        "wife",
        "family",
        "son",
        "sons",
        "others",
    ]
)
_OF_NAMES = _PARTICLES | {"geb.", "gen.", "verh.", "verw.", "d.", "jun.", "sen.", "jr.", "zum", "y", "af", "of"}
_MOST_WORDS = 5
_INDEFINITE = re.compile(r"\[?(?:ein|eine[mnrs]?|zwei|drei|mehrere|einige|verschiedene) \S")
_DEFINITE = re.compile(r"(?:de[mnr]|die|das) [^,]+")
_AND_OTHERS = re.compile(r"(?<=[^\s,]),? (\[?(?:u\. ?(?:v\. ?)?a\.?|und andere|et al\.?|and others)\]?)$")


class Separator(models.TextChoices):
    """What stands between names, besides the semicolon that always does."""

    SEMICOLON = "semicolon", _("Only a semicolon")
    SLASH = "slash", _("A slash")
    AND = "and", _("“und”, “u.” or “&”")
    COMMA = "comma", _("A comma")


_PATTERNS = {Separator.SLASH.value: _SLASH, Separator.AND.value: _AND, Separator.COMMA.value: f", ?|{_AND}"}


class Several(NamedTuple):
    names: list[str]
    is_doubtful: bool = False
    """It was cut by a guess, or was left whole although it may hold several."""


@lru_cache(maxsize=20_000)
def names_in(entry: str, separator: str = "", *, are_actors: bool = True) -> Several:
    """Without a `separator`, an entry is cut only where its pieces read as names by themselves."""
    if separator == Separator.SEMICOLON or len(entry) > LONGEST_NAME or read_name(entry).identifier:
        return Several([entry])
    several = _names_in(entry, separator, are_actors=are_actors)
    numbered = [name for name in several.names if read_name(name).is_numbered]
    if several.names[1:] and numbered == several.names[-1:]:  # a column of numbers gives one for the whole cell
        return Several([entry], is_doubtful=True)
    return several


def _names_in(entry: str, separator: str, *, are_actors: bool) -> Several:
    if separator:
        return Several(_with_shared_surname(_cut(entry, _PATTERNS[separator])))
    pieces = _cut(entry, f"{_SLASH}|{_AND}")
    if not are_actors:
        return Several([entry], len(pieces) > 1 and not read_name(entry).is_numbered)
    if len(pieces) == 1:
        names = _by_commas(entry, is_in_a_list=False)
        may_be_two = _is_list_of_full_names(entry) and not read_name(entry).is_numbered
        return Several(names, len(names) > 1 or may_be_two)
    is_in_a_list = _is_full_name(pieces[-1])
    names = _with_shared_surname([name for piece in pieces for name in _by_commas(piece, is_in_a_list=is_in_a_list)])
    if _are_names(names, by_slashes=len(_cut(entry, _AND)) == 1):
        return Several(names, is_doubtful=True)
    is_one_body = _is_body(entry) and not any(map(_is_inverted, names))
    return Several([entry], not (is_one_body or read_name(entry).is_numbered))


@lru_cache(maxsize=20_000)
def looks_like_a_phrase(entry: str) -> bool:
    """`den Stadtrat`, `Ast, Udo oder Birk, Eva`, `s. Nr. 4`, `div.`: a person's name has no such words."""
    name = read_name(entry)
    if name.is_numbered:
        return False
    if _DEFINITE.fullmatch(name.text):
        return True
    if _is_body(entry):
        return False
    bare = re.sub(_BRACKETED, " ", _bare(entry)).replace(",", " ").split()
    return any((word.islower() and word not in _OF_NAMES) or word[0].isdigit() for word in bare)


def only_describes(entry: str) -> bool:
    """`einen Amtsbruder`, as editions call an addressee whom they do not know. Two such letters are not to one man."""
    return bool(_INDEFINITE.match(entry)) and not read_name(entry).is_numbered


def without_others(entry: str) -> tuple[str, str]:
    """`Ast, Udo u. a.`: the names, and the words for those who are not named."""
    others = _AND_OTHERS.search(entry)
    return (entry[: others.start()], others[1]) if others else (entry, "")


def _cut(entry: str, separator: str) -> list[str]:
    """Not within brackets or a web address, nor in `von und zu`."""
    pattern = rf"{_BRACKETED}|https?://\S+|\bvon und zu[mr]?\b|({separator})"
    cuts = [match.span() for match in re.finditer(pattern, entry) if match[1]]
    starts, ends = [0, *(end for _start, end in cuts)], [*(start for start, _end in cuts), len(entry)]
    pieces = (entry[start:end].strip(" ,") for start, end in zip(starts, ends, strict=True))
    return [piece for piece in pieces if piece] or [entry]


def _by_commas(piece: str, *, is_in_a_list: bool) -> list[str]:
    """`Udo Ast, Eva Birk` looks like `García Márquez, Gabriel José`, so two are cut only within a longer list."""
    parts = _cut(piece, ",")
    if _is_list_of_full_names(piece) and (is_in_a_list or len(parts) > 2):
        return parts
    pairs = [", ".join(parts[at : at + 2]) for at in range(0, len(parts), 2)]
    is_list_of_pairs = len(parts) > 2 and all(map(_is_inverted, pairs)) and not any(p.endswith(".") for p in parts[::2])
    return pairs if is_list_of_pairs and all(len(_words(part)) == 1 for part in parts[::2]) else [piece]


def _with_shared_surname(names: list[str]) -> list[str]:
    """`Ast, Udo und Ida` and `Udo und Ida Ast`."""
    first, last = names[0], names[-1]
    if len(names) > 1 and _is_inverted(first) and all(map(_is_forename, names[1:])):
        return [first, *(f"{first.partition(',')[0]}, {name}" for name in names[1:])]
    if len(names) > 1 and _is_full_name(last) and all(map(_is_forename, names[:-1])):
        words = _bare(last).split()
        start = next((at for at, word in enumerate(words) if word in _PARTICLES), -1)
        return [*(" ".join([name, *words[start:]]) for name in names[:-1]), last]
    return names


def _are_names(names: list[str], *, by_slashes: bool) -> bool:
    """Next to a person, a body is a name of its own. `Universität Jena / Bibliothek` is one."""
    persons = [name for name in names if _is_inverted(name) or _is_full_name(name)]
    bodies = [name for name in names if _is_body(name)]
    return len(persons) + len(bodies) == len(names) and (
        not bodies or any(map(_is_inverted, persons)) or (by_slashes and bool(persons))
    )


def _bare(name: str) -> str:
    return without_hedge(read_name(name).text)[0]


def _words(text: str) -> list[str]:
    return [word for word in _bare(text).split() if word not in _PARTICLES]


def _is_body(name: str) -> bool:
    return likely_kind(name, ACTORS) != RecordKind.PERSON


def _is_of_a_person(text: str) -> bool:
    words = _words(text)
    is_spelt_so = all(word[0].isupper() and word.casefold().rstrip(".") not in _NO_FORENAMES for word in words)
    return 0 < len(words) <= _MOST_WORDS and is_spelt_so and not _is_body(text)


def _is_forename(text: str) -> bool:
    return len(_bare(text).split()) == 1 and _is_of_a_person(text)


def _is_full_name(text: str) -> bool:
    return "," not in _bare(text) and len(_words(text)) > 1 and _is_of_a_person(text)


def _is_inverted(text: str) -> bool:
    parts = _bare(text).split(",")
    return len(parts) == 2 and all(map(_is_of_a_person, parts))


def _is_list_of_full_names(text: str) -> bool:
    parts = _cut(text, ",")
    return len(parts) > 1 and all(map(_is_full_name, parts))
