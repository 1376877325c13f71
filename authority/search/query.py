"""A search for records as the list's form states it."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.headings import find_record
from authority.description.kinds import ACTORS, RecordKind
from authority.gnd.numbers import valid_number
from authority.models import Record
from authority.models.texts import RecordText
from authority.search.by_name import search_names
from authority.search.text_index import SEARCHED
from authority.sharing.access import knows, readable_rows, records_for
from authority.sharing.revisions import last_change
from core.accounts.rights import By
from core.dates import Span, parse_date, parse_normal
from core.errors import Refused
from core.text.folding import words

ALL_ACTORS, ALL_FIELDS = "actors", "all"
KIND_CHOICES = [("", _("All kinds")), (ALL_ACTORS, _("All actors")), *RecordKind.choices]
_MOST_WORDS = 12
_STATES = {
    "without_gnd": (_("without GND number"), Q(gnd_id=None)),
    "with_gnd": (_("with GND number"), ~Q(gnd_id=None)),
    "uncontrolled": (_("not controlled"), Q(is_controlled=False)),
    "controlled": (_("controlled"), Q(is_controlled=True)),
    "unpublishable": (_("not publishable"), Q(is_publishable=False)),
    "unlinkable": (_("not linkable"), Q(is_linkable=False)),
}
_ORDERS = {"": (_("Name"), ("name_key", "pk")), "changed": (_("Last changed"), ("-last_change", "-pk"))}


def of_kind(kind: str) -> QuerySet[Record]:
    """The records of one of `KIND_CHOICES`."""
    if kind == ALL_ACTORS:
        return Record.objects.filter(kind__in=ACTORS)
    return Record.objects.filter(kind=kind) if kind in RecordKind.values else Record.objects.all()


class RecordQuery(forms.Form):
    q = forms.CharField(label=_("Search for"), required=False, max_length=300, widget=forms.SearchInput)
    feld = forms.ChoiceField(
        label=_("In"),
        required=False,
        choices=[("", _("Names")), (ALL_FIELDS, _("All fields")), *((n, e.label) for n, e in SEARCHED.items())],
    )
    art = forms.ChoiceField(label=_("Kind"), required=False, choices=KIND_CHOICES)
    zeit = forms.CharField(
        label=_("Period"), required=False, max_length=100, widget=forms.TextInput({"placeholder": "1900-1950"})
    )
    stand = forms.ChoiceField(
        label=_("Status"), required=False, choices=[("", _("Any")), *((key, s[0]) for key, s in _STATES.items())]
    )
    folge = forms.ChoiceField(label=_("Sorted by"), required=False, choices=[(k, o[0]) for k, o in _ORDERS.items()])

    def clean_zeit(self) -> Span | None:
        if not (text := self.cleaned_data["zeit"]):
            return None
        try:
            if normal := parse_date(text).normal:
                return parse_normal(normal)
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        raise forms.ValidationError(gettext("Type a year or a range, such as 1900-1950."))

    @property
    def name_text(self) -> str:
        """What is looked for among names."""
        asked: dict[str, Any] = self.cleaned_data if self.is_valid() else {}
        return str(asked["q"]) if asked.get("feld") in ("", ALL_FIELDS) else ""

    def records_for(self, by: By) -> QuerySet[Record]:
        if not self.is_valid():
            return Record.objects.none()
        asked = self.cleaned_data
        records = records_for(by) & of_kind(asked["art"])
        if asked["stand"]:
            records = records.filter(_STATES[asked["stand"]][1])
        if span := asked["zeit"]:
            records = records.filter(first_day__lte=span.last_day, last_day__gte=span.first_day)
        if asked["q"]:
            records = _matching(records, asked["q"], asked["feld"], by)
        return records.alias(last_change=last_change(by)).order_by(*_ORDERS[asked["folge"]][1])


def _matching(records: QuerySet[Record], text: str, field: str, by: By) -> QuerySet[Record]:
    if field in ("", ALL_FIELDS) and (numbered := find_record(valid_number(text) or text)) and knows(by, numbered.pk):
        return records.filter(pk=numbered.pk)
    if not field:
        return search_names(text, records, by=by)
    texts = RecordText.objects.filter(readable_rows(by), Q() if field == ALL_FIELDS else Q(element=field))
    for word in (terms := words(text)[:_MOST_WORDS]):
        found = Q(pk__in=texts.filter(folded__contains=word).values("record"))
        named = Q(pk__in=search_names(word, by=by).values("pk"))
        records = records.filter(found | named if field == ALL_FIELDS else found)
    return records if terms else records.none()
