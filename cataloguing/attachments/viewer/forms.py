"""The dialog in which pages are moved to another unit."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from cataloguing.editor.forms import units_named
from cataloguing.models import Unit
from cataloguing.operations.arrange_pages import Release
from core.accounts.rights import By


class MovePagesForm(forms.Form):
    to = forms.CharField(label=_("To the unit"), required=False)
    release = forms.ChoiceField(
        label=_("What is to become of them?"),
        choices=[
            (Release.WITHDRAW.value, _("Make them internal")),
            (Release.KEEP.value, _("Leave them released")),
        ],
        widget=forms.RadioSelect,
        required=False,
    )
    asked_about = forms.CharField(required=False)

    def __init__(self, data: QueryDict | None, by: By) -> None:
        super().__init__(data)
        self.by = by

    def clean_to(self) -> Unit:
        identifier = self.cleaned_data["to"]
        if not (unit := units_named(self.by, [identifier]).get(identifier)):
            raise forms.ValidationError(_("Choose a unit from the list."))
        return unit

    @property
    def decision(self) -> Release | None:
        """It holds only for the unit about which the dialog has asked."""
        given = self.cleaned_data
        return (
            Release(given["release"]) if given["release"] and given["asked_about"] == given["to"].identifier else None
        )
