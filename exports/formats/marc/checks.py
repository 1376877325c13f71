"""Checks a branch before it is written as MARC records."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

import orjson
from django.utils.translation import gettext_lazy as _

from cataloguing.visibility.reading import Edition, UnitInContext
from exports.formats.common import rules
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.inspection import Look, Step, Verdict
from exports.formats.common.source import Source
from exports.formats.common.wording import relation_line
from exports.formats.marc.ddb import Whole, has_copy, records_of
from exports.formats.marc.fields import Cataloguer, record_number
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


def check_marcxml(source: Source) -> Iterator[Step]:
    yield from rules.public_address(source)
    yield from rules.files_without_links(source)
    yield from rules.DESCRIPTIONS


def check_iso2709(source: Source) -> Iterator[Step]:
    yield from check_marcxml(source)
    yield partial(_length, Cataloguer(source.base_url))


def _length(cataloguer: Cataloguer, unit: UnitInContext) -> Iterator[Finding]:
    if _weight(unit) > _SURELY_FITS and (size := cataloguer.record(unit).size) > LONGEST_RECORD:
        yield Finding(TOO_LONG, unit, f"{size} Bytes")


def _weight(unit: UnitInContext) -> int:
    """A measure of all that goes into the record, and far quicker to take than making it."""
    names = [unit.headings[s["record"]].name for all_ in unit.description.values() for s in all_ if "record" in s]
    titles = [other.title for other in (*unit.encloses, *unit.enclosed_in)]
    titles += (relation_line(one, unit) + record_number(one.other) for one in unit.related)
    return len(orjson.dumps([unit.description, unit.identifier, unit.holder.name, names, titles]))


def check_ddb_flavour(source: Source, *, is_binary: bool = False) -> Iterator[Step]:
    top = source.first(Edition.PUBLIC)
    assert top
    whole = Whole(top, source.base_url)

    def if_delivered(look: Look) -> Look:
        return lambda unit: look(unit) if unit.pk == top.pk or has_copy(unit, source.base_url) else None

    yield from rules.isil(top.institution)
    yield whole.note
    yield Verdict(partial(_copy_of_whole, whole))
    yield if_delivered(partial(rules.rights, rule=RIGHTS_NEEDED))
    yield from rules.files_without_links(source)
    if source.base_url:
        yield rules.rights_in_files
    yield Verdict(partial(_mandatory, whole))
    yield from map(if_delivered, rules.DESCRIPTIONS)
    if is_binary:
        yield Verdict(partial(_lengths, whole, source.base_url), needs_no_errors=True)


def check_ddb_iso2709(source: Source) -> Iterator[Step]:
    return check_ddb_flavour(source, is_binary=True)


def _copy_of_whole(whole: Whole) -> Iterator[Finding]:
    if not has_copy(whole.top, whole.base_url):
        yield Finding(NO_COPY_OF_WHOLE if whole.part_pks else NO_COPY, whole.top)


def _mandatory(whole: Whole) -> Iterator[Finding]:
    if not whole.languages:
        yield Finding(NO_LANGUAGE, whole.top)
    if not whole.span:
        yield Finding(NO_DATES, whole.top)


def _lengths(whole: Whole, base_url: str) -> Iterator[Finding]:
    if any(_weight(unit) > _SURELY_FITS for unit in chain([whole.top], whole.parts())):
        for unit, record in zip(chain([whole.top], whole.parts()), records_of(whole, base_url), strict=True):
            if record.size > LONGEST_RECORD:
                yield Finding(TOO_LONG, unit, f"{record.size} Bytes")
