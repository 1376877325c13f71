"""The form of a bulk change of units."""

from typing import Any

from django import forms
from django.db import models
from django.http import QueryDict
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.editor.forms import description_form
from cataloguing.operations.change_units import ChangeAudience, ChangeUnits
from cataloguing.review.own_version import OwnVersion
from cataloguing.tracked.units import UNITS
from core.accounts.rights import Right, may
from core.bulk.forms import AMENDMENTS, BulkForm
from core.elements.declaration import ElementTable
from core.elements.forms import StatementForm

_AUDIENCES = {"publish": Audience.EXTERNAL, "withdraw": Audience.INTERNAL}
_HINTS = {
    "remove": _("If you give a role, a link loses only that role."),
    "publish": _("A unit is publicly visible only if all units above it are public too."),
}


class Extent(models.TextChoices):
    SELECTED = "selected", _("these units only")
    BRANCHES = "branches", _("these and all below them")
    BELOW = "below", _("only those below them")


class UnitsBulkForm(BulkForm):
    elements, kind = ELEMENTS, UNITS

    extent = forms.ChoiceField(label=_("Applies to"), choices=Extent)
    only = forms.ChoiceField(label=_("Of the level"), choices=[("", _("any")), *Level.choices], required=False)
    level = forms.ChoiceField(label=_("New level"), choices=Level, required=False)

    def bulk_change(self) -> ChangeUnits:
        pks = self._narrowed()
        if self.chosen in _AUDIENCES:
            return ChangeAudience(pks, _AUDIENCES[self.chosen], by=self.by)
        if self.chosen == "level":
            level = self.cleaned_data["level"] or Level.ITEM
            return ChangeUnits(pks, {"level": level}, by=self.by, subject=UNITS.key_label("level"))
        subject = self.element.label if self.element else AMENDMENTS["replace"]
        return ChangeUnits(pks, self.amendment(), by=self.by, subject=str(subject))

    def counted(self, count: int) -> str:
        text = ngettext("%(count)s unit", "%(count)s units", count)
        return text % {"count": number_format(count, force_grouping=True)}

    def actions(self) -> dict[str, StrOrPromise]:
        actions = super().actions() | {"add": _("Add a value or link"), "remove": _("Remove a value or link")}
        actions["level"] = _("Change the level")
        if may(self.by, Right.PUBLISH):
            actions |= {"publish": _("Publish"), "withdraw": _("Withdraw from the public")}
        return actions

    def choices(self) -> list[forms.BoundField]:
        level = [self["level"]] if self.chosen == "level" else []
        return [self["extent"], self["only"], *super().choices(), *level]

    def hints(self) -> list[StrOrPromise]:
        return super().hints() + ([_HINTS[self.chosen]] if self.chosen in _HINTS else [])

    def value_form(self, elements: ElementTable, data: QueryDict | None, **options: Any) -> StatementForm:
        return description_form(self.by, elements, data, **options)

    def _narrowed(self) -> list[int]:
        pks, extent, level = self.pks, self.cleaned_data["extent"], self.cleaned_data["only"]
        own = OwnVersion(self.by)
        if extent != Extent.SELECTED:
            below = own.pks_below(pks)
            pks = below if extent == Extent.BELOW else [*pks, *below]
        if level:
            levels = own.levels(pks)
            pks = [pk for pk in pks if levels.get(pk) == level]
        return pks
