"""Authority records and their relations in the history."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.db.models import Exists, F, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority import rights, store
from authority.elements import ELEMENTS
from authority.headings import headings_of, survivors_of
from authority.kinds import RecordKind
from authority.models import Record, Redirect, Relation
from authority.models.review import Distinction
from authority.relations import Roles
from authority.uses import all_uses
from core.bulk import among, chunks
from core.elements.display import statement_text
from core.history.kinds import Kind, State
from core.history.recording import Log
from core.history.rows import RowKind
from core.models import Change, ChangeSet, Institution
from core.rights import Right, may

_ENDS = ("source_id", "target_id")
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
_REDIRECT_LABELS = {
    "former_pk": _("Former identifier"),
    "former_identifier": _("Former identifier"),
    "former_gnd_id": _("GND number"),
    "record_id": _("Record that takes over"),
}


class _Records(Kind):
    name, label = store.KIND, _("Authority record")

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {pk: store.state_of(record.draft()) for pk, record in store.load_records(pks).items()}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        drafts = [store.draft_of(pk, state) for pk, state in states.items()]
        returning = states.keys() - headings_of(states).keys()
        gone = {d.parent_id for d in drafts if d.parent_id} - states.keys()
        gone -= headings_of(gone).keys()
        survivors = survivors_of(gone)
        for draft in drafts:
            if draft.parent_id in gone:
                draft.parent_id = survivors.get(draft.parent_id)
        _take_back_from_heirs(log, returning)
        store.save_records(log, drafts)
        if log.change_set.undoes is None:  # from the trash; an undo brings back the rest by itself
            for pk in returning:
                _restore_surroundings(log, pk)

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
            spared.update(_worked_on(chunk))
        return spared - survivors_of(spared).keys()

    def changes_of_parts(self, pk: int) -> Q:
        """Those of its relations, also of the removed ones."""
        present = Relation.objects.filter(Q(source=pk) | Q(target=pk)).values_list("pk", flat=True)
        removals = Change.objects.filter(head=F("object_id"), kind=RELATIONS.name).values_list("object_id", "before")
        removed = [number for number, state in removals.iterator() if state and pk in map(state.get, _ENDS)]
        return Q(kind=RELATIONS.name, object_id__in=among([*present, *removed]))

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
        if key == "institution_id":
            return [str(Institution.objects.filter(pk=value).first() or gettext("(deleted)"))]
        return [str(RecordKind(value).label if key == "kind" else value)]


def _worked_on(pks: Collection[int]) -> Iterable[int]:
    """Those with an edit that is in force and came after their creation, unless someone has deleted them since."""
    changes = Change.objects.filter(kind=store.KIND, object_id__in=pks)
    edits = changes.filter(action=Change.Action.UPDATE, change_set__is_undone=False, change_set__undoes=None)
    edits = edits.filter(change_set__size__gt=0)  # not the undo under way, whose row is not complete yet
    own = Change.objects.filter(kind=store.KIND, object_id=OuterRef("object_id"))
    edits = edits.exclude(Exists(own.filter(action=Change.Action.CREATE, change_set=OuterRef("change_set"))))
    edits = edits.exclude(Exists(own.filter(action=Change.Action.DELETE, change_set__is_reversal=False)))
    return edits.values_list("object_id", flat=True)


class _Relations(RowKind[Relation]):
    def check(self, log: Log, row: Relation) -> None:
        self._check_right(log, [row, *Relation.objects.filter(pk=row.pk)] if row.pk else [row])

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        """A party that has been merged since is followed to its survivor."""
        survivors = survivors_of(state[end] for state in states.values() for end in _ENDS if end in state)
        followed = {
            pk: state | {end: survivors[state[end]] for end in _ENDS if state.get(end) in survivors}
            for pk, state in states.items()
        }
        super().put(log, {pk: s for pk, s in followed.items() if s["source_id"] != s.get("target_id")})

    def remove(self, log: Log, pks: Collection[int]) -> None:
        self._check_right(log, self._rows(pks))
        super().remove(log, pks)

    def url(self, pk: int) -> str:
        source = Relation.objects.filter(pk=pk).values_list("source", flat=True).first()
        return RECORDS.url(source) if source else ""

    def show(self, key: str, value: Any) -> list[str]:
        if key == "origin":
            return []
        return [Roles().side(value).label] if key == "role" and value else super().show(key, value)

    def _check_right(self, log: Log, rows: list[Relation]) -> None:
        """It is enough that one party may be edited: anyone can say that a person was born in a controlled place."""
        if may(log.by, Right.CURATE):
            return
        for row in rows:
            if row.source.is_controlled and (row.target is None or row.target.is_controlled):
                raise rights.controlled(row.source.name)
        if log.change_set.right != Right.EXCHANGE and {row.role for row in rows} & Roles().reference_codes():
            rights.check_thesaurus_work(log)


class _Redirects(RowKind[Redirect]):
    def put(self, log: Log, states: Mapping[int, State]) -> None:
        """A deleted record that has come back keeps its links, and those of the records merged into it."""
        handed_over = {pk: state["former_pk"] for pk, state in states.items() if not state["former_identifier"]}
        back = headings_of(handed_over.values()).keys() | survivors_of(handed_over.values()).keys()
        super().put(log, {pk: state for pk, state in states.items() if handed_over.get(pk) not in back})

    def key_label(self, key: str) -> str:
        return str(_REDIRECT_LABELS[key])

    def show(self, key: str, value: Any) -> list[str]:
        return [] if key == "former_pk" else super().show(key, value)


def _restore_surroundings(log: Log, pk: int) -> None:
    """The links, relations, former identifiers and narrower terms that a record lost when it went to the trash."""
    deletions = Change.objects.filter(kind=store.KIND, object_id=pk, action=Change.Action.DELETE)
    if last := deletions.select_related("change_set").order_by("pk").last():
        for use in all_uses():
            use.restore_links(log, pk, last.change_set)
        _restore_rows(log, pk, last.change_set, RELATIONS, _ENDS)
        dropped = last.change_set.changes.filter(kind=REDIRECTS.name, action=Change.Action.DELETE)
        _take_back_from_heirs(log, [c.before["former_pk"] for c in dropped if c.before["record_id"] == pk])
        _restore_rows(log, pk, last.change_set, REDIRECTS, ("record_id",))
        _restore_narrower_terms(log, pk, last.change_set)


def _take_back_from_heirs(log: Log, pks: Collection[int]) -> None:
    for chunk in chunks(pks):
        if handed_over := Redirect.objects.filter(former_pk__in=chunk, former_identifier=""):
            REDIRECTS.remove(log, [redirect.pk for redirect in handed_over])


def _restore_rows(log: Log, pk: int, deletion: ChangeSet, kind: Kind, ends: tuple[str, ...]) -> None:
    changes = deletion.changes.filter(kind=kind.name, action=Change.Action.DELETE)
    states = {change.object_id: change.before for change in changes if pk in map(change.before.get, ends)}
    parties = {state[end] for state in states.values() for end in ends if end in state}
    present, back = {None, *headings_of(parties), *survivors_of(parties)}, kind.existing(states)
    kind.put(log, {k: s for k, s in states.items() if k not in back and present.issuperset(map(s.get, ends))})


def _restore_narrower_terms(log: Log, pk: int, deletion: ChangeSet) -> None:
    """Those that nobody has moved since."""
    changes = deletion.changes.filter(kind=store.KIND, action=Change.Action.UPDATE)
    raised_to = {c.object_id: c.after["parent_id"] for c in changes if c.before.get("parent_id") == pk}
    drafts = [r.draft() for r in store.load_records(raised_to).values() if r.parent_id == raised_to[r.pk]]
    for draft in drafts:
        draft.parent_id = pk
    store.save_records(log, drafts)


RECORDS = _Records()
RELATIONS = _Relations("relation", _("Relation"), Relation)
REDIRECTS = _Redirects("redirect", _("Redirection"), Redirect)
DISTINCTIONS = RowKind("distinction", _("Not the same"), Distinction)
