"""The results of a check: errors, which stop a delivery, and advice, which does not."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple, overload

import orjson
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from cataloguing.description.elements import ELEMENTS
from cataloguing.visibility.reading import UnitInContext
from core.errors import Refused
from core.text.shortening import shortened


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    problem: StrOrPromise
    remedy: StrOrPromise
    element: str = ""
    is_error: bool = False
    setting: str = ""
    """The field of the institution's settings that is at fault."""
    option: str = ""
    """The option of `set_institution` that mends it, for the command line."""
    is_out_of_scope: bool = False
    """An error that is no fault: the target is not meant for such a collection or archive."""
    is_about_privacy: bool = False
    """Advice that something may get out which should not. Pages unfold it, as they do an error."""

    @property
    def severity(self) -> str:
        return _("Error") if self.is_error else _("Advice")


class NamedUnit(NamedTuple):
    """As much of a unit as a report shows."""

    pk: int
    identifier: str
    shelfmark: str
    title: str

    @classmethod
    def of(cls, unit: "UnitInContext | NamedUnit") -> "NamedUnit":
        return cls(unit.pk, unit.identifier, unit.shelfmark, unit.title)

    def __str__(self) -> str:
        return self.title or self.shelfmark or _("[untitled]")


class Finding(NamedTuple):
    rule: Rule
    unit: UnitInContext | NamedUnit | None = None
    detail: str = ""
    in_element: str = ""
    """For a rule that watches several elements."""

    @property
    def element(self) -> str:
        return self.in_element or self.rule.element

    @property
    def element_label(self) -> str:
        element = ELEMENTS.get(self.element) if self.unit else None
        return f"{element.number} {element.label}".strip() if element else ""

    def __str__(self) -> str:
        unit = f"{self.unit.identifier} {shortened(str(self.unit))}" if self.unit else ""
        return " · ".join(filter(None, (unit, self.element_label, shortened(self.detail))))


class Findings(Sequence[Finding]):
    """A list that packs what it gets, since every unit of a large collection may have several findings."""

    _IN_A_PACK = 500

    def __init__(self) -> None:
        self._rules: dict[Rule, int] = {}
        self._packs: list[bytes] = []
        self._loose: list[Sequence[Any]] = []

    def append(self, finding: Finding) -> None:
        rule, unit, detail, element = finding
        number = self._rules.setdefault(rule, len(self._rules))
        self._loose.append((number, unit and (unit.pk, unit.identifier, unit.shelfmark, unit.title), detail, element))
        if len(self._loose) == self._IN_A_PACK:
            self._packs.append(zlib.compress(orjson.dumps(self._loose), 1))
            self._loose = []

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.append(finding)

    def __len__(self) -> int:
        return len(self._packs) * self._IN_A_PACK + len(self._loose)

    def __iter__(self) -> Iterator[Finding]:
        for pack in range(len(self._packs) + 1):
            yield from self._unpacked(pack)

    @overload
    def __getitem__(self, place: int) -> Finding: ...
    @overload
    def __getitem__(self, place: slice) -> list[Finding]: ...
    def __getitem__(self, place: int | slice) -> Finding | list[Finding]:
        if isinstance(place, slice):
            return list(islice(self, *place.indices(len(self))))
        pack, inside = divmod(range(len(self))[place], self._IN_A_PACK)
        return self._unpacked(pack)[inside]

    def _unpacked(self, pack: int) -> list[Finding]:
        rows = orjson.loads(zlib.decompress(self._packs[pack])) if pack < len(self._packs) else self._loose
        rules = list(self._rules)
        return [Finding(rules[rule], unit and NamedUnit(*unit), detail, name) for rule, unit, detail, name in rows]


@dataclass
class FindingGroup:
    """The findings of one kind."""

    rule: Rule
    findings: Findings = field(default_factory=Findings)

    def lines(self, limit: int | None = None, *, with_option: bool = True) -> Iterator[str]:
        command = f" (set_institution {self.rule.option})" if self.rule.option and with_option else ""
        yield f"{self.rule.severity}: {self.rule.problem} {self.rule.remedy}{command}"
        named = (finding for finding in self.findings if finding.unit or finding.detail)
        yield from (f"  {finding}" for finding in islice(named, limit))
        if rest := sum(1 for _finding in named):
            yield "  " + ngettext("and %(count)s more", "and %(count)s more", rest) % {"count": rest}


def grouped(findings: Iterable[Finding]) -> list[FindingGroup]:
    """Errors first."""
    groups: dict[Rule, FindingGroup] = {}
    for finding in findings:
        if finding.rule not in groups:
            groups[finding.rule] = FindingGroup(finding.rule)
        groups[finding.rule].findings.append(finding)
    return sorted(groups.values(), key=lambda group: not group.rule.is_error)


class Obstructed(Refused):
    """The check found errors. The message is for the command line; `for_pages` names no command."""

    def __init__(self, heading: str, errors: list[FindingGroup]) -> None:
        def text(with_option: bool) -> str:
            return "\n".join([heading, *(line for each in errors for line in each.lines(10, with_option=with_option))])

        super().__init__(text(True))
        self.for_pages = text(False)
