"""The changes that importing a finding aid would make. Making a plan writes nothing."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cataloguing.description.levels import Audience
from core.elements.declaration import Description
from exports.formats.ead.reading.outline import FileUnit, FindingAid
from exports.imports.ead.baseline import Known
from exports.imports.ead.names import FileNames, Identity
from exports.imports.ead.recognition import Earlier


class Remark(NamedTuple):
    """One unit in the list of what an update does."""

    title: str
    pk: int | None = None
    elements: tuple[str, ...] = ()


@dataclass
class EadPlan:
    aid: FindingAid
    names: FileNames
    earlier: Earlier | None = None
    is_placeholder: bool = False
    pks: dict[FileUnit, int] = field(default_factory=dict)
    """Of the units that exist; the writing adds the others."""
    identifiers: dict[FileUnit, str] = field(default_factory=dict)
    positions: dict[FileUnit, int] = field(default_factory=dict)
    """Of the units that are added or moved."""
    added: list[FileUnit] = field(default_factory=list)
    edited: dict[FileUnit, set[str]] = field(default_factory=dict)
    """The elements to be taken from the file."""
    shifted: dict[int, int] = field(default_factory=dict)
    """New positions of units that merely make room."""
    removed: set[int] = field(default_factory=set)
    versions: dict[int, int] = field(default_factory=dict)
    known: dict[FileUnit, Known] = field(default_factory=dict)
    """What the last import noted of each unit."""
    baseline: dict[str, str] = field(default_factory=dict)
    """What this one will note."""
    needed: set[Identity] | None = None
    """The names that are to be linked; None for all."""
    edited_here: set[FileUnit] = field(default_factory=set)
    remarks: dict[str, list[Remark]] = field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        return bool(self.added or self.edited or self.positions or self.removed)

    def remark(self, topic: str, remark: Remark) -> None:
        self.remarks.setdefault(topic, []).append(remark)

    def resolve(self, description: Description) -> Description:
        """Point links at records and enclosures at units, in place."""
        self.names.link(description)
        if "enclosures" in description:
            targets = (self.aid.context.by_id[reference["unit"]] for reference in description["enclosures"])
            pairs = zip(description["enclosures"], targets, strict=True)
            references = [
                one | {"unit": self.identifiers[target]} for one, target in pairs if target in self.identifiers
            ]
            description["enclosures"] = references
            if not references:
                del description["enclosures"]
        return description


def audience_of(entry: FileUnit) -> str:
    return (Audience.INTERNAL if entry.is_internal else Audience.EXTERNAL).value
