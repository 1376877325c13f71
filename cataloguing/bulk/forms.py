"""The form of a bulk change, and the change that it stands for."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django import forms
from django.db import models
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from authority.description.headings import headings_of
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.operations.change_units import amend_units, differing, preview_amendment, set_audience, set_level
from cataloguing.tracked.units import UNITS
from core.accounts.rights import By
from core.elements.amendments import AddStatements, Amendment, RemoveStatements, ReplaceText, SetElement
from core.elements.forms import StatementForm
from core.errors import Invalid, Problem, Refused
from core.history.comparison import Difference, compare


class Action(models.TextChoices):
    ADD = "add", _("Add a value or link")
    SET = "set", _("Set an element, replacing what it holds")
    REMOVE = "remove", _("Remove a value or link")
    CLEAR = "clear", _("Empty an element")
    REPLACE = "replace", _("Search and replace")
    LEVEL = "level", _("Change the level")
    PUBLISH = "publish", _("Publish")
    WITHDRAW = "withdraw", _("Withdraw from the public")


class Extent(models.TextChoices):
    SELECTED = "selected", _("these units only")
    BRANCHES = "branches", _("these and all below them")
    BELOW = "below", _("only those below them")


_WITH_A_VALUE = {Action.ADD: AddStatements, Action.SET: SetElement, Action.REMOVE: RemoveStatements}
_AUDIENCES = {Action.PUBLISH: Audience.EXTERNAL, Action.WITHDRAW: Audience.INTERNAL}
_SHOWN = 20


@dataclass
class Outlook:
    total: int
    changed: int
    examples: list[tuple[Unit, list[Difference]]]
    by_element: list[tuple[str, int]] = field(default_factory=list)
    failed: int = 0
    failures: list[tuple[Unit, str]] = field(default_factory=list)

    @property
    def unchanged(self) -> int:
        return self.total - self.changed - self.failed


class BulkForm(forms.Form):
    extent = forms.ChoiceField(label=_("Applies to"), choices=Extent)
    only = forms.ChoiceField(label=_("Of the level"), choices=[("", _("any")), *Level.choices], required=False)
    action = forms.ChoiceField(label=_("What is to be done"), choices=Action)
    element = forms.ChoiceField(label=_("Element"), required=False)
    level = forms.ChoiceField(label=_("New level"), choices=Level, required=False)
    find = forms.CharField(label=_("Search for"), required=False, strip=False)
    replacement = forms.CharField(label=_("Replace with"), required=False, strip=False)
    ignore_case = forms.BooleanField(label=_("Ignore upper and lower case"), required=False)
    whole_words = forms.BooleanField(label=_("Whole words only"), required=False)

    def __init__(self, data: QueryDict, *, may_publish: bool) -> None:
        super().__init__(data)
        self.sent, self.chosen = data, data.get("action", "")
        is_removal = self.chosen == Action.CLEAR
        elements = [(n, f"{e.number} {e.label}".strip()) for n, e in ELEMENTS.items() if is_removal or not e.read_only]
        first = _("all elements") if self.chosen == Action.REPLACE else _("Choose …")
        self.fields["element"] = forms.ChoiceField(label=_("Element"), choices=[("", first), *elements], required=False)
        if data.get("element") not in dict(elements):
            data["element"] = ""
        if not may_publish:
            offered = [choice for choice in Action.choices if choice[0] not in _AUDIENCES]
            self.fields["action"] = forms.ChoiceField(label=self.fields["action"].label, choices=offered)

    @property
    def asks_for_element(self) -> bool:
        return self.chosen not in (*_AUDIENCES, Action.LEVEL)

    @cached_property
    def value(self) -> StatementForm | None:
        if self.chosen not in _WITH_A_VALUE or not (name := self.sent["element"]):
            return None
        table, data = {str(name): ELEMENTS[str(name)]}, self.sent if f"value-{name}.seen" in self.sent else None
        return StatementForm(table, {}, data, unfolded=table, headings=headings_of, units=_units, prefix="value-")

    def signature(self) -> Any:
        """Differs whenever the change does."""
        return self.cleaned_data, self.value and self.value.typed()

    def refuse(self, refusal: Refused) -> None:
        if self.value and isinstance(refusal, Invalid):
            self.value.problems += refusal.problems
        else:
            self.add_error(None, str(refusal))

    def outlook(self, pks: list[int], by: By) -> Outlook:
        if not self.asks_for_element:
            column, value = self._column()
            units = differing(pks, column, value, by=by)
            shown = [
                (unit, compare(UNITS, {column: getattr(unit, column)}, {column: value})) for unit in units[:_SHOWN]
            ]
            return Outlook(len(pks), len(units), shown)
        counts = preview_amendment(pks, self._amendment(), by=by)
        shown = [(unit, compare(UNITS, {n: old.get(n, []) for n in new}, new)) for unit, old, new in counts.examples]
        by_element = [(str(ELEMENTS[name].label), count) for name, count in counts.by_element.most_common()]
        return Outlook(counts.total, counts.changed, shown, by_element, counts.failed, counts.failures)

    def carry_out(self, pks: list[int], by: By, expected: int) -> int:
        if self.asks_for_element:
            return amend_units(pks, self._amendment(), by=by, subject=self._subject(), expected=expected)
        column, value = self._column()
        if column == "level":
            return set_level(pks, value, by=by, subject=UNITS.key_label(column), expected=expected)
        return set_audience(pks, value, by=by, expected=expected)

    def _column(self) -> tuple[str, str]:
        if self.chosen == Action.LEVEL:
            return "level", self.cleaned_data["level"] or Level.ITEM
        return "audience", _AUDIENCES[Action(self.chosen)]

    def _subject(self) -> str:
        given = self.cleaned_data
        return str(ELEMENTS[given["element"]].label if given["element"] else Action.REPLACE.label)

    def _amendment(self) -> Amendment:
        given = self.cleaned_data
        element = ELEMENTS.get(given["element"])
        if self.chosen == Action.REPLACE:
            options = {"match_case": not given["ignore_case"], "whole_words": given["whole_words"]}
            return ReplaceText(
                [element] if element else ELEMENTS.values(), given["find"], given["replacement"], **options
            )
        if element is None:
            raise Refused(_("Choose an element."))
        if self.value is None:
            return RemoveStatements(element)
        amendment = _WITH_A_VALUE[Action(self.chosen)](element, self.value.typed().get(element.name, ()))
        if not amendment.given:
            raise Invalid([Problem(str(_("Enter a value.")), element.name)])
        return amendment


def _units(identifiers: Any) -> dict[str, str]:
    return {identifier: identifier for identifier in identifiers}
