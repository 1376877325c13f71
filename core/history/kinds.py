"""The base class and the registry of the kinds of object that have a history."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from django.core.exceptions import ImproperlyConfigured
from django.db.models import Model, Q
from django.urls import ResolverMatch
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from core.accounts.rights import By, Right
from core.progress import Progress
from core.text.checksums import json_checksum

if TYPE_CHECKING:
    from core.history.recording import Log
    from core.models import Change

State: TypeAlias = dict[str, Any]
"""All that was entered for one object, as JSON values. A key without a value is left out."""

CLASH = object()
ELSEWHERE = "elsewhere"
"""In a state as it is read, for the key of a unit that `has_left`."""


class FormerPlace(NamedTuple):
    """What a deleted object lay in. It has no address if it is out of reach, and no label if it is gone too."""

    label: str = ""
    url: str = ""
    has_substitute: bool = False
    """It is gone, and `restore_to_substitute` can bring the object back elsewhere."""


class Whole(NamedTuple):
    """What the objects of a kind are parts of."""

    kind: str
    key: str
    """In the state of a part."""


class TrackedKind(ABC):
    name: str
    label: StrOrPromise
    model: type[Model]
    goes_to_trash = True
    has_badge = True
    """Whether lists that mix kinds show the label beside each object."""
    is_hidden_while_staged = False
    """Otherwise people can take one up before the long import that makes it has finished."""
    is_written_in_turns = False
    """Whether `put` and `remove` let others write in between, if they are given many."""
    follows_turns = False
    """Whether a rule makes and removes them between the turns of a write, which an undo still takes back as one."""
    bars_undo = True
    """Whether one that was added since keeps an undo from taking away what it points at. Otherwise it goes along."""
    reaches_outputs = True
    """Whether anything that leaves the house may depend on them."""
    read_right = Right.READ
    """What it takes to see their history."""
    review_rights: tuple[Right, ...] = (Right.PUBLISH,)
    """With any of these, one decides on proposals for them."""
    whole: Whole | None = None
    """Its history shows the changes of its parts too, even once they are deleted or have moved on."""

    @abstractmethod
    def load(self, pks: Collection[int]) -> dict[int, State]:
        """The states of those objects that exist."""

    @abstractmethod
    def put(self, log: "Log", states: Mapping[int, State]) -> None:
        """Create or change objects, under the same rules as any operation."""

    @abstractmethod
    def remove(self, log: "Log", pks: Collection[int]) -> None:
        """Delete exactly these objects, or refuse because something else needs them."""

    @abstractmethod
    def key_label(self, key: str) -> str:
        """What users call a key of the state."""

    @abstractmethod
    def show(self, key: str, value: Any) -> list[str]:
        """A value of the state in words, a line for each statement."""

    def existing(self, pks: Collection[int]) -> set[int]:
        return set(self.load(pks))

    def changes_of_parts(self, pk: int) -> Q:
        """The changes of other objects that count as this one's own history, though it is not their `whole`."""
        return Q()

    def hidden_from(self, by: By) -> Q | None:
        """The changes that an account must not read although no other institution is their owner."""
        return None

    def as_read_by(self, by: By, change: "Change", state: State) -> State:
        """A state that this change has recorded, without what its reader must not learn by it."""
        return state

    def has_left(self, pk: int, institution_id: int | None) -> bool:
        """Whether the object now belongs to another institution than this one."""
        return False

    def check_undo(self, log: "Log", changes: Sequence["Change"]) -> None:
        """Refuse to take back changes that were written together."""
        return

    def check_release(self, log: "Log", pks: Collection[int]) -> None:
        """Refuse to let these go with what they belong to."""
        return

    def taken_back(self, by: By, update: "Change", state: State) -> State:
        """The values of the keys that an update has changed, without that change; `CLASH` where none fits."""
        return {key: taken_back(update.before[key], after, state.get(key)) for key, after in update.after.items()}

    def as_left_by(self, change: "Change", state: State) -> State:
        """An object's present state, less what has only followed by rule since this creation or update."""
        return state

    def url(self, pk: int) -> str:
        return ""

    def shown_on(self, page: ResolverMatch) -> list[int]:
        """The object that a page is about, then those to lead to if an undo takes it away, the nearest first."""
        return []

    def former_places(self, by: By, deletions: Sequence["Change"]) -> dict[int, FormerPlace]:
        """For the trash, by the deletion's key."""
        return {}

    def restore_to_substitute(self, deletion: "Change", by: By, progress: Progress) -> None:
        raise NotImplementedError

    def spared(self, pks: Collection[int]) -> set[int]:
        """Those objects that stay when their creation is undone, because other work has come to rely on them."""
        return set()


_KINDS: dict[str, TrackedKind] = {}


def register(*kinds: TrackedKind) -> None:
    for kind in kinds:
        if _KINDS.setdefault(kind.name, kind) is not kind:
            raise ImproperlyConfigured(f"Two tracked kinds are called {kind.name!r}.")


def kind_named(name: str) -> TrackedKind:
    return _KINDS[name]


def all_kinds() -> list[TrackedKind]:
    return list(_KINDS.values())


def elsewhere_shown() -> str:
    return gettext("(a unit of another institution)")


def taken_back(before: Any, after: Any, now: Any) -> Any:
    """A value without one change to it. Statements that were only appended since are no obstacle, and stay."""
    if now in (before, after):
        return before
    if after and isinstance(after, list) and isinstance(now, list) and now[: len(after)] == after:
        return [*(before or ()), *(added for added in now[len(after) :] if added not in (before or ()))]
    return CLASH


def fingerprint(state: State) -> str:
    """Tells whether an object was edited since its creation. Its position is not its own: siblings shift it."""
    if "position" in state:
        state = {**state, "position": 0}
    return json_checksum(state)
