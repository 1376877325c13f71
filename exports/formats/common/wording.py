"""Words statements for a delivered file, in German whatever the language of the interface."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from django.utils import translation

from authority.description.headings import Heading
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.references import Relation
from cataloguing.description.works import authors_of
from cataloguing.visibility.closure import NEVER, as_date, closed_until, today
from cataloguing.visibility.reading import Reference, Related, UnitInContext
from core.dates import ImpossibleDate, Reading, Span, parse_date
from core.dates.span import attested
from core.elements.declaration import Statement, Value, first_text
from core.elements.parts import spans_of
from core.text.folding import clean_line
from core.text.prose import prose_text
from core.vocabularies.actor_roles import CREATORS, has_role
from core.vocabularies.languages import language_name, script_name

UNTITLED = "[Ohne Titel]"
LEVELS = {
    "collection": "Bestand",
    "fonds": "Teilbestand",
    "class": "Gliederungspunkt",
    "file": "Konvolut",
    "item": "Einzelressource",
}
PROSE_ELEMENTS = frozenset(name for name, element in ELEMENTS.items() if element.main.value is Value.PROSE)


@cache
def german_labels() -> dict[str, str]:
    with translation.override("de"):
        return {name: str(element.label) for name, element in ELEMENTS.items()}


@cache
def german_relations() -> dict[Relation, str]:
    with translation.override("de"):
        return {relation: str(relation.label) for relation in Relation}


def citation_of(other: Reference, unit: UnitInContext) -> str:
    """How `unit` names it. Letters share their titles, so only date and shelfmark tell which is meant."""
    institution = "" if other.institution.pk == unit.institution.pk else clean_line(other.institution.name)
    place = ", ".join(filter(None, (institution, "" if other.shelfmark == other.title else other.shelfmark)))
    what = ", ".join(filter(None, (other.title, other.date_text)))
    return f"{what} ({place})" if place else what


def relation_line(related: Related, unit: UnitInContext) -> str:
    return f"{german_relations()[related.relation]} → {citation_of(related.other, unit)}"


def is_relation_line(text: str) -> bool:
    label, arrow, _citation = text.partition(" → ")
    return bool(arrow) and label in german_relations().values()


def title_of(unit: UnitInContext) -> str:
    """Every target needs a title, so the shelfmark stands in for a missing one."""
    titles = unit.get("title")
    return remarked(titles[0]["text"], titles[0]) if titles else unit.shelfmark or UNTITLED


def finding_aid_title_of(top: UnitInContext) -> str:
    return first_text(top.description, "finding_aid_title") or title_of(top)


def remarked(text: str, statement: Statement) -> str:
    return f"{text} [{statement['remark']}]" if "remark" in statement else text


def with_roles_remarked(link: Statement) -> Statement:
    """For a format that allows no role on a work: how the unit relates to it comes first among the remarks."""
    remarks = [*link.get("roles", ()), *filter(None, [link.get("remark")])]
    return link | {"remark": "; ".join(remarks)} if remarks else link


def cited_work(title: str, link: Statement) -> str:
    """`Kubin, Alfred: Die andere Seite [Übersetzung]`."""
    authors = "; ".join(author.name for author in authors_of(link) if author.name)
    return remarked(f"{authors}: {title}" if authors else title, with_roles_remarked(link))


def date_of(statement: Statement) -> str:
    if not (text := statement.get("text")):
        spans = spans_of([statement])
        text = spans[0].display() if spans else statement.get("normal", "")
    return remarked(text, statement)


def reading_of(date: Statement) -> Reading:
    """What its text says; nothing if there is no such day."""
    try:
        return parse_date(date.get("text", ""))
    except ImpossibleDate:
        return Reading(None)


def language_of(statement: Statement) -> str:
    return str(statement.get("text") or language_name(statement.get("code", "")))


def script_of(statement: Statement) -> str:
    return str(statement.get("text") or script_name(statement.get("code", "")))


def named(unit: UnitInContext, name: str) -> Sequence[Statement]:
    """The statements of an element, without terms of which only a number is known: their name is a stand-in."""
    if name == "actors" or not ELEMENTS[name].record_kinds:
        return unit.get(name)
    return [link for link in unit.get(name) if not unit.headings[link["record"]].is_nameless]


def named_links(unit: UnitInContext, name: str) -> list[tuple[Heading, Statement]]:
    return [(heading, link) for heading, link in unit.links(name) if name == "actors" or not heading.is_nameless]


def with_number(heading: Heading) -> str:
    if heading.is_nameless and heading.gnd_id:
        return f"GND {heading.gnd_id}"
    return f"{heading} (GND {heading.gnd_id})" if heading.gnd_id else str(heading)


def text_of(unit: UnitInContext, name: str, statement: Statement) -> str:
    """Any statement as plain text, for targets that have no field of its own for it."""
    if name in PROSE_ELEMENTS:
        return prose_text(statement["text"])
    if name == "works":
        return cited_work(with_number(unit.headings[statement["record"]]), statement)
    if "record" in statement:
        return remarked(with_number(unit.headings[statement["record"]]), statement)
    if name == "holder":
        return ", ".join(statement[part] for part in ("text", "isil") if part in statement)
    if name == "digital_copies":
        label = statement.get("text") or statement.get("kind")
        return f"{label}: {statement['url']}" if label else str(statement["url"])
    text = remarked(statement.get("text", ""), statement)
    return f"{statement['kind']}: {text}" if "kind" in statement else text


def container_of(container: Statement, kind: str | None = None) -> str:
    """“Kasten 2”, as a box is called. `kind` stands in for the stored one, in a reader's language."""
    text, stored = container["text"], container.get("kind", "")
    return text if text.lower().startswith(stored.lower()) else f"{kind or stored} {text}"


def link_notes(unit: UnitInContext) -> Iterator[str]:
    """What the links to names and terms say besides their roles."""
    for name in ("actors", "places", "subjects"):
        for link in unit.get(name):
            if "as_found" in link or "note" in link or "dates" in link:
                found = f"Vorliegende Namensform: {link['as_found']}" if "as_found" in link else ""
                details = filter(None, (found, link.get("dates"), link.get("note")))
                yield f"{unit.headings[link['record']].name} – {'; '.join(details)}"


def actors_as(unit: UnitInContext, roles: frozenset[str]) -> list[tuple[Heading, Statement]]:
    return [(heading, link) for heading, link in unit.links("actors") if has_role(link.get("roles", ()), roles)]


def creator_is_body(unit: UnitInContext) -> bool:
    return any(heading.kind == "body" for heading, _link in actors_as(unit, CREATORS))


def closure_end(unit: UnitInContext) -> int:
    """The last day of a closure that is still running, its own or an ancestor's; else 0."""
    if unit.closed_until < 1:
        return 0
    last = closed_until(closure for above in (*unit.ancestors, unit) for closure in above.get("closure"))
    return last if last >= today() else 0


def closure_text(last_day: int) -> str:
    return "Bis auf Weiteres gesperrt" if last_day == NEVER else f"Gesperrt bis {as_date(last_day):%d.%m.%Y}"


def span_below(units: Iterable[UnitInContext]) -> Span | None:
    return attested(span for unit in units for span in spans_of(unit.get("dates")))


def years_below(units: Iterable[UnitInContext]) -> str:
    span = span_below(units)
    return Span(span.start[:4], span.end[:4]).display() if span else ""
