"""Builds the bibliographic MARC record of a unit."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from authority.description.headings import Heading
from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.description.works import authors_of
from cataloguing.visibility.closure import first_open_day
from cataloguing.visibility.reading import Reference, UnitInContext
from core.db.prepared import Prepared
from core.elements.declaration import Statement
from core.models import Term
from core.text.folding import clean_line
from core.vocabularies.actor_roles import (
    CREATORS,
    SUBJECTS,
    WRITERS,
    has_role,
    keys_of,
    relator_codes,
    role_key,
)
from core.vocabularies.rights_statements import licence_name
from exports.formats.common import wording
from exports.formats.common.addresses import permalink
from exports.formats.common.copies import copies_of
from exports.formats.common.own_copy import OwnCopy, own_copy_of
from exports.formats.common.paragraphs import plain_paragraphs
from exports.formats.marc import coded
from exports.formats.marc.record import MarcRecord, Subfields

NO_PLACE = frozenset({"bookkeeping", "tectonics"})
_SIMPLE = {
    "notation": ("084", "  ", "a"),
    "material": ("340", "  ", "a"),
    "writing_substance": ("340", "  ", "c"),
    "technique": ("340", "  ", "d"),
    "arrangement": ("351", "  ", "b"),
    "notes": ("500", "  ", "a"),
    "access": ("506", "  ", "a"),
    "contents": ("520", "2 ", "a"),
    "technical_requirements": ("538", "  ", "a"),
    "use_conditions": ("540", "  ", "a"),
    "acquisition": ("541", "1 ", "a"),
    "related_material": ("544", "  ", "n"),
    "biography": ("545", "0 ", "a"),
    "finding_aids": ("555", "  ", "a"),
    "custody": ("561", "1 ", "a"),
    "binding": ("563", "  ", "a"),
    "literature": ("581", "  ", "a"),
    "editions": ("581", "  ", "a"),
}
_RDA = {
    "content_types": ("336", "content_type", "rdacontent"),
    "media_types": ("337", "media_type", "rdamedia"),
    "carrier_types": ("338", "carrier_type", "rdacarrier"),
}
_PLACED = NO_PLACE | {
    *("shelfmark", "title", "further_titles", "dates", "actors", "places", "subjects", "works", "genres", "extent"),
    *("resource_types", "dimensions", "illustrations", "languages", "scripts", "closure", "digital_copies"),
    *("enclosure_notes", "enclosures", "related_units", *_RDA),
}
_SUBJECT_TAGS = {"event": ("611", "2"), "work": ("630", "0")}
_PLACES_OF_PRODUCTION = keys_of("Entstehungsort", "Absendeort")
_PLACES_DISCUSSED = keys_of("Behandelter Ort")
_PLACE_CODES = {role_key("Entstehungsort"): "prp", role_key("Erscheinungsort"): "pup"}
_LONGEST_LINKED_TITLE = 2000


def record_number(unit: UnitInContext | Reference) -> str:
    return f"({unit.institution.isil}){unit.identifier}"


def link_to(unit: UnitInContext) -> Subfields:
    """A title too long to repeat is left to the record that the number leads to."""
    title = wording.title_of(unit)
    return [("t", title if len(title) <= _LONGEST_LINKED_TITLE else ""), ("w", record_number(unit))]


def add_rights(record: MarcRecord, url: str) -> None:
    record.add("540", "  ", ("3", "Digitalisat"), ("a", licence_name(url)), ("u", url))


def add_own_links(record: MarcRecord, own: OwnCopy, indicators: str) -> None:
    """`indicators` are those of the link to the viewer. The others are related resources."""
    record.add("856", indicators, ("3", "Digitalisat"), ("u", own.viewer), ("q", "text/html"), ("z", own.text))
    for link in own.further_links:
        record.add("856", "42", ("3", link.kind), ("u", link.url), ("q", link.media_type))


@Prepared
def _type_terms() -> QuerySet[Term, tuple[str, str, str, Any]]:
    terms = Term.objects.filter(vocabulary__in=[*_RDA, "resource_types"])
    return terms.values_list("vocabulary", "label", "code", "details")


class Cataloguer:
    """Makes records. It reads the vocabularies once, so keep one for a whole file or page."""

    def __init__(self, base_url: str = "") -> None:
        self.base_url = base_url
        self.relators, terms = relator_codes(), _type_terms()
        self.codes = {name: {label: code for of, label, code, _details in terms if of == name} for name in _RDA}
        self.labels = {name: {code: label for label, code in codes.items()} for name, codes in self.codes.items()}
        self.proposed = {label: details for of, label, _code, details in terms if of == "resource_types"}

    def record(self, unit: UnitInContext) -> MarcRecord:
        languages = coded.languages_of(unit)
        types = {name: self.rda_types(unit, name) for name in _RDA}
        record = MarcRecord(
            coded.archival_leader(unit, [code for code in types["content_types"].values() if code]),
            coded.controls(unit, coded.coded_dates(unit), coded.main_language(languages)),
        )
        self.describe(record, unit, languages, types)
        for copy in copies_of(unit):
            record.add("856", "41", ("3", copy.kind), ("u", copy.url), ("z", copy.text))
            if copy.rights:
                add_rights(record, copy.rights)
        if unit.has_files and (own := own_copy_of(unit, self.base_url)):
            add_own_links(record, own, "41")
            stated = {copy.rights for copy in copies_of(unit)}
            for rights in (url for url in own.rights if url not in stated):
                add_rights(record, rights)
        if unit.parent:
            record.add("773", "0 ", *link_to(unit.parent))
        if self.base_url:
            record.add("856", "42", ("3", "Verzeichnung"), ("u", permalink(self.base_url, unit.identifier)))
        return record.finish()

    def rda_types(self, unit: UnitInContext, name: str) -> dict[str, str]:
        """Terms with their codes: those entered, or else those that the resource types suggest."""
        if name in unit.description:
            return {term["text"]: self.codes[name].get(term["text"], "") for term in unit.description[name]}
        part, labels = _RDA[name][1], self.labels[name]
        codes = (self.proposed.get(heading.name, {}).get(part) for heading, _link in unit.links("resource_types"))
        return {labels[code]: code for code in codes if code and code in labels}

    def describe(
        self, record: MarcRecord, unit: UnitInContext, languages: list[str], types: dict[str, dict[str, str]]
    ) -> None:
        """All that the plain record and the DDB's have in common."""
        isil = unit.institution.isil
        record.add("040", "  ", ("a", isil), ("b", "ger"), ("c", isil), ("e", "rnab"))
        _languages(record, unit, languages)
        _titles(record, unit, has_main_entry=self._actors(record, unit))
        _production(record, unit)
        for name, terms in types.items():
            for label, code in terms.items():
                record.add(_RDA[name][0], "  ", ("a", label), ("b", code), ("2", _RDA[name][2] if code else ""))
        record.add("351", "  ", ("c", wording.LEVELS[unit.level]))
        _notes(record, unit)
        _terms(record, unit)
        _relations(record, unit)
        record.add("852", "  ", ("a", clean_line(unit.holder.name)), ("j", unit.shelfmark))

    def _actors(self, record: MarcRecord, unit: UnitInContext) -> bool:
        first, second = (WRITERS, CREATORS) if unit.level in DOCUMENT_LEVELS else (CREATORS, WRITERS)
        makers = wording.actors_as(unit, first) or wording.actors_as(unit, second)
        main = makers[0][1] if makers else None
        for heading, link in unit.links("actors"):
            roles = link.get("roles", ())
            kind, indicator = name_kind(heading.kind, heading.name)
            dates = ("d" if kind == "00" else "g", heading.dates)
            about = [role for role in roles if role_key(role) in SUBJECTS]
            if about:
                _add_subject(record, f"6{kind}", indicator, heading, dates, *self._roles(about))
            if not about or len(about) < len(roles):
                own = self._roles([role for role in roles if role not in about])
                tag = f"{1 if link is main else 7}{kind}"
                record.add(tag, indicator + " ", ("a", heading.name), dates, *own, _number(heading))
        return main is not None

    def _roles(self, roles: list[str]) -> Subfields:
        codes = dict.fromkeys(self.relators.get(role_key(role)) or "oth" for role in roles)
        return [*(("e", role) for role in roles), *(("4", code) for code in codes)]


