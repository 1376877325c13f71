"""The forms for places, and for moving boxes and giving them a size."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.models.stacks import StoragePlace
from cataloguing.stacks.place_ranges import LONGEST_NAME, names_in
from cataloguing.stacks.places import Places
from cataloguing.stacks.sizes import FORMATS, width_in
from core.errors import Refused
from core.web.forms import checked_by
from core.web.merging_form import MergingForm

_KINDS = [*StoragePlace.Kind.choices, ("", _("Other place"))]
NONE = 0
"""In a choice that must be made: no place, or no size."""


def _place_field(
    label: StrOrPromise, places: Places, first: list[tuple[Any, str]], without: Collection[int] = (), **options: Any
) -> forms.TypedChoiceField:
    """Each is named by its whole line, since a closed list shows only the chosen entry."""
    choices = [(place.pk, places.text(place.pk)) for place in places.below(None) if place.pk not in without]
    errors = {"invalid_choice": gettext("That place cannot be chosen any more. Choose another.")}
    return forms.TypedChoiceField(
        label=label, choices=first + choices, coerce=int, empty_value=None, error_messages=errors, **options
    )


class AddPlacesForm(forms.Form):
    names = forms.CharField(
        label=_("Names"),
        max_length=20_000,
        widget=forms.Textarea({"rows": 3, "autofocus": True}),
        help_text=_("One on each line. “Shelf 1-20” makes twenty, “Bay A-F” makes six."),
    )
    as_typed = forms.BooleanField(label=_("Take the names as they are typed, without ranges"), required=False)
    kind = forms.ChoiceField(label=_("Kind"), choices=_KINDS, required=False)

    def __init__(self, data: QueryDict | None, parent: StoragePlace | None) -> None:
        kinds = StoragePlace.Kind
        usual = kinds.BUILDING if parent is None else kinds.ROOM if parent.kind == kinds.BUILDING else kinds.SHELF
        super().__init__(data, initial={"kind": usual})

    def clean(self) -> None:
        try:
            self.names_read = names_in(self.cleaned_data.get("names", ""), with_ranges=not self["as_typed"].data)
        except Refused as refusal:
            self.add_error("names", str(refusal))


class PlaceForm(MergingForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=_KINDS, required=False)

    def __init__(self, data: QueryDict | None, place: StoragePlace, places: Places) -> None:
        super().__init__(data, initial={"name": place.name, "kind": place.kind, "parent": place.parent_id})
        # A name that came from a unit's text may be longer than one that can be typed.
        self.fields["name"] = forms.CharField(label=_("Name"), max_length=max(LONGEST_NAME, len(place.name)))
        top, branch = [("", gettext("(in no other place)"))], set(places.branch(place.pk))
        self.fields["parent"] = _place_field(_("Lies in"), places, top, branch, required=False)
        self.order_fields(["name"])


class MergeForm(forms.Form):
    def __init__(self, data: QueryDict | None, place: StoragePlace, places: Places) -> None:
        super().__init__(data)
        self.fields["into"] = _place_field(_("The place that stays"), places, [("", "")], set(places.branch(place.pk)))


class MoveForm(forms.Form):
    def __init__(self, data: QueryDict | None, places: Places) -> None:
        super().__init__(data)
        first = [("", ""), (NONE, gettext("(no place)"))]
        self.fields["place"] = _place_field(_("New place"), places, first)

    @property
    def value(self) -> int | None:
        return self.cleaned_data["place"] or None


class SizeForm(forms.Form):
    usual = forms.TypedChoiceField(
        label=_("Usual format"),
        choices=[("", ""), *FORMATS.items(), (NONE, _("(size not known)"))],
        coerce=int,
        empty_value=None,
        required=False,
    )
    typed = forms.CharField(
        label=_("Or the room on the shelf in cm"),
        required=False,
        widget=forms.TextInput({"inputmode": "decimal"}),
        help_text=_("The side along which the papers are piled: the height of a box that lies flat."),
    )

    def clean_typed(self) -> int | None:
        return checked_by(width_in, self.cleaned_data["typed"]) if self.cleaned_data["typed"] else None

    def clean(self) -> None:
        given = {self.cleaned_data.get(name) for name in ("usual", "typed")} - {None}
        if not self.errors and len(given) != 1:
            self.add_error("typed", gettext("Either choose a format or type a size."))

    @property
    def value(self) -> int | None:
        return self.cleaned_data["usual"] or self.cleaned_data["typed"] or None
