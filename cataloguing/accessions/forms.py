"""The forms for accessions and contacts."""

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
from cataloguing.accessions.reading import collections_of
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.operations.edit_accessions import KnownContact
from core.accounts.rights import By
from core.elements.cleaning import LONGEST_LINE
from core.text.folding import sort_key
from core.web.merging_form import MergingForm


def _text(label: StrOrPromise, *, lines: bool = False, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": 3}) if lines else forms.TextInput()
    options = {"required": False, "max_length": LONGEST_LINE} | options
    return forms.CharField(label=label, widget=widget, **options)


class _RegisterForm(MergingForm):
    stored: tuple[str, ...]
    contact_name: str

    def __init__(self, data: QueryDict | None, row: Accession | Contact) -> None:
        super().__init__(data, initial={name: row.serializable_value(name) for name in self.stored})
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

    name = _text(_("Name"), required=True)
    person = _text(_("Contact person"))
    address = _text(_("Postal address"), lines=True)
    email = forms.EmailField(label=_("E-mail address"), required=False, max_length=254)
    phone = _text(_("Telephone"))
    note = _text(_("Note"), lines=True)

    def __init__(self, data: QueryDict | None, contact: Contact, by: By) -> None:
        super().__init__(data, contact)
        help_text = _("The link does not show in the public catalogue.")
        self.fields["record"] = RecordField(_("Authority record"), ACTORS, by=by, help_text=help_text)


class AccessionForm(_RegisterForm):
    stored = ("number", "date", "mode", "contact", "content", "extent", "terms", "note")
    contact_name = "new_contact"

    number = _text(_("Accession number"), max_length=100, help_text=_("Left empty, it is the year's next number."))
    date = _text(_("Received on"))
    mode = forms.ChoiceField(
        label=_("Mode of acquisition"), choices=[("", ""), *Accession.Mode.choices], required=False
    )
    contact = forms.ModelChoiceField(Contact.objects.none(), label=_("Handed over by"), required=False, empty_label="")
    new_contact = _text(_("Or a new contact's name"))
    content = _text(_("What was handed over"), lines=True, required=True)
    extent = _text(_("Extent"))
    terms = _text(_("Agreed terms"), lines=True, help_text=_("Ownership, price, rights, closure periods, disposal."))
    note = _text(_("Note"), lines=True)

    def __init__(self, data: QueryDict | None, accession: Accession, by: By, collection: int | None = None) -> None:
        super().__init__(data, accession)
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
        self.collections = list(collections_of([accession]).values())
        self.records = list(headings_of(accession.record_pks).values())

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("contact") and self.cleaned_data.get("new_contact"):
            self.add_error("new_contact", gettext("Choose a contact or name a new one, not both."))

    def changes(self) -> dict[str, Any]:
        record = self.cleaned_data["add_record"]
        return super().changes() | {
            "collection_pks": self._linked(
                self.accession.collection_pks, "drop_collection", self.cleaned_data["add_collection"]
            ),
            "record_pks": self._linked(self.accession.record_pks, "drop_record", record.pk if record else None),
        }

    def _linked(self, pks: list[int], drop: str, added: int | None) -> list[int]:
        dropped = self.data.getlist(drop) if isinstance(self.data, QueryDict) else []
        return [pk for pk in pks if str(pk) not in dropped and pk != added] + ([added] if added else [])
