"""History and undo for relations, redirects, and decisions that two records are not the same."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from authority.description.headings import headings_of, survivors_of
from authority.models import Record, Redirect, Relation
from authority.models.relation import AUTHOR
from authority.models.review import Distinction
from authority.relations.roles import Roles
from authority.sharing import rights
from authority.sharing.access import relations_for
from authority.sharing.ownership import withdrawer_of
from authority.sharing.saving import acting_for
from authority.store.events import AuthorsChanged
from authority.store.loops import loop_through
from authority.store.uses import reaching_the_public
from authority.tracked.permissions import AboutRecords, not_public
from core.accounts.rights import By, Right, may
from core.db.bulk import among
from core.db.events import publish
from core.history.kinds import State
from core.history.recording import Log
from core.review.proposing import needs_a_publisher

ENDS = ("source_id", "target_id")
_REDIRECT_LABELS = {
    "former_pk": _("Former identifier"),
    "former_identifier": _("Former identifier"),
    "former_gnd_id": _("GND number"),
    "record_id": _("Record that takes over"),
}


class _Relations(AboutRecords[Relation]):
    review_rights = (Right.PUBLISH, Right.MANAGE_RECORDS)

    def state_of(self, row: Relation) -> State:
        return self._columns(row)

    def row_of(self, pk: int, state: State) -> Relation:
        return self._row(pk, state)

    def save(self, log: Log, *rows: Relation) -> None:
        for row in (row for row in rows if not row.pk and not row.is_internal):
            row.keeper = self.keeper_for(row, acting_for(log, row.source))
        with _telling_of_authors([row.pk for row in rows if row.pk], rows):
            super().save(log, *rows)

    def keeper_for(self, row: Relation, author: int | None) -> int | None:
        """Of a relation that is not internal, and that this institution has entered."""
        return None if all(party.institution_id == author for party in _parties(row)) else author

    def owner(self, row: Relation) -> int | None:
        if row.is_internal:
            return row.keeper
        hidden = not_public(_parties(row))
        return (row.keeper or withdrawer_of(hidden[0])) if hidden else None

    def rows_for(self, by: By) -> QuerySet[Relation]:
        return relations_for(by)

    def check(self, log: Log, row: Relation) -> None:
        self._check_right(log, [row, *Relation.objects.filter(pk=row.pk)] if row.pk else [row])
        if row.target_id and (loop := loop_through(row, Roles(), log.by)):
            raise loop

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        """A party that has been merged since is followed to its survivor."""
        survivors = survivors_of(state[end] for state in states.values() for end in ENDS if end in state)
        followed = {
            pk: state | {end: survivors[state[end]] for end in ENDS if state.get(end) in survivors}
            for pk, state in states.items()
        }
        with _telling_of_authors(states):
            super().put(log, {pk: s for pk, s in followed.items() if s["source_id"] != s.get("target_id")})

    def remove(self, log: Log, pks: Collection[int]) -> None:
        self._check_right(log, self.rows(pks))
        with _telling_of_authors(pks):
            super().remove(log, pks)

    def url(self, pk: int) -> str:
        source = Relation.objects.filter(pk=pk).values_list("source", flat=True).first()
        return reverse("authority:record", args=[source]) if source else ""

    def show(self, key: str, value: Any) -> list[str]:
        if key in ("origin", "keeper"):
            return []
        return [Roles().side(value).label] if key == "role" and value else super().show(key, value)

    def _check_right(self, log: Log, rows: list[Relation]) -> None:
        """It is enough that one party may be edited: anyone can say that a person was born in a controlled place."""
        if may(log.by, Right.MANAGE_RECORDS):
            return
        for row in rows:
            if not (row.is_internal or rights.may_publish(log.by)) and reaches_the_public(row):
                raise needs_a_publisher(str(row))  # an operation would have proposed it
            if row.source.is_controlled and (row.target is None or row.target.is_controlled):
                raise rights.controlled(row.source.name)
        if log.change_set.right != Right.IMPORT_EXPORT and {row.role for row in rows} & Roles().reference_codes():
            rights.check_thesaurus_work(log)


def reaches_the_public(row: Relation) -> bool:
    """An author is as public as the work."""
    parties = [row.source] if row.role == AUTHOR else _parties(row)
    return bool(reaching_the_public([party.pk for party in parties]))


class _Redirects(AboutRecords[Redirect]):
    ends = ("record_id",)

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        """A deleted record that has come back keeps its links, and those of the records merged into it."""
        handed_over = {pk: state["former_pk"] for pk, state in states.items() if not state["former_identifier"]}
        back = headings_of(handed_over.values()).keys() | survivors_of(handed_over.values()).keys()
        super().put(log, {pk: state for pk, state in states.items() if handed_over.get(pk) not in back})

    def key_label(self, key: str) -> str:
        return str(_REDIRECT_LABELS[key])

    def show(self, key: str, value: Any) -> list[str]:
        return [] if key == "former_pk" else super().show(key, value)


class _Distinctions(AboutRecords[Distinction]):
    ends = ("first", "second")


@contextmanager
def _telling_of_authors(pks: Collection[int], saved: Collection[Relation] = ()) -> Iterator[None]:
    """Around a write to the relations with these keys, and to new ones."""
    authorships = Relation.objects.filter(pk__in=among(pks), role=AUTHOR).values_list("source", flat=True)
    before = set(authorships.all())
    yield
    if works := before.union(authorships.all(), (row.source_id for row in saved if row.role == AUTHOR)):
        publish(AuthorsChanged(works))


def _parties(relation: Relation) -> list[Record]:
    return [relation.source, relation.target] if relation.target else [relation.source]


RELATIONS = _Relations("relation", _("Relation"), Relation)
REDIRECTS = _Redirects("redirect", _("Redirection"), Redirect)
DISTINCTIONS = _Distinctions("distinction", _("Not the same"), Distinction)
