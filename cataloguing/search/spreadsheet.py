"""The columns in which a list of units is downloaded."""

from collections.abc import Callable, Iterable, Iterator

from django.utils.translation import gettext as _

from cataloguing.cells.columns import Column
from cataloguing.cells.text import entry_text
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Level
from cataloguing.visibility import gate
from cataloguing.visibility.closure import today
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.bulk import chunks
from core.elements.declaration import INTERNAL, Statement
from core.spreadsheets.lists import Columns
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, has_role

_CORRESPONDENTS = WRITERS | ADDRESSEES


def units_in_batches(pks: Iterable[int], edition: Edition) -> Iterator[UnitInContext]:
    return (unit for batch in chunks(pks, 1000) for unit in describe(batch, edition))


def unit_columns() -> Columns[UnitInContext]:
    def element(name: str) -> tuple[str, Callable[[UnitInContext], object]]:
        return str(ELEMENTS[name].label), _entries(name)

    return [
        *map(element, ("shelfmark", "title", "dates")),
        (_("Date in ISO form"), lambda unit: unit.span.normal if unit.span else ""),
        (_("Level"), lambda unit: Level(unit.level).label),
        element("extent"),
        (_("Writer or sender"), _entries("actors", lambda link: has_role(link.get("roles", ()), WRITERS))),
        (_("Addressee"), _entries("actors", lambda link: has_role(link.get("roles", ()), ADDRESSEES))),
        (_("Further actors"), _entries("actors", lambda link: not has_role(link.get("roles", ()), _CORRESPONDENTS))),
        *map(element, ("places", "resource_types", "languages", "contents")),
        (_("Collection"), lambda unit: unit.collection),
        (_("Identifier"), lambda unit: unit.identifier),
    ]


def staff_columns() -> Columns[UnitInContext]:
    return [
        (_("Visibility"), lambda unit: _("public") if gate.is_public(unit.hidden_until) else _("internal")),
        (_("Closed"), lambda unit: unit.closed_until >= today()),
        (_("Last changed"), lambda unit: unit.changed_at),
    ]


def _entries(name: str, takes: Callable[[Statement], bool] = bool) -> Callable[[UnitInContext], object]:
    """An internal statement says so, since the file may be passed on."""
    column, internal = Column(name), f" [{_('internal')}]"
    return lambda unit: [
        entry_text(column, statement, unit.headings, numbers=False) + internal * (INTERNAL in statement)
        for statement in unit.get(name)
        if takes(statement)
    ]
