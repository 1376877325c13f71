"""The forms for uploading XML files."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.text.encodings import Encoding
from core.web.forms import checked_by
from exports.formats.xml.reading import check_size


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def __init__(self, label: StrOrPromise, suffixes: str) -> None:
        widget = _SeveralFiles(attrs={"accept": suffixes})
        super().__init__(label=label, widget=widget, error_messages={"required": _("Choose a file.")})

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        files = [forms.FileField.clean(self, file) for file in data or [None]]
        checked_by(check_size, max((file.size for file in files if not file.name.lower().endswith(".zip")), default=0))
        return files


class XmlEncodingField(forms.ChoiceField):
    def __init__(self) -> None:
        choices = [("", _("As the file says")), *Encoding.choices]
        super().__init__(label=_("Character encoding"), choices=choices, required=False)


def chosen_encoding(data: QueryDict) -> str:
    return chosen if (chosen := data.get("encoding", "")) in Encoding.values else ""
