"""Authority records and their relations in the history."""

from collections.abc import Collection, Mapping
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority import store
from authority.elements import ELEMENTS
from authority.headings import headings_of
from authority.kinds import RecordKind
from authority.models import Record, Redirect, Relation
from core.bulk import chunks
from core.elements.display import statement_text
from core.history.kinds import Kind, State
from core.history.recording import Log
from core.history.rows import RowKind
from core.models import Change

_LABELS = {
    "identifier": _("Identifier"),
    "kind": _("Kind"),
    "gnd_id": _("GND number"),
    "from_gnd": _("From the GND"),
    "parent_id": _("Broader term"),
    "institution_id": _("Institution"),
    "is_linkable": _("Linkable"),
    "is_publishable": _("Publishable"),
    "is_controlled": _("Controlled"),
    "is_incidental": _("Public only with its units"),
    "created": _("Created"),
}


class _Records(Kind):
    name, label = store.KIND, _("Authority record")

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {pk: store.state_of(record.draft()) for pk, record in store.load_records(pks).items()}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        store.save_records(log, [store.draft_of(pk, state) for pk, state in states.items()])

    def remove(self, log: Log, pks: Collection[int]) -> None:
        store.remove_records(log, pks)

    def spared(self, pks: Collection[int]) -> set[int]:
        """A name that came with an import or a unit stays if it has found other uses or has been worked on since."""
        incidental = [
            pk
            for chunk in chunks(pks)
            for pk in Record.objects.filter(pk__in=chunk, is_incidental=True).values_list("pk", flat=True)
        ]
        spared = store.in_use(incidental)
        for chunk in chunks(incidental):
            edits = Change.objects.filter(kind=self.name, object_id__in=chunk, action=Change.Action.UPDATE)
            edits = edits.filter(change_set__is_undone=False, change_set__is_reversal=False)
            spared.update(edits.values_list("object_id", flat=True))
        return spared

    def url(self, pk: int) -> str:
        return reverse("authority:record", args=[pk])

    def key_label(self, key: str) -> str:
        return str(ELEMENTS[key].label if key in ELEMENTS else _LABELS.get(key, key))

    def show(self, key: str, value: Any) -> list[str]:
        if value is None:
            return []
        if key in ELEMENTS:
            return [statement_text(ELEMENTS[key], statement, {}) for statement in value]
        if key == "from_gnd":
            return [f"{self.key_label(k)}: {line}" for k in value if k in ELEMENTS for line in self.show(k, value[k])]
        if isinstance(value, bool):
            return [gettext("yes") if value else gettext("no")]
        if key == "parent_id":
            return [str(headings_of([value]).get(value) or gettext("(deleted)"))]
        return [str(RecordKind(value).label if key == "kind" else value)]


RECORDS = _Records()
RELATIONS = RowKind("relation", _("Relation"), Relation)
REDIRECTS = RowKind("redirect", _("Former identifier"), Redirect)
