"""Reads a text such as “Magazin 2, Regal 5” as a way through the tree of places."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

from cataloguing.models.stacks import StoragePlace
from core.text.folding import gapless_key

PlaceKey: TypeAlias = tuple[str, ...]

LONGEST_TEXT, MOST_STEPS, MOST_WORDS = 200, 6, 6
_WORDS = {
    StoragePlace.Kind.BUILDING: r"\w*(?:haus|gebäude)|außenstelle|building",
    StoragePlace.Kind.ROOM: r"\w*(?:magazin|raum|keller|depot)|mag\.|saal|zimmer|room|stacks?",
    StoragePlace.Kind.SHELF: r"\w*(?:regal|schrank)|reg\.|gestell|tresor|fach|boden|brett|schublade|lade|shelf|bay",
}
_KINDS = {kind: re.compile(rf"(?:{words})(?![^\W\d])", re.IGNORECASE) for kind, words in _WORDS.items()}
_BETWEEN = re.compile(r"( ?[,;>|] ?| [-–/] )")
_NUMBERED = re.compile(rf"[ /-](?=(?:{'|'.join(_WORDS.values())}) ?(?:\d|[A-Z]\b|[IVX]+\b))", re.IGNORECASE)


def kind_of(name: str) -> str:
    return next((kind.value for kind, word in _KINDS.items() if word.match(name)), "")


def steps_of(text: str) -> list[str]:
    """From the outside inwards. A text that cannot be divided is one step."""
    if len(text) > LONGEST_TEXT:
        return [text]
    first, *rest = _BETWEEN.split(text)
    pieces = [first]
    for between, piece in zip(rest[::2], rest[1::2], strict=True):
        if piece.isdigit():  # “Regal 5, 6” names two shelves, not one inside the other
            pieces[-1] += between + piece
        else:
            pieces.append(piece)
    steps = [step for piece in pieces for step in _run_together(piece) if step_key(step)]
    if all(map(kind_of, steps)):
        steps.sort(key=lambda step: list(_KINDS).index(StoragePlace.Kind(kind_of(step))))
    return steps if len(steps) <= MOST_STEPS else [text]


def _run_together(piece: str) -> list[str]:
    """“Magazin 2 Regal 5” has two steps, and “Hoher Schrank 2” has one."""
    steps, start = [], 0
    for gap in _NUMBERED.finditer(piece):
        before = piece[start : gap.start()]
        if kind_of(before) or before[-1:].isdigit():
            steps.append(before)
            start = gap.end()
    return [step.strip() for step in (*steps, piece[start:])]


@lru_cache(maxsize=20_000)
def place_key(text: str) -> PlaceKey:
    """The same for all spellings of a place. It is empty for a text without a word."""
    return tuple(filter(None, map(step_key, steps_of(text))))


def step_key(name: str) -> str:
    spelt_out = re.sub(r"^reg\.", "regal ", re.sub(r"^mag\.", "magazin ", name.lower()))
    return gapless_key(spelt_out)


def fits(text: str, place: str) -> bool:
    """Whether the text names this place, or one that it lies in."""
    key = place_key(text)
    return bool(key) and place_key(place)[: len(key)] == key


def could_be_a_place(text: str) -> bool:
    """Finding aids also put whole sentences there, such as whom to ask."""
    is_short = len(text) <= LONGEST_TEXT and all(len(step.split()) <= MOST_WORDS for step in steps_of(text))
    return is_short and bool(place_key(text))


def best_supported(texts: Iterable[str]) -> str:
    """The most exact of the texts that more of them fit than any other. Nothing in a tie."""
    counts, spellings = Counter[PlaceKey](), dict[PlaceKey, str]()
    for text, count in Counter(texts).items():
        if could_be_a_place(text):
            counts[place_key(text)] += count
            spellings.setdefault(place_key(text), text)
    outer = {key[:length] for key in counts for length in range(len(key))}
    support = Counter({key: sum(counts[key[: n + 1]] for n in range(len(key))) for key in counts if key not in outer})
    ranked = support.most_common(2)
    return spellings[ranked[0][0]] if ranked and (len(ranked) == 1 or ranked[0][1] > ranked[1][1]) else ""
