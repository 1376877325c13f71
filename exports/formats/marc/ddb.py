"""Builds the DDB's MARC record of a digitised whole, followed by those of its digitised parts."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cataloguing.visibility.reading import UnitInContext
from exports.formats.common import wording
from exports.formats.common.addresses import permalink
from exports.formats.common.copies import DigitalCopy, copies_of
from exports.formats.marc import coded
from exports.formats.marc.fields import Cataloguer, add_rights, link_to, record_number
from exports.formats.marc.record import MarcRecord


def digitised(units: Sequence[UnitInContext]) -> list[UnitInContext]:
    """The whole, which is due in any case, and the parts that have a copy."""
    return [*units[:1], *(unit for unit in units[1:] if "digital_copies" in unit.description and copies_of(unit))]


def languages_of_whole(units: Sequence[UnitInContext]) -> list[str]:
    below = Counter(code for unit in units for code in coded.languages_of(unit))
    codes = coded.languages_of(units[0]) or [code for code, _count in below.most_common()]
    return [code for code in codes if code in coded.LANGUAGES]


def ddb_records(units: Sequence[UnitInContext], base_url: str) -> Iterator[MarcRecord]:
    """One of `units` must have a digital copy."""
    cataloguer = Cataloguer(base_url)
    whole, *parts = digitised(units)
    languages = languages_of_whole(units) or ["und"]
    copies = copies_of(whole) or [_copy_of_parts(whole, parts, base_url)]
    yield _record(cataloguer, whole, "a", _dates_of_whole(units), languages, copies).finish()
    for part in parts:
        own = [code for code in coded.languages_of(part) if code in coded.LANGUAGES]
        record = _record(cataloguer, part, "b", coded.coded_dates(part), own or languages, copies_of(part))
        title = dict(link_to(whole))["t"] or whole.shelfmark or whole.identifier
        record.add("773", "0 ", *link_to(whole))
        record.add("830", " 0", ("a", title), ("v", part.shelfmark), ("w", record_number(whole)))
        yield record.finish()


def _copy_of_parts(whole: UnitInContext, parts: list[UnitInContext], base_url: str) -> DigitalCopy:
    """The public page leads to all the copies; without one the first of them has to serve."""
    first = copies_of(parts[0])[0]
    return first._replace(url=permalink(base_url, whole.identifier) or first.url, kind="", text="")


def _dates_of_whole(units: Sequence[UnitInContext]) -> str:
    """The profile marks a whole as finished or not, with codes that MARC itself keeps for serials."""
    span = units[0].span or wording.span_below(units)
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
    for agency in dict.fromkeys(copy.digitised_by for copy in copies):
        record.add("533", "  ", ("a", "Online-Ausgabe"), ("c", agency))
    for rights in dict.fromkeys(copy.rights for copy in copies):
        add_rights(record, rights)
    for copy in copies:
        record.add("856", "40", ("3", copy.kind), ("u", copy.url), ("z", copy.text))
    return record
