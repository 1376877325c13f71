"""The picker as a field of an ordinary form."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import OuterRef, Subquery
from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from authority.description.headings import headings_of, successors_of
from authority.description.kinds import RecordKind
from authority.models import Record
from authority.sharing.access import linkable_for, records_for
from core.accounts.rights import By
from core.web.http import whole_number


def keys_in(sent: QueryDict, name: str) -> list[int]:
    return [pk for text in sent.getlist(name) if (pk := whole_number(text))]


class _Picker(forms.Widget):
    kinds: Sequence[str] = ()
    label: StrOrPromise = ""
    offers_headings = False
    by: By

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.get(name) or data.get(f"{name}-heading")

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        pk, attrs = whole_number(value), attrs or {}
        heading = headings_of([pk]).get(pk) if pk and linkable_for(self.by).filter(pk=pk).exists() else None
        context = {"name": name, "value": value, "heading": heading, "kinds": self.kinds}
        context |= {"id": attrs.get("id"), "label": self.label, "invalid": attrs.get("aria-invalid")}
        context["describedby"] = attrs.get("aria-describedby")
        if self.offers_headings:
            known = records_for(self.by)
            above = Subquery(known.filter(pk=OuterRef("parent")).values("name"))
            mere_headings = known.filter(kind__in=self.kinds, is_linkable=False).annotate(above=above)
            context["mere_headings"] = mere_headings.order_by("name_key")
        return SafeString(render_to_string("authority/editor/_record_field.html", context))


class RecordField(forms.Field):
    """Gives the record, or the one that it has been merged into since the form was opened.

    The picker finds only linkable records; `offers_headings` adds a list of the others.
    """

    def __init__(
        self,
        label: StrOrPromise,
        kinds: Sequence[str] = tuple(RecordKind.values),
        *,
        by: By,
        offers_headings: bool = False,
        required: bool = False,
        **options: Any,
    ) -> None:
        picker = _Picker()
        picker.kinds, picker.label, picker.offers_headings = kinds, label, offers_headings
        picker.by = self.by = by
        super().__init__(label=label, widget=picker, required=required, **options)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return str(getattr(initial, "pk", initial) or "") != str(data or "")

    def to_python(self, value: Any) -> Record | None:
        if value in self.empty_values:
            return None
        if not (pk := whole_number(value)):
            raise forms.ValidationError(
                _("Not linked yet. Pick a suggestion, add the name as new, or empty the field.")
            )
        if record := linkable_for(self.by).filter(pk=successors_of([pk]).get(pk, pk)).first():
            return record
        raise forms.ValidationError(_("This authority record no longer exists. Choose another."))
