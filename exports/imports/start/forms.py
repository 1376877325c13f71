"""The form that takes any file, and the one that asks where a list is to go."""

from typing import Any

from django import forms
from django.core.files import File
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import Right, institutions_for
from core.models import User
from core.web.forms import checked_by
from exports.imports.documents.forms import StartForm
from exports.imports.ead.forms import FilesField
from exports.imports.start.sorting import Content, content_of
from exports.models.imports import SavedMapping


class ImportForm(forms.Form):
    uploads = FilesField(_("File"), suffixes="")
    holder = forms.ChoiceField(
        label=_("Holding institution"),
        required=False,
        help_text=_("For EAD. If you choose one, another holder that the file names is noted with the collection."),
    )
    content: Content
    """Of a valid form."""

    def __init__(self, user: User, *arguments: Any) -> None:
        super().__init__(*arguments)
        institutions = [(one.isil, f"{one.name} ({one.isil})") for one in institutions_for(user, Right.IMPORT_NEW)]
        self.sole = institutions[0][0] if len(institutions) == 1 else ""
        holder: Any = self.fields["holder"]
        holder.choices = [("", gettext("As the file says")), *institutions]

    def clean_uploads(self) -> Any:
        files = self.cleaned_data["uploads"]
        found = {checked_by(content_of, file) for file in files}
        if files[1:] and found & {Content.TABLE, Content.DOCUMENT}:
            raise forms.ValidationError(gettext("Only XML files can be imported together. Choose each list by itself."))
        self.content = Content.FINDING_AIDS if Content.FINDING_AIDS in found else found.pop()
        return files

    @property
    def ead_choices(self) -> dict[str, Any]:
        chosen = self.cleaned_data["holder"]
        return {"isil": chosen or self.sole, "is_binding": bool(chosen), "encoding": ""}


class DestinationForm(StartForm):
    """For a file that has been uploaded and measured already."""

    def __init__(self, user: User, data: QueryDict | None, file: "File[Any]", content: Content) -> None:
        super().__init__(user, None, data, None if data is None else {"file": file})
        if content is Content.TABLE:
            self.fields.pop("layout", None)
            saved = SavedMapping.objects.filter(institution__in=institutions_for(user, Right.IMPORT_EXPORT))
            if saved.exists():
                self.fields["mapping"] = forms.ModelChoiceField(
                    saved, required=False, label=_("Saved mapping"), empty_label=_("None: propose one")
                )

    def clean_file(self) -> Any:
        return self.cleaned_data["file"]
