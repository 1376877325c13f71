"""The forms for accounts."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import Right, institutions_for
from core.models import Role, User
from core.tracked.accounts import LABELS, is_in_charge_of
from core.web.merging_form import MergingForm


def password_field(label: Any, **options: Any) -> forms.CharField:
    """It is sent back after a mistake elsewhere in the form; such pages are never cached."""
    widget = forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)
    return forms.CharField(label=label, widget=widget, strip=False, max_length=1000, **options)


class NewPassword(forms.Form):
    password = password_field(
        _("Password"),
        validators=[validate_password],
        help_text=_("At least 10 characters. Several words in a row are safe and easy to remember."),
    )
    repeated = password_field(_("Password again"))

    def clean_repeated(self) -> str:
        if self.cleaned_data["repeated"] != self.data.get("password", ""):
            raise forms.ValidationError(_("The two passwords differ."))
        return ""


class PasswordChange(NewPassword):
    present = forms.CharField(
        label=_("Present password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )
    field_order = ["present"]

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        self.user, self.fields["password"].label = user, _("New password")

    def clean_present(self) -> str:
        if not self.user.check_password(self.cleaned_data["present"]):
            raise forms.ValidationError(_("That is not your present password."))
        return ""


class Person(forms.Form):
    first_name = forms.CharField(label=LABELS["first_name"], max_length=150, required=False)
    last_name = forms.CharField(label=LABELS["last_name"], max_length=150, required=False)
    username = forms.RegexField(
        r"^[\w.@+-]+\Z",
        label=LABELS["username"],
        max_length=150,
        strip=True,
        error_messages={"invalid": _("Use only letters, digits and . @ + - _ here, without blanks.")},
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "none"}),
    )

    def clean_username(self) -> str:
        return User.normalize_username(str(self.cleaned_data["username"]))


class AccountForm(Person, NewPassword, MergingForm):
    email = forms.EmailField(label=LABELS["email"], required=False)
    is_active = forms.BooleanField(
        label=LABELS["is_active"],
        required=False,
        help_text=_("Lock the account of someone who has left. Their name stays in the history."),
    )
    is_superuser = forms.BooleanField(
        label=LABELS["is_superuser"],
        required=False,
        help_text=_("Has every right at every institution, and can add institutions."),
    )

    def __init__(self, data: Any, *, by: User, user: User | None) -> None:
        super().__init__(data, initial={key: getattr(user or User(), key) for key in LABELS})
        self.is_in_charge = user is None or is_in_charge_of(by, user)
        for field in self.fields.values():
            field.disabled = not self.is_in_charge
        if not by.is_superuser:
            del self.fields["is_superuser"]
        if user:
            self.fields["password"].label = _("New password")
            self.fields["password"].required = self.fields["repeated"].required = False
        self.institutions = list(institutions_for(by, Right.ADMINISTER))
        proposed = Role.ARCHIVIST if len(self.institutions) == 1 else ""
        roles = [("", _("No access")), *Role.choices]
        for institution in self.institutions:
            name = f"role_{institution.pk}"
            self.initial[name] = user.roles.get(institution.pk, "") if user else proposed
            self.fields[name] = forms.ChoiceField(label=institution.name, choices=roles, required=False)

    def role_fields(self) -> list[forms.BoundField]:
        return [self[f"role_{institution.pk}"] for institution in self.institutions]

    def values(self) -> dict[str, Any]:
        values = {key: value for key, value in self.cleaned_data.items() if key in LABELS or key == "password"}
        return values | {"roles": {at.pk: self.cleaned_data[f"role_{at.pk}"] for at in self.institutions}}
