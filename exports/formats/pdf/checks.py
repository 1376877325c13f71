"""Checks a branch before it is printed as a finding aid or as labels."""

import re
from collections.abc import Iterator, Sequence

import orjson
from django.utils.translation import gettext_lazy as _

from cataloguing.visibility.reading import UnitInContext
from exports.formats.common import rules
from exports.formats.common.findings import Finding, Rule
from exports.formats.pdf.labels import boxes_of, folders_of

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


def check_size(units: Sequence[UnitInContext]) -> Iterator[Finding]:
    if len(units) > MOST_UNITS:
        yield Finding(TOO_LARGE, units[0])


def check_finding_aid(units: Sequence[UnitInContext]) -> Iterator[Finding]:
    yield from check_size(units)
    yield from rules.titles(units)
    yield from _missing_glyphs(units)


def check_boxes(units: Sequence[UnitInContext]) -> Iterator[Finding]:
    if not boxes_of(units):
        yield Finding(NO_BOXES, units[0])


def check_folders(units: Sequence[UnitInContext]) -> Iterator[Finding]:
    yield from check_size(units)
    yield from (Finding(rules.NO_SHELFMARK, unit) for unit in folders_of(units) if not unit.shelfmark)


def _missing_glyphs(units: Sequence[UnitInContext]) -> Iterator[Finding]:
    names = {pk: found[0] for pk, heading in units[0].headings.items() if (found := _UNCOVERED.search(heading.name))}
    for unit in units:
        if not names and not _UNCOVERED.search(orjson.dumps(unit.description).decode()):
            continue
        for name, statements in unit.description.items():
            for statement in statements:
                found = _UNCOVERED.search(statement.get("text", ""))
                if characters := found[0] if found else names.get(statement.get("record", 0)):
                    yield Finding(NO_GLYPH, unit, characters, name)
