"""Reads a name as people write it: its dates and numbers, its marks of doubt, and the kind of record it suggests."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from authority.description.kinds import RecordKind
from authority.gnd.numbers import clean_number
from authority.models.record import heading
from authority.resolving.life_dates import split_life_dates
from core.dates import ImpossibleDate, parse_date
from core.dates.reading import span_of
from core.text.folding import clean_line

LONGEST_NAME = 1000
_BRACKETED_DATES = re.compile(r"(.+?) ?\(([^()]*\d[^()]*)\)")
_OTHER_DATES = re.compile(r" ?<([^()<>]{0,40}\d{3}[^()<>]{0,40})>$|,? (\d{4} ?[-–] ?(?:\d{4})?)$")
_DATE_MARKS = re.compile(r"(?:\d|[-–—./*†+?,\[\] ]|um|ca|ab|bis|vor|nach|seit|geb|gest|Jh)+", re.IGNORECASE)
_BORN_DIED = re.compile(r"(?:(?:\*|geb\.?) ?(?P<born>[\d.]+))?[-–, ]*(?:(?:[†+]|gest\.?) ?(?P<died>[\d.]+))?")
_GND = re.compile(
    r"[(\[<{]? ?(?:\bGND(?:[- ]?(?:ID|Nr\.?|Nummer))?[:= ]{0,3}|\(DE-588\) ?|(?:https?://)?d-nb\.info/gnd/"
    r"|https?://lobid\.org/gnd/){1,2}(\d[\dX-]*|(?<=\[GND )[^\[\]]{1,40}(?=\]))/? ?[)\]>}]?"
    r"|(?:[(\[<{]|(?<= )|^)(\d{8,9}[\dX]|\d{5,8}-[\dX])[)\]>}]?$",
    re.IGNORECASE,
)
_IDENTIFIER = re.compile(r"\[ID ([^\[\]]{1,500})\]$")
_CODE = re.compile(r"\[(VIAF|GeoNames|Wikidata|ORCID|ISNI|LC|BnF) ([\w -]{1,40})\]")
_FAMILY = re.compile(r"\b(?:familie|family)\b", re.IGNORECASE)
_BODY = re.compile(
    r"(?:verlag|verein|verband|gesellschaft|handlung|druckerei|stiftung|museum|bibliothek|archiv|institut|akademie"
    r"|universität|schule|ministerium|theater|redaktion|zeitung|rundfunk|galerie)(?:s|e|es|en)?\b"
    r"|\b(?:verlags|vereinigung|universit|institut)|\b(?:gmbh|ag|kg|inc|ltd|e\. ?v|firma|stadt|gemeinde|company"
    r"|society|college|library|press|association|department|committee|council|service|office|museum|school|ministry"
    r"|agency|board|commission|foundation|club|union|church|partei|société|ministère)\b|\w{3}(?:amt|gericht|behörde"
    r"|verwaltung|kammer|dienst|stelle|kommission|ausschuss|direktion|regierung|gemeinde)\b|&"
    r"|\b(?:bund|rat|magistrat|senat|bank|sparkasse) (?:der|des|deutscher|für)\b",
    re.IGNORECASE,
)
_SHORT_SURNAME = re.compile(r"\w{1,8},")
"""It may be any word: Church, Richard."""
_NOBODY = re.compile(
    r"unbekannte?r?|unleserlich|anonym|ohne ort|unknown|unidentified|illegible|anonymous|no place"
    r"|nn|(?:n\. ?n|k\. ?a|o\. ?o|s\. ?l|n\. ?p)\.?|",
    re.IGNORECASE,
)
_DOUBTED = re.compile(r"(.*?[^\s?(\[]) ?(?:\(\?\)|\[\?\]|\?)")
_ASCERTAINED = re.compile(r"\[(?!ID |GND|\d)([^\[\]]+)\]")


class TypedName(NamedTuple):
    name: str
    dates: str


class WrittenName(NamedTuple):
    text: str
    dates: str = ""
    number: str = ""
    """A GND number as typed."""
    identifier: str = ""
    """One of ours."""
    file: str = ""
    code: str = ""
    """What that other authority file, such as VIAF, knows it by."""
    author: str = ""
    """Tells works of one title apart."""
    further_codes: str = ""
    """Those of yet other files, each in its bracket. They are kept, but find nothing."""

    def __str__(self) -> str:
        """As `read_name` reads it."""
        numbers = {"GND": self.number, "ID": self.identifier, self.file: self.code}
        brackets = (f"[{file} {number}]" for file, number in numbers.items() if number)
        return " ".join(filter(None, [heading(self.text, self.dates), *brackets, self.further_codes]))

    def gnd_id(self) -> str:
        """Refuses a mistyped number."""
        return clean_number(self.number) if self.number else ""

    def codes(self) -> list[tuple[str, str]]:
        """Each file with its identifier."""
        return [(self.file, self.code), *_CODE.findall(self.further_codes)] if self.code else []

    @property
    def is_numbered(self) -> bool:
        return bool(self.number or self.identifier or self.code)


def split_dates(text: str) -> TypedName:
    """`Kubin, Alfred (1877-1959)`. A qualifier such as `(Wien, 1921)` stays in the name."""
    text = clean_line(text)
    if len(text) <= LONGEST_NAME and (match := _BRACKETED_DATES.fullmatch(text)) and _DATE_MARKS.fullmatch(match[2]):
        dates = _as_range(match[2])
        # An impossible date is split off too, to be refused with its reason.
        with suppress(ImpossibleDate):
            if not parse_date(dates).span:
                return TypedName(text, "")
        return TypedName(match[1], dates)
    return TypedName(text, "")


def _as_range(dates: str) -> str:
    """`*1950` is a life that began then, not that one year."""
    match = _BORN_DIED.fullmatch(dates)
    return f"{match['born'] or ''}-{match['died'] or ''}" if match else dates


@lru_cache(maxsize=20_000)
def read_name(entry: str) -> WrittenName:
    """`Kubin, Alfred (1877-1959) [GND 118567365]`, and the other ways in which lists add dates and numbers."""
    identifier = number = ""
    (file, code), *further = _CODE.findall(entry) or [("", "")]
    entry = _CODE.sub("", entry).strip()
    if match := _IDENTIFIER.search(entry):
        entry, identifier = entry[: match.start()], match[1]
    elif match := _GND.search(entry):
        entry, number = f"{entry[: match.start()]} {entry[match.end() :]}", match[1] or match[2]
        if entry.count("(") > entry.count(")"):
            entry = f"{entry.rstrip(' ,;')})"
    entry = " ".join(entry.split()).rstrip(" ,")
    name, dates = split_dates(_OTHER_DATES.sub(lambda match: f" ({match[1] or match[2]})", entry))
    if not (dates and span_of(dates)):
        name, dates = _with_other_life_dates(entry)
    further_codes = " ".join(f"[{other} {its_code}]" for other, its_code in further)
    return WrittenName(name.rstrip(" ,"), dates, number, identifier, file, code, "", further_codes)


def _with_other_life_dates(entry: str) -> tuple[str, str]:
    """`Ast, Udo, geb. 1901`. Only a name with a comma is sure enough to be a person's."""
    name, life = split_life_dates(entry, is_person="," in entry)
    if not life:
        return entry, ""
    span = span_of(life.text)
    return name, life.text if span and span.normal == life.normal else life.years


