"""Reads the rows of a list of names as descriptions of authority records."""

import re
from collections import defaultdict
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS
from authority.description.kinds import ACTORS, RecordKind
from authority.gnd.numbers import valid_number
from authority.resolving.resolver import description_for
from authority.resolving.several import looks_like_a_phrase, names_in
from authority.resolving.written import likely_kind, names_nobody, read_name
from cataloguing.cells.words import squeezed
from cataloguing.description.levels import Audience
from core.elements.cleaning import clean_description
from core.elements.declaration import Description, Statement, Value, as_statement, first_text
from core.errors import Refused
from core.text.encodings import Encoding
from core.text.folding import clean_line
from core.text.prose import prose_from_text
from exports.formats.documents.sheets import sheets_in
from exports.imports.report import ChoiceNeeded, ReportLine, quoted
from exports.imports.tables.shorthand import empty_fillers, repeat_dittos
from exports.imports.tables.table import Table, choose_sheets, find_header, table_in
from exports.imports.tables.values import (
    as_year,
    check_date,
    date_order_in,
    date_range,
    unformatted,
    unless_marked,
    with_dotted_dates,
)

_COLUMNS = {
    "name": "Name, Namen, Nachname, Familienname, Ansetzung, Ansetzungsform, Normname, bevorzugter Name, Bezeichnung, "
    "Person, Körperschaft, Begriff, surname, last name, family name, preferred name, authorised name, "
    "authorized form of name, Name Vorname, Nachname Vorname, bevorzugte Benennung, preferred term",
    "forename": "Vorname, Vornamen, forename, first name, given name",
    "kind": "Art, Typ, Satzart, Entitätstyp, kind, type, entity type, type of entity",
    "gnd": "GND, GND-ID, GND-Nr, GND-Nummer, GND-URI, GND-Link, GND number",
    "key": "ID, Kennung, Identifikator, identifier, legacy id, description identifier",
    "hidden": "intern, internal, gesperrt, vertraulich, nicht öffentlich, confidential, restricted",
    "existence": "Lebensdaten, Lebenszeit, Daten, Existenzdaten, Zeitraum, dates, life dates, dates of existence",
    "born": "geboren, geb, Geburt, Geburtsjahr, Geburtsdatum, von, born, birth, birth year, birth date, date of birth",
    "died": "gestorben, gest, Tod, Todesjahr, Sterbejahr, Todesdatum, Sterbedatum, bis, died, death, death year, "
    "death date, date of death",
    "variant_names": "andere Namen, weitere Namen, Varianten, Namensvarianten, Verweisungsformen, abweichende Namen, "
    "Pseudonym, Geburtsname, other names, variants, variant names, alternate form, other forms of name, "
    "abweichende Benennungen, rejected terms",
    "parallel_names": "Namen in anderen Sprachen, names in other languages, parallel forms of name",
    "standardised_names": "standardized forms of name",
    "codes": "corporate body identifiers",
    "legal_status": "Rechtsform, legal status",
    "functions": "Funktion, Funktionen, Aufgaben, functions",
    "mandates": "Rechtsgrundlagen, mandates",
    "structure": "Genealogie, internal structures",
    "context": "general context",
    "rules": "Regelwerk, rules",
    "maintenance_notes": "maintenance notes, revision history",
    "occupations": "Beruf, Berufe, Tätigkeit, occupation, occupations, profession, actor occupations",
    "places": "Ort, Orte, Geburtsort, Sterbeort, Wirkungsort, Sitz, place, places, place of birth, place of death, "
    "place access points",
    "history": "Biografie, Biographie, Geschichte, Kurzbiografie, biography, history",
    "sources": "Quelle, Quellen, source, sources",
    "identifiers": "VIAF, Wikidata, ISNI, ORCID, GeoNames",
}
_KINDS = {
    RecordKind.PERSON: "person, p, Personenname",
    RecordKind.FAMILY: "family, Familie",
    RecordKind.BODY: "body, corporate body, Körperschaft, Organisation, organization, Institution, k",
    RecordKind.PLACE: "place, Ort, Geografikum",
    RecordKind.SUBJECT: "subject, Schlagwort, Sachbegriff, Sachschlagwort, Thema",
    RecordKind.GENRE: "genre, Gattung, Ressourcenart",
    RecordKind.EVENT: "event, Ereignis",
    RecordKind.WORK: "work, Werk",
    RecordKind.FUNCTION: "function, Funktion",
    RecordKind.OBJECT: "object, Objekt",
}
_TARGETS = {squeezed(word): target for target, words in _COLUMNS.items() for word in words.split(",")}
_KIND_WORDS = {squeezed(word): kind.value for kind, words in _KINDS.items() for word in words.split(",")}
_SINGLE = ("name", "forename", "kind", "gnd", "key", "existence", "born", "died", "hidden")


