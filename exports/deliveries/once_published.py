"""An internal collection as it would be if it were published, so that it can be checked before. It is never written."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.closure import closed_until
from cataloguing.visibility.reading import Edition, UnitInContext
from core.db.bulk import chunks
from exports.formats.common.source import Source


def awaits_publishing(top: Unit) -> bool:
    """Whether this is a collection that only its audience keeps from the public."""
    return top.parent_id is None and top.audience == Audience.INTERNAL and not _is_hidden_by_closure(top)


class OncePublished(Source):
    """Its public edition lacks files, and references to units that are not public yet."""

    def walk(self, edition: Edition) -> Iterator[UnitInContext]:
        units = super().walk(Edition.FULL)
        return _as_published(units) if edition is Edition.PUBLIC else units

    def first(self, edition: Edition) -> UnitInContext | None:
        top = super().first(Edition.FULL)
        return next(_as_published([top]), None) if top and edition is Edition.PUBLIC else top


def _as_published(units: Iterable[UnitInContext]) -> Iterator[UnitInContext]:
    last: UnitInContext | None = None
    for batch in chunks(units, 1000):
        for unit, shown in zip(batch, gate.public_descriptions([unit.description for unit in batch]), strict=True):
            parent = last
            while parent and parent.pk != unit.parent_id:
                parent = parent.parent
            is_meant_for_public = unit.parent is None or (parent and unit.audience == Audience.EXTERNAL)
            if is_meant_for_public and not _is_hidden_by_closure(unit):
                last = replace(unit, description=shown, parent=parent, has_files=False)
                yield last


def _is_hidden_by_closure(unit: Unit | UnitInContext) -> bool:
    closures = unit.description.get("closure", ())
    return not gate.is_public(closed_until(closure for closure in closures if closure.get("hides")))
