"""The editor's search: its form, and the units that a filled form stands for."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.description.completeness import core_elements
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.search.conditions import (
    MOST_WORDS,
    AllOf,
    AnyOf,
    Condition,
    Keyed,
    Linked,
    Not,
    Period,
    Public,
    Typed,
    Within,
    all_of,
)
from cataloguing.search.finder import LAST_YEAR, Finder
from cataloguing.search.ranking import Hits, Order
from cataloguing.search.terms import Key
from core.accounts.rights import By
from core.db.bulk import among

ANY = ("", _("any"))
BY_DATE = [(Order.OLDEST, _("Oldest first")), (Order.NEWEST, _("Newest first"))]
_AUDIENCES: dict[str, Condition] = {Audience.EXTERNAL: Public(), Audience.INTERNAL: Not(Public())}
_CORE = dict.fromkeys(name for level in Level for name in core_elements(level))


def year_field(label: StrOrPromise) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, min_value=1, max_value=LAST_YEAR)


def check_period(form: forms.Form, first_field: str, last_field: str) -> None:
    first, last = form.cleaned_data.get(first_field), form.cleaned_data.get(last_field)
    if first and last and last < first:
        form.add_error(last_field, _("The period ends before it starts. Check both years."))


class RecordsField(forms.Field):
    def to_python(self, value: Any) -> list[int]:
        values = [value] if isinstance(value, str | int) else value or ()
        return [forms.IntegerField(min_value=1, max_value=2**62).clean(pk) for pk in values if pk][:MOST_WORDS]


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Words or shelfmark"), required=False)
    within = forms.IntegerField(label=_("Collection"), required=False, widget=forms.Select)
    level = forms.ChoiceField(label=_("Level of description"), required=False, choices=[ANY, *Level.choices])
    first = year_field(_("From year"))
    last = year_field(_("To year"))
    audience = forms.ChoiceField(label=_("Audience"), required=False, choices=[ANY, *Audience.choices])
    missing = forms.ChoiceField(
        label=_("Lacks"),
        required=False,
        choices=[("", "—"), ("any", _("any core element")), *((name, ELEMENTS[name].label) for name in _CORE)],
    )
    order = forms.ChoiceField(label=_("Order"), required=False, choices=[(Order.RELEVANCE, _("Relevance")), *BY_DATE])
    record = RecordsField(required=False, widget=forms.MultipleHiddenInput)
    records = forms.ChoiceField(
        label=_("Linked to"),
        required=False,
        choices=[("", _("all of these records")), ("any", _("any of these records"))],
    )
    narrower = forms.BooleanField(label=_("Include narrower terms"), required=False)
    below = forms.BooleanField(label=_("Include the units below"), required=False)
    role = forms.CharField(required=False, widget=forms.HiddenInput)

    def clean(self) -> None:
        check_period(self, "first", "last")

    def filters(self) -> list[forms.BoundField]:
        return [self[name] for name in ("within", "level", "first", "last", "audience", "missing", "order")]

    def is_filtered(self) -> bool:
        return bool(set(self.changed_data) - {"q", "order"})

    def condition(self) -> Condition:
        """A form with errors finds nothing, so that no bulk change reaches further than was meant."""
        if not self.is_valid():
            return AnyOf(())
        given = self.cleaned_data
        return all_of(
            Typed(given["q"]),
            Within(given["within"]) if given["within"] is not None else None,
            Keyed(Key.LEVEL, (given["level"],)) if given["level"] else None,
            Period(given["first"], given["last"]) if given["first"] or given["last"] else None,
            _AUDIENCES.get(given["audience"]),
            Keyed(Key.MISSING, () if given["missing"] == "any" else (given["missing"],)) if given["missing"] else None,
            self._linked(),
        )

    def _linked(self) -> Condition | None:
        given = self.cleaned_data
        roles = (given["role"],) if given["role"] else ()
        each = tuple(Linked((pk,), roles, given["narrower"], given["below"]) for pk in given["record"])
        return (AnyOf if given["records"] == "any" else AllOf)(each) if each else None

    def hits(self, by: By) -> Hits:
        condition = self.condition()
        return Hits(Finder(by), condition, Order(self.cleaned_data.get("order") or Order.RELEVANCE))


def editor_search(by: By, parameters: Mapping[str, object]) -> UnitQuerySet:
    """All units that the search page finds for this query string, in no particular order."""
    return Unit.objects.all().filter(pk__in=among(list(SearchForm(parameters).hits(by).units)))


def find_units(by: By, text: str, limit: int = 10) -> list[Unit]:
    """The best hits for what has been typed so far, for pickers."""
    if not text.strip():
        return []
    finder = Finder(by)
    pks = dict.fromkeys(pk for typed in (text, f"{text.rstrip()}*") for pk in Hits(finder, Typed(typed))[:limit])
    units = Unit.objects.in_bulk(list(pks)[:limit])
    return [units[pk] for pk in pks if pk in units]
