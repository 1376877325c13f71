"""Reports how ready a source is for each target, for the delivery page and `check_delivery`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cataloguing.description.elements import ELEMENTS
from exports.deliveries.archive import last_delivery
from exports.deliveries.changes import Changes, changes_between, manifest_of
from exports.deliveries.held_back import HeldBack, held_back, names_in_text
from exports.deliveries.pipeline import check
from exports.deliveries.targets import Card, Target
from exports.formats.common.findings import FindingGroup, Rule, grouped
from exports.formats.common.source import Source
from exports.models.deliveries import Delivery


@dataclass
class TargetReadiness:
    target: Target
    source: Source
    groups: list[FindingGroup]

    @property
    def is_ready(self) -> bool:
        return not any(group.rule.is_error for group in self.groups)

    @cached_property
    def last(self) -> Delivery | None:
        return last_delivery(self.target, self.source)

    @cached_property
    def changes(self) -> Changes | None:
        return changes_between(self.last.manifest, manifest_of(self.target, self.source)) if self.last else None


@dataclass
class Readiness:
    """The targets of one card."""

    card: Card
    rows: list[TargetReadiness] = field(default_factory=list)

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
    def out_of_scope(self) -> Rule | None:
        return next((group.rule for _target, group in self.groups if group.rule.is_out_of_scope), None)

    @property
    def no_place_note(self) -> str:
        return str(self.rows[0].target.no_place_note)

    @cached_property
    def without_place(self) -> list[tuple[str, int]]:
        """The elements that the units have and the target has no place for, each with its number of units."""
        target, source = self.rows[0].target, self.rows[0].source
        units = target.units(source) if target.no_place else ()
        counts = Counter(name for unit in units for name in unit.description.keys() & target.no_place)
        return [(str(element.label), counts[name]) for name, element in ELEMENTS.items() if name in counts]


@dataclass
class ReadinessReport:
    cards: list[Readiness]
    held_back: HeldBack
    leaks: list[FindingGroup]
    """Advice that holds for every public target."""


def report_on(source: Source, targets: Sequence[Target]) -> ReadinessReport:
    cards: dict[str, Readiness] = {}
    for target in targets:
        readiness = cards.setdefault(target.card.name, Readiness(target.card))
        readiness.rows.append(TargetReadiness(target, source, check(target, source)))
    if any(target.is_of_units and not target.is_internal for target in targets) and source.full:
        return ReadinessReport(list(cards.values()), held_back(source), grouped(names_in_text(source)))
    return ReadinessReport(list(cards.values()), HeldBack(), [])
