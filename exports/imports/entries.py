"""Makes the entries of a plan from drafts, and puts them into words."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS as RECORD_ELEMENTS
from authority.description.headings import Heading
from authority.description.kinds import RecordKind
from authority.models import Record, RecordDraft
from authority.models.record import HISTORY_KIND as RECORD
from authority.models.record import combined
from cataloguing.description.elements import ELEMENTS as UNIT_ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.description.links import linked_records
from cataloguing.models import Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.elements.declaration import INTERNAL, first_text
from core.elements.display import part_shown, statement_text
from core.history.kinds import State, kind_named
from exports.imports.plan import Effect, Entry

_LISTED = ("level", "audience", "title", "shelfmark", "dates", "actors", "kind", "name", "existence", "gnd_id")
_MOST_STEPS = 12


def unit_entry(key: str, draft: UnitDraft, stored: Unit | None, headings: Mapping[int, Heading], **parts: Any) -> Entry:
    """`parts` are further fields of the entry. `headings` has all that either description links to."""
    entry = Entry(key, Effect.NEW, _unit_state(draft), **parts)
    if stored:
        entry.pk, entry.version = stored.pk, stored.version
        _compare(entry, _unit_state(stored))
    before = {name: value for name, value in entry.before.items() if value}
    entry.names = {str(pk): str(headings[pk]) for pk in linked_records([entry.state, before])}
    return entry


def record_entry(key: str, draft: RecordDraft, stored: Record | None, **parts: Any) -> Entry:
    entry = Entry(key, Effect.NEW, _record_state(draft), pk=draft.pk, **parts)
    if stored:
        entry.version = stored.version
        _compare(entry, _record_state(stored.draft()))
        if entry.effect == Effect.UNCHANGED and draft != stored.draft():
            entry.effect = Effect.CHANGED
    return entry


def _unit_state(unit: Unit | UnitDraft) -> State:
    return {"level": unit.level, "audience": unit.audience, **unit.description}


def _record_state(draft: RecordDraft) -> State:
    plain = {"kind": draft.kind, "gnd_id": draft.gnd_id, "is_publishable": draft.is_publishable}
    return plain | combined(draft.description, draft.from_gnd)


def _compare(entry: Entry, old: State) -> None:
    new = entry.state
    entry.before = {key: old.get(key) for key in old | new if (old.get(key) or None) != (new.get(key) or None)}
    entry.effect = Effect.CHANGED if entry.before or entry.other_changes else Effect.UNCHANGED
    entry.state = {key: value for key, value in new.items() if key in _LISTED or key in entry.before}


class Value(NamedTuple):
    label: str
    before: str
    after: str


class Worded:
    """An entry as a page or a command shows it."""

    def __init__(self, entry: Entry, *, of_records: bool) -> None:
        self.entry, self.of_records = entry, of_records
        self._elements = RECORD_ELEMENTS if of_records else UNIT_ELEMENTS
        self.tracked = kind_named(RECORD if of_records else UNIT)
        self._names = {int(pk): name for pk, name in entry.names.items()}

    @property
    def title(self) -> str:
        return first_text(self.entry.state, "name" if self.of_records else "title")

    @property
    def steps(self) -> range:
        """One for each level that it is indented by."""
        return range(min(self.entry.depth, _MOST_STEPS))

    @property
    def kind(self) -> str:
        state = self.entry.state
        return str(RecordKind(state["kind"]).label if self.of_records else Level(state["level"] or Level.ITEM).label)

    @property
    def number(self) -> str:
        """The shelfmark, or the GND number."""
        return self.entry.state.get("gnd_id") or first_text(self.entry.state, "shelfmark")

    @property
    def dates(self) -> list[tuple[str, str]]:
        """Each as written, and in its normal form."""
        dates = self.entry.state.get("existence" if self.of_records else "dates", ())
        return [(date.get("text", ""), date.get("normal", "")) for date in dates]

    @property
    def people(self) -> list[tuple[str, str]]:
        """Each name with its roles."""
        part, people = UNIT_ELEMENTS["actors"].by_name["roles"], []
        for link in self.entry.state.get("actors", ()):
            said = [part_shown(part, link.get("roles", []), {}), _("internal") if INTERNAL in link else ""]
            people.append((self._names[link["record"]], ", ".join(filter(None, said))))
        return people

    @property
    def is_internal(self) -> bool:
        state = self.entry.state
        return state.get("audience") == Audience.INTERNAL or state.get("is_publishable") is False

    @property
    def effect(self) -> str:
        return str(Effect(self.entry.effect).label)

    def values(self) -> Iterator[Value]:
        """Of a new one all that it says, and of another what changes."""
        entry = self.entry
        is_new = entry.effect == Effect.NEW
        for key in [name for name in self._elements if name in entry.state] if is_new else entry.before:
            texts = (self._text(key, state.get(key)) for state in (entry.before, entry.state))
            yield Value(self.tracked.key_label(key), *texts)
        yield from (Value(*change) for change in entry.other_changes)

    def _text(self, key: str, value: Any) -> str:
        if key in self._elements:
            return "\n".join(statement_text(self._elements[key], one, self._names) for one in value or ())
        return "\n".join(self.tracked.show(key, value))
