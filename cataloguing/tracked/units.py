"""Units in the history."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.urls import ResolverMatch, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.headings import find_record, headings_of, successors_of
from authority.models.record import HISTORY_KIND as RECORD
from authority.store import records
from authority.store import states as record_states
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.description.links import linked_records, missing_records, redirect_links
from cataloguing.models import Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.operations.restore_units import lost_its_place, restore_at_the_top
from cataloguing.stacks.renumberings import follow_renumberings
from cataloguing.store import rows, units
from cataloguing.store.turns import remove_in_turns, save_in_turns
from cataloguing.titles import building as titles
from cataloguing.tree.walking import pks_on
from core.accounts.rights import By, Right, may
from core.db.bulk import among
from core.elements.display import statement_text
from core.history.kinds import ELSEWHERE, FormerPlace, State, TrackedKind, elsewhere_shown
from core.history.recording import Log
from core.history.trash import undone_creations
from core.models import Change, Institution
from core.progress import Progress

_LABELS = {
    "identifier": _("Identifier"),
    "level": _("Level of description"),
    "parent_id": _("Lies in"),
    "position": _("Order"),
    "audience": _("Audience"),
    "institution_id": _("Institution"),
    "created": _("Created"),
}
_PAGES = {f"cataloguing:{name}" for name in ("unit", "table", "overview", "collection_history", "files")}
_AS_A_MERE_NAME = {"is_incidental": True, "is_controlled": False, "parent_id": None}


class _Units(TrackedKind):
    name, label, model = HISTORY_KIND, _("Unit"), Unit
    is_hidden_while_staged = is_written_in_turns = True
    has_badge = False

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {pk: rows.state_of(unit.draft()) for pk, unit in units.load_units(pks).items()}

    def existing(self, pks: Collection[int]) -> set[int]:
        return set(Unit.stored.filter(pk__in=among(pks)).values_list("pk", flat=True))

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        with log.aside():
            drafts = [rows.draft_of(pk, state) for pk, state in states.items()]
        _restore_undone_records(log, drafts)
        follow_renumberings(log, drafts)
        save_in_turns(log, drafts)

    def remove(self, log: Log, pks: Collection[int]) -> None:
        remove_in_turns(log, pks)

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        if (pk := state.get("parent_id")) and self.has_left(pk, change.owner):
            return state | {"parent_id": ELSEWHERE}
        return state

    def has_left(self, pk: int, institution_id: int | None) -> bool:
        return Unit.stored.filter(pk=pk).exclude(institution=institution_id).exists()

    def as_left_by(self, change: Change, state: State) -> State:
        return titles.as_left_by(change, state)

    def url(self, pk: int) -> str:
        return reverse("cataloguing:unit", args=[pk])

    def shown_on(self, page: ResolverMatch) -> list[int]:
        unit = Unit.objects.filter(pk=page.kwargs["pk"]).first() if page.view_name in _PAGES else None
        return pks_on(unit.path)[::-1] if unit else []

    def former_places(self, by: By, deletions: Sequence[Change]) -> dict[int, FormerPlace]:
        inner = [deletion for deletion in deletions if deletion.before.get("parent_id")]
        parents = Unit.objects.defer("description").in_bulk([deletion.before["parent_id"] for deletion in inner])
        places = {}
        for deletion in inner:
            parent = parents.get(deletion.before["parent_id"])
            if parent and parent.institution_id == deletion.owner and may(by, Right.READ, deletion.owner):
                places[deletion.pk] = FormerPlace(str(parent), parent.get_absolute_url())
            else:
                label = elsewhere_shown() if parent else ""
                places[deletion.pk] = FormerPlace(label, has_substitute=lost_its_place(deletion))
        return places

    def restore_to_substitute(self, deletion: Change, by: By, progress: Progress) -> None:
        restore_at_the_top(deletion, by=by, progress=progress)

    def key_label(self, key: str) -> str:
        return str(ELEMENTS[key].label if key in ELEMENTS else _LABELS.get(key, key))

    def show(self, key: str, value: Any) -> list[str]:
        if value is None or key == "position":
            return []
        if key in ELEMENTS:
            names = headings_of(linked_records([{key: value}]))
            return [statement_text(ELEMENTS[key], statement, names) for statement in value]
        match key:
            case "level":
                value = Level(value).label
            case "audience":
                value = Audience(value).label
            case "parent_id" if value == ELSEWHERE:
                value = elsewhere_shown()
            case "parent_id":
                value = Unit.stored.filter(pk=value).first()
            case "institution_id":
                value = Institution.objects.filter(pk=value).first()
        return [str(value or gettext("(deleted)"))]


def _restore_undone_records(log: Log, drafts: list[UnitDraft]) -> None:
    """A record whose creation was undone is not in the trash, so nobody could restore it for a unit that needs it."""
    gone = missing_records(draft.description for draft in drafts)
    if not gone:
        return
    returning, successors = [], {}
    for pk, state in undone_creations(RECORD, gone - successors_of(gone).keys()).items():
        if successor := find_record(state.get("gnd_id", "")) or find_record(state["identifier"]):
            successors[pk] = successor.pk
        else:
            record = record_states.draft_of(pk, state | _AS_A_MERE_NAME)
            if not Institution.objects.filter(pk=record.institution_id or 0).exists():
                record.institution_id = log.change_set.institution_id
            returning.append(record)
    records.save_as_given(log, returning)
    redirect_links(drafts, successors)


UNITS = _Units()
