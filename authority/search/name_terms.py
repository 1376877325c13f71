"""Folds names, and the words that look for them."""

import re

from django.db.models import Q

from core.text.folding import words

LONGEST_WORD, LONGEST_START, MOST_TERMS = 60, 60, 12
SHORTEST_INNER_TERM = 3
"""One or two letters find only the start of a word."""
_COMPOUND = re.compile(r"(?<![^\W_])[^\W_]+(?:['’‘`´.\-‐][^\W_]+)+")
_ELISION_MARKS = dict.fromkeys(map(ord, "ʼʻʹʾʿ"), "'")


def plain_words(text: str) -> list[str]:
    return [word[:LONGEST_WORD] for word in words(text if text.isascii() else text.translate(_ELISION_MARKS))]


def joined_words(name: str) -> list[str]:
    """`O'Brien` is also found as `obrien`, and `F.A.Z.` as `faz`."""
    compounds = _COMPOUND.findall(name if name.isascii() else name.translate(_ELISION_MARKS))
    return ["".join(words(compound))[:LONGEST_WORD] for compound in compounds]


def as_spoken(name: str) -> str:
    """`Mann, Thomas` with the forename first."""
    surname, _comma, forenames = name.partition(",")
    return f"{forenames} {surname}"


def terms_of(text: str) -> list[str]:
    return plain_words(text[:500])[:MOST_TERMS]


def starts_of(text: str) -> set[str]:
    """How the index has a name of just these words, the surname first or last."""
    terms = terms_of(text)
    return {" ".join(terms[turn:] + terms[:turn])[:LONGEST_START] for turn in range(len(terms))}


def needle(term: str) -> str:
    """What a folded name must contain. Folding drops an `e` after a vowel, as in `Bauelemente`."""
    if len(term) < SHORTEST_INNER_TERM:
        return f" {term}"
    return term.removeprefix("e") if len(term) > 5 else term


def starting_with(column: str, prefix: str) -> Q:
    """As a range, for which both databases use an index."""
    return Q(**{f"{column}__gte": prefix, f"{column}__lt": prefix + "\U0010ffff"})
