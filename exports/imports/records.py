"""The plan of an import whose entries are authority records."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from authority.models import Record, RecordDraft
from authority.resolving.resolver import Decisions, Resolver
from authority.sharing.access import as_read_by, known_among
from authority.store.records import load_records
from core.accounts.rights import By
from exports.imports.entries import record_entry
from exports.imports.namesakes import namesake_lines, withheld_lines
from exports.imports.plan import Effect, Entry, Link, Plan
from exports.imports.report import ReportLine


class RecordPlan(Plan):
    of_records = True

    def __init__(self, file: str, by: By, decisions: Decisions) -> None:
        self.file, self.by, self.names = file, by, Resolver(by, decisions)
        self.names.withholds_twins = True
        self.lines: list[ReportLine] = []
        self.stored: dict[int, Record] = {}
        """As the user reads them."""
        self.unknown: set[int] = set()
        """Those stored records that another institution keeps hidden."""
        self.drafts: dict[int, RecordDraft] = {}
        """All that the file speaks of, in its order. A new one has a negative key."""
        self.places: dict[int, str] = {}
        self.other_changes: dict[int, list[tuple[str, str, str]]] = {}

    def load(self, pks: Iterable[int]) -> None:
        found = load_records({pk for pk in pks if pk > 0} - self.stored.keys())
        self.stored |= {pk: as_read_by(self.by, record) for pk, record in found.items()}
        self.unknown |= found.keys() - known_among(self.by, found)

    def draft_of(self, pk: int) -> RecordDraft:
        """The one to be written, if there is one already."""
        if pk > 0 and pk not in self.stored:
            self.load([pk])
        return self.drafts.get(pk) or self.names.planned.get(pk) or self.stored[pk].draft()

    def warn(self, message: str, pk: int = 0, row: int = 0, **further: Any) -> None:
        """`further` are other fields of the line."""
        self.lines.append(ReportLine(message, row, entry=str(pk or ""), **further))

    def remark_on_namesakes(self) -> None:
        """Once all drafts have been made."""
        for pk in self.names.withheld:
            self.lines += withheld_lines(self.names, [pk], ReportLine("", entry=str(pk)))
        self.lines += namesake_lines(self.names, self.drafts)

    @property
    def report(self) -> list[ReportLine]:
        return self.lines

    @property
    def changed(self) -> list[RecordDraft]:
        return [draft for pk, draft in self.drafts.items() if pk > 0 and draft != self.stored[pk].draft()]

    @property
    def changes_anything(self) -> bool:
        return bool(self.other_changes or self.changed or any(pk < 0 for pk in self.drafts))

    @property
    def is_update(self) -> bool:
        return all(pk > 0 for pk in self.drafts)

    def entries(self) -> Iterator[Entry]:
        """Of a record that the user may not know of, only what the file brings is shown."""
        for pk, draft in self.drafts.items():
            shown = {"place": self.places.get(pk, ""), "other_changes": self.other_changes.get(pk, [])}
            entry = record_entry(str(pk), draft, self.stored.get(pk), **shown)
            if pk in self.unknown:
                brought = {key: value for key, value in entry.state.items() if key in entry.before}
                entry.state, entry.before = {"kind": draft.kind, "gnd_id": draft.gnd_id} | brought, {}
            yield entry

    def summary(self) -> list[str]:
        effects = [entry.effect for entry in self.entries()]
        message = _("Authority records: %(new)s new, %(changed)s updated, %(unchanged)s unchanged.")
        return [message % {effect: effects.count(effect) for effect in Effect.values}]

    def links(self) -> list[Link]:
        return [Link(_("To the authority records"), reverse("authority:records"))]

    def saved_keys(self) -> dict[str, int]:
        return {str(pk): self.names.saved.get(pk, pk) for pk in self.drafts if pk not in self.unknown}

    def identifiers(self) -> list[str]:
        """Once it has been applied, that of each record."""
        pks = [self.names.saved.get(pk, pk) for pk in self.drafts]
        self.names.load(pks)
        return [self.names.headings[pk].identifier for pk in pks]
