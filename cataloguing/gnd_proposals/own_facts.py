"""The facts that a record itself states in public."""

from collections.abc import Iterator

from django.utils import translation

from authority.description.elements import NAME_ELEMENTS
from authority.description.identities import by_identity
from authority.description.kinds import RecordKind
from authority.description.life_dates import exact_life, is_activity
from authority.models import Record
from authority.relations.roles import Related, relations_of
from authority.resolving.written import split_dates
from cataloguing.gnd_proposals.countries import country_code
from cataloguing.gnd_proposals.facts import APPROXIMATE, LONGEST_TEXT, PLACE_CODES, Fact, Section, fitted
from cataloguing.gnd_proposals.living import may_be_alive
from cataloguing.visibility import gate
from core.dates import Span
from core.dates.reading import span_of
from core.db.bulk import among
from core.elements.declaration import Description, Statement
from core.text.prose import prose_text

_NAME_CODES = {
    "Pseudonym": "pseu",
    "Wirklicher Name": "nawi",
    "Geburtsname": "nafr",
    "Früherer Name": "nafr",
    "Späterer Name": "nasp",
    "Vollständiger Name": "navo",
    "Abkürzung": "abku",
}
_FILES = ("VIAF", "Wikidata", "ISNI", "ORCID", "LC", "BnF")
_PLACE_RELATIONS = {"born_in": "ortg", "died_in": "orts"}
_BETWEEN_PERSONS = {"acquaintance": "beza", "colleague": "bezb", "teacher": "bezb", "business_partner": "bezb"}
_OF_A_BODY = {"predecessor": "vorg", "~predecessor": "nach", "superior": "adue", "founder": "grue"}


def own_facts(record: Record) -> list[Fact]:
    """What is said of a further identity, such as a pen name with a life of its own, is left out."""
    said = gate.public_record_description(by_identity(record.combined)[""])
    return [
        *_names(said),
        *_dates(record, said),
        *_places(record, said),
        *_relations(record),
        *(Fact(Section.OCCUPATIONS, fitted(text)) for text in _texts(said, "occupations")),
        *(Fact(Section.BIOGRAPHY, fitted(prose_text(text))) for text in _texts(said, "history")),
        *(
            Fact(Section.IDENTIFIERS, fitted(one["text"]), one["kind"])
            for one in said.get("identifiers", ())
            if one.get("kind") in _FILES and "text" in one
        ),
        *(
            source(one.get("text", ""), one.get("url", ""))
            for one in (*said.get("sources", ()), *said.get("web_links", ()))
            if "text" in one or "url" in one
        ),
    ]


def preferred_name(record: Record) -> str:
    return fitted(split_dates(record.name).name if record.kind == RecordKind.PERSON else record.name)


def source(text: str, url: str) -> Fact:
    """An address that is too long is only quoted, since a part of it would lead nowhere."""
    if len(url) > LONGEST_TEXT:
        return Fact(Section.SOURCES, fitted(text or url))
    return Fact(Section.SOURCES, fitted(text), url=url)


def years_text(span: Span) -> str:
    return span.start[:4] if span.start[:4] == span.end[:4] else f"{span.start[:4]}-{span.end[:4]}"


def place_code(record: Record) -> str:
    """For a place of which it is only known that they were there."""
    return "orta" if record.kind == RecordKind.BODY else "ortw"


def _texts(said: Description, element: str) -> list[str]:
    return [one["text"] for one in said.get(element, ()) if "text" in one]


def _names(said: Description) -> Iterator[Fact]:
    for one in (one for element in NAME_ELEMENTS[1:] for one in said.get(element, ()) if "text" in one):
        code = _NAME_CODES.get(one.get("kind", ""), "")
        yield Fact(Section.NAMES, fitted(one["text"]), code, role=one["kind"] if code else "")


def _dates(record: Record, said: Description) -> Iterator[Fact]:
    stated = said.get("existence", [])
    if not stated and (typed := span_of(years := split_dates(record.name).dates)):
        stated = [{"text": years, "normal": typed.normal}]
    lived, active = [one for one in stated if not is_activity(one)], list(filter(is_activity, stated))
    life = exact_life(lived)
    if lived and record.kind == RecordKind.BODY:
        yield Fact(Section.DATES, years_text(life) if life else _as_written(lived), "datb")
    elif life:
        yield Fact(Section.DATES, f"{life.start[:4]}-{life.end[:4]}", "datl")
        if any(len(end) == len("YYYY-MM-DD") for end in (life.start, life.end)):
            ends = (".".join(reversed(end.split("-"))) for end in (life.start, life.end))
            yield Fact(Section.DATES, "-".join(ends), "datx")
    elif lived:
        yield Fact(Section.DATES, _as_written(lived), "datl", APPROXIMATE)
    if active:
        yield Fact(Section.DATES, _as_written(active), "datw")


def _as_written(dates: list[Statement]) -> str:
    return fitted("; ".join(one.get("text") or one.get("normal", "") for one in dates).replace("–", "-"))


def _places(record: Record, said: Description) -> Iterator[Fact]:
    for one in (one for one in said.get("places", ()) if "text" in one):
        text, role = fitted(one["text"]), one.get("kind", "")
        if role == "Land":
            if code := country_code(text):
                yield Fact(Section.COUNTRIES, text, code)
        elif record.kind == RecordKind.BODY:
            yield Fact(Section.PLACES, text, "geow" if role in ("Wirkungsraum", "Wirkungsort") else "orta")
        else:
            yield Fact(Section.PLACES, text, PLACE_CODES.get(role, "ortw"))


def _relations(record: Record) -> Iterator[Fact]:
    """A person who may be alive is named only if the GND has them already."""
    with translation.override("de"):
        related = [(one, one.other) for one in relations_of(record.pk, gate.open_relations()) if one.other]
    public = gate.public_records().filter(pk__in=among([other.pk for _one, other in related])) if related else ()
    nameable = {other.pk for other in public if other.gnd_id or not may_be_alive(other)}
    for one, other in related:
        if other.pk not in nameable:
            continue
        if one.is_work:
            yield Fact(Section.WORKS, fitted(other.name), party=other)
        elif other.kind == RecordKind.PLACE and one.role.key in _PLACE_RELATIONS:
            yield Fact(Section.PLACES, fitted(other.name), _PLACE_RELATIONS[one.role.key], party=other)
        elif code := _relation_code(record, one, other.kind):
            yield Fact(Section.RELATIONS, fitted(other.name), code, one.role.label, other)


def _relation_code(record: Record, related: Related, other_kind: str) -> str:
    """Nothing for a relation that the GND has no code for."""
    if record.kind == RecordKind.BODY:
        return _OF_A_BODY.get(related.role.key, "") if other_kind in (RecordKind.PERSON, RecordKind.BODY) else ""
    if other_kind == RecordKind.BODY:
        return "affi" if related.role.key in ("member_of", "employer", "associate", "~founder") else ""
    if other_kind in (RecordKind.PERSON, RecordKind.FAMILY):
        return "bezf" if related.role.category == "family" else _BETWEEN_PERSONS.get(related.role.code, "")
    return ""
