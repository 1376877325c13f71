"""The one list of targets. Pages, commands, the portal and the test for leaks all take them from here."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import IO, TypeAlias

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.description.elements import ELEMENTS, PRIVATE_ELEMENTS
from cataloguing.visibility.reading import Edition, UnitInContext
from exports.deliveries import kalliope, validation
from exports.deliveries.cards import (
    BEACON,
    BOX_LABELS,
    CMIF,
    DDB,
    KALLIOPE,
    LABELS,
    MARC,
    MARC_DDB,
    OWN,
    PDF,
    PRINTS,
    TEKTONIK,
    Card,
)
from exports.formats.beacon.writer import beacon_faults, check_beacon, write_beacon
from exports.formats.cmif import writer as cmif
from exports.formats.cmif.checks import check_cmif
from exports.formats.cmif.letters import Letters
from exports.formats.common.inspection import Step
from exports.formats.common.selection import Selection
from exports.formats.common.source import Source
from exports.formats.ddb import description as ddb
from exports.formats.ddb.checks import check_findbuch, check_tektonik
from exports.formats.ddb.findbuch import write_findbuch
from exports.formats.ddb.tektonik import write_tektonik
from exports.formats.ead.mapping import NOT_IN_KALLIOPE, Profile
from exports.formats.ead.validation import faults_of
from exports.formats.ead.writing import document
from exports.formats.marc import checks as marc_checks
from exports.formats.marc import fields as marc
from exports.formats.marc.ddb import Digitised, ddb_records
from exports.formats.marc.writer import plain_records, write_iso2709, write_marcxml
from exports.formats.pdf import checks as pdf_checks
from exports.formats.pdf import entries, labels
from exports.formats.pdf.finding_aid import write_finding_aid

_NO_PLACE = _("No place for:")

Units: TypeAlias = Iterator[UnitInContext]
Writer: TypeAlias = Callable[[Source, Units, IO[bytes]], object]
Check: TypeAlias = Callable[[Source], Iterable[Step]]


class Scope(StrEnum):
    COLLECTION = "collection"
    BRANCH = "branch"
    """A collection, or any unit with all below it."""
    INSTITUTION = "institution"
    SITE = "site"


@dataclass(frozen=True)
class Target:
    name: str
    label: StrOrPromise
    card: Card
    file_name: str
    """With `{}` for the identifier."""
    media_type: str
    write: Writer
    """It reads to their end the units that it is given: the branch in the target's edition, checked on the way."""
    check: Check = lambda source: ()
    validate: Callable[[IO[bytes]], list[str]] = lambda file: []
    no_place: frozenset[str] = frozenset()
    no_place_note: StrOrPromise = _NO_PLACE
    edition: Edition = Edition.PUBLIC
    scope: Scope = Scope.BRANCH
    select: type[Selection] = Selection
    """For a file that describes only some of the public units."""
    advise: Check = lambda source: ()
    """Advice that `check` leaves out, because it takes time and the file can be written without."""
    links_to_files: bool = False

    @property
    def is_internal(self) -> bool:
        return self.edition is Edition.FULL

    @property
    def is_for_sending(self) -> bool:
        return not self.is_internal and self.card not in PRINTS

    @property
    def is_of_units(self) -> bool:
        return self.scope in (Scope.COLLECTION, Scope.BRANCH)

    def units(self, source: Source) -> Iterable[UnitInContext]:
        if self.is_of_units:
            return self.select(source.base_url).among(source.walk(self.edition))
        return source.collections if self.scope is Scope.INSTITUTION else ()


XML = "application/xml"
_PDF = Target(
    "pdf",
    _("PDF, public edition"),
    PDF,
    "{}.pdf",
    "application/pdf",
    lambda source, units, file: file.write(write_finding_aid(list(units), source.base_url)),
    pdf_checks.check_finding_aid,
    no_place=entries.NO_PLACE,
)


def _ead(profile: Profile) -> Writer:
    return lambda source, units, file: document.write_finding_aid(units, file, profile, source.base_url)


def _write_internal_pdf(source: Source, units: Units, file: IO[bytes]) -> None:
    file.write(write_finding_aid(list(units), source.base_url, list(source.walk(Edition.PUBLIC))))


def _marc(name: str, label: StrOrPromise, file_name: str, check: Check) -> Target:
    for_ddb, is_binary = name.startswith("marc-ddb"), name.endswith("iso2709")
    records = ddb_records if for_ddb else plain_records
    write = write_iso2709 if is_binary else write_marcxml
    return Target(
        name,
        label,
        MARC_DDB if for_ddb else MARC,
        file_name,
        "application/marc" if is_binary else "application/marcxml+xml",
        lambda source, units, file: write(records(units, source.base_url), file),
        check,
        validation.iso2709_faults if is_binary else validation.marcxml_faults,
        marc.NO_PLACE | {"media_types", "carrier_types"} if for_ddb else marc.NO_PLACE,
        select=Digitised if for_ddb else Selection,
        links_to_files=True,
    )