class ListedName(NamedTuple):
    kind: str
    gnd_id: str
    key: str
    description: Description
    row: int
    is_internal: bool

    @property
    def name(self) -> str:
        return first_text(self.description, "name")


class NameList(NamedTuple):
    entries: list[ListedName]
    report: list[ReportLine]
    encoding: Encoding | None
    """The one in which a CSV file was read."""
    sheets: list[str]
    columns: list[tuple[str, str]]
    """Each heading, with what it is read as."""


class SeveralSheets(ChoiceNeeded):
    def __init__(self, names: list[str]) -> None:
        super().__init__(_("Several sheets hold a table: %(names)s. Choose one.") % {"names": quoted(names)}, "--sheet")
        self.names = names


def read_names(content: bytes, kind: str = "", sheet_name: str = "", encoding: str = "") -> NameList:
    """Refuses only a file that cannot be read as a list of names. What is wrong with a row is in the report."""
    sheets = sheets_in(content, _target_of, encoding)
    sheet, *rivals = choose_sheets(sheets, [sheet_name] if sheet_name else [], _target_of)
    if rivals:
        raise SeveralSheets([other.name for other in (sheet, *rivals)])
    table = table_in(sheet, find_header(sheet, _target_of).number)
    repeat_dittos(table)
    for source in table.sources:
        target = _target_of(source.header)
        source.target = "" if target in _SINGLE and table.used_as(target) else target
    empty_fillers(table, undecided=table.used_as("hidden"))
    if not table.used_as("name"):
        raise Refused(_("No column holds the names. Put “Name” above it."))
    order = date_order_in([cell for source in table.used_as("existence", "born", "died") for cell in source.cells])
    entries = []
    for index, number in enumerate(table.numbers):
        try:
            entries += _checked(_entry(table, index, kind, order), table)
        except Refused as problem:
            table.refuse(str(problem), number)
    if others := quoted(other.name for other in sheets if other is not sheet):
        table.warn(_("These sheets are not read: %(names)s.") % {"names": others})
    columns = [(source.heading, _use_of(source.target)) for source in table.sources if any(source.cells)]
    return NameList(entries, table.findings, sheet.encoding, [one.name for one in sheets], columns)


def _checked(entry: ListedName, table: Table) -> list[ListedName]:
    """Nothing for a row that names nobody. Several names are taken apart if the row says nothing else."""
    text = {"text": entry.name[:200]}
    if names_nobody(entry.name) and not entry.gnd_id:
        table.warn(_("“%(text)s” is no name. The row is left out.") % text, entry.row)
        return []
    is_bare = entry.description.keys() == {"name"} and not entry.gnd_id
    if entry.kind == RecordKind.PERSON and is_bare and (names := names_in(entry.name).names)[1:]:
        message = _("“%(text)s” is read as several names: %(names)s.")
        table.warn(message % (text | {"names": "; ".join(names)}), entry.row)
        return [entry._replace(kind=likely_kind(n, ACTORS), description=description_for(read_name(n))) for n in names]
    if entry.kind == RecordKind.PERSON and (names_in(entry.name).is_doubtful or looks_like_a_phrase(entry.name)):
        table.warn(_("“%(text)s” does not look like the name of one person, but becomes one record.") % text, entry.row)
    return [entry]


