"""The plain fields of a record's form, and the choice of the elements that it offers."""

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import RecordKind
from authority.gnd.numbers import clean_number
from authority.models import Record
from authority.operations.edit_record import FLAGS
from authority.operations.hide_elements import HIDEABLE
from authority.picker.fields import RecordField
from authority.sharing.access import knows
from authority.sharing.rights import is_withdrawn_by_others, locked_for
from core.accounts.rights import By
from core.models import Institution
from core.web.forms import checked_by
from core.web.merging_form import MergingForm


def _flag(label: StrOrPromise, help_text: StrOrPromise) -> forms.BooleanField:
    return forms.BooleanField(label=label, help_text=help_text, required=False)


class RecordOptions(MergingForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=RecordKind.choices, required=False)
    gnd_id = forms.CharField(label=_("GND number or its address"), required=False, max_length=200)
    is_linkable = _flag(_("Linkable"), _("Switch this off for a mere heading of the thesaurus."))
    is_publishable = _flag(_("Publishable"), _("Otherwise neither the record nor any link to it reaches the public."))
    is_incidental = _flag(_("Public only with its units"), _("It stays hidden until a public unit links to it."))
    is_controlled = _flag(_("Controlled"), _("Checked. From now on only authority editors can change it."))

    def __init__(self, data: QueryDict | None, by: By, record: Record) -> None:
        """A record that is not saved yet gives the proposals for a new one."""
        initial = {name: getattr(record, name) for name in ("kind", "gnd_id", *FLAGS)}
        parent_id = record.parent_id if record.parent_id and knows(by, record.parent_id) else None
        super().__init__(data, initial=initial | {"parent": parent_id})
        self.fields["parent"] = RecordField(_("Broader term"), [record.kind], by=by, offers_headings=True)
        self.order_fields(["kind", "gnd_id", "parent"])
        if is_withdrawn_by_others(by, record):
            help_text = _("Another institution has withdrawn this record. Only that one can publish it again.")
            self.fields["is_publishable"].help_text = help_text
        if not record.pk:
            del self.fields["kind"]
        for name in locked_for(by, record):
            self.fields[name].disabled = True
        if self.fields["parent"].disabled:
            del self.fields["parent"]

    def clean_gnd_id(self) -> str:
        typed = self.cleaned_data["gnd_id"]
        return checked_by(clean_number, typed) if typed and typed != self.initial["gnd_id"] else str(typed)


class ShownElementsForm(MergingForm):
    """The elements that one institution's members are offered."""

    def __init__(self, data: QueryDict | None, institution: Institution) -> None:
        shown = {name: name not in institution.hidden_record_elements for name in HIDEABLE}
        super().__init__(data, initial=shown, prefix=f"at{institution.pk}")
        self.institution = institution
        for name, element in HIDEABLE.items():
            label = format_html('{} <span class="muted small">{}</span>', element.label, element.number)
            self.fields[name] = forms.BooleanField(label=label, required=False)

    def hidden(self) -> list[str]:
        return [name for name, is_shown in self.cleaned_data.items() if not is_shown]
