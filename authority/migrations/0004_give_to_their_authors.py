"""Records, internal statements, withdrawals and relations go to the institution that the history says wrote them.

The history is rewritten to match, so that it can still be undone and tells no institution of another's work.
Where it names no author, as for the command line, things stay with the record's own institution.
"""

from collections import defaultdict
from collections.abc import Iterator
from hashlib import blake2b
from itertools import groupby
from typing import Any

import orjson
from django.db import migrations

from core.db.projections import rebuild_afterwards

State = dict[str, Any]
PRIVATE = ("maintenance_notes", "unmapped")
COLUMNS = ("identifier", "kind", "gnd_id", "parent_id", "institution_id", "withdrawn_by_id", "created")
FLAGS = ("is_linkable", "is_publishable", "is_controlled", "is_incidental")
RELATION_COLUMNS = (
    *("source_id", "target_id", "target_name", "target_url", "role", "is_inverse", "note", "dates", "origin"),
    "keeper",
)


class Authors:
    """For whom the maker of each change set worked. An account may have left its institution since, or be gone."""

    def __init__(self, apps: Any) -> None:
        self.present = set(apps.get_model("core", "Institution").objects.values_list("pk", flat=True))
        self.operators = set(
            apps.get_model("core", "User").objects.filter(is_superuser=True).values_list("pk", flat=True)
        )
        sets = apps.get_model("core", "ChangeSet").objects.values_list("pk", "institution_id", "user_id", "user_name")
        self.made = {pk: (at, user or name) for pk, at, user, name in sets.iterator()}
        self.members: dict[object, set[int]] = defaultdict(set)
        self.seen_at: dict[object, set[int]] = defaultdict(set)
        members = apps.get_model("core", "Membership").objects.exclude(role="reader")
        for user, at in members.values_list("user", "institution"):
            self.members[user].add(at)
        for change_set, (at, _maker) in self.made.items():
            self.note(change_set, at)

    def note(self, change_set: int, at: int | None) -> None:
        maker = self.made[change_set][1]
        if at and at in self.present and maker and maker not in self.operators:
            self.seen_at[maker].add(at)

    def of(self, change_set: int, usual: int | None) -> int | None:
        at, maker = self.made[change_set]
        if at in self.present:
            return int(at)
        if usual in self.members[maker] | self.seen_at[maker]:
            return usual
        return min(self.members[maker] or self.seen_at[maker], default=usual)