def _use_of(target: str) -> str:
    own = {"forename": _("Forename"), "kind": _("Kind"), "gnd": "GND", "key": _("Identifier")}
    own |= {"born": _("Date: from"), "died": _("Date: to"), "hidden": _("Internal? (yes or no)")}
    return own.get(target) or str(ELEMENTS[target or "unmapped"].label)


def _target_of(header: str) -> str:
    return _TARGETS.get(squeezed(header), "") if len(header) < 100 else ""


def _entry(table: Table, index: int, default_kind: str, date_order: str) -> ListedName:
    cells = defaultdict(str, {source.target: clean_line(source.cells[index]) for source in table.used_as(*_SINGLE)})
    name = read_name(", ".join(filter(None, [cells["name"], cells["forename"]])))
    if not name.text:
        raise Refused(_("An authority record needs a name."))
    if cells["kind"] and squeezed(cells["kind"]) not in _KIND_WORDS:
        message = _("“%(text)s” is not understood. Write one of: %(choices)s.")
        raise Refused(message % {"text": cells["kind"][:80], "choices": ", ".join(map(str, RecordKind.labels))})
    guessed = RecordKind.PERSON.value if cells["forename"] else likely_kind(name.text, ACTORS)
    kind = _KIND_WORDS.get(squeezed(cells["kind"])) or default_kind or guessed
    typed = _statements(table, index, kind) | {"name": [Statement(text=name.text)]}
    number = unformatted(cells["gnd"]) or name.number
    if number and not valid_number(number):
        message = _("%(number)s is no valid GND number. The name is kept without it.")
        table.warn(message % {"number": number}, table.numbers[index])
        typed.setdefault("unmapped", []).append({"kind": "GND", "text": number})
    description = clean_description(ELEMENTS, typed)
    dates = as_year(cells["existence"]) or date_range(as_year(cells["born"]), as_year(cells["died"])) or name.dates
    if dates:
        description["existence"] = [_existence(dates, date_order, table, index)]
    is_internal = unless_marked(cells["hidden"]) == Audience.INTERNAL
    return ListedName(kind, valid_number(number), cells["key"], description, table.numbers[index], is_internal)


def _existence(typed: str, date_order: str, table: Table, index: int) -> Statement:
    if (text := with_dotted_dates(typed, date_order)) is None:
        message = _("In “%(text)s” the day or the month may come first. Write it with dots.")
        raise Refused(message % {"text": typed[:80]})
    normal = check_date(text, partial(table.warn, row=table.numbers[index]))
    return {"text": text, "normal": normal} if normal else {"text": text}


def _statements(table: Table, index: int, record_kind: str) -> Description:
    """What fits no element is kept, out of the public's sight."""
    typed: Description = {}
    for source in table.sources:
        if not (cell := source.cells[index]) or source.target in set(_SINGLE) - {"key"}:
            continue
        element = ELEMENTS.get(source.target)
        name = element.name if element and record_kind in (element.applies_to or [record_kind]) else "unmapped"
        if ELEMENTS[name].main.value is Value.PROSE:
            texts = [prose_from_text(cell)]
        else:
            texts = [cell] if name == "unmapped" else [t for t in re.split("[;|\n]", cell) if t.strip() != "NULL"]
        is_general = name == "places" and squeezed(source.header) in (
            "ort",
            "orte",
            "place",
            "places",
            "placeaccesspoints",
        )
        kind = {"kind": source.heading} if name in ("unmapped", "identifiers", "places") and not is_general else {}
        typed.setdefault(name, []).extend(as_statement({"text": text, **kind}) for text in texts if clean_line(text))
    return typed
