"""Tells what has changed between two deliveries, or since the last one."""

import gzip
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

import orjson
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.visibility.reading import UnitInContext
from core.text.checksums import json_checksum
from core.text.shortening import shortened
from exports.deliveries.targets import Target
from exports.formats.common import wording
from exports.formats.common.own_copy import summary_of
from exports.formats.common.source import Source

_SETTINGS = (
    *("id", "isil", "name", "gnd_id", "email", "url", "address", "sector", "state"),
    *("metadata_licence", "copy_licence", "hidden_record_elements"),
)
"""The columns of an institution that go into a fingerprint. With one more, every collection would count as changed."""


class Manifest(TypedDict):
    """What a delivery held. It is stored, so its form and the making of its fingerprints must stay as they are."""

    settings: str
    """A fingerprint of the institution's settings."""
    units: dict[str, Sequence[str]]
    """For each identifier, in the order of the file: a fingerprint, the shelfmark and the title."""


class DeliveredUnit(NamedTuple):
    identifier: str
    fingerprint: str
    shelfmark: str
    title: str


class Counts(NamedTuple):
    added: int
    changed: int
    withdrawn: int
    is_reordered: bool
    has_new_settings: bool

    @property
    def summary(self) -> str:
        words = (_("new"), _("changed"), _("withdrawn"))
        counted = [f"{count} {word}" for count, word in zip(self[:3], words, strict=True) if count]
        return ", ".join(counted) or (_("new order") if self.is_reordered else _("new settings"))


@dataclass
class Changes:
    added: list[DeliveredUnit]
    changed: list[DeliveredUnit]
    withdrawn: list[DeliveredUnit]
    is_reordered: bool
    has_new_settings: bool

    def __bool__(self) -> bool:
        return any(self.counts)

    @property
    def counts(self) -> Counts:
        return Counts(len(self.added), len(self.changed), len(self.withdrawn), self.is_reordered, self.has_new_settings)


def packed_manifest_of(target: Target, source: Source) -> tuple[bytes, int]:
    """A `Manifest` as it is stored, and the number of its units. It is never in memory unpacked."""
    packed, count = io.BytesIO(), 0
    with gzip.open(packed, "wb", compresslevel=6) as text:
        text.write(b'{"settings":%b,"units":{' % orjson.dumps(settings_fingerprints(source)[0]))
        for count, (identifier, *entry) in enumerate(_delivered(target, source), 1):
            text.write(b"%b%b:%b" % (b"," * (count > 1), orjson.dumps(identifier), orjson.dumps(entry)))
        text.write(b"}}")
    return packed.getvalue(), count


def settings_fingerprints(source: Source) -> tuple[str, str]:
    """The one that a manifest gets, and the one that it got while an internal setting still went into it."""
    if source.institution is None:
        return (json_checksum([source.base_url, None]),) * 2
    settings = model_to_dict(source.institution, _SETTINGS)
    delivered: dict[str, object] = settings | {"hidden_record_elements": []}
    return json_checksum([source.base_url, delivered]), json_checksum([source.base_url, settings])


def _delivered(target: Target, source: Source) -> Iterator[DeliveredUnit]:
    for unit in target.units(source):
        files = summary_of(unit) if target.links_to_files and source.base_url else ()
        fingerprint = json_checksum((*_state(unit, target.no_place), *files))
        yield DeliveredUnit(unit.identifier, fingerprint, unit.shelfmark, shortened(unit.title))


def _state(unit: UnitInContext, no_place: frozenset[str]) -> tuple[object, ...]:
    """All that a file can show of a unit: also the names that it links to and the closure that it inherits."""
    description = {name: statements for name, statements in unit.description.items() if name not in no_place}
    linked = (heading for name in LINK_ELEMENTS if name in description for heading, _link in unit.links(name))
    names = [(heading.kind, heading.name, heading.dates, heading.gnd_id) for heading in linked]
    others = [other.title for other in (*unit.encloses, *unit.enclosed_in)]
    if "related_units" not in no_place:
        others += (wording.relation_line(related, unit) for related in unit.related)
    return (
        unit.level,
        unit.audience,
        unit.parent and unit.parent.identifier,
        description,
        names,
        others,
        wording.closure_end(unit),
    )


def changes_between(earlier: Manifest, later: Manifest) -> Changes:
    units = (DeliveredUnit(identifier, *entry) for identifier, entry in later["units"].items())
    return _changes(earlier, [later["settings"]], units)


def changes_since(earlier: Manifest, target: Target, source: Source) -> Changes:
    with source.unchanging():
        return _changes(earlier, settings_fingerprints(source), _delivered(target, source))


def _changes(earlier: Manifest, settings: Sequence[str], units: Iterable[DeliveredUnit]) -> Changes:
    before, changes = earlier["units"], Changes([], [], [], False, earlier["settings"] not in settings)
    unmet, last_place = {identifier: place for place, identifier in enumerate(before)}, -1
    for unit in units:
        if (place := unmet.pop(unit.identifier, None)) is None:
            changes.added.append(unit)
            continue
        if before[unit.identifier][0] != unit.fingerprint:
            changes.changed.append(unit)
        changes.is_reordered |= place < last_place
        last_place = place
    changes.withdrawn = [DeliveredUnit(identifier, *before[identifier]) for identifier in unmet]
    return changes
