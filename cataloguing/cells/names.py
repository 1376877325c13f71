"""Reads the names in cells, and finds or makes their authority records."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from authority.description.kinds import RecordKind
from authority.gnd.numbers import clean_number, valid_number
from authority.models import Record, Redirect
from authority.sharing.access import only_known, records_for
from authority.store.records import new_records, save_records
from cataloguing.cells.columns import Column
from cataloguing.cells.text import entries_of
from cataloguing.description.cleaning import link_problem
from cataloguing.description.links import linked_records, redirect_links
from cataloguing.models import UnitDraft
from core.accounts.rights import By, Right, require
from core.dates import parse_date
from core.dates.reading import span_of
from core.db.bulk import chunks
from core.elements.declaration import Description, Statement
from core.errors import Refused
from core.history.recording import Log
from core.models import Institution
from core.text.folding import fold, sort_key
from core.vocabularies.lists import terms_of

_GND = re.compile(
    r"[(\[<{]? ?(?:\bGND(?:[- ]?(?:ID|Nr\.?|Nummer))?[:= ]{0,3}|\(DE-588\) ?|(?:https?://)?d-nb\.info/gnd/"
    r"|https?://lobid\.org/gnd/){1,2}(\d[\dX-]*|(?<=\[GND )[^\[\]]{1,40}(?=\]))/? ?[)\]>}]?"
    r"|(?:[(\[<{]|(?<= )|^)(\d{8,9}[\dX]|\d{5,8}-[\dX])[)\]>}]?$",
    re.IGNORECASE,
)
_IDENTIFIER = re.compile(r"\[ID ([^\[\]]{1,500})\]$")
_DATES = re.compile(r"(?: ?[(<]([^()<>]{0,40}\d{3}[^()<>]{0,40})[)>]|,? (\d{4} ?[-–] ?(?:\d{4})?))$")
_FAMILY = re.compile(r"\b(?:familie|family)\b", re.IGNORECASE)
_BODY = re.compile(
    r"verlag|verein\b|verband|gesellschaft|stiftung|universit|akademie|institut|bibliothek|archiv|museum|ministerium"
    r"|theater|schule\b|redaktion|zeitung|rundfunk|buchhandlung|galerie|\b(?:gmbh|ag|kg|inc|ltd|e\. ?v|firma|stadt"
    r"|gemeinde|company|society|college|library|press|association|department|committee|council)\b|&",
    re.IGNORECASE,
)
_KNOWN_BY_NAME = (RecordKind.SUBJECT, RecordKind.GENRE)


class CellName(NamedTuple):
    text: str
    dates: str = ""
    number: str = ""
    """A GND number as typed."""
    identifier: str = ""

    def gnd_id(self) -> str:
        """Refuses a mistyped number."""
        return clean_number(self.number) if self.number else ""


@lru_cache(maxsize=20_000)
def read_name(entry: str) -> CellName:
    """`Kubin, Alfred (1877-1959) [GND 118567365]`, and the other ways in which people add dates and numbers."""
    identifier = number = dates = ""
    if match := _IDENTIFIER.search(entry):
        entry, identifier = entry[: match.start()], match[1]
    elif match := _GND.search(entry):
        entry, number = f"{entry[: match.start()]} {entry[match.end() :]}", match[1] or match[2]
        if entry.count("(") > entry.count(")"):
            entry = f"{entry.rstrip(' ,;')})"
    entry = " ".join(entry.split()).rstrip(" ,")
    if (match := _DATES.search(entry)) and match.start() and span_of(match[1] or match[2]):
        entry, dates = entry[: match.start()].rstrip(" ,"), match[1] or match[2]
    return CellName(entry, dates, number, identifier)


def likely_kind(name: str, kinds: Sequence[str]) -> str:
    if RecordKind.PERSON not in kinds or len(kinds) == 1:
        return str(kinds[0])
    if _FAMILY.search(name):
        return RecordKind.FAMILY.value
    return RecordKind.BODY.value if _BODY.search(name) else RecordKind.PERSON.value


class CellNames:
    """Finds the records for the names of one job with a few queries, and makes one for each name that is new.

    A new record has a negative key until `save`, so that nothing is written while a table is only being checked.
    Subjects and genres are their names; a person or a place is never found by its name alone.
    """

    def __init__(self, by: By) -> None:
        self._by = by
        self.headings: dict[int, Heading] = {}
        self._known: dict[tuple[str, str], int] = {}
        self._saved: dict[int, int] = {}
        self._resource_types: dict[str, CellName] = {}
        self.made = 0
        self.renamed: set[int] = set()
        """Records that the cells may call by a former name."""
        self.takes_namesakes = False
        """The user has decided that a name without a number means its one namesake among the `offered` records."""
        self.namesakes: set[Heading] = set()
        """Those offered records that a cell has named."""
        self._offered: dict[tuple[str, str], set[Heading]] = {}

    def offer(self, records: Iterable[int]) -> None:
        for heading in headings_of(records).values():
            for dates in {"", heading.dates} if heading.is_linkable else ():
                self._offered.setdefault((heading.kind, _spelling(heading.name, dates)), set()).add(heading)

    def prepare(self, descriptions: Iterable[Description], cells: Iterable[tuple[Column, str]]) -> None:
        """Load the records that these descriptions link to, and those that these cells may mean."""
        texts = {(column, text) for column, text in cells if text and column.is_link}
        if any(column.name == "resource_types" for column, _text in texts):
            for term in terms_of("resource_types"):
                self._resource_types |= dict.fromkeys(
                    (fold(term.label), fold(term.english)), CellName(term.label, "", term.code)
                )
        names = {(c.name, self._read(c, entry)) for c, text in texts for entry in entries_of(c, text)}
        self._find("gnd_id", {number for _element, name in names if (number := valid_number(name.number))})
        self._find("identifier", {name.identifier for _element, name in names if name.identifier})
        self._find_terms({name.text for element, name in names if element not in ("actors", "places")})
        wanted = {*linked_records(descriptions), *self._known.values()}
        self.headings |= headings_of(wanted - self.headings.keys())

    def record_for(self, column: Column, entry: str, linked: Sequence[Statement]) -> int:
        name = self._read(column, entry)
        number = name.gnd_id()
        own = [self.headings[link["record"]] for link in linked]
        pk = self._known.get(("gnd_id", number)) or self._known.get(("identifier", name.identifier))
        if pk and name.text and pk not in self.renamed and _is_overtyped(name, self.headings[pk], own):
            message = _("“%(text)s” has the number of “%(name)s”. For another name, remove the bracket behind it.")
            raise Refused(message % {"text": name.text, "name": self.headings[pk]})
        if not pk and not number:
            pk = next((h.pk for h in own if fold(entry) in (fold(str(h)), fold(h.name))), None)
        if not pk:
            return self._by_name(name, likely_kind(name.text, column.element.record_kinds))
        if self.headings[pk] not in own and (problem := link_problem(column.name, self.headings[pk])):
            raise Refused(problem)
        return pk

    def whole_names(self, column: Column, text: str) -> list[str]:
        """The names in this text that a separator must not cut, beyond those that the cell has already."""
        return []

    def save(self, log: Log, drafts: Sequence[UnitDraft], institution: Institution) -> None:
        """Make the new records that these drafts link to, and put their keys in."""
        wanted = dict.fromkeys(pk for pk in linked_records(d.description for d in drafts) if pk < 0)
        if fresh := [self.headings[pk] for pk in wanted if pk not in self._saved]:
            require(log.by, Right.ADD_NAMES)
            self._create(log, fresh, institution)
        redirect_links(drafts, self._saved)

    def _create(self, log: Log, fresh: list[Heading], institution: Institution) -> None:
        taken = dict(records_with("gnd_id", {heading.gnd_id for heading in fresh if heading.gnd_id}))
        self._saved |= {heading.pk: taken[heading.gnd_id] for heading in fresh if heading.gnd_id in taken}
        fresh = [heading for heading in fresh if heading.pk not in self._saved]
        records = new_records([heading.kind for heading in fresh], institution)
        for record, heading in zip(records, fresh, strict=True):
            record.description = {"name": [{"text": heading.name}]}
            if heading.dates:
                record.description["existence"] = [{"text": heading.dates, "normal": parse_date(heading.dates).normal}]
            record.gnd_id, record.is_incidental = heading.gnd_id, True
            self._saved[heading.pk] = record.pk
        save_records(log, records)
        self.made += len(records)

    def _read(self, column: Column, entry: str) -> CellName:
        return (column.name == "resource_types" and self._resource_types.get(fold(entry))) or read_name(entry)

    def _by_name(self, name: CellName, kind: str) -> int:
        number = name.gnd_id()
        if not (name.text or number):
            raise Refused(_("No authority record has the identifier %(identifier)s.") % {"identifier": name.identifier})
        key = ("gnd_id", number) if number else (kind, _spelling(name.text, name.dates, name.identifier))
        if key not in self._known and len(namesakes := self._offered.get(key, set())) == 1:
            (namesake,) = namesakes
            self.namesakes.add(namesake)
            if self.takes_namesakes:
                self._known[key], self.headings[namesake.pk] = namesake.pk, namesake
        if key not in self._known:
            self._known[key] = pk = -len(self.headings) - 1
            self.headings[pk] = Heading(pk, "", kind, name.text or number, name.dates, number or None, True, True)
        return self._known[key]

    def _find(self, field: str, values: set[str]) -> None:
        """A GND number is public, and finds its record as in the picker. An identifier finds only what is readable."""
        found = {(field, value): pk for value, pk in records_with(field, values)}
        self._known |= found if field == "gnd_id" else only_known(self._by, found)

    def _find_terms(self, names: set[str]) -> None:
        found: dict[tuple[str, str], list[int]] = {}
        for chunk in chunks(set(map(sort_key, names))):
            terms = records_for(self._by).filter(kind__in=_KNOWN_BY_NAME, name_key__in=chunk, is_linkable=True)
            for pk, kind, name in terms.values_list("pk", "kind", "name"):
                found.setdefault((kind, _spelling(name)), []).append(pk)
        self._known |= {key: pks[0] for key, pks in found.items() if len(pks) == 1}


def _is_overtyped(name: CellName, heading: Heading, linked: list[Heading]) -> bool:
    """Someone has changed the name and left its number, which would otherwise win without a word."""
    return (bool(name.identifier) or heading in linked) and fold(name.text) != fold(heading.name)


def _spelling(name: str, dates: str = "", identifier: str = "") -> str:
    """Müller and Muller may be two people, so only case is ignored."""
    return f"{name.casefold()}\n{fold(dates)}\n{identifier}"


def records_with(field: str, values: set[str]) -> Iterator[tuple[str, int]]:
    for chunk in chunks(values):
        yield from Redirect.objects.filter(**{f"former_{field}__in": chunk}).values_list(f"former_{field}", "record")
        yield from Record.objects.filter(**{f"{field}__in": chunk}).values_list(field, "pk")
