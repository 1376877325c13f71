"""The form in which a portrait is added or described."""

from copy import deepcopy

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext_lazy as _

from authority.sharing.rights import home_of, may_publish
from cataloguing.models import Portrait
from core.accounts.rights import By, Right, institutions_for
from core.vocabularies.rights_statements import NOT_EVALUATED, statement_choices
from core.web.merging_form import MergingForm


class PortraitForm(MergingForm):
    credit = forms.CharField(
        label=_("Credit"),
        required=False,
        max_length=500,
        help_text=_("Who made the picture, when, and where it comes from. It is shown below it."),
    )
    rights = forms.ChoiceField(
        label=_("Rights statement"),
        choices=statement_choices,
        initial=NOT_EVALUATED.url,
        help_text=_("The rights are those of whoever made the picture. Whoever is shown has rights too."),
    )
    is_public = forms.BooleanField(
        label=_("Release it for the public"),
        required=False,
        help_text=_("It is shown only while the record is public. Until then only your institution sees it."),
    )

    def __init__(self, data: QueryDict | None, portrait: Portrait, by: By) -> None:
        super().__init__(data, initial={name: getattr(portrait, name) for name in self.base_fields})
        self.fields["is_public"].disabled = not may_publish(by, portrait.institution_id)


class NewPortraitForm(forms.Form):
    image = forms.FileField(
        label=_("Image"),
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/tiff"}),
        help_text=_("JPEG, PNG or TIFF."),
    )

    def __init__(self, data: QueryDict | None, files: "MultiValueDict[str, UploadedFile] | None", by: By) -> None:
        super().__init__(data, files)
        self.fields |= deepcopy(PortraitForm.base_fields)
        self.fields["is_public"].disabled = not may_publish(by)
        institutions = institutions_for(by, Right.ADD_NAMES)
        self.fields["institution"] = forms.ModelChoiceField(
            institutions, label=_("Institution"), initial=home_of(by), empty_label=None
        )
        if len(institutions) == 1:
            self.fields["institution"].disabled, self.fields["institution"].widget = True, forms.HiddenInput()
