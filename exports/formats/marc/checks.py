"""Checks a branch before it is written as MARC records."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import orjson
from django.utils.translation import gettext_lazy as _

from cataloguing.visibility.reading import UnitInContext
from exports.formats.common import rules, wording
from exports.formats.common.copies import copies_of
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.source import Source
from exports.formats.marc.ddb import ddb_records, digitised, languages_of_whole
from exports.formats.marc.fields import Cataloguer
from exports.formats.marc.record import LONGEST_RECORD

TOO_LONG = Rule(
    "record_too_long",
    _("The record has more than the 99,999 bytes that ISO 2709 allows."),
    _("Deliver MARCXML, which has no such limit, or spread the description over several units."),
    is_error=True,
)
NO_COPY = Rule(
    "no_copy",
    _("The DDB's record of a whole describes something digitised, but no public unit has a digital copy."),
    _("Enter the address of a digital copy on the collection or on one of its units."),
    "digital_copies",
    is_error=True,
    is_out_of_scope=True,
)
RIGHTS_NEEDED = replace(rules.NO_RIGHTS, is_error=True)
NO_COPY_OF_WHOLE = Rule(
    "no_copy_of_whole",
    _("Only parts have a digital copy. The whole links to its public page, or else to the first copy."),
    _("If one page shows all the copies, enter its address on the collection."),
    "digital_copies",
)
NO_LANGUAGE = Rule(
    "no_language",
    _("No language is given, so it is delivered as undetermined. Europeana needs it."),
    _("Enter the language."),
    "languages",
)
NO_DATES = Rule("no_dates", _("No dates are given, so the years are delivered as unknown."), _("Enter them."), "dates")
_SURELY_FITS = LONGEST_RECORD // 20
"""Bytes of description: even the tersest statement grows less than twentyfold on its way into a field."""


def check_marcxml(source: Source) -> Iterator[Finding]:
    yield from rules.public_address(source)
    yield from source.once(rules.descriptions)


def check_iso2709(source: Source) -> Iterator[Finding]:
    yield from check_marcxml(source)
    cataloguer = Cataloguer(source.base_url)
    for unit in source.public:
        if _weight(unit) > _SURELY_FITS and (size := cataloguer.record(unit).size) > LONGEST_RECORD:
            yield Finding(TOO_LONG, unit, f"{size} Bytes")


def _weight(unit: UnitInContext) -> int:
    """A measure of all that goes into the record, and far quicker to take than making it."""
    names = [unit.headings[s["record"]].name for all_ in unit.description.values() for s in all_ if "record" in s]
    titles = [other.title for other in (*unit.encloses, *unit.enclosed_in)]
    return len(orjson.dumps([unit.description, unit.identifier, unit.holder.name, names, titles]))


def check_ddb_flavour(source: Source) -> Iterator[Finding]:
    units = source.once(digitised)
    whole = units[0]
    yield from rules.isil(whole.institution)
    if not copies_of(whole):
        yield Finding(NO_COPY_OF_WHOLE if units[1:] else NO_COPY, whole)
    for unit in units:
        yield from rules.rights(unit, RIGHTS_NEEDED)
    yield from _mandatory(source.public)
    yield from rules.descriptions(units)


def check_ddb_iso2709(source: Source) -> Iterator[Finding]:
    findings, units = list(check_ddb_flavour(source)), source.once(digitised)
    yield from findings
    if not any(finding.rule.is_error for finding in findings) and any(_weight(unit) > _SURELY_FITS for unit in units):
        for unit, record in zip(units, ddb_records(source.public, source.base_url), strict=True):
            if record.size > LONGEST_RECORD:
                yield Finding(TOO_LONG, unit, f"{record.size} Bytes")


def _mandatory(units: Sequence[UnitInContext]) -> Iterator[Finding]:
    if not languages_of_whole(units):
        yield Finding(NO_LANGUAGE, units[0])
    if not (units[0].span or wording.span_below(units)):
        yield Finding(NO_DATES, units[0])
