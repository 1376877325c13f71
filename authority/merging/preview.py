"""Two records side by side, with the choices that a merge of them offers."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from authority.description.elements import ELEMENTS
from authority.merging.combining import GND, PARENT, PUBLISHABLE, Choices, can_take_both, usual_choice
from authority.models import Record
from authority.sharing.access import records_for
from core.accounts.rights import By
from core.elements.showing import ShownStatement, shown_statements


@dataclass(frozen=True)
class MergeField:
    key: str
    label: StrOrPromise
    ours: list[ShownStatement]
    theirs: list[ShownStatement]
    choice: str | None
    can_take_both: bool

    @property
    def differs(self) -> bool:
        return self.ours != self.theirs


def survival_rank(record: Record) -> tuple[bool, ...]:
    """Of two records, the one that ranks higher is proposed to survive."""
    is_spelt_out, is_inverted = not record.name.endswith("."), ", " in record.name
    return record.is_controlled, bool(record.gnd_id), not record.is_incidental, is_spelt_out, is_inverted


def fields_of(survivor: Record, duplicate: Record, choices: Choices, by: By) -> Iterator[MergeField]:
    """Those that either record fills. What came from the GND goes with its number, and is not chosen piece by piece."""
    labels = {"name": ELEMENTS["name"].label, GND: _("GND number"), PUBLISHABLE: _("Publishable")}
    labels |= {name: element.label for name, element in ELEMENTS.items()}
    if survivor.kind == duplicate.kind:
        labels[PARENT] = _("Broader term")
    drafts = survivor.draft(), duplicate.draft()
    for key, label in labels.items():
        ours, theirs = _shown(survivor, key, by), _shown(duplicate, key, by)
        if ours or theirs:
            choice = choices.get(key) or usual_choice(key, *drafts)
            yield MergeField(key, label, ours, theirs, choice, bool(ours and theirs) and can_take_both(key))


def _shown(record: Record, key: str, by: By) -> list[ShownStatement]:
    if key in ELEMENTS and key != "name":
        return shown_statements(ELEMENTS[key], record.description.get(key, ()), {}, {})
    if key == PUBLISHABLE:
        return [ShownStatement(_("yes") if record.is_publishable else _("no"), [], False)]
    value = records_for(by).filter(pk=record.parent_id or 0).first() if key == PARENT else getattr(record, key)
    return [ShownStatement(str(value), [], False)] if value else []
