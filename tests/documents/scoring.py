"""The share of entries whose shelfmark, title, date and parent are all right.

Headings count as entries, and an invented entry counts as a wrong one. Only white space and closing punctuation may
differ. A heading's number may be its notation or the start of its title.
"""

from difflib import SequenceMatcher
from typing import NamedTuple

from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.structure.proposing import propose
from tests.documents.typescript import Keyed


class Miss(NamedTuple):
    what: str
    """`missing`, `invented`, or the names of what is wrong."""
    wanted: Keyed | None
    found: Keyed | None
    line: int | None


class Score(NamedTuple):
    right: int
    misses: list[Miss]

    @property
    def share(self):
        return self.right / (self.right + len(self.misses))

    def misses_as_text(self, most=20):
        def told(entry):
            return entry and f"{entry.shelfmark} | {entry.title} | {entry.date} | in {entry.parent}"

        return "\n".join(
            f"{miss.what}, line {miss.line}\n  wanted {told(miss.wanted)}\n  found  {told(miss.found)}"
            for miss in self.misses[:most]
        )


def score(made, layout=None, corrections=()):
    return score_against(made.key, made.read(), layout, corrections)


def score_against(key, document, layout=None, corrections=()):
    """For any document that has a key, as a list of `Keyed`."""
    entries = propose(document, layout, corrections).entries
    index_of = {entry.lines[0]: index for index, entry in enumerate(entries)}
    found = []
    for entry in entries:
        found.append(Keyed(*compared_cells(document, entry), index_of.get(entry.parent)))
    return compared(key, found, [entry.lines[0] for entry in entries])


def compared_cells(document, entry):
    cells = cells_of(document, entry)
    return cells.get("shelfmark") or cells.get("notation", ""), cells["title"], cells.get("dates", "")


def compared(key, found, lines):
    in_key = _paired(key, found)
    misses, right = [], 0
    for index, entry in enumerate(found):
        entry = entry._replace(parent=None if entry.parent is None else in_key.get(entry.parent, -1))
        if index not in in_key:
            misses.append(Miss("invented", None, entry, lines[index]))
        elif faults := _faults(key[in_key[index]], entry):
            misses.append(Miss(", ".join(faults), key[in_key[index]], entry, lines[index]))
        else:
            right += 1
    misses += [Miss("missing", key[index], None, None) for index in sorted({*range(len(key))} - {*in_key.values()})]
    return Score(right, misses)


def _bare(text):
    return "".join(text.split()).rstrip(".,;:")


def _opening(entry):
    return "".join(filter(str.isalnum, entry.shelfmark + entry.title))[:30]


def _paired(key, found):
    """The place in the key of each entry that was found. Those between two sure pairs are paired in their order."""
    matcher = SequenceMatcher(None, [*map(_opening, key)], [*map(_opening, found)], autojunk=False)
    return {
        index: in_key
        for _kind, key_start, key_end, start, end in matcher.get_opcodes()
        for index, in_key in zip(range(start, end), range(key_start, key_end), strict=False)
    }


def _faults(wanted, found):
    if wanted.is_heading and not found.shelfmark:
        wanted = wanted._replace(shelfmark="", title=wanted.shelfmark + wanted.title)
    is_right = {
        "shelfmark": _bare(found.shelfmark.rstrip(")")) == _bare(wanted.shelfmark.rstrip(")")),
        "title": _bare(found.title) == _bare(wanted.title),
        "date": _bare(found.date) in (_bare(wanted.date), _bare(wanted.typed_date or wanted.date)),
        "parent": found.parent == wanted.parent,
    }
    return [name for name in is_right if not is_right[name]]
