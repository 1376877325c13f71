"""Recognises the template of another system, and gives its columns their uses as that system's tables declare."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.cells.columns import Column, column_named
from cataloguing.cells.text import separator_of
from cataloguing.cells.words import audience_named
from cataloguing.description.levels import Audience
from core.text.folding import clean_line
from core.vocabularies.lists import terms_of
from exports.imports.tables.date_columns import normal_form, wording_of
from exports.imports.tables.headers import says_internal
from exports.imports.tables.other_systems import SYSTEMS
from exports.imports.tables.shorthand import is_filler
from exports.imports.tables.system_rules import Choice, Group, System
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse
from exports.imports.tables.translation_rows import join_translations

_HEDGED = re.compile(r"[\[?]|\b(?:c|ca|circa|um|about|approx\w*)\b", re.IGNORECASE)


class _Use(NamedTuple):
    target: str
    reason: str
    """The values that led to it. They go into the heading, since a saved mapping tells columns apart by that."""


def read_as_system(table: Table) -> None:
    for system in SYSTEMS:
        if system.fits([source.header for source in table.sources]):
            table.inform(_("The columns are read as those of %(system)s.") % {"system": system.name})
            _Reader(table, system).read()
            return


class _Reader:
    def __init__(self, table: Table, system: System) -> None:
        self.table, self.system = table, system
        self.named = {system.spelling(source.header): source for source in reversed(table.sources)}
        self.made: dict[SourceColumn, list[SourceColumn]] = defaultdict(list)
        """For each column that went into a group, those that take its place."""

    def read(self) -> None:
        table, system = self.table, self.system
        self._leave_out_explanations()
        for source in table.sources:
            source.target, source.has_markup = system.target_of(system.spelling(source.header)), system.has_markup
            if says_internal(source.header) and source.target != "audience":
                column = column_named(source.target)
                source.target = f"!{column.key.removeprefix('!')}" if column and column.is_prose else ""
        if (declared := system.translations) and {*declared} <= self.named.keys():
            join_translations(table, self.named[declared.key], self.named[declared.language])
        if system.names_outer_parents:
            self._leave_out_outer_parents()
        for numbers, names in system.identifiers.items():
            if numbers in self.named and names in self.named:
                self.named[numbers].target, self.named[numbers].partner = ColumnUse.GND, self.named[names]
                self.named[numbers].is_in_order = True
        for group in system.groups:
            for columns in self._instances(group):
                self._combine(group, columns)
        table.sources = [made for source in table.sources for made in self.made.get(source, [source])]

    def _leave_out_explanations(self) -> None:
        first = self.table.sources[0]
        if not self.system.code_row or not first.header.lower().startswith(self.system.code_row):
            return
        depths = next((source.cells for source in self.table.sources if source.header.lower() == "hierarchy"), [])
        rows = [at for at, cell in enumerate(first.cells) if cell and not (depths and depths[at].isdecimal())]
        self.table.inform_rows(_("The row explains the template, and is left out."), rows)
        self.table.drop_rows(rows)

    def _leave_out_outer_parents(self) -> None:
        keys = {cell for source in self.table.used_as(ColumnUse.KEY) for cell in source.cells}
        for source in self.table.used_as(ColumnUse.PARENT):
            for index, cell in enumerate(source.cells):
                if cell.isdecimal() and cell not in keys:
                    source.cells[index] = ""
                    message = _("The parent “%(text)s” is not in the table, so the row goes below the chosen unit.")
                    self.table.warn(message % {"text": cell}, self.table.numbers[index], source)

    def _instances(self, group: Group) -> Iterator[dict[str, SourceColumn]]:
        """The group's columns that the table has, once for each running number."""
        patterns = [re.compile(heading.replace("#", r"((?:_\d+)*)")) for heading in (*group.texts, *group.normal)]
        matches = (pattern.fullmatch(heading) for heading in reversed(self.named) for pattern in patterns)
        for number in dict.fromkeys("".join(match.groups()) for match in matches if match):
            spelt = {heading: heading.replace("#", number) for heading in group.headings}
            yield {heading: self.named[name] for heading, name in spelt.items() if name in self.named}

    def _combine(self, group: Group, columns: dict[str, SourceColumn]) -> None:
        """Puts a column for each target in the place of the group's."""
        first = next(iter(columns.values()))
        entries: dict[_Use, dict[int, list[tuple[str, str]]]] = defaultdict(lambda: defaultdict(list))
        reworded: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index, values in self._statements(group, columns):
            normal = normal_form(*(values[heading] for heading in group.normal)) if group.normal else ""
            given = _text(group, values, normal)
            if (text := group.reword(given) if group.reword and given else given) != given:
                reworded[given, text].append(index)
            if text:
                entries[self._use(group, values, columns)][index].append((text, normal))
        for (given, text), indexes in reworded.items():
            message = _("“%(text)s” is read as “%(reading)s”.") if text else _("“%(text)s” is read as empty.")
            self.table.inform_rows(message % {"text": given[:80], "reading": text[:80]}, indexes, first)
        for source in columns.values():
            self.made.setdefault(source, [])
        filled = (s.header for h, s in columns.items() if h in (*group.texts, *group.normal) and any(s.cells))
        header = " + ".join(filled)
        self.made[first] += [self._column(first.letter, header, use, rows) for use, rows in entries.items()]

    def _column(self, letter: str, header: str, use: _Use, rows: dict[int, list[tuple[str, str]]]) -> SourceColumn:
        separator = separator_of(column_named(use.target) or Column("notes"))
        cells, normals = [""] * len(self.table.numbers), [""] * len(self.table.numbers)
        for index, pairs in rows.items():
            cells[index] = separator.join(text for text, _normal in pairs)
            normals[index] = "; ".join(normal for _text, normal in pairs)
        header = f"{header} ({use.reason})" if use.reason else header
        made = SourceColumn(letter, header, cells, use.target, has_markup=self.system.has_markup)
        made.normals = normals if any(normal.strip("; ") for normal in normals) else None
        return made

    def _statements(self, group: Group, columns: dict[str, SourceColumn]) -> Iterator[tuple[int, dict[str, str]]]:
        """Each statement's row, and its values by heading."""
        gaps: dict[tuple[SourceColumn, str], list[int]] = defaultdict(list)
        for index, cells in enumerate(zip(*(source.cells for source in columns.values()), strict=True)):
            lists = [cell.split(self.system.separator) if group.is_list else [cell] for cell in cells]
            for row in zip_longest(*lists, fillvalue="") if any(cells) else ():
                values: dict[str, str] = defaultdict(str)
                for (heading, source), value in zip(columns.items(), map(str.strip, row), strict=True):
                    if value and (value == self.system.null or is_filler(value)):
                        gaps[source, value].append(index)
                    else:
                        values[heading] = value
                yield index, values
        for (source, word), indexes in gaps.items():
            if source not in self.made:
                self.table.inform_rows(_("“%(text)s” is read as empty.") % {"text": word}, indexes, source)

    def _use(self, group: Group, values: dict[str, str], columns: dict[str, SourceColumn]) -> _Use:
        given = ((choice, clean_line(values[choice.heading])) for choice in group.choices)
        chosen = ((target, value) for choice, value in given if (target := self._chosen(choice, value)))
        target, value = next(chosen, (group.target, ""))
        reasons = [] if target == group.target else [value]
        flags = [values[heading] for heading in group.published_unless_denied if values[heading]]
        flags += [values[heading] for heading in group.published_if_granted if heading in columns]
        if any(audience_named(flag) != Audience.EXTERNAL for flag in flags) and not target.startswith(
            ("!", "location")
        ):
            target, reasons = f"!{target}", [*reasons, "intern"]
        return _Use(target, ", ".join(reasons))

    def _chosen(self, choice: Choice, value: str) -> str:
        if not value or value.lower() in choice.targets:
            return choice.targets.get(value.lower(), "")
        if choice.otherwise.startswith("actors:"):
            value = self._roles.get(value.lower(), value)
        return choice.otherwise.format("".join(filter(str.isprintable, value)))

    @cached_property
    def _roles(self) -> dict[str, str]:
        """The listed ones, by their relator code and their English name."""
        terms = reversed(terms_of("roles"))
        return {word.lower(): term.label for term in terms for word in (term.code, term.english) if word}


def _text(group: Group, values: dict[str, str], normal: str) -> str:
    text = "".join(wording.format(values[heading]) for heading, wording in group.texts.items() if values[heading])
    if not values[next(iter(group.texts))]:
        text = text.lstrip(", ")
    if normal:
        text = clean_line(text).replace(";", ",") or wording_of(normal)  # a semicolon would cut one date in two
    if text and group.hedge and not _HEDGED.search(text):
        return group.hedge.targets.get(values[group.hedge.heading].lower(), "{}").format(text)
    return text
