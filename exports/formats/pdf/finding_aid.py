"""Writes the PDF finding aid, in its public or its internal edition."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.visibility.reading import UnitInContext
from core.text.folding import clean_line
from core.text.shortening import shortened
from core.vocabularies.actor_roles import CREATORS
from exports.formats.common import wording
from exports.formats.common.addresses import permalink
from exports.formats.pdf.entries import NOT_PRINTED, SUMMARY, Lines, PrintedLine, rich
from exports.formats.pdf.indexes import INDEXED, concordances, indexes
from exports.formats.pdf.parts import typeset_in_parts, weight
from exports.formats.pdf.typesetting import breakable, narrow, typeset

LARGE = 2000
"""Units. Beyond it the file is set in parts, without tags for screen readers and without links between pages."""
_LARGE_BYTES = 3_000_000
_INTRODUCTION = (
    *("biography", "custody", "acquisition", "contents", "arrangement", "access", "use_conditions"),
    *("technical_requirements", "related_material", "finding_aids", "editions", "literature", "notes"),
)
_NUMBERED = (*INDEXED, "shelfmark", "identifiers")
_NAMING = NOT_PRINTED | {"title", "notation"}
_DEEPEST_HEADING, _DEEPEST_INDENT = 5, 4


def write_finding_aid(
    units: Sequence[UnitInContext], base_url: str, public: Sequence[UnitInContext] | None = None
) -> bytes:
    """With `public`, the units as the public sees them, this is the internal edition."""
    top, lines = units[0], Lines(public)
    units = [top, *_without_empty_headings(list(_without_repeated_creators(top, units[1:])))]
    numbered = (unit for unit in units[1:] if not _is_heading(unit) or any(map(unit.get, _NUMBERED)))
    numbers = {top.pk: 0} | {unit.pk: number for number, unit in enumerate(numbered, 1)}
    frame = {
        "words": _words(),
        "internal": public is not None,
        "cover": _cover(units, lines, "" if lines.is_hidden(top) else permalink(base_url, top.identifier)),
    }
    contents = {
        "introduction": {"facts": _facts(top, lines), "sections": list(_introduction(top, lines))},
        "inventory": list(_inventory(units, lines, numbers)),
        "registers": [*indexes(units, numbers), *concordances(units, numbers)],
    }
    if len(units) > LARGE or weight(contents) > _LARGE_BYTES:
        return typeset_in_parts(frame | {"is_part": True}, contents)
    return typeset("finding_aid", frame | contents | {"front": True})


def _without_repeated_creators(top: UnitInContext, units: Sequence[UnitInContext]) -> Iterator[UnitInContext]:
    """Kalliope names the creator of the papers again on each heading. In print, the introduction says it once."""
    creators = [link for _heading, link in wording.actors_as(top, CREATORS)]
    for unit in units:
        if _is_heading(unit) and "actors" in unit.description and all(link in creators for link in unit.get("actors")):
            yield replace(unit, description={name: s for name, s in unit.description.items() if name != "actors"})
        else:
            yield unit


def _without_empty_headings(units: Sequence[UnitInContext]) -> list[UnitInContext]:
    """A heading with nothing below it becomes an entry, or is left out if it says no more than its name."""
    printed: list[UnitInContext] = []
    parents = set()
    for unit in reversed(units):
        is_empty = _is_heading(unit) and unit.pk not in parents
        if not is_empty or unit.description.keys() - _NAMING or unit.related or unit.enclosed_in:
            printed.append(replace(unit, level="file") if is_empty else unit)
            parents.add(unit.parent_id)
    return printed[::-1]


def _words() -> dict[str, str]:
    return {
        "finding_aid": _("Finding aid"),
        "contents": _("Table of contents"),
        "introduction": _("Introduction"),
        "in_introduction": _("Intro."),
        "inventory": _("Inventory"),
        "how_to_order": _("Order by the shelfmark. The small running number in the margin serves only the indexes."),
        "continued": _("continued"),
        "refers": _("The figures are the running numbers in the margin of the inventory."),
        "internal": _("internal"),
        "internal_edition": _("Internal edition"),
        "warning": _("Contains what is held back from the public. Not for the reading room; do not pass on."),
        "cite": _("Cite as"),
    }


def _cover(units: Sequence[UnitInContext], lines: Lines, url: str) -> dict[str, Any]:
    top, institution = units[0], units[0].institution
    name, title = clean_line(institution.name), wording.title_of(top)
    return {
        "institution": breakable(name),
        "address": [breakable(text) for text in map(clean_line, institution.address.splitlines()) if text][:6],
        "contact": breakable(" · ".join(filter(None, (institution.email, institution.url)))),
        "title": breakable(title if len(title) <= 300 else shortened(title)),
        "short_title": breakable(shortened(title, 50)),
        "shelfmark": breakable(shortened(top.shelfmark)),
        "dates": breakable(shortened(lines.head(top, "dates") or wording.years_below(units))),
        "as_of": _("As of %(day)s") % {"day": date_format(timezone.localdate())},
        "url": url,
        "citation": breakable(", ".join(filter(None, (name, shortened(title), _("[shelfmark]"))))),
    }


def _facts(top: UnitInContext, lines: Lines) -> list[PrintedLine]:
    head = [
        PrintedLine(lines.labels[name], breakable(lines.head(top, name)))
        for name in ("title", "shelfmark", "dates")
        if name in top.description
    ]
    return [*head, *lines.details(top, _INTRODUCTION)]


def _introduction(top: UnitInContext, lines: Lines) -> Iterator[dict[str, Any]]:
    last = ""
    life = _("History of the corporate body") if wording.creator_is_body(top) else _("Biographical note")
    titles = lines.labels | {"contents": _("Scope and contents"), "biography": life}
    for name in _INTRODUCTION:
        for statement in top.get(name):
            title = statement.get("heading") or titles[name]
            yield {
                "title": breakable(title) if title != last else "",
                "text": rich(statement["text"]),
                "internal": lines.is_held_back(top, name, statement),
            }
            last = title


def _is_heading(unit: UnitInContext) -> bool:
    return unit.level not in DOCUMENT_LEVELS


def _inventory(units: Sequence[UnitInContext], lines: Lines, numbers: dict[int, int]) -> Iterator[dict[str, Any]]:
    top = current = units[0]
    for unit in units[1:]:
        above = unit.ancestors[top.depth :]
        section = next((other for other in reversed(above) if _is_heading(other)), top)
        if _is_heading(unit):
            current = unit
        elif section.pk != current.pk:
            # Without this line the entry would seem to belong to the heading before it.
            current = section
            yield {"resumes": breakable(shortened(wording.title_of(section)))}
        notation = lines.head(unit, "notation") if _is_heading(unit) else ""
        details = list(lines.details(unit, (*SUMMARY, "notation") if notation else SUMMARY))
        entry = {
            "number": numbers.get(unit.pk),
            "level": min(unit.depth - top.depth, _DEEPEST_HEADING) if _is_heading(unit) else 0,
            "indent": min(unit.depth - section.depth - 1, _DEEPEST_INDENT),
            "shelfmark": narrow(lines.head(unit, "shelfmark")),
            "title": f"{breakable(notation)}\u2002{lines.title(unit)}" if notation else lines.title(unit),
            "short_title": breakable(shortened(wording.title_of(unit), 55)) if _is_heading(unit) else "",
            "dates": narrow(lines.head(unit, "dates")),
            "summary": lines.summary(unit),
            "lines": details,
            "internal": lines.is_hidden(unit),
        }
        yield entry | {"is_long": _is_long(entry)}


def _is_long(entry: dict[str, Any]) -> bool:
    """A short entry stays on one page; a long one must be allowed to run over, or its end would be lost."""
    lines: list[PrintedLine] = entry["lines"]
    return (
        len(lines) > 12
        or any(not isinstance(line.text, str) or "\n" in line.text for line in lines)
        or len(entry["title"]) + len(entry["summary"]) + sum(len(line.label) + len(line.text) for line in lines) > 800
        or len(entry["shelfmark"]) + len(entry["dates"]) > 150
    )
