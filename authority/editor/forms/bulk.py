"""The forms that act on a selection of records."""

from collections.abc import Sequence

from django import forms
from django.http import QueryDict
from django.utils.formats import number_format
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.elements import ELEMENTS
from authority.operations.change_records import ChangeRecords
from authority.picker.fields import RecordField
from authority.tracked.records import RECORDS
from core.accounts.rights import By
from core.bulk.forms import AMENDMENTS, BulkForm

_FLAGS = ("is_controlled", "is_publishable", "is_incidental", "is_linkable")


def _switch(label: StrOrPromise) -> forms.ChoiceField:
    choices = [("", _("leave as it is")), ("yes", _("yes")), ("no", _("no"))]
    return forms.ChoiceField(label=label, choices=choices, required=False)


class RecordsBulkForm(BulkForm):
    elements, kind = ELEMENTS, RECORDS

    is_controlled = _switch(_("Controlled"))
    is_publishable = _switch(_("Publishable"))
    is_incidental = _switch(_("Public only with its units"))
    is_linkable = _switch(_("Linkable"))

    def bulk_change(self) -> ChangeRecords:
        if self.chosen in AMENDMENTS:
            return ChangeRecords(self.pks, self.amendment(), by=self.by)
        given = self.cleaned_data
        return ChangeRecords(self.pks, {name: given[name] == "yes" for name in _FLAGS if given[name]}, by=self.by)

    def counted(self, count: int) -> str:
        text = ngettext("%(count)s authority record", "%(count)s authority records", count)
        return text % {"count": number_format(count, force_grouping=True)}

    def actions(self) -> dict[str, StrOrPromise]:
        return super().actions() | {"flags": _("Set flags")}

    def details(self) -> list[forms.BoundField]:
        return [self[name] for name in _FLAGS] if self.chosen == "flags" else super().details()

    def hints(self) -> list[StrOrPromise]:
        return [*super().hints(), _("What came from the GND is left as it is.")] if self.chosen in AMENDMENTS else []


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
