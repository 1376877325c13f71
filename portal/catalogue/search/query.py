"""A public search as its address states it. One form holds every field; a mode shows some of them."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from authority.headings import find_record
from authority.kinds import ACTORS, RecordKind
from authority.models import Record
from authority.names.search import search_names
from cataloguing import gate
from cataloguing.levels import Level
from cataloguing.reading import Described, Edition, describe
from cataloguing.search.conditions import AllOf, AnyOf, Condition, Keyed, Linked, Period, Typed, Within, all_of
from cataloguing.search.finder import Finder
from cataloguing.search.ranking import Hits, Order
from cataloguing.search.terms import Field, Key
from core.folding import clean_line
from core.roles import ADDRESSEES, WRITERS, role_terms

MOST_RECORDS = 20
ROLE_MARK = "~"
MODES = {
    "": (_("Full text"), ("q",)),
    "felder": (
        _("By fields"),
        (
            *("q", "titel", "inhalt", "signatur", "name", "art", "rolle", "gattung"),
            *("von", "bis", "stufe", "digital", "unterbegriffe", "darunter"),
        ),
    ),
    "briefe": (_("Letters"), ("absender", "empfaenger", "von", "bis")),
}
_ANY = ("", _("any"))
_WORDS = {"q": tuple(Field), "titel": (Field.TITLE,), "inhalt": (Field.CONTENTS,), "signatur": (Field.SHELFMARK,)}


class Chosen(NamedTuple):
    """A record named in the address. One that is not public is treated like one that never existed."""

    value: str
    record: Record | None
    role: str


def _text(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.SearchInput)


def _year(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, min_value=1, max_value=2999)


class _Several(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[str]:
        return list(dict.fromkeys(filter(None, map(clean_line, value or ()))))[:MOST_RECORDS]


class Query(forms.Form):
    q = _text(_("Words"))
    titel = _text(_("Title"))
    inhalt = _text(_("Contents"))
    signatur = _text(_("Shelfmark"))
    name = _text(_("Name or term"))
    art = forms.ChoiceField(label=_("Kind"), required=False, choices=[_ANY, *RecordKind.choices])
    rolle = forms.CharField(label=_("Role"), required=False, widget=forms.Select)
    gattung = _text(_("Resource type"))
    absender = _text(_("Letters from"))
    empfaenger = _text(_("Letters to"))
    von = _year(_("From year"))
    bis = _year(_("To year"))
    stufe = forms.ChoiceField(label=_("Level of description"), required=False, choices=[_ANY, *Level.choices])
    digital = forms.BooleanField(label=_("With a digital copy"), required=False)
    unterbegriffe = forms.BooleanField(label=_("Include narrower terms"), required=False)
    darunter = forms.BooleanField(label=_("Include the units below"), required=False)
    jahrzehnt = forms.IntegerField(label=_("Decade"), required=False, min_value=0, max_value=9990)
    sprache = forms.CharField(label=_("Language"), required=False)
    zweig = forms.CharField(label=_("Within"), required=False)
    mit = _Several(label=_("Linked to"), required=False)
    eines = forms.BooleanField(label=_("Any of these records is enough"), required=False)
    folge = forms.ChoiceField(
        label=_("Order"),
        required=False,
        choices=[("", _("Relevance")), (Order.OLDEST, _("Oldest first")), (Order.NEWEST, _("Newest first"))],
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data, label_suffix="")
        self.mode = data.get("modus", "") if data.get("modus") in MODES else ""
        self.roles = role_terms()
        offered = sorted(((key, term.shown) for key, term in self.roles.items()), key=lambda choice: choice[1])
        self.fields["rolle"].widget = forms.Select(choices=[_ANY, *offered])
        self.full_clean()

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("von"), self.cleaned_data.get("bis")
        if first and last and last < first:
            self.add_error("bis", _("The period ends before it starts. Check both years."))
        return self.cleaned_data

    def shown_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in MODES[self.mode][1]]

    @property
    def is_blank(self) -> bool:
        return not self.errors and not any(value for name, value in self.cleaned_data.items() if name != "folge")

    @cached_property
    def branch(self) -> Described | None:
        units = gate.public_units().filter(identifier=clean_line(self.cleaned_data.get("zweig", "")))
        return next(iter(describe(units.values_list("pk", flat=True), Edition.PUBLIC)), None)

    @cached_property
    def chosen(self) -> list[Chosen]:
        parts = [(value, *value.partition(ROLE_MARK)[::2]) for value in self.cleaned_data.get("mit", ())]
        return [Chosen(value, _public_record(identifier), role) for value, identifier, role in parts]

    def hits(self) -> Hits:
        return Hits(Finder(Edition.PUBLIC), self.condition(), Order(self.cleaned_data.get("folge") or Order.RELEVANCE))

    def condition(self) -> Condition:
        asked = self.cleaned_data
        if self.errors or (asked["zweig"] and not self.branch):
            return AnyOf(())
        return all_of(
            Within(self.branch.pk) if self.branch else None,
            *(Typed(asked[name], fields) for name, fields in _WORDS.items() if asked[name]),
            self._named("name", [asked["art"]] if asked["art"] else RecordKind.values, filter(None, [asked["rolle"]])),
            self._named("gattung", [RecordKind.GENRE], ()),
            self._named("absender", ACTORS, WRITERS),
            self._named("empfaenger", ACTORS, ADDRESSEES),
            self._chosen(),
            Period(asked["von"], asked["bis"]) if asked["von"] or asked["bis"] else None,
            Keyed(Key.DECADE, (f"{asked['jahrzehnt']:04}",)) if asked["jahrzehnt"] is not None else None,
            Keyed(Key.LEVEL, (asked["stufe"],)) if asked["stufe"] else None,
            Keyed(Key.LANGUAGE, (clean_line(asked["sprache"]),)) if asked["sprache"] else None,
            Keyed(Key.DIGITAL_COPY) if asked["digital"] else None,
        )

    def _linked(self, records: Iterable[int], roles: Iterable[str]) -> Linked:
        return Linked(tuple(records), tuple(roles), self.cleaned_data["unterbegriffe"], self.cleaned_data["darunter"])

    def _named(self, field: str, kinds: Iterable[str], roles: Iterable[str]) -> Condition | None:
        if not (text := self.cleaned_data[field]):
            return None
        among = gate.linkable_in_public().filter(kind__in=kinds)
        if numbered := _public_record(text):
            return self._linked([numbered.pk], roles)
        return self._linked(search_names(text, among, public=True).values_list("pk", flat=True), roles)

    def _chosen(self) -> Condition | None:
        each = tuple(self._linked([c.record.pk] if c.record else [], filter(None, [c.role])) for c in self.chosen)
        return (AnyOf if self.cleaned_data["eines"] else AllOf)(each) if each else None


def _public_record(identifier: str) -> Record | None:
    record = find_record(clean_line(identifier))
    return record if record and gate.public_records().filter(pk=record.pk).exists() else None
