"""A heading over bare dates is their common title, and holds no more than them."""

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.dates import is_date
from exports.imports.documents.outline import Entry

_FEWEST_DATES = 2
_GAP = 0.5


def end_shared_titles(lines: list[Line], entries: list[Entry], depths: list[int]) -> None:
    """From the first entry with words of its own after a gap, the rest move out to the heading's level."""
    dates, has_ended, depth = -1, False, 0
    for place, entry in enumerate(entries):
        line = lines[entry.lines[0]]
        if entry.is_heading:
            dates, has_ended, depth = 0, False, depths[place]
        elif depths[place] <= depth:
            dates, has_ended = -1, False
        elif not has_ended and dates >= 0:
            is_bare = len(entry.lines) == 1 and len(line.pieces) == 2 and is_date(line.pieces[1].text)
            has_ended = not is_bare and dates >= _FEWEST_DATES and line.space_before > _GAP
            dates = dates + 1 if is_bare else -1
        if has_ended:
            depths[place] -= 1
