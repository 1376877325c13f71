"""The form of a bulk change, for any table of elements."""

from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.accounts.rights import By
from core.bulk.change import BulkChange
from core.elements.amendments import AddStatements, Amendment, RemoveStatements, ReplaceText, SetElement
from core.elements.declaration import ElementTable
from core.elements.forms import StatementForm
from core.errors import Invalid, Problem, Refused
from core.history.kinds import TrackedKind

_WITH_A_VALUE = {"add": AddStatements, "set": SetElement, "remove": RemoveStatements}
AMENDMENTS = {
    "add": _("Add a value"),
    "set": _("Set an element, replacing what it holds"),
    "remove": _("Remove a value"),
    "clear": _("Empty an element"),
    "replace": _("Search and replace"),
}
_HINTS = {
    "add": _("What is there stays. An element that cannot be repeated is filled in only where it is empty."),
    "remove": _("Entries go that agree with all that you fill in."),
}


class BulkForm(forms.Form):
    """It offers the amendments. A subclass adds the actions that set columns, and makes the `BulkChange`."""

    elements: ClassVar[ElementTable]
    kind: ClassVar[TrackedKind]

    find = forms.CharField(label=_("Search for"), required=False, strip=False)
    replacement = forms.CharField(label=_("Replace with"), required=False, strip=False)
    ignore_case = forms.BooleanField(label=_("Ignore upper and lower case"), required=False)
    whole_words = forms.BooleanField(label=_("Whole words only"), required=False)

    def __init__(self, sent: QueryDict, pks: list[int], by: By, **proposed: str) -> None:
        """The form is always bound, since its first choices decide which further fields it has."""
        self.sent = sent.copy()
        super().__init__(self.sent)
        if not sent:
            self.sent.update(proposed)
        self.pks, self.by, self.chosen = pks, by, self.sent.get("action", "")
        offered = {
            name: f"{element.number} {element.label}".strip()
            for name, element in self.elements.items()
            if self.chosen == "clear" or not element.read_only
        }
        if self.sent.get("element") not in offered:
            self.sent["element"] = ""
        self.element = self.elements.get(str(self.sent["element"]))
        choices = {"": _("all elements") if self.chosen == "replace" else _("Choose …")} | offered
        self.fields["element"] = forms.ChoiceField(label=_("Element"), choices=choices, required=False)
        self.fields["action"] = forms.ChoiceField(label=_("What is to be done"), choices=self.actions())

    def bulk_change(self) -> BulkChange[Any]:
        raise NotImplementedError

    def counted(self, count: int) -> str:
        """Such as “3 units”."""
        raise NotImplementedError

    def changed_message(self, count: int) -> str:
        return gettext("%(counted)s changed.") % {"counted": self.counted(count)}

    def actions(self) -> dict[str, StrOrPromise]:
        return dict(AMENDMENTS)

    def choices(self) -> list[forms.BoundField]:
        """The fields whose change draws the form anew."""
        return [self["action"], self["element"]] if self.chosen in AMENDMENTS else [self["action"]]

    def details(self) -> list[forms.BoundField]:
        """The plain fields that the chosen action needs."""
        names = ("find", "replacement", "ignore_case", "whole_words") if self.chosen == "replace" else ()
        return [self[name] for name in names]

    def hints(self) -> list[StrOrPromise]:
        return [_HINTS[self.chosen]] if self.chosen in _HINTS else []

    def value_form(self, elements: ElementTable, data: QueryDict | None, **options: Any) -> StatementForm:
        return StatementForm(elements, data=data, **options)

    @cached_property
    def value(self) -> StatementForm | None:
        """The rows for what is to be added, set or removed."""
        if self.chosen not in _WITH_A_VALUE or self.element is None:
            return None
        name = self.element.name
        data = self.sent if f"value-{name}.seen" in self.sent else None
        return self.value_form({name: self.element}, data, unfolded=[name], prefix="value-")

    def amendment(self) -> Amendment:
        given, element = self.cleaned_data, self.element
        if self.chosen == "replace":
            elements = [element] if element else self.elements.values()
            options = {"match_case": not given["ignore_case"], "whole_words": given["whole_words"]}
            return ReplaceText(elements, given["find"], given["replacement"], **options)
        if element is None:
            raise Refused(gettext("Choose an element."))
        if self.value is None:
            return RemoveStatements(element)
        amendment = _WITH_A_VALUE[self.chosen](element, self.value.typed().get(element.name, ()))
        if not amendment.given:
            raise Invalid([Problem(gettext("Enter a value."), element.name)])
        return amendment

    def refuse(self, refusal: Refused) -> None:
        if self.value and isinstance(refusal, Invalid):
            self.value.problems += refusal.problems
        else:
            self.add_error(None, str(refusal))

    @property
    def status(self) -> int:
        return 422 if self.errors or (self.value and self.value.problems) else 200
