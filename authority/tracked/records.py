"""History, undo and trash for authority records."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from django.db.models import CASCADE, Exists, F, OuterRef, Q
from django.urls import ResolverMatch, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.elements import ELEMENTS
from authority.description.headings import headings_of, survivors_of
from authority.description.kinds import RecordKind
from authority.models import Record, Redirect, Relation
from authority.models.record import HISTORY_KIND
from authority.models.relation import AUTHOR, TAKEN_FROM, involving
from authority.sharing.access import knows, reads_everything
from authority.store import records as store
from authority.store.states import draft_of, state_of
from authority.store.uses import all_uses
from authority.tracked import permissions
from authority.tracked.broader_terms import DELETED, intended_parent, regain_narrower_terms
from authority.tracked.former_statements import readable_in
from authority.tracked.permissions import last_deletion
from authority.tracked.relations import ENDS, REDIRECTS, RELATIONS
from core.accounts.rights import By, Right
from core.db.bulk import among, chunks, keys_to
from core.elements.display import statement_text
from core.history.kinds import CLASH, State, TrackedKind, all_kinds
from core.history.recording import Log
from core.history.trash import RESTORED
from core.models import Change, ChangeSet, Institution
from core.review.waiting import needed_by_proposals

_LABELS = {
    "identifier": _("Identifier"),
    "kind": _("Kind"),
    "gnd_id": _("GND number"),
    "from_gnd": _("From the GND"),
    "parent_id": _("Broader term"),
    "institution_id": _("Institution"),
    "is_linkable": _("Linkable"),
    "is_publishable": _("Publishable"),
    "withdrawn_by_id": _("Withdrawn by"),
    "is_controlled": _("Controlled"),
    "is_incidental": _("Public only with its units"),
    "created": _("Created"),
}


class RecordPart(TrackedKind):
    """A kind whose changes count as the history of the record that they belong to."""

    @abstractmethod
    def changes_at(self, record_pk: int) -> Q: ...


class _Records(TrackedKind):
    name, label, model = HISTORY_KIND, _("Authority record"), Record
    review_rights = (Right.PUBLISH, Right.MANAGE_RECORDS)

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {pk: state_of(record.draft()) for pk, record in store.load_records(pks).items()}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        drafts = [draft_of(pk, state) for pk, state in states.items()]
        present = headings_of(states)
        returning = states.keys() - present.keys()
        if log.change_set.action in (DELETED, RESTORED):
            for draft in (draft for draft in drafts if draft.pk in returning):
                draft.parent_id = intended_parent(draft.pk, draft.parent_id, returning)
        gone = {d.parent_id for d in drafts if d.parent_id} - states.keys()
        gone -= headings_of(gone).keys()
        survivors = survivors_of(gone)
        for draft in drafts:
            if draft.parent_id in gone:
                draft.parent_id = survivors.get(draft.parent_id)
        remove_link_redirects(log, returning)
        if any(not heading.is_publishable and states[pk]["is_publishable"] for pk, heading in present.items()):
            log.keep_lock()  # links that a later step takes away from it would show meanwhile
        store.save_as_given(log, drafts)
        if log.change_set.undoes is None:  # from the trash; an undo brings back the rest by itself
            for pk in returning:
                restore_related(log, pk)

    def remove(self, log: Log, pks: Collection[int]) -> None:
        """Authors that were taken over by a rule are nobody's work, and do not stand in the way of an undo."""
        authorships = Relation.objects.filter(involving(pks), role=AUTHOR)
        if taken_over := [relation.pk for relation in authorships if TAKEN_FROM in relation.origin]:
            with log.as_system(), log.deleting_dependants():
                RELATIONS.remove(log, taken_over)
        store.remove_records(log, pks)

    def spared(self, pks: Collection[int]) -> set[int]:
        """A name that came with an import or a unit stays if it has found other uses or has been worked on since."""
        incidental = list(Record.objects.filter(pk__in=among(pks), is_incidental=True).values_list("pk", flat=True))
        spared = store.in_use(incidental) | _with_dependants(incidental) | needed_by_proposals(self.name, incidental)
        for chunk in chunks(incidental):  # with `among`, SQLite would start from all change sets
            spared.update(_worked_on(chunk))
        return spared - survivors_of(spared).keys()

    def changes_of_parts(self, pk: int) -> Q:
        """Those of its relations, also of the removed ones, and of each `RecordPart`."""
        present = Relation.objects.filter(Q(source=pk) | Q(target=pk)).values_list("pk", flat=True)
        removals = Change.objects.filter(head=F("object_id"), kind=RELATIONS.name).values_list("object_id", "before")
        removed = [number for number, state in removals.iterator() if state and pk in map(state.get, ENDS)]
        parts = (kind.changes_at(pk) for kind in all_kinds() if isinstance(kind, RecordPart))
        return Q(Q(kind=RELATIONS.name, object_id__in=among([*present, *removed])), *parts, _connector=Q.OR)

    def hidden_from(self, by: By) -> Q | None:
        if reads_everything(by):
            return None
        return permissions.is_unknown("object_id", by) | permissions.deleted_as_foreign(by, self.name, Record)

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        if not state or reads_everything(by):
            return state
        read = {key: value for key, value in state.items() if key not in ELEMENTS}
        if (parent := read.get("parent_id")) and not knows(by, parent):
            del read["parent_id"]
        return read | readable_in(change, state, by)

    def check_undo(self, log: Log, changes: Sequence[Change]) -> None:
        permissions.check_later_withdrawals(changes)
        if permissions.is_own_work_or_merge(log, changes[0].change_set):
            return
        permissions.check_owners(log.by, (change for change in changes if not _is_only_raised(change)))
        for update in (change for change in changes if change.action == Change.Action.UPDATE):
            permissions.check_statements(log.by, update)

    def taken_back(self, by: By, update: Change, state: State) -> State:
        former = super().taken_back(by, update, state)
        for name in [key for key, value in former.items() if value is CLASH and key in ELEMENTS]:
            values = update.before[name], update.after[name], state.get(name)
            custody = permissions.custody_in(update.object_id, state)
            former[name] = permissions.element_taken_back(by, name, values, custody)
        return former

    def url(self, pk: int) -> str:
        return reverse("authority:record", args=[pk])

    def shown_on(self, page: ResolverMatch) -> list[int]:
        return [page.kwargs["pk"]] if page.view_name == "authority:record" else []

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
        if key in ("institution_id", "withdrawn_by_id"):
            return [str(Institution.objects.filter(pk=value).first() or gettext("(deleted)"))]
        return [str(RecordKind(value).label if key == "kind" else value)]


