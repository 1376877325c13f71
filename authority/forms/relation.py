from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from authority.forms.fields import RecordField
from authority.relations import CATEGORIES, Related, Roles


class RelationForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Role"),
        help_text=_("As seen from this record: its “parent” is the other party, or it is a “member of” it."),
    )
    other = RecordField(_("Related to"))
    name = forms.CharField(label=_("Name"), required=False)
    url = forms.CharField(label=_("Web address"), required=False)
    dates = forms.CharField(label=_("Dates"), required=False)
    note = forms.CharField(label=_("Note"), required=False)

    def __init__(self, data: QueryDict | None, related: Related | None, *, is_reference: bool) -> None:
        super().__init__(data, initial=_shown(related) if related else None)
        if is_reference:
            self.fields["other"] = RecordField(_("Related to"), offers_headings=True)
        offered = [role for role in Roles().sides.values() if role.is_offered and role.is_reference == is_reference]
        if related and related.role not in offered:
            offered.append(related.role)
        groups = [
            (label, [(r.key, r.label) for r in offered if r.category == key]) for key, label in CATEGORIES.items()
        ]
        self.fields["role"].choices = [  # type: ignore[attr-defined]
            *([] if is_reference else [("", "")]),
            *(group for group in groups if group[1]),
        ]

    def arguments(self) -> dict[str, Any]:
        """For `add_relation`."""
        key = self.cleaned_data["role"]
        return self.cleaned_data | {"role": key.removeprefix("~"), "is_inverse": key.startswith("~")}

    @property
    def names_outsider(self) -> bool:
        return bool(self["name"].value() or self["url"].value())


def _shown(related: Related) -> dict[str, Any]:
    party = {"name": related.relation.target_name, "url": related.relation.target_url}
    return {"role": related.role.key, "dates": related.dates, "note": related.note} | (
        {"other": related.other.pk} if related.other else party
    )
