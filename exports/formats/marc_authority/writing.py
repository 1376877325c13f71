"""Writes places and subjects as MARC 21 authority records, or as a concordance table."""

from collections.abc import Collection, Iterable
from typing import IO

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from authority.description.headings import Heading
from authority.description.kinds import RecordKind
from core.errors import Refused
from core.models import Institution
from core.spreadsheets.sheets import write_sheet
from core.spreadsheets.writing import CONTENT_TYPES
from core.text.folding import clean_line
from core.text.prose import prose_text
from core.vocabularies.languages import language_code
from exports.formats.common_authority.parties import UNNAMED_AGENCY
from exports.formats.marc.record import LONGEST_RECORD, MarcRecord
from exports.formats.marc.writer import write_iso2709, write_marcxml
from exports.formats.marc_authority.mapping import GND, HEADINGS
from exports.formats.marc_authority.terms import PublicTerm, public_terms

MEDIA_TYPES = {"xml": "application/marcxml+xml", "mrc": "application/marc", **CONTENT_TYPES}
_LEADER = "00000nz  a2200000n  4500"


def export_terms(kinds: Collection[str], format: str, file: IO[bytes]) -> None:
    """`format` is a key of `MEDIA_TYPES`."""
    if format in CONTENT_TYPES:
        write_sheet(file, format, _header(), map(_row, public_terms(kinds)))
        return
    institution = Institution.objects.first()
    with translation.override("de"):
        records = [_record(term, institution.isil if institution else UNNAMED_AGENCY) for term in public_terms(kinds)]
    if format == "mrc" and (large := next((record for record in records if record.size > LONGEST_RECORD), None)):
        raise Refused(_("%(record)s is too large for ISO 2709. Choose MARCXML.") % {"record": large.controls[0][1]})
    write = write_iso2709 if format == "mrc" else write_marcxml
    write(records, file)


def _record(term: PublicTerm, agency: str) -> MarcRecord:
    stored, digits = term.record, HEADINGS[term.record.kind]
    has_tracings = term.broader or term.narrower or term.related or term.texts("variant_names")
    fixed = f"{stored.created.replace('-', '')[2:]}|n|azznnbabn{' ' * 10}|{'a' if has_tracings else 'n'} ana     d"
    changed = timezone.localtime(term.changed_at).strftime("%Y%m%d%H%M%S.0")
    record = MarcRecord(_LEADER, [("001", stored.identifier), ("003", agency), ("005", changed), ("008", fixed)])
    record.add("035", "  ", ("a", f"({GND}){stored.gnd_id}" if stored.gnd_id else ""))
    record.add("040", "  ", ("a", agency), ("b", "ger"), ("c", agency))
    record.add(f"1{digits}", "  ", ("a", stored.name))
    _describe(record, term, digits)
    for control, headings in (("g", term.broader), ("h", term.narrower)):
        for heading in headings:
            record.add(f"5{digits}", "  ", ("w", control), ("a", heading.name), *_numbers(heading, agency))
    for one in term.related:
        kind = one.other.kind if one.other else one.relation.origin.get("target", stored.kind)
        kind = {"corporateBody": "body"}.get(kind, kind)
        tag = "500" if kind == "family" else f"5{HEADINGS.get(kind, '50')}"
        indicators = {"person": "1 ", "family": "3 ", "body": "2 ", "work": " 0"}.get(kind, "  ")
        role = [] if one.role.code == "see_also" else [("w", "r"), ("i", one.role.label)]
        numbers = _numbers(one.other, agency) if one.other else [("0", one.relation.target_url)]
        remarks = [("9", f"{code}:{text}") for code, text in (("v", clean_line(one.note)), ("Z", one.dates)) if text]
        record.add(tag, indicators, *role, ("a", one.other.name if one.other else one.name), *numbers, *remarks)
    record.fields.sort(key=lambda field: field[0])
    return record


def _describe(record: MarcRecord, term: PublicTerm, digits: str) -> None:
    said = term.description
    for one in said.get("identifiers", ()):
        record.add("024", "7 " if "kind" in one else "8 ", ("a", one["text"]), ("2", one.get("kind", "")))
    for one in said.get("coordinates", ()):
        if "longitude" in one and "latitude" in one:
            east, north = (f"{float(one[axis]):+011.6f}" for axis in ("longitude", "latitude"))
            record.add("034", "  ", ("d", east), ("e", east), ("f", north), ("g", north))
    for text in term.texts("variant_names"):
        record.add(f"4{digits}", "  ", ("a", text))
    for text in term.texts("existence"):
        record.add("548", "  ", ("a", text))
    for one in said.get("sources", ()):
        record.add("670", "  ", ("a", one.get("text", "")), ("u", one.get("url", "")))
    for tag, code, element in (("678", "a", "history"), ("680", "i", "scope_note")):
        for paragraph in (p for text in term.texts(element) for p in prose_text(text).split("\n\n")):
            record.add(tag, "  ", (code, " ".join(paragraph.split())))
    for one in said.get("parallel_names", ()):
        language = language_code(one.get("language", ""))
        record.add(f"7{digits}", " 4", ("a", one["text"]), ("9", f"L:{language}" if language else ""))
    for one in said.get("web_links", ()):
        record.add("856", "4 ", ("u", one["url"]), ("y", one.get("text", "")))


def _numbers(heading: Heading, agency: str) -> list[tuple[str, str]]:
    return [("0", f"({agency}){heading.identifier}"), ("0", f"({GND}){heading.gnd_id}" if heading.gnd_id else "")]


def _header() -> list[str]:
    return [
        *(_("Identifier"), _("Kind"), _("Preferred term"), _("GND number"), _("Names in other languages")),
        *(_("Rejected terms"), _("Broader term"), _("Narrower terms"), _("Related terms")),
        _("Identifiers in other files"),
    ]


def _row(term: PublicTerm) -> list[str]:
    record = term.record
    related = (f"{one.role.label}: {_cell([one.other]) if one.other else one.name}" for one in term.related)
    others = (f"{one.get('kind', '')} {one['text']}".strip() for one in term.description.get("identifiers", ()))
    return [
        *(record.identifier, str(RecordKind(record.kind).label), record.name, record.gnd_id or ""),
        *(" | ".join(term.texts(element)) for element in ("parallel_names", "variant_names")),
        *(_cell(term.broader), _cell(term.narrower), " | ".join(related), " | ".join(others)),
    ]


def _cell(headings: Iterable[Heading]) -> str:
    return " | ".join(f"{heading.name} [{heading.identifier}]" for heading in headings)
