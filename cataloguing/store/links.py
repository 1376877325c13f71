"""The rows that are derived from what descriptions point at: links to records, and references to units."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.db.models import Model
from django.utils.translation import gettext as _

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.links import linked_records, missing_records
from cataloguing.description.references import references_in
from cataloguing.models import Link, Unit, UnitDraft, UnitReference
from cataloguing.store.events import UnitsChanged
from cataloguing.store.units import all_units
from core.db.bulk import Values, delete_rows, insert_rows
from core.db.projections import Damage, wrong_owners
from core.elements.declaration import INTERNAL
from core.vocabularies.actor_roles import role_key


def _link_rows(unit: Unit | UnitDraft) -> list[Values]:
    rows = [
        (unit.pk, link["record"], name, role_key(role), INTERNAL in link)
        for name in LINK_ELEMENTS
        if name in unit.description
        for link in unit.description[name]
        for role in link.get("roles") or ("",)
    ]
    return list(dict.fromkeys(rows))


def _reference_rows(unit: Unit | UnitDraft) -> list[Values]:
    return [(unit.pk, one.target, one.relation.value, one.is_internal) for one in references_in(unit.description)]


class _Table(NamedTuple):
    model: type[Model]
    columns: tuple[str, ...]
    rows_of: Callable[[Unit | UnitDraft], list[Values]]


_TABLES = (
    _Table(Link, ("unit_id", "record_id", "element", "role", "is_internal"), _link_rows),
    _Table(UnitReference, ("unit_id", "target", "relation", "is_internal"), _reference_rows),
)


def apply(event: UnitsChanged) -> None:
    for model, columns, rows_of in _TABLES:
        edited = [new for new, old in event.edits() if rows_of(new) != rows_of(old)]
        delete_rows(model, "unit_id", [draft.pk for draft in edited])
        insert_rows(model, columns, [row for draft in (*edited, *event.added()) for row in rows_of(draft)])


def rebuild() -> None:
    for table in _TABLES:
        table.model._base_manager.all().delete()
    for units in all_units():
        lost = missing_records(unit.description for unit in units.values())
        for table in _TABLES:
            insert_rows(table.model, table.columns, _expected(table, units, lost))


def verify() -> Iterator[Damage]:
    for units in all_units():
        lost = missing_records(unit.description for unit in units.values())
        for table in _TABLES:
            for pk in sorted(wrong_owners(table.model, table.columns, units, _expected(table, units, lost))):
                yield Damage(_("%(unit)s: its links differ from its description.") % {"unit": units[pk].identifier})
        for unit in units.values():
            if lost.intersection(linked_records([unit.description])):
                message = _("%(unit)s: it links to an authority record that is gone.")
                yield Damage(message % {"unit": unit.identifier}, is_derivable=False)
    for table in _TABLES:
        if strays := table.model._base_manager.exclude(unit__in=Unit.stored.values("pk")).count():
            yield Damage(_("%(count)s links belong to no unit.") % {"count": strays})


def _expected(table: _Table, units: dict[int, Unit], lost: set[int]) -> list[Values]:
    rows = (row for unit in units.values() for row in table.rows_of(unit))
    return [(unit, target, *rest) for unit, target, *rest in rows if target not in lost]
