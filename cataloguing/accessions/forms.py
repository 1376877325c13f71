"""The forms for accessions and contacts."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.headings import headings_of
from authority.description.kinds import ACTORS
from authority.picker.fields import RecordField
from cataloguing.accessions.closures import CLOSURE
from cataloguing.accessions.contract import LONGEST_NOTICE, read_last_day
from cataloguing.accessions.money import money_shown
from cataloguing.accessions.reading import tops_of
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.operations.edit_accessions import KnownContact
from core.accounts.rights import By
from core.elements.cleaning import LONGEST_LINE
from core.elements.declaration import parts_of
from core.text.folding import sort_key
from core.web.forms import checked_by
from core.web.merging_form import MergingForm

_CLOSURE_FIELDS = {f"closure_{part.name}": part.name for part in CLOSURE.parts}


def text_field(label: StrOrPromise, *, lines: bool = False, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": 3}) if lines else forms.TextInput()
    options = {"required": False, "max_length": LONGEST_LINE} | options
    return forms.CharField(label=label, widget=widget, **options)


def _day_as_typed(day: datetime.date | None) -> str:
    """Dates are read the German way, whatever the page's language."""
    return f"{day.day:02}.{day.month:02}.{day.year:04}" if day else ""


class _RegisterForm(MergingForm):
    stored: tuple[str, ...]
    contact_name: str

    def __init__(self, data: QueryDict | None, row: Accession | Contact, **as_typed: object) -> None:
        super().__init__(data, initial={name: row.serializable_value(name) for name in self.stored} | as_typed)
        if self.is_namesake:
            self._offer_namesake()

    @property
    def is_namesake(self) -> bool:
        return "namesake" in self.data

    @contextmanager
    def asking_about_twins(self) -> Iterator[None]:
        """The box that confirms a namesake is there only once the question has come up."""
        try:
            yield
        except KnownContact as known:
            self.add_error(self.contact_name, str(known))
            self._offer_namesake()

    def _offer_namesake(self) -> None:
        names = list(self.fields)
        self.fields["namesake"] = forms.BooleanField(label=_("Somebody else of the same name"), required=False)
        self.order_fields([*names[: names.index(self.contact_name) + 1], "namesake"])


class ContactForm(_RegisterForm):
    stored = ("name", "person", "address", "email", "phone", "note", "record")
    contact_name = "name"

    name = text_field(_("Name"), required=True)
    person = text_field(_("Contact person"))
    address = text_field(_("Postal address"), lines=True)
    email = forms.EmailField(label=_("E-mail address"), required=False, max_length=254)
    phone = text_field(_("Telephone"))
    note = text_field(_("Note"), lines=True)

    def __init__(self, data: QueryDict | None, contact: Contact, by: By) -> None:
        super().__init__(data, contact)
        help_text = _("The link does not show in the public catalogue.")
        self.fields["record"] = RecordField(_("Authority record"), ACTORS, by=by, help_text=help_text)


class AccessionForm(_RegisterForm):
    stored: tuple[str, ...] = ("number", "date", "mode", "contact", "content", "extent", "terms", "note")
    stored += ("title_kind", "notice_months", "use_conditions")
    contact_name = "new_contact"

    number = text_field(_("Accession number"), max_length=100, help_text=_("Left empty, it is the year's next number."))
    date = text_field(_("Received on"))
    mode = forms.ChoiceField(
        label=_("Mode of acquisition"), choices=[("", ""), *Accession.Mode.choices], required=False
    )
    contact = forms.ModelChoiceField(Contact.objects.none(), label=_("Handed over by"), required=False, empty_label="")
    new_contact = text_field(_("Or a new contact's name"))
    content = text_field(_("What was handed over"), lines=True, required=True)
    extent = text_field(_("Extent"))
    terms = text_field(
        _("Agreed terms"), lines=True, help_text=_("Price, rights, disposal. They are printed on the receipt.")
    )
    note = text_field(_("Note"), lines=True, help_text=_("It is not printed on the receipt."))
    title_kind = forms.ChoiceField(
        label=_("Kind of title"), choices=[("", ""), *Accession.TitleKind.choices], required=False
    )
    term_end = text_field(_("Contract ends on"), max_length=100, help_text=_("A day or a year; empty for no end."))
    notice_months = forms.IntegerField(
        label=_("Notice in months"), min_value=0, max_value=LONGEST_NOTICE, required=False
    )
    insurance_value = text_field(_("Insurance value"), max_length=100, help_text=_("For example 12.500,00 €."))
    use_conditions = text_field(_("Conditions of use"), lines=True)
    closure_until = text_field(CLOSURE.by_name["until"].label, max_length=100)
    closure_years = text_field(CLOSURE.by_name["years"].label, max_length=9)
    closure_after = forms.ChoiceField(
        label=CLOSURE.by_name["after"].label, choices=[("", ""), *CLOSURE.by_name["after"].choices], required=False
    )
    closure_hides = forms.BooleanField(label=CLOSURE.by_name["hides"].label, required=False)

    def __init__(self, data: QueryDict | None, accession: Accession, by: By, collection: int | None = None) -> None:
        closure = dict(parts_of(accession.closure[0])) if accession.closure else {}
        if "until" in closure:
            closure["until"] = _day_as_typed(datetime.date.fromisoformat(closure["until"]))
        super().__init__(
            data,
            accession,
            term_end=_day_as_typed(accession.term_end),
            insurance_value=money_shown(accession.insurance_value),
            **{name: closure.get(part, False if part == "hides" else "") for name, part in _CLOSURE_FIELDS.items()},
        )
        self.accession = accession
        self.fields["add_record"] = RecordField(_("Link to an authority record"), by=by)
        self.fields["contact"].queryset = accession.institution.contacts.order_by("name")  # type: ignore[attr-defined]
        own = Unit.objects.collections().filter(institution=accession.institution).defer("description")
        offered = sorted(((unit.pk, str(unit)) for unit in own), key=lambda choice: sort_key(choice[1]))
        self.fields["add_collection"] = forms.TypedChoiceField(
            label=_("Link to a collection"),
            choices=[("", ""), *offered],
            coerce=int,
            required=False,
            initial=collection,
        )
        self.collections = tops_of(accession)
        self.records = list(headings_of(accession.record_pks).values())

    def clean_term_end(self) -> datetime.date | None:
        return checked_by(read_last_day, self.cleaned_data["term_end"])

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("contact") and self.cleaned_data.get("new_contact"):
            self.add_error("new_contact", gettext("Choose a contact or name a new one, not both."))

    def changes(self) -> dict[str, Any]:
        record = self.cleaned_data["add_record"]
        changes = {name: value for name, value in super().changes().items() if name not in _CLOSURE_FIELDS}
        return changes | {
            "closure": [{part: self.cleaned_data[name] for name, part in _CLOSURE_FIELDS.items()}],
            "branch_pks": self._linked(self.accession.branch_pks, "drop_collection", None),
            "collection_pks": self._linked(
                self.accession.collection_pks, "drop_collection", self.cleaned_data["add_collection"]
            ),
            "record_pks": self._linked(self.accession.record_pks, "drop_record", record.pk if record else None),
        }

    def _linked(self, pks: list[int], drop: str, added: int | None) -> list[int]:
        dropped = self.data.getlist(drop) if isinstance(self.data, QueryDict) else []
        return [pk for pk in pks if str(pk) not in dropped and pk != added] + ([added] if added else [])
