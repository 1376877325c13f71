"""What the form of a record holds besides its elements."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.kinds import RecordKind
from authority.models import Record
from authority.rights import may_publish
from core.rights import By, Right, may


def _flag(label: StrOrPromise, help_text: StrOrPromise, initial: bool = False) -> forms.BooleanField:
    return forms.BooleanField(label=label, help_text=help_text, initial=initial, required=False)


class RecordOptions(forms.Form):
    """Only what was changed here is saved, so a flag that someone else has set meanwhile stays."""

    kind = forms.ChoiceField(label=_("Kind"), choices=RecordKind.choices, required=False)
    is_linkable = _flag(_("Linkable"), _("Switch this off for a mere heading of the thesaurus."), True)
    is_publishable = _flag(
        _("Publishable"), _("Otherwise neither the record nor any link to it reaches the public."), True
    )
    is_incidental = _flag(_("Public only with its units"), _("It stays hidden until a public unit links to it."))
    is_controlled = _flag(_("Controlled"), _("Checked. From now on only authority editors can change it."))

    def __init__(self, data: QueryDict | None, by: By, record: Record | None = None) -> None:
        initial = {name: getattr(record, name) for name in self.base_fields} if record else {}
        if not record:
            initial["is_incidental"] = not may_publish(by)
        super().__init__(data, initial=initial)
        if not record:
            del self.fields["kind"]
        locked = [] if may(by, Right.CURATE) else ["is_controlled", "is_linkable"]
        if not may_publish(by):
            locked += ["is_incidental"] * initial["is_incidental"]
            locked += ["is_publishable"] * (not initial.get("is_publishable", True))
        for name, field in self.fields.items():
            field.disabled, field.show_hidden_initial = name in locked, name not in locked

    def changes(self) -> dict[str, Any]:
        self.is_valid()
        sent = (name for name in self.changed_data if self.add_initial_prefix(name) in self.data)
        return {name: self.cleaned_data[name] for name in sent if name in self.cleaned_data}
