"""The forms that name a box."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.assign_box import LONGEST_NUMBER
from cataloguing.stacks.box_names import BOX, FOLDER, BoxName
from core.accounts.rights import By, Right, may
from core.text.folding import sort_key
from core.vocabularies.lists import shown_term, terms_of


class BoxNameForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"))
    number = forms.CharField(
        label=_("Number"), max_length=LONGEST_NUMBER, widget=forms.TextInput({"autofocus": True, "autocomplete": "off"})
    )

    def __init__(self, data: QueryDict | None, name: BoxName | None = None) -> None:
        super().__init__(data, initial=name._asdict() if name else {})
        listed = [term.label for term in terms_of("container_kinds")]
        kinds = [BoxName(kind, "") for kind in dict.fromkeys([BOX, *listed, FOLDER, name.kind if name else BOX])]
        kind_field: Any = self.fields["kind"]
        kind_field.choices = [(k.kind, shown_term("container_kinds", k.kind)) for k in kinds if k.is_box or k.is_folder]

    @property
    def name(self) -> BoxName:
        return BoxName(self.cleaned_data["kind"], self.cleaned_data["number"])


class AssignForm(BoxNameForm):
    numbered_in = forms.TypedChoiceField(
        label=_("The box belongs to"),
        help_text=_("Small collections can share a box. It is numbered in one of them."),
        coerce=int,
        empty_value=None,
        required=False,
    )

    def __init__(self, data: QueryDict | None, unit: Unit, by: By) -> None:
        super().__init__(data)
        boxes = Box.objects.filter(institution=unit.institution_id)
        if numbers := boxes.filter(collection=unit.collection_id, kind=BOX).values_list("number", flat=True):
            hint = gettext("The highest so far is %(number)s. A new number makes a new box.")
            self.fields["number"].help_text = hint % {"number": max(numbers, key=sort_key)}
        others = Unit.objects.filter(institution=unit.institution_id, pk__in=boxes.values("collection"))
        rows = others.exclude(pk=unit.collection_id).order_by("shelfmark_key").values_list("pk", "shelfmark", "title")
        collection_field: Any = self.fields["numbered_in"]
        collection_field.choices = [
            ("", gettext("this collection")),
            *((pk, " · ".join(filter(None, (shelfmark, title[:60])))) for pk, shelfmark, title in rows),
        ]
        if not (rows and may(by, Right.PUBLISH, unit.institution_id)):
            del self.fields["numbered_in"]


class AssignRangeForm(AssignForm):
    first = forms.CharField(label=_("From the shelfmark"), max_length=200, widget=forms.TextInput({"autofocus": True}))
    last = forms.CharField(label=_("To the shelfmark"), max_length=200)
    field_order = ["first", "last"]
