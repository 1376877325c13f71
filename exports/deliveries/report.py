"""Reports how ready a source is for each target, for the delivery page and `check_delivery`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from cataloguing.arranging.shelfmarks import repeated_keys
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.visibility.closure import today
from cataloguing.visibility.reading import Edition, UnitInContext
from exports.deliveries.archive import last_delivery
from exports.deliveries.cards import Card
from exports.deliveries.changes import Changes, changes_since
from exports.deliveries.closure_notes import UNENFORCED_CLOSURE, unenforced_closure
from exports.deliveries.held_back import HeldBack, HiddenNames, both_editions
from exports.deliveries.once_published import OncePublished, awaits_publishing
from exports.deliveries.pipeline import steps_of
from exports.deliveries.targets import Target
from exports.formats.common import rules
from exports.formats.common.findings import Finding, FindingGroup, Findings, NamedUnit, Rule, grouped
from exports.formats.common.inspection import Inspection
from exports.formats.common.source import Source
from exports.models.deliveries import Delivery

REPEATED_SHELFMARK = Rule(
    "repeated_shelfmark",
    _("Another unit of the collection has the same shelfmark, so an order for it is ambiguous."),
    _("Correct one of them, unless they lie together on purpose."),
    "shelfmark",
)
_PRESET = "holding_type"
"""The form for a new collection fills it in, so it is no news that a target lacks it."""


@dataclass
class TargetReadiness:
    target: Target
    source: Source
    groups: list[FindingGroup] = field(default_factory=list)

    @property
    def is_ready(self) -> bool:
        return not any(group.rule.is_error for group in self.groups)

    @cached_property
    def last(self) -> Delivery | None:
        return last_delivery(self.target, self.source)

    @cached_property
    def changes(self) -> Changes | None:
        return changes_since(self.last.manifest, self.target, self.source) if self.last else None


@dataclass
class Readiness:
    """The targets of one card."""

    card: Card
    rows: list[TargetReadiness] = field(default_factory=list)
    unplaced: Counter[str] = field(default_factory=Counter)
    """For each element that the first target has no place for, the number of its units that have it."""

    @cached_property
    def groups(self) -> list[tuple[Target, FindingGroup]]:
        """Each rule once, errors first."""
        first: dict[Rule, tuple[Target, FindingGroup]] = {}
        for row in self.rows:
            for group in row.groups:
                first.setdefault(group.rule, (row.target, group))
        return sorted(first.values(), key=lambda pair: not pair[1].rule.is_error)

    @property
    def is_ready(self) -> bool:
        return self.rows[0].is_ready

    @property
    def only_awaits_publishing(self) -> bool:
        errors = [group.rule for group in self.rows[0].groups if group.rule.is_error]
        top = self.rows[0].source.top
        return errors == [rules.NOT_PUBLIC] and top is not None and awaits_publishing(top)

    @cached_property
    def main(self) -> TargetReadiness:
        """The format that was delivered last, or else the first."""
        return max(self.rows, key=lambda row: row.last.pk if row.last else 0)

    @property
    def others(self) -> list[TargetReadiness]:
        return [row for row in self.rows if row is not self.main]

    @property
    def out_of_scope(self) -> Rule | None:
        return next((group.rule for _target, group in self.groups if group.rule.is_out_of_scope), None)

    @property
    def no_place_note(self) -> str:
        return str(self.rows[0].target.no_place_note)

    @cached_property
    def without_place(self) -> list[tuple[str, int]]:
        """The elements that the units have and the target has no place for, each with its number of units."""
        return [(str(e.label), self.unplaced[name]) for name, e in ELEMENTS.items() if name in self.unplaced]


@dataclass
class ReadinessReport:
    cards: list[Readiness]
    held_back: HeldBack
    general: list[FindingGroup]
    """Advice that holds for every public target."""
    public_count: int = 0
    closed_count: int = 0
    """The public units that a closure period closes without hiding their description."""
    awaits_publishing: bool = False
    """The collection is internal, and has been checked and counted as if it were published."""

    @property
    def unenforced_closures(self) -> Sequence[Finding]:
        return next((group.findings for group in self.general if group.rule is UNENFORCED_CLOSURE), ())


def report_on(source: Source, targets: Sequence[Target]) -> ReadinessReport:
    """All targets are checked over one walk, which reads the two editions side by side."""
    report, cards = ReadinessReport([], HeldBack(), []), dict[str, Readiness]()
    inspections, checks = {edition: Inspection() for edition in Edition}, []
    with source.unchanging():
        checked = source
        if source.top and awaits_publishing(source.top):
            checked, report.awaits_publishing = OncePublished.of(source.top, source.base_url), True
        for target in targets:
            row, inspection = TargetReadiness(target, source), inspections[target.edition]
            cards.setdefault(target.card.name, Readiness(target.card)).rows.append(row)
            steps = inspection.add(steps_of(target, checked))
            if report.awaits_publishing and target.is_of_units and not target.is_internal:
                steps.append(Finding(rules.NOT_PUBLIC, source.first(Edition.FULL)))
            checks.append((row, steps))
        report.cards = list(cards.values())
        counts = [_UnplacedCount(card) for card in report.cards if card.rows[0].target.no_place]
        if source.top and any(target.is_of_units and not target.is_internal for target in targets):
            names, general, day = HiddenNames(source.top), Findings(), today()
            for unit, shown in both_editions(checked):
                inspections[Edition.FULL].visit(unit)
                report.held_back.note(unit, shown)
                if shown:
                    report.public_count += 1
                    report.closed_count += unit.closed_until >= day
                    inspections[Edition.PUBLIC].visit(shown)
                    general.extend(unenforced_closure(unit))
                    general.extend(names.in_texts(unit, shown))
                for count in counts:
                    count.note(unit, shown)
            general.extend(_repeated_shelfmarks(source.top))
            report.general = grouped(general)
        elif inspections[Edition.FULL].needs_units:
            for unit in source.walk(Edition.FULL):
                inspections[Edition.FULL].visit(unit)
                for count in counts:
                    count.note(unit, None)
        for count in counts:
            count.finish()
        for row, steps in checks:
            row.groups = inspections[row.target.edition].groups(steps)
    return report


def _repeated_shelfmarks(top: Unit) -> Iterator[Finding]:
    units = Unit.objects.branch(top).filter(shelfmark_key__in=repeated_keys(top.collection_id))
    rows = units.order_by("shelfmark_key", "pk").values_list(*NamedUnit._fields)
    return (Finding(REPEATED_SHELFMARK, NamedUnit(*row)) for row in rows.iterator())


class _UnplacedCount:
    """Fills a card's `unplaced`."""

    def __init__(self, card: Readiness) -> None:
        self._counts, self._target = card.unplaced, card.rows[0].target
        self._selection = self._target.select(card.rows[0].source.base_url)

    def note(self, full: UnitInContext, shown: UnitInContext | None) -> None:
        if unit := full if self._target.is_internal else shown:
            self._count(self._selection.take(unit))

    def finish(self) -> None:
        self._count(self._selection.last)

    def _count(self, unit: UnitInContext | None) -> None:
        if unit and (names := self._target.no_place.intersection(unit.description)):
            self._counts.update(names - {_PRESET})
