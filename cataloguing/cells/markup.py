"""Applies an edit of a cell's plain text to its prose, and keeps the emphasis, links and lists."""

import re
from difflib import SequenceMatcher

from core.text.prose import (
    Block,
    Bullets,
    Paragraph,
    TextRun,
    prose_blocks,
    prose_from_blocks,
    prose_from_text,
    prose_text,
    replace_in_prose,
)

_TOKEN = re.compile(r"\w+|\W")
_MOST_TOKENS = 4000  # comparing takes time with the square of this


def reworded(html: str, text: str) -> str:
    """Prose that reads as `text`, with as much of the markup of `html` as still has a place."""
    if html == prose_from_text(prose_text(html)):
        return prose_from_text(text)
    return _with_same_runs(html, text) or _by_paragraph(html, text)


def _by_paragraph(html: str, text: str) -> str:
    blocks = [prose_from_blocks([block]) for block in prose_blocks(html)]
    paragraphs, result = text.split("\n\n"), []
    comparison = SequenceMatcher(None, [prose_text(block) for block in blocks], paragraphs)
    for _tag, start, end, new_start, new_end in comparison.get_opcodes():
        former = blocks[start:end]
        for paragraph in paragraphs[new_start:new_end]:
            akin = next((block for block in former if _are_akin(prose_text(block), paragraph)), "")
            if akin:
                former.remove(akin)
            result.append(_block(akin, paragraph) if akin else prose_from_text(paragraph))
    return "".join(result)


def _are_akin(old: str, new: str) -> bool:
    old_words, new_words = set(old.split()), set(new.split())
    return 3 * len(old_words & new_words) >= min(len(old_words), len(new_words))


def _block(html: str, text: str) -> str:
    (block,) = prose_blocks(html)
    if not isinstance(block, Bullets):
        return _with_same_runs(html, text) or prose_from_text(text)
    known = {prose_text(prose_from_blocks(item)): item for item in block.items}
    plain: dict[str, list[Block]] = {line: [Paragraph([TextRun(line)])] for line in text.split("\n")}
    items = [known.get(line, plain[line]) for line in text.split("\n")]
    return _with_same_runs(html, text) or prose_from_blocks([Bullets(items, block.ordered)])


def _with_same_runs(html: str, text: str) -> str:
    """Each run takes the words that now stand in its place. Nothing, if paragraphs or list items came or went."""
    old = prose_text(html)
    moved, cursor = _offsets(old, text), 0

    def rewrite(run: str) -> str:
        nonlocal cursor
        start = max(old.find(run, cursor), cursor)
        cursor = min(start + len(run), len(old))
        return text[moved[start] : moved[cursor]]

    result = replace_in_prose(html, rewrite) if moved else ""
    return result if prose_text(result) == text and result.count("<br>") <= html.count("<br>") else ""


def _offsets(old: str, new: str) -> list[int]:
    """For each offset in the old text, the one in the new."""
    before, after = _TOKEN.findall(old), _TOKEN.findall(new)
    if max(len(before), len(after)) > _MOST_TOKENS:
        return []
    moved: list[int] = []
    at = 0
    for tag, start, end, new_start, new_end in SequenceMatcher(None, before, after).get_opcodes():
        length, new_length = sum(map(len, before[start:end])), sum(map(len, after[new_start:new_end]))
        moved += range(at, at + length) if tag == "equal" else [at, *[at + new_length] * length][:length]
        at += new_length
    return [0, *moved[1:], len(new)]
