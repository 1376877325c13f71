"""The forms for grouping, sorting and renumbering units."""

from django import forms
from django.utils.translation import gettext_lazy as _

from cataloguing.arranging.shelfmarks import LONGEST_PATTERN, clean_pattern
from cataloguing.operations.renumber_units import Reach
from cataloguing.operations.sort_units import SortBy
from core.web.forms import checked_by
from core.web.merging_form import MergingForm


class PatternField(forms.CharField):
    def __init__(self, *, required: bool = True) -> None:
        help_text = _(
            "# is the number, ### one with three digits. {Bestand} stands for the collection's shelfmark, "
            "{Oben} for that of the unit above."
        )
        super().__init__(label=_("Pattern"), max_length=LONGEST_PATTERN, help_text=help_text, required=required)

    def clean(self, value: object) -> str:
        typed = super().clean(value)
        return checked_by(clean_pattern, typed) if typed else ""


class PatternForm(MergingForm):
    pattern = PatternField(required=False)


class GroupForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=2000)
    shelfmark = forms.CharField(label=_("Shelfmark"), max_length=500, required=False)


class SortForm(forms.Form):
    order = forms.ChoiceField(label=_("Order"), choices=SortBy, initial=SortBy.DATE, widget=forms.RadioSelect)
    descending = forms.BooleanField(label=_("Descending"), required=False)


class RenumberForm(forms.Form):
    reach = forms.ChoiceField(label=_("Renumber"), choices=Reach, widget=forms.RadioSelect)
    pattern = PatternField()
    start = forms.IntegerField(label=_("First number"), min_value=0, max_value=999_999_999)
    keep_old = forms.BooleanField(label=_("Keep the old ones as former shelfmarks"), required=False)
    remember = forms.BooleanField(label=_("Propose shelfmarks for new units by this pattern"), required=False)
