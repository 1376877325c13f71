"""Reading and proposing an old finding aid at one length and at ten times that, and correcting the longer one."""

import statistics
import sys
import time
from dataclasses import replace
from functools import partial
from typing import Any

from benchmarks.harness import ROUNDS, TOOLS, report, seconds, start

LISTS = ("margin.pdf", "full-shelfmarks.docx")


def forget() -> None:
    """So that no round profits from the texts that the one before has seen."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("exports.imports.documents", "exports.formats.documents", "core.dates")):
            for value in vars(module).values():
                getattr(value, "cache_clear", lambda: None)()


def from_file(made: Any) -> float:
    """In seconds of the processor, since a short run slips between other work more easily than a long one."""
    from exports.imports.documents.structure.proposing import propose

    forget()
    began = time.process_time()
    propose(made.read())
    return time.process_time() - began


def measure_corrections(document: Any) -> None:
    from exports.imports.documents.structure.proposing import propose

    entries = [entry for entry in propose(document).entries if not entry.is_heading and len(entry.lines) > 1]
    entry = entries[len(entries) // 2]
    examples: dict[str, Any] = {
        "one line's role": {"kind": "role", "line": entry.lines[1], "role": "entry", "to_all_alike": False},
        "the role of all alike": {"kind": "role", "line": entry.lines[1], "role": "left_out", "to_all_alike": True},
    }
    for name, correction in examples.items():
        took = seconds(partial(propose, document, None, [correction]))
        report(f"  propose again after correcting {name}", 1000 * took, "ms", under=1000)
    forget()
    report("  propose in a process that has not seen it", 1000 * seconds(partial(propose, replace(document))), "ms")


def main() -> None:
    pages = start(__doc__, 30)
    from tests.documents.lists import made_list_of_pages

    for name in LISTS:
        short, long = (made_list_of_pages(TOOLS.parent, name, count) for count in (pages, 10 * pages))
        rounds = [(statistics.mean(from_file(short) for _run in range(5)), from_file(long)) for _round in range(ROUNDS)]
        few, many = short.read(), long.read()
        for document, times in zip((few, many), zip(*rounds, strict=True), strict=True):
            report(f"Read and propose {name}, {document.lines[-1].page} pages", statistics.median(times), "s")
        factor = 10 * few.lines[-1].page / many.lines[-1].page
        ratio = statistics.median(factor * slow / quick for quick, slow in rounds)
        report("  ten times the pages cost", ratio, "×", under=12)
        measure_corrections(many)


if __name__ == "__main__":
    main()