def likely_kind(name: str, kinds: Sequence[str]) -> str:
    surname = _SHORT_SURNAME.match(name)
    if RecordKind.FAMILY in kinds and _FAMILY.search(name):
        return RecordKind.FAMILY.value
    if RecordKind.BODY in kinds and _BODY.search(name, surname.end() if surname else 0):
        return RecordKind.BODY.value
    return RecordKind.PERSON.value if RecordKind.PERSON in kinds else str(kinds[0])


def proposed_kind(text: str, kinds: Sequence[str]) -> str | None:
    """The kind of record that Enter alone makes. None for what looks like only the first letters of a name."""
    if len(text) <= 3 or text.islower():
        return None
    kind = likely_kind(split_dates(text).name, kinds)
    return kind if kind != RecordKind.PERSON or " " in text else None


def names_nobody(entry: str) -> bool:
    return bool(_NOBODY.fullmatch(entry.strip("?()[] ")))


def without_hedge(entry: str) -> tuple[str, str]:
    """`Herder (?)` and `[Weimar]`: the name, and the link's remark that the marks stand for."""
    remark = ""
    for marks in (_DOUBTED, _ASCERTAINED, _DOUBTED):
        if match := marks.fullmatch(entry):
            entry, remark = match[1].strip(), "vermutlich" if marks is _DOUBTED else remark or "ermittelt"
    return entry, remark
