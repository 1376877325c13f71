"""Flattens prose for targets without lists and links: items get a dash or a number, and a link shows its address."""

from collections.abc import Iterable, Iterator

from core.text.prose import Block, Paragraph, TextRun, prose_blocks, prose_text


def is_plain(html: str) -> bool:
    """One paragraph without markup, as most are. Its text can be written without taking it apart."""
    return html.count("<") == 2


def paragraphs(html: str) -> Iterable[list[TextRun]]:
    return [[TextRun(prose_text(html))]] if is_plain(html) else _flattened(prose_blocks(html), "")


def _flattened(blocks: Iterable[Block], mark: str) -> Iterator[list[TextRun]]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield [*([TextRun(mark)] if mark else ()), *_with_addresses(list(block.runs))]
        else:
            for number, item in enumerate(block.items, 1):
                yield from _flattened(item, f"{number}. " if block.ordered else "– ")
        mark = ""


def _with_addresses(runs: list[TextRun]) -> Iterator[TextRun]:
    for index, run in enumerate(runs, 1):
        yield run
        if run.href and run.text not in run.href and (index == len(runs) or runs[index].href != run.href):
            yield TextRun(f" <{run.href}>")


def plain_paragraphs(html: str) -> list[str]:
    return ["".join(run.text for run in runs) for runs in paragraphs(html)]