def name_kind(kind: str, name: str) -> tuple[str, str]:
    """The last digits of an actor's tag, and the first indicator."""
    if kind == "body":
        return "10", "2"
    return "00", "3" if kind == "family" else "1" if "," in name else "0"


def _number(heading: Heading) -> tuple[str, str]:
    return "0", f"(DE-588){heading.gnd_id}" if heading.gnd_id else ""


def _add_subject(record: MarcRecord, tag: str, indicator: str, heading: Heading, *more: tuple[str, str]) -> None:
    """The second indicator says whether the term has a source."""
    source = [_number(heading), ("2", "gnd")] if heading.gnd_id else []
    record.add(tag, indicator + ("7" if source else "4"), ("a", heading.name), *more, *source)


def _languages(record: MarcRecord, unit: UnitInContext, codes: list[str]) -> None:
    if codes:
        record.add("041", "  ", *(("a", code) for code in codes if code in coded.LANGUAGES))
        if others := [("a", code) for code in codes if code not in coded.LANGUAGES]:
            record.add("041", " 7", *others, ("2", "iso639-3"))
    if "languages" in unit.description or "scripts" in unit.description:
        names = ", ".join(map(wording.language_of, unit.get("languages")))
        record.add("546", "  ", ("a", names), *(("b", wording.script_of(script)) for script in unit.get("scripts")))


