"""The forms that take in a document, one correction, and the name of a layout."""

from typing import Any, cast

from django import forms
from django.core.files import File
from django.core.files.base import ContentFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models import Unit
from core.accounts.rights import Right, institutions_for
from core.models import User
from core.text.folding import clean_line
from core.text.shortening import shortened
from core.web.forms import checked_by
from exports.formats.documents.limits import check_size
from exports.formats.documents.lines import Document
from exports.imports.documents.beginning import Wishes
from exports.imports.documents.corrections import Correction
from exports.imports.documents.lists import layouts_for
from exports.imports.documents.outline import Field, Role

_NEEDED = {
    "role": ("role",),
    "mark": ("field", "start", "end"),
    "split": ("start",),
    "join": (),
    "indent": (),
    "outdent": (),
    "confirm": (),
}
"""What each kind of correction says besides its line."""


class StartForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("Word (DOCX), LibreOffice (ODT), a PDF with text, or plain text."),
        widget=forms.FileInput({"accept": ".docx,.odt,.pdf,.txt,.doc,.rtf"}),
        required=False,
    )
    text = forms.CharField(
        label=_("Or paste the list"), widget=forms.Textarea({"rows": 4}), required=False, strip=False
    )
    into = forms.TypedChoiceField(label=_("Into the collection"), coerce=int)
    title = forms.CharField(label=_("Title of the new collection"), max_length=1000, required=False)
    shelfmark = forms.CharField(label=_("Its shelfmark"), max_length=200, required=False)
    institution = forms.TypedChoiceField(label=_("Holding institution"), coerce=int)
    layout = forms.TypedChoiceField(label=_("Saved layout"), coerce=int, required=False)
    as_list = forms.BooleanField(label=_("Read it line by line, even if it is mainly a table"), required=False)

    def __init__(self, user: User, unit: Unit | None, data: Any, files: Any) -> None:
        """`unit` is offered first, even if it is no collection."""
        super().__init__(data, files, initial={"into": unit.pk if unit else 0})
        institutions = sorted(institutions_for(user, Right.IMPORT_EXPORT), key=lambda one: one.pk not in user.roles)
        collections = Unit.objects.collections().filter(institution__in=institutions).defer("description")
        self._units = {one.pk: one for one in filter(None, [unit, *collections.order_by("shelfmark_key", "title")])}
        self._layouts = {layout.pk: layout for layout in layouts_for(user)}
        self._offer("into", {0: gettext("A new collection")} | {pk: _name_of(one) for pk, one in self._units.items()})
        self._offer("institution", {one.pk: one.name for one in institutions})
        self._offer("layout", {0: gettext("None: propose one")} | {pk: one.name for pk, one in self._layouts.items()})
        if len(institutions) == 1:
            self.fields["institution"].widget = forms.HiddenInput()
            self.initial["institution"] = institutions[0].pk
        if not self._layouts:
            del self.fields["layout"]

    def _offer(self, name: str, labels: dict[int, str]) -> None:
        cast(forms.ChoiceField, self.fields[name]).choices = list(labels.items())

    def clean_file(self) -> Any:
        if file := self.cleaned_data["file"]:
            checked_by(check_size, file.size)
        return file

    def clean(self) -> None:
        data = self.cleaned_data
        has_text = bool(data.get("text", "").strip())
        if not (self.has_error("file") or self.has_error("text")) and bool(data["file"]) == has_text:
            both = _("Either choose a file or paste a list, not both.")
            self.add_error("file", both if has_text else _("Choose a file, or paste the list below."))
        if data.get("into") == 0 and not self.has_error("title") and not clean_line(data["title"]):
            self.add_error("title", _("Give the new collection a title, or choose one that is there."))

    @property
    def upload(self) -> "File[Any]":
        pasted = ContentFile(self.cleaned_data["text"].encode(), gettext("Pasted text"))
        return self.cleaned_data["file"] or pasted

    @property
    def wishes(self) -> Wishes:
        data = self.cleaned_data
        into, layout = self._units.get(data["into"]), self._layouts.get(data.get("layout", 0))
        return {
            "institution": into.institution_id if into else data["institution"],
            "into": data["into"],
            "title": data["title"],
            "shelfmark": data["shelfmark"],
            "layout": layout.layout if layout else {},
            "is_pasted": not data["file"],
            "as_list": data["as_list"],
        }


def _name_of(unit: Unit) -> str:
    return " · ".join(filter(None, [unit.shelfmark, shortened(unit.title, 80)])) or str(unit)


class CorrectionForm(forms.Form):
    kind = forms.ChoiceField(choices=[(kind, kind) for kind in _NEEDED])
    line = forms.IntegerField(min_value=0)
    to_all_alike = forms.BooleanField(required=False)
    role = forms.ChoiceField(choices=[(role.value, role.value) for role in Role], required=False)
    field = forms.ChoiceField(choices=[(field.value, field.value) for field in Field], required=False)
    start = forms.IntegerField(min_value=0, required=False)
    end = forms.IntegerField(min_value=0, required=False)

    def correction_in(self, document: Document) -> Correction | None:
        """None unless it is whole and lies within the document."""
        if not self.is_valid() or self.cleaned_data["line"] >= len(document.lines):
            return None
        said = {name: self.cleaned_data[name] for name in ("kind", "line", "to_all_alike")}
        said |= {name: self.cleaned_data[name] for name in _NEEDED[said["kind"]]}
        if None in said.values() or "" in said.values():
            return None
        text = document.lines[said["line"]].text
        start, end = said.get("start", 0), said.get("end", len(text))
        return cast(Correction, said) if end <= len(text) and text[start:end].strip() else None


class LayoutForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=100, help_text=_("A layout of the same name is replaced. That can be undone.")
    )

    def clean_name(self) -> str:
        if not (name := clean_line(self.cleaned_data["name"])):
            raise forms.ValidationError(self.fields["name"].error_messages["required"])
        return name