def _is_only_raised(change: Change) -> bool:
    """Deleting a term moves up all its narrower terms, also those that other institutions keep hidden."""
    return change.action == Change.Action.UPDATE and list(change.after) == ["parent_id"]


def _with_dependants(pks: Collection[int]) -> set[int]:
    """Those on which entered rows hang, such as a GND proposal."""
    keys = (key for key in keys_to(Record, CASCADE) if not getattr(key.model, "is_derived", False))
    rows = ((key.model._base_manager.filter(**{f"{key.name}__in": among(pks)}), key.attname) for key in keys)
    return {pk for found, column in rows for pk in found.values_list(column, flat=True)}


def _worked_on(pks: Collection[int]) -> Iterable[int]:
    """Those with an edit that is in force and came after their creation, unless someone has deleted them since."""
    changes = Change.objects.filter(kind=HISTORY_KIND, object_id__in=pks)
    edits = changes.filter(action=Change.Action.UPDATE, change_set__is_undone=False, change_set__undoes=None)
    edits = edits.filter(change_set__size__gt=0)  # not the undo under way, whose row is not complete yet
    own = Change.objects.filter(kind=HISTORY_KIND, object_id=OuterRef("object_id"))
    edits = edits.exclude(Exists(own.filter(action=Change.Action.CREATE, change_set=OuterRef("change_set"))))
    edits = edits.exclude(Exists(own.filter(action=Change.Action.DELETE, change_set__is_reversal=False)))
    return edits.values_list("object_id", flat=True)


RECORDS = _Records()


def restore_related(log: Log, pk: int) -> None:
    """The links, relations, former identifiers and narrower terms that a record lost when it went to the trash."""
    if last := last_deletion(pk):
        for use in all_uses():
            use.restore_links(log, pk, last.change_set)
        _restore_rows(log, pk, last.change_set, RELATIONS, ENDS)
        dropped = last.change_set.changes.filter(kind=REDIRECTS.name, action=Change.Action.DELETE)
        remove_link_redirects(log, [c.before["former_pk"] for c in dropped if c.before["record_id"] == pk])
        _restore_rows(log, pk, last.change_set, REDIRECTS, ("record_id",))
        regain_narrower_terms(log, pk)


def remove_link_redirects(log: Log, pks: Collection[int]) -> None:
    if handed_over := Redirect.objects.filter(former_pk__in=among(pks), former_identifier=""):
        REDIRECTS.remove(log, [redirect.pk for redirect in handed_over])


def _restore_rows(log: Log, pk: int, deletion: ChangeSet, kind: TrackedKind, ends: tuple[str, ...]) -> None:
    changes = deletion.changes.filter(kind=kind.name, action=Change.Action.DELETE)
    states = {change.object_id: change.before for change in changes if pk in map(change.before.get, ends)}
    parties = {state[end] for state in states.values() for end in ends if end in state}
    present, back = {None, *headings_of(parties), *survivors_of(parties)}, kind.existing(states)
    kind.put(log, {k: s for k, s in states.items() if k not in back and present.issuperset(map(s.get, ends))})
