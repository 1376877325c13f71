"""Rules that are learnt from one marked example. They name no line, and so hold for the next list too."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Any

from cataloguing.cells.words import squeezed
from exports.imports.documents.fields.blocks import Block
from exports.imports.documents.fields.columns import NEAR
from exports.imports.documents.fields.cutting import Claim
from exports.imports.documents.fields.dates import is_date
from exports.imports.documents.fields.facts import Cut, trimmed
from exports.imports.documents.fields.habits import FEWEST
from exports.imports.documents.fields.labels import field_named
from exports.imports.documents.fields.passages import Passage
from exports.imports.documents.fields.stretches import Stretch
from exports.imports.documents.outline import Field

_LINED_UP = 0.8
_OPENING = re.compile(r"[^\W\d_]{3,}")


@dataclass(frozen=True)
class Rule:
    """Layouts store it as JSON, so its names never change."""

    field: Field
    by: str
    """What tells the block: `label`, `head`, `column`, `cell`, `style`, `opening`, `flush_right` or `place`. With
    `number`, the rule gives another field to the numbers that begin the entries."""
    value: str
    for_headings: bool = False
    stretch: Stretch | None = None
    """Without one, it takes the whole block."""

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"field": self.field.value}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Rule":
        stretch = Stretch(**stored["stretch"]) if stored.get("stretch") else None
        return cls(Field(stored["field"]), stored["by"], stored["value"], stored.get("for_headings", False), stretch)


def rule_from(passage: Passage, claim: Claim, passages: Sequence[Passage]) -> Rule:
    block = passage.blocks[claim.block]
    by, value = _sign_of(passage, block, passages)
    rule = Rule(claim.cut.field, by, value, passage.is_heading)
    start = block.label.end if by == "label" and block.label else 0
    first, last = max(claim.cut.start - start, 0), claim.cut.end - start
    text = block.text[start:]
    is_first_line = len(block.parts) > 1 and claim.cut.end >= block.starts[1] - 1 and claim.cut.start <= start
    if last <= 0 or is_first_line or not any(map(str.isalnum, text[:first] + text[last:])):
        return rule
    return replace(rule, stretch=Stretch.around(text, first, last))


def _sign_of(passage: Passage, block: Block, passages: Sequence[Passage]) -> tuple[str, str]:
    """The most telling thing that the block shares with those of other entries."""
    part, first = block.parts[0], passage.blocks[0].parts[0]
    if block.label and (
        field_named(block.label.name) or (part is not first and _recurs("label", block.label.name, passages))
    ):
        return "label", block.label.name
    if block.head:
        return "head", squeezed(block.head.name)
    if block.is_aside:
        return _column_of(passage, block, passages)
    if part is not first:
        if part.line.style != first.line.style:
            return "style", part.line.style
        if part.piece.left - first.piece.left > part.piece.right - part.piece.left:
            return "flush_right", f"{part.piece.right:.0f}"
        if (word := _opening(block)) and word.islower() and _recurs("opening", word, passages):
            return "opening", word
    return "place", str([other for other in passage.blocks if not other.is_aside].index(block))


def _column_of(passage: Passage, block: Block, passages: Sequence[Passage]) -> tuple[str, str]:
    """Plain tabs do not line their columns up. Then it is the cell's place among so many that tells it."""
    piece, cells = block.parts[0].piece, [other for other in passage.blocks if other.is_aside]
    column, cell = f"{piece.left:.0f} {piece.right:.0f}", f"{cells.index(block)} {len(cells)}"
    lined_up = [found == _blocks(one, "column", column) for one in passages if (found := _blocks(one, "cell", cell))]
    return ("column", column) if sum(lined_up) >= _LINED_UP * len(lined_up) else ("cell", cell)


def _recurs(by: str, value: str, passages: Sequence[Passage]) -> bool:
    return sum(bool(_blocks(passage, by, value)) for passage in passages) >= FEWEST - 1


def _opening(block: Block) -> str:
    return word[0] if (word := _OPENING.match(block.text)) else ""


def _blocks(passage: Passage, by: str, value: str) -> list[int]:
    if by == "cell":
        at, count = map(int, value.split())
        cells = [place for place, block in enumerate(passage.blocks) if block.is_aside]
        return [cells[at]] if len(cells) == count else []
    if by == "place":
        paragraphs = [place for place, block in enumerate(passage.blocks) if not block.is_aside]
        found = paragraphs[int(value) : int(value) + 1]
        return [at for at in found if not ((label := passage.blocks[at].label) and field_named(label.name))]
    return [place for place, block in enumerate(passage.blocks) if _is_alike(block, place, by, value)]


def _is_alike(block: Block, place: int, by: str, value: str) -> bool:
    piece = block.parts[0].piece
    match by:
        case "label":
            return block.label is not None and block.label.name == value
        case "head":
            return block.head is not None and squeezed(block.head.name) == value
        case "column":
            left, right = map(float, value.split())
            return block.is_aside and (abs(piece.left - left) <= NEAR or abs(piece.right - right) <= 1)
        case "style":
            return block.parts[0].line.style == value
        case "flush_right":
            return place > 0 and abs(piece.right - float(value)) <= 2 and piece.left > piece.right / 2
        case "opening":
            return place > 0 and _opening(block) == value
    return False


def claims_by(rules: Iterable[Rule], passage: Passage) -> list[Claim]:
    return [claim for rule in rules if rule.for_headings == passage.is_heading for claim in _claims(rule, passage)]


@lru_cache(maxsize=100_000)
def _claims(rule: Rule, passage: Passage) -> tuple[Claim, ...]:
    claims = []
    for place in _blocks(passage, rule.by, rule.value):
        block = passage.blocks[place]
        start = block.label.end if rule.by == "label" and block.label else 0
        text = block.text[start:]
        found = rule.stretch.within(text) if rule.stretch else trimmed(text, 0, len(text), " \t,;")
        if start:
            claims.append(Claim(place, Cut(0, start, Field.LABEL)))
        if found and found[0] < found[1] and (not rule.stretch or _could_be(rule.field, text[found[0] : found[1]])):
            claims.append(Claim(place, Cut(*found, rule.field).moved(start)))
        elif start:
            claims.pop()
    return tuple(claims)


def _could_be(field: Field, words: str) -> bool:
    """The same signs also stand around other things."""
    if field == Field.DATES:
        return is_date(words) or not _OPENING.search(words)
    return field != Field.WRITER or not words.startswith(("An ", "an "))


def without_overlaps(claims: list[Claim]) -> tuple[Claim, ...]:
    """A later claim takes its words from the earlier ones."""
    if len(claims) < 2:
        return tuple(claims)
    kept: list[Claim] = []
    for claim in claims:
        kept = [rest for earlier in kept for rest in _beside(earlier, claim)] + [claim]
    return tuple(kept)


def _beside(earlier: Claim, later: Claim) -> list[Claim]:
    block, (start, end, field, _is_cited) = earlier
    if block != later.block or end <= later.cut.start or later.cut.end <= start:
        return [earlier]
    rests = ((start, later.cut.start), (later.cut.end, end))
    return [Claim(block, Cut(first, last, field)) for first, last in rests if first < last]
