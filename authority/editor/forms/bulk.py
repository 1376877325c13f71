"""The forms that act on a selection of records."""

from collections.abc import Sequence

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.elements import ELEMENTS
from authority.picker.fields import RecordField
from core.accounts.rights import By
from core.elements.amendments import Amendment, ReplaceText

EDITABLE = {name: element for name, element in ELEMENTS.items() if not element.read_only}
ELEMENT_CHOICES = [(name, element.label) for name, element in EDITABLE.items()]


class ReplaceForm(forms.Form):
    find = forms.CharField(label=_("Search for"), strip=False)
    replacement = forms.CharField(label=_("Replace with"), strip=False, required=False)
    element = forms.ChoiceField(label=_("In"), choices=[("", _("All fields")), *ELEMENT_CHOICES], required=False)
    match_case = forms.BooleanField(label=_("Match case"), required=False, initial=True)
    whole_words = forms.BooleanField(label=_("Whole words only"), required=False)

    def amendment(self) -> Amendment:
        asked = self.cleaned_data
        return ReplaceText(
            [EDITABLE[asked["element"]]] if asked["element"] else EDITABLE.values(),
            asked["find"],
            asked["replacement"],
            match_case=asked["match_case"],
            whole_words=asked["whole_words"],
        )


def _switch(label: StrOrPromise) -> forms.ChoiceField:
    choices = [("", _("leave as it is")), ("yes", _("yes")), ("no", _("no"))]
    return forms.ChoiceField(label=label, choices=choices, required=False)


class FlagsForm(forms.Form):
    is_controlled = _switch(_("Controlled"))
    is_publishable = _switch(_("Publishable"))
    is_incidental = _switch(_("Public only with its units"))
    is_linkable = _switch(_("Linkable"))

    def flags(self) -> dict[str, bool]:
        return {name: value == "yes" for name, value in self.cleaned_data.items() if value}


class MoveForm(forms.Form):
    def __init__(self, data: QueryDict | None, kinds: Sequence[str], by: By) -> None:
        super().__init__(data)
        self.fields["under"] = RecordField(
            _("New broader term"), kinds, by=by, offers_headings=True, required="to_top" not in (data or ())
        )


class DeleteForm(forms.Form):
    links = forms.ChoiceField(
        label=_("What is to become of the links?"),
        choices=[("relink", _("Another record takes them over")), ("unlink", _("They are removed"))],
        widget=forms.RadioSelect,
        required=False,
    )

    def __init__(self, data: QueryDict | None, kinds: Sequence[str], by: By) -> None:
        super().__init__(data)
        self.fields["heir"] = RecordField(_("Record that takes over"), kinds, by=by)

    def clean(self) -> None:
        if self.cleaned_data.get("links") == "relink" and not self.cleaned_data.get("heir"):
            self.add_error("heir", gettext("Choose an authority record."))