class Findings:
    """Read forwards from the history."""

    def __init__(self, apps: Any) -> None:
        self.records, self.changes = (apps.get_model(name).objects for name in ("authority.Record", "core.Change"))
        self.authors = Authors(apps)
        self.institutions: dict[int, int | None] = {}
        self.moved: set[int] = set()
        self.keepers: dict[tuple[int, str, bytes], int | None] = {}
        self.withdrawers: dict[int, int | None] = {}
        self.withdrawals: dict[int, tuple[int | None, int | None]] = {}
        """For each change that flips the flag or deletes the record: whose withdrawal stood before it, and after."""
        self._find_institutions()
        later = self.changes.filter(kind="record").exclude(action="create").order_by("change_set", "pk")
        for _change_set, changes in groupby(later.iterator(), lambda change: change.change_set_id):
            self._follow(list(changes))

    def _find_institutions(self) -> None:
        """An account that runs the installation used to add records for the first institution, not for its own."""
        deleted = self.changes.filter(kind="record", action="delete").order_by("pk").values_list("object_id", "before")
        stored = [(pk, state.get("institution_id"), state["is_incidental"]) for pk, state in deleted.iterator()]
        stored += self.records.values_list("pk", "institution_id", "is_incidental")
        created = self.changes.filter(kind="record", action="create").order_by("-pk")
        creations, authors = dict(created.values_list("object_id", "change_set")), self.authors
        for pk, at, _is_incidental in stored:
            self.institutions[pk] = at or self.institutions.get(pk)
            if pk in creations:
                authors.note(creations[pk], at)
        only = min(authors.present) if len(authors.present) == 1 else None
        for pk, at, is_incidental in stored:
            named = self.institutions[pk]
            if pk in creations and (
                not named or (not is_incidental and authors.made[creations[pk]][1] in authors.operators)
            ):
                named = authors.of(creations[pk], named)
            self.institutions[pk] = named or only
            if self.institutions[pk] != at:
                self.moved.add(pk)

    def _follow(self, changes: list[Any]) -> None:
        merged = {change.head: change for change in changes if change.action == "delete"}
        for change in changes:
            pk, duplicate = change.object_id, merged.get(change.object_id)
            if change.action == "delete":
                self.withdrawals[change.pk] = self.withdrawer(pk), None
                continue
            author = self.authors.of(change.change_set_id, self.institutions.get(pk))
            for name in elements_in(change.after):
                self._follow_element(change, name, author, duplicate)
            if "is_publishable" in change.after:
                former = self.withdrawer(pk)
                if not change.after["is_publishable"] and not change.change_set.undoes_id:
                    is_inherited = duplicate and not duplicate.before["is_publishable"]
                    self.withdrawers[pk] = (
                        self.withdrawer(duplicate.object_id) if duplicate and is_inherited else author
                    )
                self.withdrawals[change.pk] = former, self.withdrawer(pk)

    def _follow_element(self, change: Any, name: str, author: int | None, duplicate: Any) -> None:
        """What a merge brings keeps its keeper, and so does a statement that was only reworded."""
        pk = change.object_id
        before, after = (internal_in(name, state[name]) for state in (change.before, change.after))
        for statement in before:
            self.keepers.setdefault((pk, name, wording(statement)), self.institutions.get(pk))
        for place, statement in enumerate(after):
            keeper = author
            if duplicate and statement in duplicate.before.get(name, ()):
                keeper = self.keeper(duplicate.object_id, name, statement)
            elif len(before) == len(after) and before[place] not in after:
                keeper = self.keeper(pk, name, before[place])
            self.keepers.setdefault((pk, name, wording(statement)), keeper)

    def keeper(self, pk: int, name: str, statement: State) -> int | None:
        return self.keepers.get((pk, name, wording(statement)), self.institutions.get(pk))

    def withdrawer(self, pk: int) -> int | None:
        return self.withdrawers.get(pk, self.institutions.get(pk))

    def foreign(self, pk: int, institution: int | None) -> int | None:
        return None if institution == self.institutions.get(pk) else institution

    def marked(self, pk: int, state: State) -> State:
        def one(name: str, statement: State) -> State:
            keeper = internal_in(name, [statement]) and self.foreign(pk, self.keeper(pk, name, statement))
            return statement | {"origin": statement.get("origin", {}) | {"keeper": keeper}} if keeper else statement

        return state | {name: [one(name, statement) for statement in state[name]] for name in elements_in(state)}


def give_records(apps: Any, _editor: Any) -> None:
    found = Findings(apps)
    touched = found.changes.filter(kind="record").exclude(action="create").values_list("object_id", flat=True)
    withdrawn = found.records.filter(is_publishable=False).values_list("pk", flat=True)
    for pks in chunks(sorted({*touched.distinct(), *withdrawn, *found.moved})):
        states = {record.pk: give_record(found, record) for record in found.records.filter(pk__in=pks)}
        for change in found.changes.filter(kind="record", object_id__in=pks).order_by("-pk"):
            recorded = change.before, change.after, change.owner
            states[change.object_id] = rewrite(found, change, states.get(change.object_id, {}))
            if (change.before, change.after, change.owner) != recorded:
                change.save(update_fields=["before", "after", "owner"])
    give_relations(apps, found)


def give_record(found: Findings, record: Any) -> State:
    """Gives its state as the history has it."""
    values = {
        "institution_id": found.institutions[record.pk],
        "withdrawn_by_id": None if record.is_publishable else found.foreign(record.pk, found.withdrawer(record.pk)),
        "description": found.marked(record.pk, record.description),
    }
    if any(getattr(record, name) != value for name, value in values.items()):
        found.records.filter(pk=record.pk).update(**values)
    plain = {name: values.get(name, getattr(record, name)) for name in (*COLUMNS, *FLAGS)}
    return filled(plain | {"from_gnd": record.from_gnd or None} | found.marked(record.pk, record.description))


