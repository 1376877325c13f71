"""Check, write, validate: the one way by which a file comes to leave the house."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from cataloguing.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.reading import Described, Edition, describe_one
from core.errors import Refused
from exports.deliveries.targets import TARGETS, Scope, Target
from exports.ead.ddb.frame import id_of
from exports.ead.ddb.tektonik import tektonik_id
from exports.outgoing import rules
from exports.outgoing.findings import Finding, Group, Obstructed, grouped
from exports.outgoing.source import Source


def export(name: str, top: Unit, base_url: str | None = None) -> bytes:
    """A branch in the target of this name. Raises `Refused` with whatever stands in the way."""
    return make(TARGETS[name], Source.of(top, base_url))


def check(target: Target, source: Source) -> list[Group]:
    return grouped(_findings(target, source))


def _findings(target: Target, source: Source) -> Iterator[Finding]:
    if target.is_of_units and not source.units(target.edition):
        yield Finding(rules.NOT_PUBLIC, _top(source))
    elif target.scope is Scope.COLLECTION and source.top and source.top.parent_id:
        yield Finding(rules.NOT_A_COLLECTION, _top(source))
    else:
        yield from target.check(source)


def _top(source: Source) -> Described | None:
    return describe_one(source.top, Edition.FULL) if source.top else None


def require_ready(target: Target, source: Source) -> list[Group]:
    """The advice. Raises `Obstructed` if there are errors."""
    groups = check(target, source)
    if errors := [group for group in groups if group.rule.is_error]:
        heading = _("%(target)s cannot be made of “%(name)s”.")
        raise Obstructed(heading % {"target": target.label, "name": source.top or source.institution}, errors)
    return groups


def make(target: Target, source: Source) -> bytes:
    require_ready(target, source)
    return write_valid(target, source)


def write_valid(target: Target, source: Source) -> bytes:
    """For a source that has passed `require_ready`."""
    content = target.write(source)
    if target.validate and (faults := target.validate(content)):
        heading = _("The file turned out invalid and was not handed out. Please report this fault in Konvolut:")
        raise Refused("\n".join([heading, *faults[:10]]))
    return content


def file_name(target: Target, source: Source) -> str:
    if target.is_of_units and source.top:
        return target.file_name.format(id_of(source.top.identifier))
    return target.file_name.format(tektonik_id(source.institution) if source.institution else "")


def without_place(target: Target, source: Source) -> list[tuple[str, int]]:
    """The elements that the units have and the target has no place for, each with its number of units."""
    if not target.no_place:
        return []
    counts = Counter(name for unit in target.units(source) for name in unit.description.keys() & target.no_place)
    return [(str(element.label), counts[name]) for name, element in ELEMENTS.items() if name in counts]
