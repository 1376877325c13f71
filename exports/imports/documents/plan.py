"""The plan of an old finding aid's import. It is that of a table whose rows are the entries."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.description.levels import Audience
from cataloguing.visibility.gate import is_public
from exports.imports.plan import Link
from exports.imports.report import ReportLine
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.plan import Choices, TablePlan


@dataclass
class DocumentChoices(Choices):
    old_list: int = 0
    """The one whose layout and corrections apply. A command has none."""


@dataclass
class DocumentPlan(TablePlan):
    """The number of a row is that of its entry's first line, counted from 1."""

    action: ClassVar[str] = gettext_noop("Old finding aid imported")

    choices: DocumentChoices
    pages: list[int] = field(default_factory=list)
    """The page of each of the document's lines."""
    doubts: list[ReportLine] = field(default_factory=list)
    left_out: list[ReportLine] = field(default_factory=list)
    closed: str = ""
    """A sentence on the entries that speak of a closure, if there are any."""

    @property
    def report(self) -> list[ReportLine]:
        placed = (self.with_page(line) for line in (*super().report, *self.doubts, *self.left_out))
        return sorted(placed, key=lambda line: not line.is_error)

    def with_page(self, line: ReportLine) -> ReportLine:
        """A document has neither rows nor columns."""
        return line._replace(page=self.pages[line.row - 1] if line.row else 0, line=line.row, row=0, column="")

    @property
    def visibility(self) -> str:
        """A sentence on who will see the new units."""
        if self.choices.audience == Audience.INTERNAL:
            return _("The new units and the preface stay internal until you publish them.")
        if is_public(self.into.hidden_until):
            return _("The new units, their names and the preface are public at once.")
        message = _("The new units, their names and the preface become public as soon as “%(title)s” is.")
        return message % {"title": self.into}

    def summary(self) -> list[str]:
        counts = _("Doubts: %(doubts)s. Passages left out: %(left_out)s.")
        return [
            super().summary()[0],
            _("The entries belong to “%(title)s”.") % {"title": self.into},
            counts % {"doubts": len(self.doubts), "left_out": len(self.left_out)},
            *(filter(None, [self.visibility, self.closed]) if self.changes_anything else []),
        ]

    def controls(self) -> dict[str, Any]:
        return super().controls() | {
            "choices": asdict(self.choices),
            "into_is_public": is_public(self.into.hidden_until),
            "caution": f"{self.visibility} {self.closed}".strip(),
            "left_out": len(self.left_out),
        }

    def links(self) -> list[Link]:
        links = super().links()
        if self.left_out and self.choices.old_list:
            left_out = reverse("exports:old_list_left_out", args=[self.choices.old_list])
            links.append(Link(_("What is left out"), left_out))
        return links

    def _place_of(self, line: PlannedRow) -> ReportLine:
        return self.with_page(ReportLine("", line.number))

    def _keyed(self) -> Iterator[tuple[str, PlannedRow]]:
        """Several entries may begin in one line."""
        seen = Counter[str]()
        for key, line in super()._keyed():
            seen[key] += 1
            yield key if seen[key] == 1 else f"{key}/{seen[key]}", line