def rewrite(found: Findings, change: Any, state: State) -> State:
    """Takes the record's state after the change, and gives the one before it."""
    pk, institution = change.object_id, found.institutions.get(change.object_id)
    if change.action == "create":
        if state:
            change.after, change.owner = fingerprint(state), None if state["is_publishable"] else holder(state)
        return {}
    former, later = (found.foreign(pk, at) if at else None for at in found.withdrawals.get(change.pk, (None, None)))
    if change.action == "delete":
        withdrawn_by = None if change.before["is_publishable"] else former
        state = filled(
            found.marked(pk, change.before) | {"institution_id": institution, "withdrawn_by_id": withdrawn_by}
        )
        change.before, change.owner = state, None if stands_in_public(state) else holder(state)
        return state
    change.before, change.after = found.marked(pk, change.before), found.marked(pk, change.after)
    if "is_publishable" in change.after:
        pair = (former, None) if change.after["is_publishable"] else (None, later)
        if any(pair):
            change.before["withdrawn_by_id"], change.after["withdrawn_by_id"] = pair
    before = filled(state | change.before)
    keepers = keepers_concerned(change, institution)
    if len(keepers) == 1:
        change.owner = keepers.pop()
    elif state and not (state["is_publishable"] or before["is_publishable"]):
        change.owner = found.authors.of(change.change_set_id, holder(state))
    return before if state else {}


def keepers_concerned(update: Any, institution: int | None) -> set[int | None]:
    """Of an update that changes nothing but internal statements; otherwise none."""
    keepers = set()
    for name in update.after:
        before, after = update.before[name] or [], update.after[name] or []
        if not (isinstance(before, list) and isinstance(after, list)):
            return set()
        differing = [statement for statement in (*before, *after) if (statement in before) != (statement in after)]
        if not differing or internal_in(name, differing) != differing:
            return set()
        keepers |= {statement.get("origin", {}).get("keeper", institution) for statement in differing}
    return keepers


def give_relations(apps: Any, found: Findings) -> None:
    """What names a record that is not shown by itself, or no longer there, is told only to its institution."""
    relations, changes = apps.get_model("authority", "Relation").objects, found.changes.filter(kind="relation")
    creations = dict(changes.filter(action="create").order_by("-pk").values_list("object_id", "change_set"))
    flags = found.records.values("pk", *FLAGS).iterator()
    public = {record["pk"] for record in flags if stands_in_public(record)}
    for pks in chunks(sorted(creations)):
        states = {row.pop("pk"): filled(row) for row in relations.filter(pk__in=pks).values("pk", *RELATION_COLUMNS)}
        for pk, state in states.items():
            if keeper := relation_keeper(found, creations[pk], state):
                relations.filter(pk=pk).update(keeper=keeper)
                state["keeper"] = keeper
        for change in changes.filter(object_id__in=pks).order_by("-pk"):
            pk, recorded = change.object_id, (change.before, change.after, change.owner)
            if change.action == "delete":
                keeper = relation_keeper(found, creations[pk], change.before)
                change.before = states[pk] = filled(change.before | {"keeper": keeper})
                hidden = [found.withdrawer(end) for end in ends_of(change.before) if end not in public]
                change.owner = (keeper or hidden[0]) if hidden else None
            elif change.action == "update":
                states[pk] = filled(states.get(pk, {}) | change.before)
            elif "keeper" in states.get(pk, {}):
                change.after = fingerprint(states[pk])
            if (change.before, change.after, change.owner) != recorded:
                change.save(update_fields=["before", "after", "owner"])


def relation_keeper(found: Findings, creation: int, state: State) -> int | None:
    institutions = [found.institutions.get(end) for end in ends_of(state)]
    author = found.authors.of(creation, institutions[0])
    return None if set(institutions) == {author} else author


def ends_of(relation: State) -> list[int]:
    return [relation[end] for end in ("source_id", "target_id") if end in relation]


def holder(state: State) -> int | None:
    return state.get("withdrawn_by_id") or state.get("institution_id")


def stands_in_public(state: State) -> bool:
    return bool(state["is_publishable"] and (state["is_controlled"] or not state["is_incidental"]))


def elements_in(state: State) -> list[str]:
    return [name for name, value in state.items() if isinstance(value, list)]


def internal_in(name: str, statements: list[State] | None) -> list[State]:
    return [statement for statement in statements or () if "internal" in statement or name in PRIVATE]


def filled(state: State) -> State:
    return {name: value for name, value in state.items() if value is not None}


def wording(value: State) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)


def fingerprint(state: State) -> str:
    return blake2b(wording(state), digest_size=8).hexdigest()


def chunks(pks: list[int]) -> Iterator[list[int]]:
    return (pks[start : start + 500] for start in range(0, len(pks), 500))


class Migration(migrations.Migration):
    dependencies = [("authority", "0003_keepers")]

    operations = [migrations.RunPython(give_records), rebuild_afterwards("names"), rebuild_afterwards("record texts")]
