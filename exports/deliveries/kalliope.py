"""Kalliope and the archive's own full export as targets."""

import io
from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from cataloguing.reading import Described
from exports.code_lists import ISIL
from exports.ead.validation import faults_of
from exports.ead.writing import Profile, write_finding_aid
from exports.outgoing import rules
from exports.outgoing.findings import Finding, Rule
from exports.outgoing.source import Source

NO_GND = Rule(
    "no_gnd",
    _("This name has no GND number, so Kalliope cannot join it with the same name elsewhere."),
    _("Match the name with the GND."),
    "actors",
)
HOLDER_WITHOUT_ISIL = Rule(
    "holder_without_isil",
    _("Kalliope knows a holding institution by its ISIL, and this one has none."),
    _("Enter its ISIL."),
    "holder",
)


def check_kalliope(source: Source) -> Iterator[Finding]:
    units = source.public
    yield from rules.isil(units[0].institution)
    yield from source.once(rules.descriptions)
    yield from source.once(rules.open_dates)
    yield from source.once(rules.unknown_codes)
    for unit in units:
        if _is_ordered(unit) and "shelfmark" not in unit.description:
            yield Finding(rules.NO_SHELFMARK, unit)
        for holder in unit.get("holder")[:1]:
            if not ISIL.fullmatch(holder.get("isil", "")):
                yield Finding(HOLDER_WITHOUT_ISIL, unit, holder.get("text", ""))
    yield from rules.without_gnd(NO_GND, ((unit, heading) for unit in units for heading, _link in unit.links("actors")))


def _is_ordered(unit: Described) -> bool:
    """Readers order a collection, a file or a loose item; what lies in a file comes with it."""
    return unit.parent is None or (unit.level in ("file", "item") and unit.parent.level not in ("file", "item"))


def write_kalliope(source: Source) -> bytes:
    return _written(source.public, Profile.KALLIOPE, source.base_url)


def write_full(source: Source) -> bytes:
    return _written(source.full, Profile.FULL, source.base_url)


def kalliope_faults(content: bytes) -> list[str]:
    return faults_of(io.BytesIO(content), Profile.KALLIOPE)


def full_faults(content: bytes) -> list[str]:
    return faults_of(io.BytesIO(content), Profile.FULL)


def _written(units: list[Described], profile: Profile, base_url: str) -> bytes:
    file = io.BytesIO()
    write_finding_aid(units, file, profile, base_url=base_url)
    return file.getvalue()
