"""A list as its typist means it, before it is a Word file, a PDF or a text; and the typist, who keeps the key."""

import random
import re
import textwrap
from dataclasses import dataclass, field
from typing import NamedTuple

WIDTH = 453
"""Between the margins, in points."""


@dataclass
class Paragraph:
    text: str = ""
    """With a tab between its columns."""
    left: float = 0
    stops: tuple[float, ...] = ()
    """Where the second and the further columns begin. The second wraps in its own column."""
    is_bold: bool = False
    is_first_bold: bool = False
    size: float = 11
    is_centred: bool = False
    space_before: float = 0
    starts_page: bool = False
    style: str = ""
    list_level: int | None = None
    """Word itself numbers it, and so its first column is not typed."""
    label: int | None = None
    refers_to: int | None = None
    """A line of the contents ends with the page of the paragraph that has this label."""


class Keyed(NamedTuple):
    shelfmark: str
    title: str
    date: str
    parent: int | None
    """Its index in the key."""
    is_heading: bool = False
    typed_date: str = ""
    """With the typist's slip. To keep it is as right as to mend it."""


@dataclass
class Typist:
    title: str
    chance: random.Random
    paragraphs: list[Paragraph] = field(default_factory=list)
    key: list[Keyed] = field(default_factory=list)

    def slips(self, share=0.03):
        return self.chance.random() < share

    def type(self, text="", **setting):
        if self.slips():
            text = text.replace(", ", ",  ", 1)
        self.paragraphs.append(Paragraph(text + " " * self.slips(0.1), **setting))

    def empty_line(self):
        for _line in range(self.chance.choices((0, 1, 2), (3, 94, 3))[0]):
            self.paragraphs.append(Paragraph())

    def heading(self, number, title, parent):
        self.key.append(Keyed(number, title, "", parent, is_heading=True))
        return len(self.key) - 1

    def entry(self, shelfmark, item, parent):
        """Gives the date as it is typed."""
        date = re.sub(r"\b1(?=[89]\d\d)", "l", item.date, count=1) if self.slips(0.02) else item.date
        self.key.append(Keyed(shelfmark, item.title, item.date, parent, typed_date=date))
        return date

    def with_stray_blanks(self, shelfmark):
        if not self.slips(0.08):
            return shelfmark
        signs = [found.end() for found in re.finditer("[ ./:,]", shelfmark)] or [len(shelfmark)]
        at = self.chance.choice(signs)
        return (
            f"{shelfmark[: at - 1]}{shelfmark[at:]}"
            if shelfmark[at - 1] == " "
            else f"{shelfmark[:at]} {shelfmark[at:]}"
        )

    def label(self, kind):
        usual, *others = {
            "Enthält": ("Enthält:", "Enthält u.a.:", "Enth.:"),
            "Darin": ("Darin:", "Darin auch:", "darin:"),
        }[kind]
        return self.chance.choice(others) if self.slips(0.2) else usual

    def running_numbers(self):
        """With gaps, additions and double numbers."""
        number = 0
        while True:
            number += self.chance.randint(2, 6) if self.slips(0.04) else 1
            if self.slips(0.015):
                yield f"{number}/{number + 1}"
                number += 1
            else:
                yield str(number)
                if self.slips(0.025):
                    yield f"{number}a"


_SYLLABLE = re.compile(r"(?<=[a-zäöüß]{2})(?<![sc])(?=(?:sch|ch|[bdfgklmnprtwz])[aeiouäöü][a-zäöüß]{2})")


def wrapped(text, width):
    """As on a typewriter, with long words broken by hand."""
    lines = []
    while len(text) > width:
        line = textwrap.wrap(text[: 2 * width], width)[0]
        breaks = [
            found.start() for found in _SYLLABLE.finditer(text[: width + 6]) if len(line) + 3 < found.start() < width
        ]
        lines.append(f"{text[: breaks[-1]]}-" if breaks else line)
        text = text[breaks[-1] if breaks else len(line) :].lstrip()
    return [*lines, text]
