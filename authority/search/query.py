"""The search for authority records, in the editor and in the public catalogue."""

from typing import NamedTuple
from urllib.parse import urlencode

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.headings import find_record
from authority.description.kinds import ACTORS, RecordKind
from authority.description.status import RecordStatus
from authority.gnd.numbers import valid_number
from authority.models import Record
from authority.models.names import RecordText
from authority.search.by_name import names_with, search_names
from authority.search.name_terms import MOST_TERMS
from authority.search.spelling import Speller
from authority.search.text_index import SEARCHED
from authority.sharing.access import readable_rows
from authority.sharing.revisions import last_change
from core.accounts.rights import VISITOR, Reader
from core.dates import Span, parse_date, parse_normal
from core.errors import Refused
from core.text.folding import clean_line, words

ALL_ACTORS, ALL_FIELDS = "actors", "all"
KIND_CHOICES = [("", _("All kinds")), (ALL_ACTORS, _("All actors")), *RecordKind.choices]
NOT_SHOWN = ("name", "status")
"""The elements that a public page does not list among a record's facts."""
_PUBLIC_FIELDS = [name for name, element in SEARCHED.items() if not element.private and name not in NOT_SHOWN]
_IN_ADDRESSES = {RecordStatus.WITHDRAWN: "unpublishable"}
_STATES = {
    "without_gnd": (_("without GND number"), Q(gnd_id=None)),
    "with_gnd": (_("with GND number"), ~Q(gnd_id=None)),
    "uncontrolled": (_("not controlled"), Q(is_controlled=False)),
    **{_IN_ADDRESSES.get(status, status.value): (status.label, status.condition) for status in RecordStatus},
}
_LAST_CHANGED = "changed"


def of_kind(known: QuerySet[Record], kind: str) -> QuerySet[Record]:
    """Those of one of `KIND_CHOICES`."""
    if kind == ALL_ACTORS:
        return known.filter(kind__in=ACTORS)
    return known.filter(kind=kind) if kind in RecordKind.values else known


def find_among(known: QuerySet[Record], name: str) -> Record | None:
    """As `find_record`, but a record that the reader does not know of is like one that never existed.

    A GND number may also be given with its label or as its address.
    """
    name, number = clean_line(name), valid_number(name)
    record = find_record(name) or (find_record(number) if number != name else None)
    return record if record and known.filter(pk=record.pk).exists() else None


class Suggestion(NamedTuple):
    label: str
    url: str


class RecordQuery(forms.Form):
    """`known` are the records that the reader may know of: `records_for` an account, or the gate's for a visitor."""

    q = forms.CharField(label=_("Search for"), required=False, max_length=300, widget=forms.SearchInput)
    feld = forms.ChoiceField()  # made for each reader below
    art = forms.ChoiceField(label=_("Kind"), required=False, choices=KIND_CHOICES)
    zeit = forms.CharField(
        label=_("Period"), required=False, max_length=100, widget=forms.TextInput({"placeholder": "1900-1950"})
    )
    stand = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=[("", _("Any")), *((key, label) for key, (label, _condition) in _STATES.items())],
    )
    folge = forms.ChoiceField(
        label=_("Sorted by"), required=False, choices=[("", _("Name")), (_LAST_CHANGED, _("Last changed"))]
    )

    def __init__(self, data: QueryDict, known: QuerySet[Record], *, by: Reader) -> None:
        super().__init__(data, label_suffix="")
        self.known, self.by = known, by
        self.elements = _PUBLIC_FIELDS if by is VISITOR else list(SEARCHED)
        choices = [("", _("Names")), (ALL_FIELDS, _("All fields")), *((n, SEARCHED[n].label) for n in self.elements)]
        self.fields["feld"] = forms.ChoiceField(label=_("In"), required=False, choices=choices)
        if by is VISITOR:
            del self.fields["stand"], self.fields["folge"]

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
        is_by_name = self.is_valid() and self.cleaned_data["feld"] in ("", ALL_FIELDS)
        return str(self.cleaned_data["q"]) if is_by_name else ""

    def records(self) -> QuerySet[Record]:
        if not self.is_valid():
            return Record.objects.none()
        asked = self.cleaned_data
        records = of_kind(self.known, asked["art"])
        if asked.get("stand"):
            _label, condition = _STATES[asked["stand"]]
            records = records.filter(condition)
        if span := asked["zeit"]:
            records = records.filter(first_day__lte=span.last_day, last_day__gte=span.first_day)
        if asked["q"]:
            records = self._matching(records, asked["q"], asked["feld"])
        if self.by is not VISITOR and asked["folge"] == _LAST_CHANGED:
            return records.alias(last_change=last_change(self.by)).order_by("-last_change", "-pk")
        return records.order_by("name_key", "pk")

    def suggestions(self) -> list[Suggestion]:
        """For a search that finds nothing: the names that may have been meant, if its text is the cause."""
        if not (text := self.name_text):
            return []
        known = of_kind(self.known, self.cleaned_data["art"])
        if search_names(text, known, by=self.by).exists():
            return []
        others = {name: self.data[name] for name in self.changed_data}
        spellings = Speller(known, by=self.by).respellings(text)
        return [Suggestion(spelling, f"?{urlencode(others | {'q': spelling})}") for spelling in spellings]

    def _matching(self, records: QuerySet[Record], text: str, field: str) -> QuerySet[Record]:
        if self.name_text and (numbered := find_among(self.known, text)):
            return records.filter(pk=numbered.pk)
        if not field:
            return search_names(text, records, by=self.by)
        elements = self.elements if field == ALL_FIELDS else [field]
        texts = RecordText.objects.filter(readable_rows(self.by), element__in=elements)
        terms = words(text)[:MOST_TERMS]
        for term in terms:
            found = Q(pk__in=texts.filter(folded__contains=term).values("record"))
            if field == ALL_FIELDS:
                found |= Q(pk__in=names_with(term, by=self.by).values("record"))
            records = records.filter(found)
        return records if terms else records.none()