def _titles(record: MarcRecord, unit: UnitInContext, *, has_main_entry: bool) -> None:
    record.add("245", "10" if has_main_entry else "00", ("a", wording.title_of(unit)))
    for title in (*unit.get("title")[1:], *unit.get("further_titles")):
        record.add("246", "1 ", ("i", title.get("kind", "")), ("a", wording.remarked(title["text"], title)))


def _production(record: MarcRecord, unit: UnitInContext) -> None:
    places = [
        ("a", wording.remarked(heading.name, link))
        for heading, link in wording.named_links(unit, "places")
        if "roles" not in link or has_role(link["roles"], _PLACES_OF_PRODUCTION)
    ]
    record.add("264", " 0", *places, *(("c", wording.date_of(date)) for date in unit.get("dates")))
    record.add(
        "300",
        "  ",
        *(("a", extent["text"]) for extent in unit.get("extent")),
        ("b", ", ".join(picture["text"] for picture in unit.get("illustrations"))),
        *(("c", size["text"]) for size in unit.get("dimensions")),
    )


def _notes(record: MarcRecord, unit: UnitInContext) -> None:
    for name, statements in unit.description.items():
        if name in _PLACED:
            continue
        tag, indicators, code = _SIMPLE.get(name, ("500", "  ", "a"))
        if name == "biography" and wording.creator_is_body(unit):
            indicators = "1 "
        for statement in statements:
            for text in _texts(unit, name, statement):
                record.add(tag, indicators, (code, text))
    for shelfmark in unit.get("shelfmark")[1:]:
        record.add("500", "  ", ("a", f"Weitere Signatur: {shelfmark['text']}"))
    for text in wording.link_notes(unit):
        record.add("500", "  ", ("a", text))
    for text in (*(note["text"] for note in unit.get("enclosure_notes")), *(other.title for other in unit.encloses)):
        record.add("501", "  ", ("a", f"Darin: {text}"))
    for other in unit.enclosed_in:
        record.add("501", "  ", ("a", f"Enthalten in: {other.title}"))
    if last_day := wording.closure_end(unit):
        record.add("506", "1 ", ("a", wording.closure_text(last_day)), ("g", _day_of_opening(last_day)))


def _relations(record: MarcRecord, unit: UnitInContext) -> None:
    for relation, other, *_marks in unit.related:
        record.add(
            "787",
            "08",
            ("i", wording.german_relations()[relation]),
            ("t", other.title if len(other.title) <= _LONGEST_LINKED_TITLE else ""),
            ("d", other.date_text),
            ("o", other.shelfmark),
            ("w", record_number(other)),
        )


def _texts(unit: UnitInContext, name: str, statement: Statement) -> Iterator[str]:
    """A field holds no line break, so each paragraph has its own."""
    if name in wording.PROSE_ELEMENTS:
        lead = f"{statement['heading']}: " if "heading" in statement else ""
        for paragraph in plain_paragraphs(statement["text"]):
            yield lead + paragraph.replace("\n", " / ")
            lead = ""
    elif name in _SIMPLE or "kind" in statement:
        yield wording.text_of(unit, name, statement)
    else:
        yield f"{wording.german_labels()[name]}: {wording.text_of(unit, name, statement)}"


def _day_of_opening(last_day: int) -> str:
    day = first_open_day(last_day)
    return f"{day:%Y%m%d}" if day else ""


def _terms(record: MarcRecord, unit: UnitInContext) -> None:
    for heading, _link in wording.named_links(unit, "subjects"):
        tag, indicator = _SUBJECT_TAGS.get(heading.kind, ("650", " "))
        _add_subject(record, tag, indicator, heading)
    for heading, _link in (*wording.named_links(unit, "resource_types"), *wording.named_links(unit, "genres")):
        _add_subject(record, "655", " ", heading)
    for heading, link in wording.named_links(unit, "works"):
        relationships = [("i", role) for role in link.get("roles", ())]
        record.add("730", "0 ", *relationships, ("a", heading.name), _number(heading))
        for author in (author for author in authors_of(link) if author.name):
            tag, indicator = ("710", "2") if "-" in author.gnd_id else ("700", "1" if "," in author.name else "0")
            record.add(tag, indicator + " ", *relationships, ("a", author.name), ("t", heading.name), _number(heading))
    for heading, link in wording.named_links(unit, "places"):
        roles = link.get("roles", ())
        if has_role(roles, _PLACES_DISCUSSED):
            _add_subject(record, "651", " ", heading)
        else:
            codes = (("4", _PLACE_CODES.get(role_key(role), "")) for role in roles)
            record.add("751", "  ", ("a", heading.name), *(("e", role) for role in roles), *codes, _number(heading))
