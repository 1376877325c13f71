"""The changes that importing a finding aid would make. Making a plan writes nothing."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience
from cataloguing.description.references import REFERENCE_ELEMENTS
from cataloguing.tracked.units import UNITS
from core.elements.declaration import Description
from exports.formats.ead.reading.outline import FileUnit, FindingAid
from exports.formats.ead.reading.relations import OUTSIDE
from exports.imports.ead.baseline import Known
from exports.imports.ead.names import FileNames, Identity
from exports.imports.ead.own.merging import Revision
from exports.imports.ead.recognition import Earlier


@dataclass
class ListedUnit:
    """One unit in the list of what an update does."""

    title: str
    pk: int | None
    elements: str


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
    revisions: dict[FileUnit, Revision] = field(default_factory=dict)
    """What those become, where the file is an export of ours that changes only some of their statements."""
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
    remarks: dict[str, list[ListedUnit]] = field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        return bool(self.added or self.edited or self.positions or self.removed)

    def remark(self, topic: str, title: str, pk: int | None = None, elements: Iterable[str] = ()) -> None:
        labels = ", ".join(UNITS.key_label(name.lstrip("@")) for name in sorted(elements))
        self.remarks.setdefault(topic, []).append(ListedUnit(title[:200] or _("[untitled]"), pk, labels))

    def resolve(self, description: Description) -> Description:
        """Point links at records and references at units, in place."""
        self.names.link(description)
        for name in REFERENCE_ELEMENTS:
            if name in description:
                named = ((one, self._identifier_of(one["unit"])) for one in description[name])
                description[name] = [one | {"unit": identifier} for one, identifier in named if identifier is not None]
                if not description[name]:
                    del description[name]
        return description

    def _identifier_of(self, named: str) -> str | None:
        """Empty for a unit that has yet to get its own, and None for one that is not to be referred to."""
        context = self.aid.context
        if named in context.by_id:
            return self.identifiers.get(context.by_id[named])
        return outside if (outside := named.removeprefix(OUTSIDE)) in context.outside else None


def audience_of(entry: FileUnit) -> str:
    return (Audience.INTERNAL if entry.is_internal else Audience.EXTERNAL).value
