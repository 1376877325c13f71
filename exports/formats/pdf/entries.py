"""Turns a unit's statements into the lines of a printed entry.

Rich text is a string, or a list of blocks: a paragraph is a list of `[text, emphasis, strong, address]`, and a list is
`{"items": […], "ordered": …}`.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from django.utils.translation import gettext as _

from cataloguing.description.elements import ELEMENTS, PRIVATE_ELEMENTS
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import INTERNAL, Statement
from core.text.prose import Block, Paragraph, prose_blocks, prose_text
from exports.formats.common import wording
from exports.formats.common.addresses import web_address
from exports.formats.common.paragraphs import is_plain
from exports.formats.pdf.typesetting import breakable

Rich: TypeAlias = str | list[Any]


class PrintedLine(NamedTuple):
    label: str
    text: Rich
    is_held_back: bool = False
    runs_on: bool = False
    """In the paragraph of the line before it."""


NO_PLACE = frozenset({"bookkeeping", "tectonics", "content_types", "media_types", "carrier_types"})
NOT_PRINTED = (NO_PLACE | PRIVATE_ELEMENTS) - {"location"}
_IN_HEAD = ("shelfmark", "title", "dates")
SUMMARY = ("extent", "resource_types", "technique", "stage", "dimensions", "languages", "scripts")
_WITH_ROLES = ("actors", "places")
_LEADING = ("contents", "enclosure_notes", "enclosures")
_WORD = re.compile(r"\w+")
_ORDER = {name: number for number, name in enumerate(dict.fromkeys((*_LEADING, *ELEMENTS)))}


def rich(html: str) -> Rich:
    if is_plain(html):
        return breakable(prose_text(html))
    return [_block(block) for block in prose_blocks(html)]


def _block(block: Block) -> Any:
    if isinstance(block, Paragraph):
        return [(breakable(run.text), run.emphasis, run.strong, web_address(run.href)) for run in block.runs]
    return {"items": [[_block(inner) for inner in item] for item in block.items], "ordered": block.ordered}


class Lines:
    """`public` holds the units as the public sees them: the internal edition marks whatever they lack."""

    def __init__(self, public: Sequence[UnitInContext] | None) -> None:
        self.public = None if public is None else {unit.pk: unit for unit in public}
        self.labels = {name: str(element.label) for name, element in ELEMENTS.items()}
        self.labels |= {"enclosures": self.labels["enclosure_notes"], "access": _("Access to the papers")}
        self.internal = _("internal")

    def is_hidden(self, unit: UnitInContext) -> bool:
        return self.public is not None and unit.pk not in self.public

    def is_held_back(self, unit: UnitInContext, name: str, statement: Statement) -> bool:
        if self.public is None:
            return False
        if INTERNAL in statement or name in PRIVATE_ELEMENTS:
            return True
        return "record" in statement and not unit.headings[statement["record"]].is_publishable

    def head(self, unit: UnitInContext, name: str) -> str:
        """The shelfmarks, titles or dates."""
        texts = ((_text(unit, name, s), self.is_held_back(unit, name, s)) for s in wording.named(unit, name))
        return "; ".join(f"{text} [{self.internal}]" if held_back else text for text, held_back in texts)

    def title(self, unit: UnitInContext) -> str:
        return breakable(self.head(unit, "title") or wording.UNTITLED)

    def summary(self, unit: UnitInContext) -> str:
        texts = {name: self.head(unit, name) for name in SUMMARY if wording.named(unit, name)}
        if "resource_types" in texts and texts["resource_types"] in _WORD.findall(texts.get("extent", "")):
            del texts["resource_types"]  # “1 Brief, 2 Bl.” has said it
        return breakable(" · ".join(texts.values()))

    def details(self, unit: UnitInContext, leaving: Sequence[str] = SUMMARY) -> Iterator[PrintedLine]:
        """Texts get a paragraph each; the short facts that follow them share one."""
        names = sorted(unit.description.keys() - NOT_PRINTED - {*_IN_HEAD, *leaving}, key=_ORDER.__getitem__)
        facts: list[PrintedLine] = []
        for name in names:
            if name in wording.PROSE_ELEMENTS:
                for statement in unit.description[name]:
                    label = breakable(statement.get("heading", "")) or self.labels[name]
                    yield PrintedLine(label, rich(statement["text"]), self.is_held_back(unit, name, statement))
            elif name == "enclosures":
                yield from (PrintedLine(self.labels[name], breakable(other.title)) for other in unit.encloses)
            elif name in ("enclosure_notes", "digital_copies"):
                yield from self._joined(unit, name)
            elif name == "related_units":
                continue  # they follow, with those that other units state
            elif name != "closure":
                facts += self._joined(unit, name)
            elif last_day := wording.closure_end(unit):
                held_back = any(self.is_held_back(unit, name, closure) for closure in unit.get(name))
                yield PrintedLine(self.labels[name], wording.closure_text(last_day), held_back)
        yield from (PrintedLine(_("Enclosed in"), breakable(other.title)) for other in unit.enclosed_in)
        yield from self._relations(unit)
        yield from (PrintedLine(*fact[:3], runs_on=number > 0) for number, fact in enumerate(facts))

    def _relations(self, unit: UnitInContext) -> Iterator[PrintedLine]:
        as_public = unit if self.public is None else self.public.get(unit.pk, unit)
        shown = {(related.relation, related.other.pk) for related in as_public.related}
        # The full edition names no unit of another institution, but the internal print has all that the public one has.
        foreign = (related for related in as_public.related if related.other.institution.pk != unit.institution.pk)
        for relation, other, *_marks in unit.related if as_public is unit else (*unit.related, *foreign):
            citation = breakable(wording.citation_of(other, unit))
            yield PrintedLine(str(relation.label), citation, (relation, other.pk) not in shown)

    def _joined(self, unit: UnitInContext, name: str) -> Iterator[PrintedLine]:
        """A line for each role or kind."""
        texts: dict[tuple[str, bool], list[str]] = {}
        for statement in wording.named(unit, name):
            kind = ", ".join(statement.get("roles", ())) if name in _WITH_ROLES else statement.get("kind")
            key = kind or self.labels[name], self.is_held_back(unit, name, statement)
            texts.setdefault(key, []).append(_text(unit, name, statement))
        for (label, held_back), each in texts.items():
            yield PrintedLine(breakable(label), breakable("; ".join(each)), held_back)


def _text(unit: UnitInContext, name: str, statement: Statement) -> str:
    if "record" in statement:
        text = unit.headings[statement["record"]].name
        if name == "works":
            return wording.cited_work(text, statement)
        if name not in _WITH_ROLES:
            return wording.remarked(text, statement)
        asides = [statement[part] for part in ("remark", "dates", "note") if part in statement]
        if "as_found" in statement:
            asides.append(f"„{statement['as_found']}“")
        return f"{text} [{'; '.join(asides)}]" if asides else text
    match name:
        case "dates":
            return wording.date_of(statement)
        case "languages":
            return wording.language_of(statement)
        case "scripts":
            return wording.script_of(statement)
        case "digital_copies":
            return " – ".join(statement[part] for part in ("text", "url") if part in statement)
        case "holder":
            return wording.text_of(unit, name, statement)
    return wording.remarked(statement.get("text", ""), statement)
