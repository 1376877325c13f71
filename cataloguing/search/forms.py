"""The editor's search: what it adds to the form that visitors have too, and the units that it stands for."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, Self

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Case, When
from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.description.completeness import core_elements
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.models.teamwork import Stage
from cataloguing.search.by_key import with_identifiers
from cataloguing.search.conditions import Among, Changed, Condition, Keyed, Not, Public, Typed
from cataloguing.search.finder import LAST_YEAR, Finder
from cataloguing.search.query import ANY, ORDERS, UnitQuery
from cataloguing.search.ranking import Hits
from cataloguing.search.terms import Key
from cataloguing.teamwork.states import NO_STAGE, STAGE_CHOICES, units_at
from core.accounts.colleagues import colleagues_of, names_of
from core.accounts.rights import By
from core.db.bulk import among

_AUDIENCES: dict[str, Condition] = {Audience.EXTERNAL: Public(), Audience.INTERNAL: Not(Public())}
_CORE = dict.fromkeys(name for level in Level for name in core_elements(level))
_ORDERS = [*ORDERS, ("signatur", _("Shelfmark")), ("geaendert", _("Last changed"))]
_COLUMNS: dict[str, tuple[Case | str, ...]] = {
    "signatur": (Case(When(shelfmark_key="", then=1), default=0), "shelfmark_key", "pk"),
    "geaendert": ("-changed_at", "-pk"),
}
"""They may hold what is internal, so only staff order by them."""
_FOR_STAFF = ("zweig", "audience", "missing", "bearbeitungsstand", "bearbeiter", "geaendert_ab", "geaendert_bis")
_FIRST_DAY, _LAST_DAY = datetime.date(1900, 1, 1), datetime.date(LAST_YEAR, 12, 31)


def _day(label: StrOrPromise) -> forms.DateField:
    limits = [MinValueValidator(_FIRST_DAY), MaxValueValidator(_LAST_DAY)]
    return forms.DateField(label=label, required=False, validators=limits, widget=forms.DateInput({"type": "date"}))


class SearchForm(UnitQuery):
    audience = forms.ChoiceField(label=_("Audience"), required=False, choices=[ANY, *Audience.choices])
    missing = forms.ChoiceField(
        label=_("Lacks"),
        required=False,
        choices=[("", "—"), ("any", _("any core element")), *((name, ELEMENTS[name].label) for name in _CORE)],
    )
    bearbeitungsstand = forms.ChoiceField(label=_("State of work"), required=False, choices=[ANY, *STAGE_CHOICES])
    bearbeiter = forms.IntegerField(label=_("Changed by"), required=False, min_value=1, max_value=2**62)
    geaendert_ab = _day(_("Changed since"))
    geaendert_bis = _day(_("Changed until"))
    folge = forms.ChoiceField(label=_("Order"), required=False, choices=_ORDERS)

    @classmethod
    def of(cls, parameters: Mapping[str, Any], by: By) -> Self:
        data = parameters if isinstance(parameters, QueryDict) else QueryDict(urlencode(parameters, doseq=True))
        return cls(with_identifiers(data, by), Finder(by))

    def offer_choices(self, by: By) -> None:
        """Only the page needs them, and not the table or the bulk change of a search."""
        collections = Unit.objects.readable_by(by).collections().only("identifier", "title", "shelfmark")
        branches = {unit.identifier: str(unit) for unit in collections.order_by("shelfmark_key", "title", "pk")}
        self._offer("zweig", branches, self.value_shown("zweig"))
        self._offer("bearbeiter", {str(pk): name for pk, name in names_of(colleagues_of(by)).items()}, "?")

    def _offer(self, name: str, choices: dict[str, str], unlisted: str) -> None:
        """What is chosen stays in the list, or the next search would drop it unseen."""
        if chosen := self.data.get(name):
            choices.setdefault(chosen, unlisted)
        self.fields[name].widget = forms.Select(choices=[ANY, *choices.items()])

    def clean(self) -> None:
        super().clean()
        first, last = self.cleaned_data.get("geaendert_ab"), self.cleaned_data.get("geaendert_bis")
        if first and last and last < first:
            self.add_error("geaendert_bis", _("The period ends before it starts. Check both days."))

    def in_form(self) -> tuple[str, ...]:
        names = [*super().in_form(), *(() if self.mode else ("von", "bis", "stufe"))]
        if records := self.cleaned_data.get("mit"):
            names += ["unterbegriffe", "darunter", *(["eines"] if len(records) > 1 else [])]
        return (*dict.fromkeys(names), *_FOR_STAFF)

    def shown_fields(self) -> list[forms.BoundField]:
        return [field for field in super().shown_fields() if field.name not in _FOR_STAFF]

    def staff_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _FOR_STAFF]

    def orders(self) -> Sequence[tuple[str, StrOrPromise]]:
        return _ORDERS

    def ordered(self, condition: Condition, order: str) -> Hits:
        if order in _COLUMNS:
            return _HitsByColumn(self.finder, condition, order)
        return super().ordered(condition, order)

    def further_conditions(self) -> list[Condition | None]:
        asked = self.cleaned_data
        changed = asked["bearbeiter"], asked["geaendert_ab"], asked["geaendert_bis"]
        return [
            _AUDIENCES.get(asked["audience"]),
            Keyed(Key.MISSING, () if asked["missing"] == "any" else (asked["missing"],)) if asked["missing"] else None,
            _at_stage(asked["bearbeitungsstand"]) if asked["bearbeitungsstand"] else None,
            Changed(*changed) if any(changed) else None,
        ]


def _at_stage(stage: str) -> Condition:
    if stage == NO_STAGE:
        return Not(Among(units_at(*Stage.values)))
    return Among(units_at(stage))


class _HitsByColumn(Hits):
    def __init__(self, finder: Finder, condition: Condition, order: str) -> None:
        super().__init__(finder, condition)
        self.columns = _COLUMNS[order]

    def __getitem__(self, page: slice) -> list[int]:
        units = Unit.stored.filter(pk__in=among(self.units)).order_by(*self.columns)
        return list(units.values_list("pk", flat=True)[page])


def find_units(by: By, text: str, limit: int = 10) -> list[Unit]:
    """The best hits for what has been typed so far, for pickers."""
    if not text.strip():
        return []
    finder = Finder(by)
    pks = dict.fromkeys(pk for typed in (text, f"{text.rstrip()}*") for pk in Hits(finder, Typed(typed))[:limit])
    units = Unit.objects.in_bulk(list(pks)[:limit])
    return [units[pk] for pk in pks if pk in units]
