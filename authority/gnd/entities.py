"""Reads lobid's JSON into our elements. The words stored here are data, and German like the GND itself."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from authority.description.elements import degrees_text
from authority.description.kinds import RecordKind
from authority.description.life_dates import heading_years
from authority.gnd.numbers import read_number, uri_of
from authority.gnd.territories import TERRITORY
from authority.models.record import heading
from authority.search.identifiers import FORMER_NUMBERS, recognise
from core.dates import Span, overall
from core.dates.reading import span_of
from core.dates.span import normal_span
from core.elements.declaration import Description, Statement, first_text
from core.elements.statements import filled
from core.text.folding import clean_line
from core.text.prose import is_safe_link, prose_from_text

Json = Mapping[str, Any]
RELATIONS, AUTHORS = "relations", "authors"
"""Besides elements, `from_gnd` holds these, the `FORMER_NUMBERS` and the mark of a `TERRITORY`."""
ACTIVITY = "Wirkungsdaten"
"""The kind of those dates of existence that are not birth and death."""

_KINDS = {
    "Family": RecordKind.FAMILY,
    "Person": RecordKind.PERSON,
    "DifferentiatedPerson": RecordKind.PERSON,
    "PlaceOrGeographicName": RecordKind.PLACE,
    "CorporateBody": RecordKind.BODY,
    "ConferenceOrEvent": RecordKind.EVENT,
    "HistoricSingleEventOrEra": RecordKind.EVENT,
    "Work": RecordKind.WORK,
    "SubjectHeading": RecordKind.SUBJECT,
}
TERRITORIAL = "TerritorialCorporateBodyOrAdministrativeUnit"
_ALSO = {
    TERRITORIAL: (RecordKind.PLACE, RecordKind.BODY),
    "SubjectHeading": (RecordKind.SUBJECT, RecordKind.GENRE, RecordKind.FUNCTION),
    "BuildingOrMemorial": (RecordKind.OBJECT,),
}
_PLACES = {
    "placeOfBirth": "Geburtsort",
    "placeOfDeath": "Sterbeort",
    "placeOfActivity": "Wirkungsort",
    "placeOfExile": "Exil",
    "placeOfBusiness": "Sitz",
    "spatialAreaOfActivity": "Wirkungsraum",
    "placeOfConferenceOrEvent": "Veranstaltungsort",
}
_AUTHORS = ("firstAuthor", "firstComposer", "firstArtist", "author", "composer")
BROADER = "broader"
# Each field's role in the vocabulary `relation_roles`, and whether it is read the other way round.
# The general fields come after the precise ones, whose parties they repeat.
_ROLES = {
    "hierarchicalSuperiorOfTheCorporateBody": ("superior", False),
    "precedingCorporateBody": ("predecessor", False),
    "succeedingCorporateBody": ("predecessor", True),
    "precedingPlaceOrGeographicName": ("predecessor", False),
    "succeedingPlaceOrGeographicName": ("predecessor", True),
    "hasParent": ("parent", False),
    "hasChild": ("parent", True),
    "hasSpouse": ("spouse", False),
    "hasSibling": ("sibling", False),
    "hasAuntUncle": ("uncle_or_aunt", False),
    "hasFriend": ("acquaintance", False),
    "hasTeacher": ("teacher", False),
    "hasStudent": ("teacher", True),
    "hasColleague": ("colleague", False),
    "pseudonym": ("identity", False),
    "realIdentity": ("identity", False),
    "founder": ("founder", False),
    "organizerOrHost": ("organiser", False),
    "broaderTermGeneral": (BROADER, False),
    "broaderTermGeneric": (BROADER, False),
    "broaderTermPartitive": (BROADER, False),
    "broaderTermInstantial": (BROADER, False),
    "hierarchicalSuperiorOfPlaceOrGeographicName": (BROADER, False),
    "relatedTerm": ("see_also", False),
    "familialRelationship": ("relative", False),
    "acquaintanceshipOrFriendship": ("acquaintance", False),
    "professionalRelationship": ("colleague", False),
    "affiliation": ("associate", False),
    "relatedPerson": ("associate", False),
}
_GENERAL_ROLES = ("relative", "associate")
_ENDS = (("dateOfBirth", "dateOfDeath"), ("dateOfEstablishment", "dateOfTermination"))
_PERIODS = {
    "dateOfBirthAndDeath": "",
    "dateOfEstablishmentAndTermination": "",
    "dateOfConferenceOrEvent": "",
    "associatedDate": "",
    "periodOfActivity": ACTIVITY,
}
_POINT = re.compile(r"\s*point\s*\(\s*([+-]?\d+(?:\.\d+)?)\s+([+-]?\d+(?:\.\d+)?)\s*\)", re.IGNORECASE)
_ISO = re.compile(r"\d{4}(?:-\d\d){0,2}")
_BEFORE_THE_ERA = re.compile(r"-(?:0\d{3}|\d{1,3})(?:-\d\d){0,2}|v\d.*")
_NON_SORT_MARKS = re.compile("[\x98\x9c¬]|<<|>>")


@dataclass(frozen=True)
class Entity:
    number: str
    kinds: tuple[str, ...]
    """The kinds of record that it can be, the usual one first. None for a mere name that several people share."""
    description: Description
    unchecked: str = ""
    """Where there is only a typed number, the `NumberProblem` that says why."""

    def __str__(self) -> str:
        return heading(self.name, self.dates)

    @property
    def name(self) -> str:
        """The GND has entities without one."""
        return first_text(self.description, "name") or f"GND {self.number}"

    @property
    def is_named(self) -> bool:
        return bool(self.number) and "name" in self.description

    @property
    def uri(self) -> str:
        return uri_of(self.number)

    @property
    def names(self) -> list[str]:
        return self.texts("name") + self.texts("variant_names")

    @property
    def dates(self) -> str:
        return heading_years(self.description)

    def texts(self, element: str) -> list[str]:
        return list(dict.fromkeys(statement["text"] for statement in self.description.get(element, ())))

    def kind_among(self, kinds: Collection[str]) -> str | None:
        return next((kind for kind in self.kinds if kind in kinds), None)


def read_entity(json: Json) -> Entity:
    name, types = next(iter(_texts(json, "preferredName")), ""), _texts(json, "type")
    variants = _texts(json, "variantName", "abbreviatedNameForTheCorporateBody")
    description: Description = {
        "name": [{"text": name}] if name else [],
        "variant_names": [{"text": text} for text in variants if text != name],
        "existence": _existence(json),
        "history": _prose(json, "biographicalOrHistoricalInformation"),
        "places": [{"text": text, "kind": role} for field, role in _PLACES.items() for text in _texts(json, field)],
        "occupations": [{"text": text} for text in _texts(json, "professionOrOccupation")],
        "scope_note": _prose(json, "definition"),
        "coordinates": list(_points(json))[:1],
        "identifiers": list(_identifiers(json)),
        "web_links": [{"url": url} for url in _addresses(json, "homepage", "wikipedia") if is_safe_link(url)],
        RELATIONS: _relations(json),
        AUTHORS: list(_authors(json)) if "Work" in types else [],
        TERRITORY: [{"text": "Gebietskörperschaft"}] if TERRITORIAL in types else [],
        FORMER_NUMBERS: [{"text": n} for uri in _addresses(json, "deprecatedUri") if (n := read_number(uri))],
    }
    stated = {element: statements for element, statements in description.items() if statements}
    return Entity(read_number(json["gndIdentifier"]), _kinds(types), stated)


def _kinds(types: list[str]) -> tuple[str, ...]:
    if "UndifferentiatedPerson" in types:
        return ()
    usual = [kind for name, kind in _KINDS.items() if name in types][:1]
    also = [kind for name, kinds in _ALSO.items() if name in types for kind in kinds]
    return tuple(dict.fromkeys(kind.value for kind in (*usual, *also)))


def _tidy(text: str) -> str:
    return clean_line(_NON_SORT_MARKS.sub("", text))


def _values(json: Json, *fields: str) -> Iterator[Any]:
    """What the GND has no entity for stands as text in a field of its own, such as `placeOfBirthAsLiteral`."""
    for field in fields:
        for value in filter(None, (json.get(field), json.get(f"{field}AsLiteral"))):
            yield from value if isinstance(value, list) else [value]


def _strings(json: Json, fields: tuple[str, ...], key: str) -> list[str]:
    found = (value.get(key) if isinstance(value, dict) else value for value in _values(json, *fields))
    return list(dict.fromkeys(text for value in found if isinstance(value, str) and (text := _tidy(value))))


def _texts(json: Json, *fields: str) -> list[str]:
    return _strings(json, fields, "label")


def _addresses(json: Json, *fields: str) -> list[str]:
    return _strings(json, fields, "id")


def _prose(json: Json, field: str) -> list[Statement]:
    return [{"text": prose_from_text(text)} for text in _texts(json, field)]


def _span(text: str) -> Span | None:
    """A year before the common era, such as `-0384`, has no normal form here."""
    if _ISO.fullmatch(text):
        return normal_span(text)
    return None if _BEFORE_THE_ERA.fullmatch(text) else span_of(text)


def _existence(json: Json) -> list[Statement]:
    for first, last in _ENDS:
        starts, ends = _texts(json, first), _texts(json, last)
        if starts or ends:
            return [_between(starts, ends)]
    for field, kind in _PERIODS.items():
        if texts := _texts(json, field):
            return [_dated(text, _span(text)) | ({"kind": kind} if kind else {}) for text in texts]
    return []


def _between(starts: list[str], ends: list[str]) -> Statement:
    """Of several dates for one end, the text keeps all and the normal form the widest."""
    first, last = (overall(span for text in texts if (span := _span(text))) for texts in (starts, ends))
    span = Span(first.start if first else "", last.end if last else "")
    start, end = (" oder ".join(map(_in_german, texts)) for texts in (starts, ends))
    text = f"{start}–{end}" if start and end else f"ab {start}" if start else f"bis {end}"
    return _dated(text, span if (span.start or span.end) and span.first_day <= span.last_day else None)


def _in_german(text: str) -> str:
    return span.display() if _ISO.fullmatch(text) and (span := _span(text)) else text


def _dated(text: str, span: Span | None) -> Statement:
    return {"text": text, "normal": span.normal} if span else {"text": text}


def _points(json: Json) -> Iterator[Statement]:
    for geometry in _values(json, "hasGeometry"):
        for text in _texts(geometry, "asWKT") if isinstance(geometry, dict) else ():
            if (point := _POINT.match(text)) and abs(float(point[1])) <= 180 and abs(float(point[2])) <= 90:
                longitude, latitude = (degrees_text(float(degrees)) for degrees in point.groups())
                yield {"latitude": latitude, "longitude": longitude}


def _identifiers(json: Json) -> Iterator[Statement]:
    for url in sorted(_addresses(json, "sameAs")):
        if known := recognise(url):
            file, identifier = known
            yield {"text": identifier, "kind": file, "url": url}


def _authors(json: Json) -> Iterator[Statement]:
    seen = set()
    for author in _values(json, *_AUTHORS):
        link = author if isinstance(author, dict) else {"label": author}
        name, number = next(iter(_texts(link, "label")), ""), read_number(str(link.get("id")))
        if name and (number or name) not in seen:
            seen.add(number or name)
            yield filled({"text": name, "number": number})


def _relations(json: Json) -> list[Statement]:
    relations: dict[tuple[str, str, bool], Statement] = {}
    parties = set()
    for field, (role, is_inverse) in _ROLES.items():
        for link in _values(json, field):
            number = read_number(str(link.get("id"))) if isinstance(link, dict) else ""
            if number and not (role in _GENERAL_ROLES and number in parties):
                parties.add(number)
                relation = {"text": (_texts(link, "label") or [number])[0], "number": number, "role": role}
                relations[number, role, is_inverse] = filled({**relation, "inverse": is_inverse})
    return list(relations.values())
