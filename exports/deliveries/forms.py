"""The forms for an institution's recipients, and for the days on which deliveries were sent and accepted."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from core.web.forms import day_input
from core.web.merging_form import MergingForm
from exports.deliveries.cards import RECIPIENTS


class RecipientsForm(MergingForm):
    """A box for each recipient."""

    def __init__(self, data: QueryDict | None, used: list[str]) -> None:
        super().__init__(data, initial={name: name in used for name in RECIPIENTS})
        for name, card in RECIPIENTS.items():
            self.fields[name] = forms.BooleanField(label=card.label, help_text=card.about, required=False)


class HandoverForm(MergingForm):
    sent_on = forms.DateField(label=_("Sent on"), required=False, widget=day_input())
    accepted_on = forms.DateField(label=_("Accepted on"), required=False, widget=day_input())
    note = forms.CharField(
        label=_("Note on the delivery"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Such as who got the file, or what they asked for. It stays in the house."),
    )


class DayForm(forms.Form):
    day = forms.DateField(label=_("Day"), widget=day_input())
