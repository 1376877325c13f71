"""Checks a branch before it is printed as a finding aid or as labels."""

import re
from collections.abc import Iterator
from itertools import count

from django.utils.translation import gettext_lazy as _

from cataloguing.stacks.box_names import BoxName, names_in
from cataloguing.visibility.reading import Edition, UnitInContext
from exports.formats.common import rules
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.inspection import Step, Verdict
from exports.formats.common.source import Source
from exports.formats.pdf.labels import folders_of

MOST_UNITS = 100_000
TOO_LARGE = Rule(
    "too_large",
    _("One PDF takes 100,000 units at most."),
    _("Print it in volumes: give export_pdf the identifier of each part in turn."),
    is_error=True,
)
NO_GLYPH = Rule(
    "no_glyph",
    _("The PDF's fonts cover Latin, Greek, Cyrillic and Hebrew. These characters print as empty boxes."),
    _("Add a transliteration."),
)
NO_BOXES = Rule(
    "no_boxes",
    _("No unit names its box, so there is just one box label, without a number."),
    _("Enter the number with the kind “Kasten”. It applies to all units below, too."),
    "containers",
)
_UNCOVERED = re.compile("[\u0700-\u0e7f\u0f00-\u109f\u1100-\u1cff\u2e80-\ua4cf\uac00-\ud7ff\U0001f300-\U0003ffff]+")


def check_size(source: Source, edition: Edition) -> Iterator[Step]:
    numbers = count(1)
    yield lambda _unit: [Finding(TOO_LARGE, source.first(edition))] if next(numbers) == MOST_UNITS + 1 else None


def check_finding_aid(source: Source) -> Iterator[Step]:
    yield from check_size(source, Edition.PUBLIC)
    yield from (rules.title, _missing_glyphs)


def check_boxes(source: Source, edition: Edition) -> Iterator[Step]:
    boxes: set[BoxName] = set()
    yield lambda unit: boxes.update(name for name in names_in(unit.description) if name.is_box)
    yield Verdict(lambda: () if boxes else [Finding(NO_BOXES, source.first(edition))])


def check_folders(source: Source, edition: Edition) -> Iterator[Step]:
    yield from check_size(source, edition)
    yield _folder_without_shelfmark


def _folder_without_shelfmark(unit: UnitInContext) -> Iterator[Finding]:
    if not unit.shelfmark and folders_of([unit]):
        yield Finding(rules.NO_SHELFMARK, unit)


def _missing_glyphs(unit: UnitInContext) -> Iterator[Finding]:
    for name, statements in unit.description.items():
        for statement in statements:
            found = _UNCOVERED.search(statement.get("text", ""))
            if not found and (heading := unit.headings.get(statement.get("record", 0))):
                found = _UNCOVERED.search(heading.name)
            if found:
                yield Finding(NO_GLYPH, unit, found[0], name)
