"""Finds what the gate keeps from a delivery, by comparing a branch with its public edition."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from authority.description.headings import Heading, headings_of
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Link, Unit
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.reading import Edition, UnitInContext
from core.elements.declaration import INTERNAL, parts_of
from core.text.folding import fold, words
from core.text.prose import prose_text
from exports.formats.common.findings import Finding, NamedUnit, Rule
from exports.formats.common.source import Source
from exports.formats.common.wording import PROSE_ELEMENTS

NAME_IN_TEXT = Rule(
    "name_in_text",
    _("A public text names a person whose record is not published. The link is held back, but the text goes out."),
    _("Reword the text or make it internal, or publish the person's record."),
    is_about_privacy=True,
)
NAME_IN_CAPTION = Rule(
    "name_in_caption",
    _("The caption of a public page names a person whose record is not published."),
    _("Reword the caption or withdraw the page in the unit's list of files, or publish the person's record."),
)
_TEXT_PARTS = ("text", "heading", "as_found", "note", "remark", "author")
_SOURCE_HEADINGS = (_("In the old finding aid"), _("Title of the old finding aid"))
_ASIDE = re.compile(r"[(<\[].*")


@dataclass
class HeldBack:
    units: int = 0
    branches: list[NamedUnit] = field(default_factory=list)
    """The topmost hidden units."""
    statements: Counter[str] = field(default_factory=Counter)
    """Those of public units, by element."""
    source_notes: int = 0
    """Those among them that the import of an old finding aid has written by itself."""
    records: dict[Heading, None] = field(default_factory=dict)
    _hidden_path: str = field(default="", repr=False)
    _source_headings: set[str] = field(default_factory=lambda: set(map(str, _SOURCE_HEADINGS)), repr=False)

    def __bool__(self) -> bool:
        return bool(self.units or self.statements)

    @property
    def statement_count(self) -> int:
        return self.statements.total()

    @property
    def elements(self) -> list[tuple[str, int]]:
        return [(str(e.label), self.statements[name]) for name, e in ELEMENTS.items() if name in self.statements]

    def note(self, unit: UnitInContext, shown: UnitInContext | None) -> None:
        """Takes each pair of `both_editions`."""
        if shown is None:
            self.units += 1
            if not (self._hidden_path and unit.path.startswith(self._hidden_path)):
                self._hidden_path = unit.path
                self.branches.append(NamedUnit.of(unit))
            return
        notes = (note for note in unit.get("notes") if note.get(INTERNAL))
        self.source_notes += sum(note.get("heading") in self._source_headings for note in notes)
        for name, statements in unit.description.items():
            if name != "as_imported" and (count := len(statements) - len(shown.get(name))):
                self.statements[name] += count
                linked = (unit.headings[link["record"]] for link in statements if "record" in link)
                self.records.update((heading, None) for heading in linked if not heading.is_publishable)


def both_editions(source: Source) -> Iterator[tuple[UnitInContext, UnitInContext | None]]:
    """Each unit of the branch, with its public edition if it has one."""
    public = source.walk(Edition.PUBLIC)
    shown = next(public, None)
    for unit in source.walk(Edition.FULL):
        if shown and shown.pk == unit.pk:
            yield unit, shown
            shown = next(public, None)
        else:
            yield unit, None


class HiddenNames:
    """The unpublished persons that a branch, or a unit above it, links to."""

    def __init__(self, top: Unit) -> None:
        near = Q(unit__in=Unit.objects.branch(top).values("pk")) | Q(unit__in=pks_on(top.path))
        hidden = Link.objects.filter(near, record__kind="person", record__is_publishable=False)
        self._by_surname: dict[str, list[tuple[Heading, str, str]]] = {}
        for heading in sorted(headings_of(hidden.values_list("record", flat=True).distinct()).values()):
            surname, _comma, forename = _ASIDE.sub("", heading.name).partition(",")
            if parts := words(surname):
                name = (heading, " ".join(parts), " ".join(words(forename)[:1]))
                self._by_surname.setdefault(parts[-1], []).append(name)

    def in_texts(self, full: UnitInContext, unit: UnitInContext | None) -> Iterator[Finding]:
        """A whole name counts anywhere in the branch; a surname alone only on a unit that links to that person."""
        if not (self._by_surname and unit):
            return
        linked = {link["record"] for link in full.get("actors")}
        namesakes = {fold(heading.name.partition(",")[0]) for heading, _link in unit.links("actors")}
        captions = dict.fromkeys(("", file.caption) for file in unit.public_files if file.caption)
        for element, text in (*_texts(unit), *captions):
            found = words(text)
            present = {*found, *(word[:-1] for word in found if word.endswith("s"))}  # also in the genitive
            for word in sorted(self._by_surname.keys() & present):
                for heading, surname, forename in self._by_surname[word]:
                    is_meant = heading.pk in linked and surname not in namesakes
                    if present.issuperset(surname.split()) and (is_meant or not forename or forename in present):
                        yield Finding(NAME_IN_TEXT if element else NAME_IN_CAPTION, unit, heading.name, element)


def _texts(unit: UnitInContext) -> Iterator[tuple[str, str]]:
    for name, statements in unit.description.items():
        text = " ".join(
            [parts_of(statement)[part] for statement in statements for part in _TEXT_PARTS if part in statement]
        )
        if name == "works":
            text = " ".join([text, *(line for link in statements for line in link.get("further_authors", ()))])
        if text:
            yield name, prose_text(text) if name in PROSE_ELEMENTS else text
