"""The forms that upload a table, and the one that reads the choices in its preview."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from authority.resolving.several import Separator
from cataloguing.description.levels import Audience, Level
from core.text.encodings import Encoding
from core.text.folding import clean_line
from core.web.forms import checked_by
from exports.formats.spreadsheet.reading import check_size
from exports.imports.tables.plan import Choices
from exports.imports.tables.targets import is_target
from exports.models.imports import SavedMapping


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("Table"),
        help_text=_("XLSX, XLS, ODS or CSV, or a table in DOCX or ODT."),
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.docx,.odt"}),
    )

    def clean_file(self) -> Any:
        checked_by(check_size, self.cleaned_data["file"].size)
        return self.cleaned_data["file"]


class UploadForm(FileForm):
    def __init__(self, *data: Any, institution_id: int) -> None:
        super().__init__(*data)
        if (saved := SavedMapping.objects.filter(institution=institution_id)).exists():
            self.fields["mapping"] = forms.ModelChoiceField(
                saved, required=False, label=_("Saved mapping"), empty_label=_("None: propose one")
            )


class _TargetsField(forms.MultipleChoiceField):
    def valid_value(self, value: str) -> bool:
        return is_target(value)


class ChoicesForm(forms.Form):
    """What the preview sends back."""

    target = _TargetsField(required=False)
    save_as = forms.CharField(max_length=100, required=False)
    encoding = forms.ChoiceField(choices=Encoding.choices, required=False)
    sheet_headings = forms.BooleanField(required=False)
    header_row = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    level = forms.ChoiceField(choices=Level.choices, required=False)
    date_order = forms.ChoiceField(choices=[("dmy", "dmy"), ("mdy", "mdy")], required=False)
    audience = forms.ChoiceField(choices=Audience.choices, required=False)
    overwrite = forms.BooleanField(required=False)
    known_names = forms.BooleanField(required=False)
    separator = forms.ChoiceField(choices=Separator.choices, required=False)
    reorder = forms.BooleanField(required=False)
    same_table = forms.BooleanField(required=False)
    again = forms.BooleanField(required=False)

    def __init__(self, data: Any, *, sheets: list[str]) -> None:
        super().__init__(data)
        self.fields["sheets"] = forms.MultipleChoiceField(choices=[(name, name) for name in sheets], required=False)

    def clean_save_as(self) -> str:
        return clean_line(self.cleaned_data["save_as"])

    def choices_after(self, seen: Choices) -> Choices:
        """Other sheets, another header or another encoding give other columns, whose uses are then proposed anew."""
        given = {name: value for name, value in self.cleaned_data.items() if hasattr(seen, name)}
        choices = replace(seen, **given, targets=self.cleaned_data["target"])
        if choices.sheets != seen.sheets:
            return replace(choices, header_row=None, targets=[])
        if choices.header_row != seen.header_row or choices.encoding != seen.encoding:
            return replace(choices, targets=[])
        return choices
