"""The plain fields of a record's form, and the choice of the elements that it offers."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from authority.description.kinds import IN_THESAURUS, RecordKind
from authority.description.status import RecordStatus, flags_to_change
from authority.gnd.numbers import clean_number
from authority.models import Record
from authority.operations.hide_elements import HIDEABLE
from authority.picker.fields import RecordField
from authority.sharing.access import knows
from authority.sharing.rights import is_withdrawn_by_others, locked_for
from core.accounts.rights import By
from core.models import Institution
from core.web.forms import checked_by
from core.web.merging_form import MergingForm


class StatusChoice(forms.RadioSelect):
    """Says under each status what it means."""

    def create_option(self, name: str, value: Any, label: Any, *others: Any, **named: Any) -> dict[str, Any]:
        explained = format_html('<span>{} <span class="hint">{}</span></span>', label, RecordStatus(value).meaning)
        return super().create_option(name, value, explained, *others, **named)


class RecordOptions(MergingForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=RecordKind.choices, required=False)
    gnd_id = forms.CharField(label=_("GND number or its address"), required=False, max_length=200)
    status = forms.ChoiceField(
        label=_("Status"), choices=RecordStatus.choices, widget=StatusChoice({"class": "status-choice"})
    )

    def __init__(self, data: QueryDict | None, by: By, record: Record) -> None:
        """A record that is not saved yet gives the proposals for a new one."""
        initial = {"kind": record.kind, "gnd_id": record.gnd_id, "status": record.status.value}
        parent_id = record.parent_id if record.parent_id and knows(by, record.parent_id) else None
        super().__init__(data, initial=initial | {"parent": parent_id})
        self.record, locked = record, set(locked_for(by, record))
        self.fields["parent"] = RecordField(_("Broader term"), [record.kind], by=by, offers_headings=True)
        self.order_fields(["kind", "gnd_id", "parent"])
        offered = [status for status in RecordStatus if locked.isdisjoint(flags_to_change(record, status))]
        self.fields["status"].choices = [(status.value, status.label) for status in offered]  # type: ignore[attr-defined]
        if is_withdrawn_by_others(by, record):
            help_text = _("Another institution has withdrawn this record. Only that one can publish it again.")
            self.fields["status"].help_text = help_text
        if not record.pk:
            del self.fields["kind"]
        for name in locked & self.fields.keys():
            self.fields[name].disabled = True
        if self.fields["parent"].disabled or not (record.kind in IN_THESAURUS or parent_id):
            del self.fields["parent"]

    def changes(self) -> dict[str, Any]:
        """With flags in place of the status."""
        changes = super().changes()
        status = changes.pop("status", None)
        return changes | (flags_to_change(self.record, RecordStatus(status)) if status else {})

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
