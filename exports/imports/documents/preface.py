"""The preface of an old finding aid as prose: a statement for each of its sections, in the element that fits it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from core.elements.declaration import INTERNAL, Statement
from core.text.folding import clean_line, fold
from core.text.prose import prose_from_text
from exports.formats.documents.lines import Document, Line
from exports.imports.documents.structure.bounds import NAMES_PROSE

_ELEMENTS = {
    "biography": r"biogra(ph|f)|lebens(lauf|daten|abriss)|zur person|leben und werk|\bvita\b",
    "custody": r"bestandsgeschichte|geschichte des (bestand|nachlass)|uberlieferung|custodial",
    "arrangement": r"\b(ordnung|verzeichnung|bearbeitung|arrangement|classement)\b",
    "literature": r"^\W*(\w\W+)?(literatur(hinweise|verzeichnis)?|bibliogra(ph|f)(ie|y))$",
}
_LONGEST_HEADING = 80
_SENTENCE = re.compile(r"(?:\S+ ){3}\S*\w{4}[.:!]$")
_GAP, _SHORT_LINE = 0.3, 0.8
"""In lines, and as a share of the widest line."""


@dataclass
class Section:
    heading: str = ""
    lines: list[Line] = field(default_factory=list)

    @property
    def element(self) -> str:
        heading = fold(self.heading)
        return next((name for name, pattern in _ELEMENTS.items() if re.search(pattern, heading)), "contents")


def preface_statements(document: Document, numbers: list[int]) -> Iterator[tuple[str, Statement]]:
    """Each with the name of its element."""
    lines = [document.lines[number] for number in numbers]
    if title := _title_page(lines, document.has_paragraphs):
        text = prose_from_text("\n".join(clean_line(line.text) for line in title))
        yield "notes", Statement(text=text, heading=_("Title of the old finding aid")) | {INTERNAL: True}
    for section in _sections(lines[len(title) :]):
        if prose := prose_from_text(_text(section.lines, document.has_paragraphs)):
            statement = Statement(text=prose)
            yield section.element, statement | {"heading": section.heading} if section.heading else statement


def _title_page(lines: list[Line], has_paragraphs: bool) -> list[Line]:
    """The short lines before the first sentence or section. They name the list, and say nothing of the papers."""
    widest = max((line.pieces[-1].right for line in lines), default=0)
    for place, (line, following) in enumerate(zip(lines, [*lines[1:], None], strict=False)):
        is_full = line.pieces[-1].right >= _SHORT_LINE * widest and len(line.text) > _LONGEST_HEADING / 2
        wraps = not has_paragraphs and is_full and following is not None and following.space_before <= _GAP
        is_prose = wraps or len(line.text) > _LONGEST_HEADING or _SENTENCE.search(line.text)
        if is_prose or NAMES_PROSE.match(line.text) or (_is_heading(line) and Section(line.text).element != "contents"):
            return lines[: place - bool(is_prose and place > 1 and _is_heading(lines[place - 1]))]
    return lines


def _sections(lines: list[Line]) -> list[Section]:
    """A heading that has no text of its own, such as a line of the title page, stays in the text."""
    sections = [Section()]
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if _is_heading(line) and following and not _is_heading(following):
            sections.append(Section(clean_line(line.text)))
        else:
            sections[-1].lines.append(line)
    return sections


def _is_heading(line: Line) -> bool:
    is_set_off = bool(line.outline_level) or all(piece.is_bold for piece in line.pieces)
    return is_set_off and len(line.text) <= _LONGEST_HEADING and not line.is_hyphenated


def _text(lines: list[Line], has_paragraphs: bool) -> str:
    widest = max((line.pieces[-1].right for line in lines), default=0)
    parts = []
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        text = clean_line(line.text)
        if following and line.is_hyphenated:
            parts.append(text[:-1])
        elif has_paragraphs or not following or following.space_before > _GAP:
            parts.append(f"{text}\n\n")
        else:
            parts.append(text + ("\n" if line.pieces[-1].right < _SHORT_LINE * widest else " "))
    return "".join(parts)
