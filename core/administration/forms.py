"""The forms for institutions, terms and the public catalogue."""

from typing import Any

from django import forms
from django.core.validators import URLValidator
from django.utils.translation import gettext_lazy as _

from core.administration.isil import SECTORS, STATES, clean_isil
from core.models import Term
from core.operations.site import LARGEST_LOGO, check_tile_url, image_type
from core.web.forms import checked_by
from core.web.merging_form import MergingForm

_DETAILS = {
    "inverse": _("Seen from the other side"),
    "inverse_english": _("Seen from the other side, in English"),
    "category": _("Category in EAC-CPF"),
    "content_type": _("Code of the content type"),
    "media_type": _("Code of the media type"),
    "carrier_type": _("Code of the carrier type"),
}


def _optional(label: Any, lines: int = 0, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": lines}) if lines else None
    return forms.CharField(label=label, required=False, widget=widget, max_length=50_000 if lines else 500, **options)


def _web_address(label: Any, **options: Any) -> forms.URLField:
    options |= {"validators": [URLValidator(["http", "https"])], "widget": forms.TextInput({"inputmode": "url"})}
    return forms.URLField(label=label, required=False, max_length=500, assume_scheme="https", **options)


def _one_of(label: Any, values: Any, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", "–"), *((v, v) for v in values)], **options)


class IsilForm(forms.Form):
    isil = forms.CharField(
        label=_("ISIL"),
        max_length=40,
        help_text=_("The institution's international code, such as DE-1a. It is part of every identifier."),
    )
    name = forms.CharField(label=_("Name of the institution"), max_length=500)

    def clean_isil(self) -> str:
        return checked_by(clean_isil, self.cleaned_data["isil"])


class InstitutionForm(IsilForm, MergingForm):
    gnd_id = forms.RegexField(r"^[0-9]{1,10}-?[0-9X]\Z", label=_("GND number"), required=False, strip=True)
    email = forms.EmailField(label=_("E-mail address"), required=False)
    url = _web_address(_("Website"))
    address = _optional(_("Postal address"), lines=3)
    sector = _one_of(_("Sector"), SECTORS)
    state = _one_of(_("Federal state"), STATES.values(), help_text=_("The DDB knows only the German federal states."))
    metadata_licence = _web_address(
        _("Licence of the descriptions"),
        help_text=_("The address of the licence, such as https://creativecommons.org/publicdomain/zero/1.0/"),
    )
    copy_licence = _web_address(
        _("Rights in digital copies"),
        help_text=_("The address of the rights statement, such as https://creativecommons.org/licenses/by/4.0/"),
    )


class TermForm(MergingForm):
    label = forms.CharField(label=_("Term"), max_length=200)
    english = _optional(_("English"))
    code = _optional(_("Code"), help_text=_("What exports write for this term, where the format has codes."))
    sort = forms.IntegerField(
        label=_("Sort number"), min_value=0, max_value=10**6, help_text=_("Lower numbers come first in the lists.")
    )
    is_offered = forms.BooleanField(label=_("Offered in forms"), required=False)

    def __init__(self, data: Any, term: Term, siblings: list[Term]) -> None:
        super().__init__(data, initial={key: getattr(term, key) for key in self.base_fields} | {"label": term.german})
        self.details = list(dict.fromkeys(key for sibling in siblings for key in sibling.details))
        for key in self.details:
            self.fields[f"detail_{key}"] = _optional(_DETAILS.get(key, key))
            self.initial[f"detail_{key}"] = term.details.get(key)
        self.order_fields(["label", "english", "code", *(f"detail_{key}" for key in self.details)])

    def values(self) -> dict[str, Any]:
        details = {key: value for key in self.details if (value := self.cleaned_data[f"detail_{key}"])}
        return {key: self.cleaned_data[key] for key in self.base_fields} | {"details": details}


class SiteForm(MergingForm):
    is_public = forms.BooleanField(
        label=_("Public catalogue and interfaces"),
        required=False,
        help_text=_("Visitors see only what has been published. Without this tick they see nothing at all."),
    )
    name = _optional(_("Name of the catalogue"))
    introduction = _optional(_("Welcome text"), lines=4)
    logo = forms.FileField(label=_("Logo"), required=False, help_text=_("PNG, JPEG, GIF, WebP or SVG, up to 500 KB."))
    without_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    imprint = _optional(_("Imprint"), lines=6)
    privacy = _optional(_("Privacy statement"), lines=6)
    tile_url = _optional(
        _("Address of the map tiles"),
        help_text=_(
            "Such as https://tiles.example.org/{z}/{x}/{y}.png. Visitors' browsers fetch the tiles from there, "
            "which belongs in the privacy statement. Without an address the catalogue offers no map."
        ),
    )
    tile_credit = _optional(_("Credit for the map tiles"))

    def clean_tile_url(self) -> str:
        return checked_by(check_tile_url, self.cleaned_data["tile_url"])

    def clean_logo(self) -> bytes | None:
        if not self.cleaned_data["logo"]:
            return None
        image: bytes = self.cleaned_data["logo"].read(LARGEST_LOGO + 1)
        checked_by(image_type, image)
        return image

    def values(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        if values.pop("without_logo") and not values["logo"]:
            values["logo"] = b""
        return values
