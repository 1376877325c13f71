"""What every import has in common: an importer reads files and makes plans, and a plan lists what would happen."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from django.db import models
from django.http import QueryDict
from django.utils.translation import gettext_lazy, pgettext_lazy
from django_stubs_ext import StrOrPromise

from authority.resolving.resolver import Decisions, Resolver
from core.accounts.rights import By, Right
from core.errors import Refused
from core.history.kinds import State
from core.jobs import Progress, no_progress
from exports.imports.disclosure import Forecast
from exports.imports.report import ChoiceNeeded, ReportLine


class Effect(models.TextChoices):
    NEW = "new", pgettext_lazy("import", "new")
    CHANGED = "changed", pgettext_lazy("import", "changed")
    REMOVED = "removed", pgettext_lazy("import", "to the trash")
    UNCHANGED = "unchanged", pgettext_lazy("import", "unchanged")


@dataclass(slots=True)
class Entry:
    """What a plan does to one unit or record, in plain values."""

    key: str
    """By which the lines of the report name it."""
    effect: str
    state: State
    """As it will be, in the form of the history. One that is not written needs only what a list shows of it."""
    before: State = field(default_factory=dict)
    """The present values of the keys that change."""
    other_changes: list[tuple[str, str, str]] = field(default_factory=list)
    """Those that are in no state, such as a move: a label, and the text before and after."""
    names: dict[str, str] = field(default_factory=dict)
    """The headings of the records that are linked in either state, by their keys."""
    pk: int = 0
    """Of one that exists. A new record has its planned key."""
    version: int = 0
    depth: int = 0
    within: str = ""
    """The title of its parent."""
    place: str = ""
    """Where the file has it."""


class Link(NamedTuple):
    label: str
    url: str


class Plan(ABC):
    """What importing one finding aid, table or set of records would do. Making a plan writes nothing."""

    of_records: ClassVar[bool] = False
    """Its entries are authority records, not units."""

    file: str
    names: Resolver
    key: str = ""
    """Tells it from the other plans of the same upload, each time that those are made."""
    title: str = ""
    change_set: int | None = None
    """Once it has been applied, if that changed anything."""
    cautions: Sequence[str] = ()
    """Those of that change set."""

    @property
    @abstractmethod
    def report(self) -> list[ReportLine]: ...

    @property
    @abstractmethod
    def changes_anything(self) -> bool: ...

    @abstractmethod
    def entries(self) -> Iterator[Entry]:
        """Each after its parent."""

    @property
    def errors(self) -> list[ReportLine]:
        return [line for line in self.report if line.is_error]

    @cached_property
    def disclosures(self) -> list[ReportLine]:
        """A line for each unit here that it shows or opens sooner. Ask before it is applied; they head the report."""
        return self.forecast().lines() if self.changes_anything and not self.errors else []

    def forecast(self) -> Forecast:
        return Forecast()

    @property
    def is_update(self) -> bool:
        """It has recognised in the file something that is here already."""
        return False

    def summary(self) -> list[str]:
        """Sentences on the whole of it."""
        return []

    def basis(self) -> object:
        """JSON values that it depends on and that no entry shows. If they change, it is previewed again."""
        return None

    def controls(self) -> dict[str, Any]:
        """JSON values for the importer's template. Under `choices` may stand what it has proposed.

        A sentence under `caution` is shown beside the button that confirms.
        """
        return {}

    def links(self) -> list[Link]:
        """Where to go on, once it has been applied."""
        return []

    def saved_keys(self) -> dict[str, int]:
        """Once it has been applied, the primary key of each entry."""
        return {}


class Unplanned(Plan):
    """Stands for a file that was refused before there was a plan."""

    def __init__(self, file: str, refusal: Refused, by: By, key: str = "", title: str = "", **controls: Any) -> None:
        self.file, self.names, self.key, self.title, self._controls = file, Resolver(by), key, title, controls
        self._error = refusal.problem if isinstance(refusal, ChoiceNeeded) else ReportLine(str(refusal), is_error=True)

    @property
    def report(self) -> list[ReportLine]:
        return [self._error]

    @property
    def changes_anything(self) -> bool:
        return False

    def entries(self) -> Iterator[Entry]:
        return iter(())

    def controls(self) -> dict[str, Any]:
        return self._controls


class Importer(ABC):
    """All that a format has to supply. Preview, confirmation, report, undo and the command's output come with it."""

    name: ClassVar[str]
    """Jobs store it."""
    right: ClassVar[Right]
    template: ClassVar[str]
    """Draws the fields for its choices. It gets `choices`, and the `controls` of the plan that is shown."""
    way_back: ClassVar[StrOrPromise] = gettext_lazy("Upload another file")
    """The label of the link to `upload_url`."""

    def __init__(
        self,
        choices: Mapping[str, Any],
        *,
        by: By,
        decisions: Decisions | None = None,
        progress: Progress = no_progress,
    ) -> None:
        self.choices, self.by, self.decisions, self.progress = choices, by, decisions or {}, progress
        self.notices: list[str] = []
        """What `chosen` has done besides, for the user to be told."""

    @abstractmethod
    def plans(self, paths: Sequence[Path], skip: Collection[str] = ()) -> Iterator[Plan]:
        """Each is made when it is asked for, and so sees what the earlier ones did. `skip` holds keys of plans."""

    @abstractmethod
    def apply(self, plan: Plan) -> None:
        """All of it as one change set, or nothing. Raises `Conflict` if what it changes has changed since."""

    @abstractmethod
    def chosen(self, data: QueryDict, controls: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
        """The choices after the fields of `template` have been sent. `controls` are by the key of their plan."""

    @abstractmethod
    def upload_url(self) -> str:
        """The page on which another file is uploaded."""
