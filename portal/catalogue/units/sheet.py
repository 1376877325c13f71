"""A unit's public description in the order in which a researcher reads it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from authority.description.headings import Heading
from authority.description.kinds import RecordKind
from cataloguing.description.elements import ELEMENTS, INHERITED_ELEMENTS, LINK_ELEMENTS, RESTRICTING_ELEMENTS
from cataloguing.description.references import REFERENCE_ELEMENTS
from cataloguing.description.works import authors_of
from cataloguing.visibility import gate
from cataloguing.visibility.closure import NEVER, as_date
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Element, Statement
from core.elements.showing import ShownStatement, shown_statements
from core.elements.statements import filled, without
from core.text.folding import sort_key
from core.text.prose import is_safe_link
from core.vocabularies.actor_roles import role_key, role_terms
from core.vocabularies.languages import language_name
from core.vocabularies.lists import shown_term
from exports.formats.common import wording
from portal.addresses import unit_url

_FIRST = ("shelfmark", "dates", "extent")
_ELSEWHERE = {"title", "contents", "closure", "holder", "tectonics", "digital_copies", "bookkeeping"}
_UNLISTED_ROLE = 10**9


class Fact(NamedTuple):
    name: str
    label: str
    statements: Sequence[ShownStatement]


class Descriptor(NamedTuple):
    heading: Heading
    roles: str
    details: list[str]


def fact_of(element: Element, statements: Sequence[Statement]) -> Fact:
    """Dates, languages and scripts read as words, without their codes, and a box has its kind before its number."""
    if element.name in ("dates", "existence"):
        statements = [Statement(text=wording.date_of(s)) | filled({"kind": s.get("kind")}) for s in statements]
    elif element.name in ("languages", "work_languages"):
        statements = [{"text": s.get("text") or language_name(s["code"], get_language()[:2])} for s in statements]
    elif element.name == "containers":
        statements = [
            {"text": wording.container_of(s, shown_term("container_kinds", s.get("kind", "")))} for s in statements
        ]
    elif element.name == "scripts":
        statements = [{"text": wording.script_of(statement)} for statement in statements]
    return Fact(element.name, str(element.label), shown_statements(element, statements, {}, {}))


def closure_note(unit: UnitInContext) -> str:
    if not (last_day := wording.closure_end(unit)):
        return ""
    if last_day == NEVER:
        return _("These papers are closed until further notice.")
    return _("These papers are closed until %(day)s.") % {"day": date_format(as_date(last_day))}


def issue_note(unit: UnitInContext) -> str:
    return _("The original cannot be ordered at present.") if gate.is_not_to_be_issued(unit.path) else ""


@dataclass
class UnitSheet:
    unit: UnitInContext
    base_url: str

    @property
    def url(self) -> str:
        return unit_url(self.base_url, self.unit.identifier)

    def key_facts(self) -> list[Fact]:
        facts = self._facts([*_FIRST, *RESTRICTING_ELEMENTS])
        return [fact._replace(label=_("Access to the papers")) if fact.name == "access" else fact for fact in facts]

    def contents(self) -> list[Fact]:
        return self._facts(["contents"])

    def details(self) -> list[Fact]:
        shown = {*_FIRST, *RESTRICTING_ELEMENTS, *_ELSEWHERE, *LINK_ELEMENTS, *REFERENCE_ELEMENTS}
        if any(title.keys() - {"text"} for title in self.unit.get("title")):
            shown.remove("title")
        return self._facts([name for name in ELEMENTS if name not in shown])

    def digital_copies(self) -> list[Statement]:
        copies = (copy for copy in self.unit.get("digital_copies") if is_safe_link(copy["url"]))
        return [copy if is_safe_link(copy.get("rights", "")) else without(copy, "rights") for copy in copies]

    def descriptors(self) -> list[tuple[str, list[Descriptor]]]:
        """By kind, then by the sort number of the role, then by name."""
        terms = role_terms()

        def place(pair: tuple[Heading, Statement]) -> tuple[int, int, str]:
            heading, link = pair
            numbers = (terms[key].sort for key in map(role_key, link.get("roles", ())) if key in terms)
            return RecordKind.values.index(heading.kind), min(numbers, default=_UNLISTED_ROLE), sort_key(heading.name)

        def named(role: str) -> str:
            return shown_term("work_roles", shown_term("place_kinds", shown_term("roles", role)))

        links = sorted((pair for name in LINK_ELEMENTS for pair in self.unit.links(name)), key=place)
        return [
            (
                str(RecordKind(kind).label),
                [Descriptor(h, ", ".join(map(named, s.get("roles", ()))), [*_about(s)]) for h, s in pairs],
            )
            for kind, pairs in groupby(links, lambda pair: pair[0].kind)
        ]

    def citation(self) -> str:
        unit = self.unit
        place = [unit.holder.name, str(unit.collection) if unit.parent else "", unit.shelfmark]
        what = ", ".join(filter(None, (unit.title, unit.date_text)))
        return f"{': '.join(filter(None, (', '.join(filter(None, place)), what))).rstrip('.')}. {self.url}"

    def _facts(self, names: Sequence[str]) -> list[Fact]:
        unit = self.unit
        stated = {name: unit.inherited(name) if name in INHERITED_ELEMENTS else unit.get(name) for name in names}
        return [fact_of(ELEMENTS[name], statements) for name, statements in stated.items() if statements]


def _about(link: Statement) -> Iterator[str]:
    if "as_found" in link:
        yield f"{_('Name as found')}: {link['as_found']}"
    yield from (author.name for author in authors_of(link) if author.name)
    yield from (link[part] for part in ("dates", "note", "remark") if part in link)
