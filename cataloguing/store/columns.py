"""Checks and rebuilds the columns that the store derives from a unit's description and from its place in the tree."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.store.inherited import (
    Inheritance,
    OwnValues,
    check_level,
    inheritance_under,
    stored_values,
)
from cataloguing.store.rows import CONTENT_COLUMNS, content_row
from cataloguing.store.units import all_units
from core.db.bulk import Values, update_rows
from core.db.projections import Damage
from core.errors import Refused
from core.fields import dump


class _Fault(NamedTuple):
    damage: Damage
    corrected: Values = ()
    """The row for `update_rows`, unless it cannot be derived."""


def rebuild() -> None:
    update_rows(Unit, CONTENT_COLUMNS, [fault.corrected for fault in _faults_of_content()])
    update_rows(Unit, Inheritance._fields, [fault.corrected for fault in _faults_of_tree() if fault.corrected])


def verify() -> list[Damage]:
    return [fault.damage for fault in (*_faults_of_content(), *_faults_of_tree())]


def _faults_of_content() -> Iterator[_Fault]:
    for units in all_units():
        for unit in units.values():
            derived = content_row(unit.draft())
            stored = (dump(unit.description) if c == "description" else getattr(unit, c) for c in CONTENT_COLUMNS)
            if tuple(derived) != tuple(stored):
                message = _("%(unit)s: its title, shelfmark, dates or closure differ from its description.")
                yield _Fault(Damage(message % {"unit": unit.identifier}), (*derived, unit.pk))


def _faults_of_tree() -> Iterator[_Fault]:
    children: dict[int | None, list[tuple[OwnValues, Inheritance]]] = defaultdict(list)
    for own, stored in stored_values(Unit.stored.all(), called_by="identifier"):
        children[own.parent_id].append((own, stored))
    waiting: list[tuple[int | None, Inheritance | None, str | None]] = [(None, None, None)]
    while waiting:
        parent, above, level = waiting.pop()
        for own, stored in children.pop(parent, ()):
            inheritance = stored
            try:
                inheritance = inheritance_under(above, own)
                check_level(own, level)
            except Refused as refusal:
                yield _Fault(Damage(str(refusal), is_derivable=False))
            if inheritance != stored:
                message = _("%(unit)s: its path or visibility differs from its place in the tree.")
                yield _Fault(Damage(message % {"unit": own.title}), (*inheritance, own.pk))
            waiting.append((own.pk, inheritance, own.level))
    for siblings in children.values():
        for own, _stored in siblings:
            yield _Fault(Damage(_("%(unit)s: no collection lies above it.") % {"unit": own.title}, is_derivable=False))
