"""One change made to many units or records: its preview, and carrying out exactly what was previewed."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from django.db.models import Max
from django.utils.translation import gettext as _

from core.accounts.rights import By, Right, require
from core.db.bulk import chunks
from core.elements.amendments import Amendment
from core.elements.cleaning import amended
from core.elements.declaration import Description
from core.elements.rows import digest
from core.errors import Conflict, Refused
from core.history.kinds import State
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.models import Change
from core.progress import Progress, no_progress

MOST_SHOWN = 20


class HasDescription(Protocol):
    """A unit or record, or the draft of one."""

    pk: Any
    description: Any


T = TypeVar("T", bound=HasDescription)
D = TypeVar("D", bound=HasDescription)


class PlannedEdit(NamedTuple, Generic[T]):
    """The elements and columns that change in one unit or record, with their new values."""

    subject: T
    elements: Description
    columns: State

    @property
    def before(self) -> State:
        elements = {name: self.subject.description.get(name, []) for name in self.elements}
        return elements | {name: getattr(self.subject, name) for name in self.columns}

    @property
    def after(self) -> State:
        return self.elements | self.columns

    def put_into(self, draft: D) -> D:
        draft.description = amended(draft.description, self.elements)
        for name, value in self.columns.items():
            setattr(draft, name, value)
        return draft


@dataclass
class BulkPreview(Generic[T]):
    total: int = 0
    changed: int = 0
    by_key: Counter[str] = field(default_factory=Counter)
    edits: list[PlannedEdit[T]] = field(default_factory=list)
    failed: int = 0
    failures: list[tuple[T, str]] = field(default_factory=list)
    checksum: int = 0

    @property
    def unchanged(self) -> int:
        return self.total - self.changed - self.failed

    @property
    def signature(self) -> str:
        """Stands for the selection, in whatever order, and for every value that changes in it, before and after."""
        return digest((self.checksum, self.failed))


class BulkChange(ABC, Generic[T]):
    """`change` is an amendment of the descriptions, or new values for columns."""

    action: str
    right: Right

    def __init__(self, pks: Iterable[int], change: Amendment | State, *, by: By, subject: str = "") -> None:
        self.pks, self.change, self.by, self.subject = list(dict.fromkeys(pks)), change, by, subject

    @abstractmethod
    def load(self, pks: list[int]) -> Mapping[int, T]:
        """Those that the account may read, as it may read them."""

    @abstractmethod
    def save(self, log: Log, edits: list[PlannedEdit[T]]) -> None: ...

    @property
    def is_long(self) -> bool:
        return False

    def hold(self, log: Log) -> None:
        """Keep the selection as it is, if the change is long."""
        return

    def checked(self, subject: T, elements: Description) -> Description:
        """The changed elements with all that follows from them. Raises `Invalid` where they break a rule."""
        return elements

    def check(self, edit: PlannedEdit[T]) -> None:
        """Refuse what the store would refuse, so that the preview does not offer it."""
        return

    def preview(self, *, is_whole: bool = False) -> BulkPreview[T]:
        """It counts all, but keeps only the first few edits unless it `is_whole`."""
        preview = BulkPreview[T]()
        for subject in self._subjects():
            preview.total += 1
            try:
                if (edit := self._edit(subject)).after:
                    self.check(edit)
            except Refused as refusal:
                preview.failed += 1
                if preview.failed <= MOST_SHOWN:
                    preview.failures.append((subject, str(refusal)))
                continue
            preview.checksum += int(digest((subject.pk, edit.before, edit.after)), 16)
            if edit.after:
                preview.changed += 1
                preview.by_key.update(edit.after.keys())
                if is_whole or preview.changed <= MOST_SHOWN:
                    preview.edits.append(edit)
        return preview

    def carry_out(self, signature: str | None = None, progress: Progress = no_progress) -> int:
        """All or nothing; gives the number changed. Raises `Conflict` if a preview's `signature` no longer holds.

        The edits are planned while others can write: a long change holds its selection meanwhile, and any other is
        planned again if someone has written.
        """
        require(self.by, self.right)
        planned_at = _latest_change()
        edits = [] if self.is_long else self.planned(signature)
        with changing_in_turns(self.by, self.action, self.right, None, self.subject, progress) as log:
            self.hold(log)
            if self.is_long or _latest_change() != planned_at:
                with log.aside():
                    edits = self.planned(signature)
            self.save(log, edits)
        return len(edits)

    def planned(self, signature: str | None) -> list[PlannedEdit[T]]:
        plan = self.preview(is_whole=True)
        if signature not in (None, plan.signature):
            raise Conflict(_("The form, the selection or a value has changed since the preview. Nothing was changed."))
        if plan.failures:
            causes = [f"{subject}: {cause}" for subject, cause in plan.failures[:5]]
            raise Refused("\n".join([_("Nothing was changed, because it is not possible for all of them."), *causes]))
        return plan.edits

    def _subjects(self) -> Iterator[T]:
        for chunk in chunks(self.pks):
            found = self.load(chunk)
            yield from (found[pk] for pk in chunk if pk in found)

    def _edit(self, subject: T) -> PlannedEdit[T]:
        if isinstance(self.change, dict):
            columns = {name: value for name, value in self.change.items() if getattr(subject, name) != value}
            return PlannedEdit(subject, {}, columns)
        elements = self.change.changes(subject.description)
        return PlannedEdit(subject, self.checked(subject, elements) if elements else {}, {})


def _latest_change() -> int | None:
    latest: int | None = Change.objects.aggregate(latest=Max("pk"))["latest"]
    return latest
