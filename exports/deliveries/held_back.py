"""Finds what the gate keeps from a delivery, by comparing a branch with its public edition."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from authority.description.headings import Heading
from cataloguing.description.elements import ELEMENTS
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import parts_of
from core.text.folding import fold, words
from core.text.prose import prose_text
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.source import Source
from exports.formats.common.wording import PROSE_ELEMENTS

NAME_IN_TEXT = Rule(
    "name_in_text",
    _("A public text names a person whose record is not published. The link is held back, but the text goes out."),
    _("Reword the text or make it internal, or publish the person's record."),
)
_TEXT_PARTS = ("text", "heading", "as_found", "note", "remark", "author")
_ASIDE = re.compile(r"[(<\[].*")


@dataclass
class HeldBack:
    units: int = 0
    branches: list[UnitInContext] = field(default_factory=list)
    """The topmost hidden units."""
    statements: Counter[str] = field(default_factory=Counter)
    """Those of public units, by element."""
    records: dict[Heading, None] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.units or self.statements)

    @property
    def statement_count(self) -> int:
        return self.statements.total()

    @property
    def elements(self) -> list[tuple[str, int]]:
        return [(str(e.label), self.statements[name]) for name, e in ELEMENTS.items() if name in self.statements]


def held_back(source: Source) -> HeldBack:
    found, public = HeldBack(), {unit.pk: unit for unit in source.public}
    for unit in source.full:
        if unit.pk not in public:
            found.units += 1
            if unit is source.full[0] or (unit.parent and unit.parent.pk in public):
                found.branches.append(unit)
            continue
        shown = public[unit.pk].description
        for name, statements in unit.description.items():
            if name != "as_imported" and (count := len(statements) - len(shown.get(name, ()))):
                found.statements[name] += count
                linked = (unit.headings[link["record"]] for link in statements if "record" in link)
                found.records.update((heading, None) for heading in linked if not heading.is_publishable)
    return found


def names_in_text(source: Source) -> Iterator[Finding]:
    """A whole name counts anywhere in the branch; a surname alone only on a unit that links to that person."""
    named = source.full[0].headings
    hidden = {pk: h for pk, h in named.items() if h.kind == "person" and not h.is_publishable}
    by_surname: dict[str, list[tuple[Heading, str, str]]] = {}
    for heading in hidden.values():
        surname, _comma, forename = _ASIDE.sub("", heading.name).partition(",")
        if parts := words(surname):
            by_surname.setdefault(parts[-1], []).append((heading, " ".join(parts), " ".join(words(forename)[:1])))
    if not by_surname:
        return
    linked = {unit.pk: {link["record"] for link in unit.get("actors")} for unit in source.full}
    for unit in source.public:
        namesakes = {fold(heading.name.partition(",")[0]) for heading, _link in unit.links("actors")}
        for element, text in _texts(unit):
            found = words(text)
            present = {*found, *(word[:-1] for word in found if word.endswith("s"))}  # also in the genitive
            for word in by_surname.keys() & present:
                for heading, surname, forename in by_surname[word]:
                    is_meant = heading.pk in linked.get(unit.pk, ()) and surname not in namesakes
                    if present.issuperset(surname.split()) and (is_meant or not forename or forename in present):
                        yield Finding(NAME_IN_TEXT, unit, heading.name, element)


def _texts(unit: UnitInContext) -> Iterator[tuple[str, str]]:
    for name, statements in unit.description.items():
        text = " ".join(
            [parts_of(statement)[part] for statement in statements for part in _TEXT_PARTS if part in statement]
        )
        if name == "works":
            text = " ".join([text, *(line for link in statements for line in link.get("further_authors", ()))])
        if text:
            yield name, prose_text(text) if name in PROSE_ELEMENTS else text
