from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from authority.kinds import RecordKind
from cataloguing.levels import Audience, Level
from core.errors import Refused
from exports.models.tables import SavedMapping
from exports.tables.sheets.reading import check_size


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("Table"),
        help_text=_("XLSX, XLS, ODS or CSV."),
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt"}),
    )

    def clean_file(self) -> Any:
        try:
            check_size(self.cleaned_data["file"].size)
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return self.cleaned_data["file"]


class UploadForm(FileForm):
    def __init__(self, *data: Any, institution_id: int) -> None:
        super().__init__(*data)
        if (saved := SavedMapping.objects.filter(institution=institution_id)).exists():
            self.fields["mapping"] = forms.ModelChoiceField(
                saved, required=False, label=_("Saved mapping"), empty_label=_("None: propose one")
            )


class NamesForm(FileForm):
    kind = forms.ChoiceField(
        label=_("Kind, for rows that name none"),
        choices=[("", _("Person, family or corporate body, judged by the name")), *RecordKind.choices],
        required=False,
    )
    sheet = forms.CharField(label=_("Sheet"), help_text=_("Only if the file has several."), required=False)


class ChoicesForm(forms.Form):
    sheet = forms.CharField(required=False, strip=False)
    header_row = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    level = forms.ChoiceField(choices=Level.choices, required=False)
    date_order = forms.ChoiceField(choices=[("dmy", "dmy"), ("mdy", "mdy")], required=False)
    audience = forms.ChoiceField(choices=Audience.choices, required=False)
    overwrite = forms.BooleanField(required=False)