def _labels(name: str, label: StrOrPromise, edition: Edition) -> Target:
    for_boxes, for_staff = name.startswith("box"), edition is Edition.FULL
    write = labels.write_box_labels if for_boxes else labels.write_folder_labels
    check = pdf_checks.check_boxes if for_boxes else pdf_checks.check_folders
    return Target(
        name,
        label,
        BOX_LABELS if for_boxes else LABELS,
        f"{{}}-{'kaesten' if for_boxes else 'mappen'}{'-INTERN' if for_staff else ''}.pdf",
        "application/pdf",
        lambda source, units, file: file.write(write(list(units), source.base_url, for_staff=for_staff)),
        partial(check, edition=edition),
        edition=edition,
    )


TARGETS = {
    target.name: target
    for target in (
        Target(
            "kalliope",
            _("EAD for Kalliope"),
            KALLIOPE,
            "ead_{}.xml",
            XML,
            _ead(Profile.KALLIOPE),
            kalliope.check_kalliope,
            partial(faults_of, profile=Profile.KALLIOPE),
            no_place=frozenset(NOT_IN_KALLIOPE) - PRIVATE_ELEMENTS,
            no_place_note=_("Kalliope does not read:"),
            advise=kalliope.advise_on_kalliope,
            links_to_files=True,
        ),
        Target(
            "ddb",
            _("Findbuch in EAD(DDB) 1.2"),
            DDB,
            "{}.xml",
            XML,
            lambda source, units, file: write_findbuch(units, source.public_identifiers(), file, source.base_url),
            check_findbuch,
            validation.findbuch_faults,
            ddb.NO_PLACE - {"tectonics"},
            scope=Scope.COLLECTION,
            links_to_files=True,
        ),
        Target(
            "ddb-tectonics",
            _("Tektonik in EAD(DDB) 1.2"),
            TEKTONIK,
            "{}.xml",
            XML,
            lambda source, units, file: file.write(write_tektonik(source)),
            check_tektonik,
            validation.tektonik_faults,
            scope=Scope.INSTITUTION,
        ),
        _marc("marc", "MARCXML", "{}-marc.xml", marc_checks.check_marcxml),
        _marc("marc-iso2709", _("MARC 21 as ISO 2709"), "{}.mrc", marc_checks.check_iso2709),
        _marc("marc-ddb", _("MARCXML for the DDB"), "{}-marc-ddb.xml", marc_checks.check_ddb_flavour),
        _marc("marc-ddb-iso2709", _("ISO 2709 for the DDB"), "{}-ddb.mrc", marc_checks.check_ddb_iso2709),
        Target(
            "cmif",
            "CMIF 1.1",
            CMIF,
            "{}-cmif.xml",
            XML,
            lambda source, units, file: cmif.write_cmif(units, source.last_public_change(), file, source.base_url),
            check_cmif,
            validation.cmif_faults,
            frozenset(ELEMENTS) - cmif.CARRIED,
            select=Letters,
        ),
        _PDF,
        replace(
            _PDF,
            name="pdf-internal",
            label=_("PDF, internal edition"),
            file_name="{}-INTERN.pdf",
            write=_write_internal_pdf,
            check=partial(pdf_checks.check_size, edition=Edition.FULL),
            edition=Edition.FULL,
        ),
        _labels("box-labels", _("Box labels"), Edition.PUBLIC),
        _labels("folder-labels", _("Folder labels"), Edition.PUBLIC),
        _labels("box-labels-internal", _("Box labels, with internal units"), Edition.FULL),
        _labels("folder-labels-internal", _("Folder labels, with internal units"), Edition.FULL),
        Target(
            "full",
            _("Full EAD export"),
            OWN,
            "ead_{}-INTERN.xml",
            XML,
            _ead(Profile.FULL),
            validate=partial(faults_of, profile=Profile.FULL),
            edition=Edition.FULL,
        ),
        Target(
            "beacon",
            "BEACON",
            BEACON,
            "beacon.txt",
            "text/plain; charset=utf-8",
            lambda source, units, file: file.write(write_beacon(source.base_url)),
            check_beacon,
            beacon_faults,
            scope=Scope.SITE,
        ),
    )
}


def targets_on(*cards: Card) -> list[Target]:
    return [target for card in cards for target in TARGETS.values() if target.card is card]
