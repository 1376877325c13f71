"""Checks a collection before it is written as a Findbuch, and an archive before its Tektonik."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext_lazy as _

from cataloguing.visibility.reading import UnitInContext
from core.administration.isil import SECTORS, STATES
from core.models import Institution
from exports.formats.common import rules
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.inspection import Step
from exports.formats.common.own_copy import own_copy_of
from exports.formats.common.source import Source
from exports.formats.ddb.findbuch import level_of

NO_SECTOR = Rule(
    "no_sector",
    _("The DDB needs to know the archive's sector."),
    _("Choose one in the institution's settings."),
    is_error=True,
    setting="sector",
    option="--sector",
)
NO_STATE = Rule(
    "no_state",
    _("The Tektonik needs the archive's federal state."),
    _("Choose one in the institution's settings."),
    is_error=True,
    setting="state",
    option="--state",
)
ABROAD = Rule(
    "abroad",
    _(
        "An archive outside Germany can have no Tektonik: the DDB's format requires one of the 16 German "
        "federal states (Bundesländer), and the ISIL names another country."
    ),
    _("The Findbuch can be made all the same. Ask the DDB how it would take your collections."),
    is_error=True,
    is_out_of_scope=True,
    setting="isil",
)
NO_COLLECTIONS = Rule(
    "no_collections",
    _("The institution has no public collection, so the Tektonik lists none."),
    _("Publish a collection."),
)
NO_LICENCE = Rule(
    "no_licence",
    _("No licence is set for the descriptions, so the file names none."),
    _("Choose one in the institution's settings."),
    setting="metadata_licence",
    option="--metadata-licence",
)
COPY_ABOVE_FILE = Rule(
    "copy_above_file",
    _("The DDB shows digital copies only on files and items. This address is delivered as text."),
    _("Enter the copy on the file or item that it shows."),
    "digital_copies",
)
FILES_ABOVE_FILE = Rule(
    "files_above_file",
    _("The DDB shows digital copies only on files and items. Only the link to its page leads to this unit's files."),
    _("Move the pages and files to the file or item that they show."),
)
SMALL_PREVIEW = Rule(
    "small_preview",
    _("The DDB takes pictures of at least 800 × 600 pixels. No public page is so large, so the unit has no preview."),
    _("Attach a larger scan."),
)


def is_abroad(institution: Institution) -> bool:
    return institution.country not in ("", "DE")


def check_findbuch(source: Source) -> Iterator[Step]:
    assert source.institution
    yield from _settings(source.institution)
    yield from rules.public_address(source)
    yield from (_shelfmark_and_copies, rules.unknown_codes, *rules.DESCRIPTIONS, rules.open_dates)
    yield from rules.files_without_links(source)
    if source.base_url:
        yield partial(_own_files, source.base_url)


def _own_files(base_url: str, unit: UnitInContext) -> Iterator[Finding]:
    if not (own := own_copy_of(unit, base_url)):
        return
    if level_of(unit) not in ("file", "item"):
        yield Finding(FILES_ABOVE_FILE, unit)
        return
    if own.preview and not own.has_large_preview:
        yield Finding(SMALL_PREVIEW, unit)
    yield from rules.rights_in_files(unit)


def _shelfmark_and_copies(unit: UnitInContext) -> Iterator[Finding]:
    level = level_of(unit)
    if level in ("file", "collection") and "shelfmark" not in unit.description:
        yield Finding(rules.NO_SHELFMARK, unit)
    if "digital_copies" in unit.description:
        yield from rules.rights(unit) if level in ("file", "item") else [Finding(COPY_ABOVE_FILE, unit)]


def check_tektonik(source: Source) -> Iterator[Finding]:
    assert source.institution
    if is_abroad(source.institution):
        yield Finding(ABROAD, detail=source.institution.isil)
        return
    yield from _settings(source.institution)
    if source.institution.state not in STATES.values():
        yield Finding(NO_STATE, detail=source.institution.state)
    if not source.collections:
        yield Finding(NO_COLLECTIONS)
    for collection in source.collections:
        yield from rules.title(collection)


def _settings(institution: Institution) -> Iterator[Finding]:
    yield from rules.isil(institution)
    if institution.sector not in SECTORS:
        yield Finding(NO_SECTOR, detail=institution.sector)
    if not institution.metadata_licence:
        yield Finding(NO_LICENCE)
