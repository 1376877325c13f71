"""Builds the DDB's MARC record of a digitised whole, followed by those of its digitised parts."""

from collections import Counter
from collections.abc import Iterator

from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.dates import Span
from core.dates.span import attested
from core.db.bulk import chunks
from core.elements.parts import spans_of
from core.text.folding import clean_line
from exports.formats.common.addresses import permalink
from exports.formats.common.copies import DigitalCopy, copies_of
from exports.formats.common.own_copy import own_copy_of
from exports.formats.common.selection import Selection
from exports.formats.marc import coded
from exports.formats.marc.fields import Cataloguer, add_own_links, add_rights, link_to, record_number
from exports.formats.marc.record import MarcRecord


class Whole:
    """Gathers, unit by unit, what the record of the whole takes from its parts."""

    def __init__(self, top: UnitInContext, base_url: str) -> None:
        self.top, self.base_url = top, base_url
        self.part_pks: list[int] = []
        """The parts that have a copy."""
        self._languages: Counter[str] = Counter()
        self._years: set[tuple[str, str]] = set()
        self._needs_languages, self._needs_years = not coded.languages_of(top), top.span is None

    def note(self, unit: UnitInContext) -> None:
        if unit.pk != self.top.pk and has_copy(unit, self.base_url):
            self.part_pks.append(unit.pk)
        if self._needs_languages:
            self._languages.update(coded.languages_of(unit))
        if self._needs_years:
            self._years.update((span.start[:4], span.end[:4]) for span in spans_of(unit.get("dates")))

    def parts(self) -> Iterator[UnitInContext]:
        for pks in chunks(self.part_pks, 1000):
            yield from describe(pks, Edition.PUBLIC)

    @property
    def languages(self) -> list[str]:
        codes = coded.languages_of(self.top) or [code for code, _count in self._languages.most_common()]
        return [code for code in codes if code in coded.LANGUAGES]

    @property
    def span(self) -> Span | None:
        return self.top.span or attested(Span(*years) for years in self._years)


def has_copy(unit: UnitInContext, base_url: str) -> bool:
    """Its own files count only where there can be links to them."""
    return bool(unit.has_files and base_url) or ("digital_copies" in unit.description and bool(copies_of(unit)))


class Digitised(Selection):
    """The whole, which is due in any case, and the parts that have a copy."""

    _has_begun = False

    def take(self, unit: UnitInContext) -> UnitInContext | None:
        is_whole, self._has_begun = not self._has_begun, True
        return unit if is_whole or has_copy(unit, self.base_url) else None


def ddb_records(units: Iterator[UnitInContext], base_url: str) -> Iterator[MarcRecord]:
    whole = Whole(top := next(units), base_url)
    whole.note(top)
    for unit in units:
        whole.note(unit)
    return records_of(whole, base_url)


def records_of(gathered: Whole, base_url: str) -> Iterator[MarcRecord]:
    """The whole or one of its parts must have a digital copy."""
    cataloguer, whole, languages = Cataloguer(base_url), gathered.top, gathered.languages or ["und"]
    has_own = has_copy(whole, base_url)
    copies = copies_of(whole) if has_own else [_copy_of_parts(whole, next(gathered.parts()), base_url)]
    yield _record(cataloguer, whole, "a", _dates_of_whole(gathered.span), languages, copies).finish()
    for part in gathered.parts():
        own = [code for code in coded.languages_of(part) if code in coded.LANGUAGES]
        record = _record(cataloguer, part, "b", coded.coded_dates(part), own or languages, copies_of(part))
        title = dict(link_to(whole))["t"] or whole.shelfmark or whole.identifier
        record.add("773", "0 ", *link_to(whole))
        record.add("830", " 0", ("a", title), ("v", part.shelfmark), ("w", record_number(whole)))
        yield record.finish()


def _copy_of_parts(whole: UnitInContext, first_part: UnitInContext, base_url: str) -> DigitalCopy:
    """The public page leads to all the copies; without one the first of them has to serve."""
    if own := own_copy_of(first_part, base_url):
        rights, agency = next(iter(own.rights), ""), clean_line(whole.institution.name)
        return DigitalCopy(permalink(base_url, whole.identifier), "", "", rights, agency)
    first = copies_of(first_part)[0]
    return first._replace(url=permalink(base_url, whole.identifier) or first.url, kind="", text="")


def _dates_of_whole(span: Span | None) -> str:
    """The profile marks a whole as finished or not, with codes that MARC itself keeps for serials."""
    if span is None:
        return "duuuuuuuu"
    first, last = coded.years(span)
    return f"d{first}{last}" if span.end else f"c{first}    "


def _record(
    cataloguer: Cataloguer,
    unit: UnitInContext,
    multipart: str,
    dates: str,
    languages: list[str],
    copies: list[DigitalCopy],
) -> MarcRecord:
    controls = coded.controls(unit, dates, languages[0], form="o")
    record = MarcRecord(coded.leader("a", "m", " ", multipart), sorted([*controls, ("007", "tu")]))
    content_types = {label: code for label, code in cataloguer.rda_types(unit, "content_types").items() if code}
    cataloguer.describe(record, unit, languages, {"content_types": content_types or {"Text": "txt"}})
    if not (unit.get("resource_types") or unit.get("genres")):
        kinds = [kind["text"] for kind in unit.get("holding_type")]
        record.add("655", " 4", ("a", kinds[0] if kinds else "Archivgut"))
    agencies, statements = [copy.digitised_by for copy in copies], [copy.rights for copy in copies]
    if own := own_copy_of(unit, cataloguer.base_url):
        agencies.append(clean_line(unit.institution.name))
        statements += own.rights
    for agency in dict.fromkeys(agencies):
        record.add("533", "  ", ("a", "Online-Ausgabe"), ("c", agency))
    for rights in dict.fromkeys(statements):
        add_rights(record, rights)
    for copy in copies:
        record.add("856", "40", ("3", copy.kind), ("u", copy.url), ("z", copy.text))
    if own:
        add_own_links(record, own, "40")
    return record
