"""The form of a search for units, for visitors and for staff. Each mode shows some of its fields."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django import forms
from django.http import QueryDict
from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import ACTORS, RecordKind
from authority.models import Record
from authority.search.meant import Meant, records_meant
from authority.search.query import find_among
from cataloguing.description.levels import Level
from cataloguing.models import Unit
from cataloguing.search.conditions import (
    AllOf,
    Among,
    AnyOf,
    Condition,
    Keyed,
    Linked,
    Period,
    Typed,
    Within,
    all_of,
    in_this_order,
    is_plain,
)
from cataloguing.search.finder import LAST_YEAR, Finder
from cataloguing.search.letters import letters_among
from cataloguing.search.ranking import Hits, Order
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.accounts.rights import VISITOR
from core.elements.declaration import SearchField
from core.models import Term
from core.text.folding import clean_line, words
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, role_terms
from core.vocabularies.languages import language_name

ANY = ("", _("any"))
MOST_RECORDS = 50
ROLE_MARK = "~"
FROM, TO, EITHER = "_von", "_an", "_beide"
SIDES = {
    FROM: (_("as sender"), WRITERS),
    TO: (_("as addressee"), ADDRESSEES),
    EITHER: (_("as sender or addressee"), WRITERS | ADDRESSEES),
}
"""They stand in an address where a role may, each for several roles."""
MODES = {
    "": (_("Full text"), ("q",)),
    "felder": (
        _("By fields"),
        (
            *("q", "titel", "inhalt", "signatur", "name", "art", "rolle", "gattung"),
            *("von", "bis", "stufe", "digital", "unterbegriffe", "darunter"),
        ),
    ),
    "briefe": (_("Letters"), ("absender", "empfaenger", "von", "bis", "antworten")),
}
ORDERS = [("", _("Relevance")), (Order.OLDEST, _("Oldest first")), (Order.NEWEST, _("Newest first"))]
NAME_FIELDS = ("name", "gattung", "absender", "empfaenger")
WORD_FIELDS = {
    "q": tuple(SearchField),
    "titel": (SearchField.TITLE,),
    "inhalt": (SearchField.CONTENTS,),
    "signatur": (SearchField.SHELFMARK,),
}


@dataclass(frozen=True)
class Chosen:
    """A record named in the address. One that the reader may not know of is treated like one that never existed."""

    value: str
    record: Record | None
    role: str

    @classmethod
    def of(cls, value: str, finder: Finder) -> "Chosen":
        identifier, _mark, role = value.partition(ROLE_MARK)
        return cls(value, find_among(finder.known_records(), identifier), role)

    @property
    def keys(self) -> tuple[int, ...]:
        return (self.record.pk,) if self.record else ()

    @property
    def roles(self) -> tuple[str, ...]:
        return tuple(SIDES[self.role][1] if self.role in SIDES else filter(None, [self.role]))


def role_label(key: str, terms: Mapping[str, Term]) -> str:
    if key in SIDES:
        label, _roles = SIDES[key]
        return str(label)
    return terms[key].shown if key in terms else key.capitalize()


def _text(label: StrOrPromise, suggesting: str | None = None) -> forms.CharField:
    """`suggesting` is the kind of records whose names a script offers."""
    attributes = {} if suggesting is None else {"data-suggest": suggesting}
    return forms.CharField(label=label, required=False, widget=forms.SearchInput(attributes))


def _year(label: StrOrPromise) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, min_value=1, max_value=LAST_YEAR)


class ListField(forms.Field):
    widget = forms.MultipleHiddenInput

    def has_changed(self, initial: object, data: object) -> bool:
        return bool(self.to_python(data))


class _Several(ListField):
    def to_python(self, value: Iterable[str] | None) -> list[str]:
        return list(dict.fromkeys(filter(None, map(clean_line, value or ()))))[:MOST_RECORDS]


class UnitQuery(forms.Form):
    """It finds what the finder's reader may see. A form with errors finds nothing, so no bulk change goes too far."""

    q = _text(_("Words"))
    titel = _text(_("Title"))
    inhalt = _text(_("Contents"))
    signatur = _text(_("Shelfmark"))
    name = _text(_("Name or term"), "")
    art = forms.ChoiceField(label=_("Kind"), required=False, choices=[ANY, *RecordKind.choices])
    rolle = forms.CharField(label=_("Role"), required=False, widget=forms.Select)
    gattung = _text(_("Resource type"), "genre")
    absender = _text(_("Letters from"), "actors")
    empfaenger = _text(_("Letters to"), "actors")
    antworten = forms.BooleanField(label=_("In both directions"), required=False)
    von = _year(_("From year"))
    bis = _year(_("To year"))
    stufe = forms.ChoiceField(label=_("Level of description"), required=False, choices=[ANY, *Level.choices])
    digital = forms.BooleanField(label=_("With a digital copy"), required=False)
    unterbegriffe = forms.BooleanField(label=_("Include narrower terms"), required=False)
    darunter = forms.BooleanField(label=_("Include the units below"), required=False)
    jahrzehnt = forms.IntegerField(label=_("Decade"), required=False, min_value=0, max_value=9990)
    datiert = forms.RegexField(r"^[0-9]{1,4}(-[0-9]{1,4})?$", label=_("Dated"), required=False)
    briefe = forms.BooleanField(label=_("Letters only"), required=False)
    sprache = forms.CharField(label=_("Language"), required=False)
    zweig = forms.CharField(label=_("Within"), required=False)
    mit = _Several(label=_("Linked to"), required=False)
    dazu = _Several(label=_("Linked to"), required=False)
    eines = forms.BooleanField(label=_("Any of these records is enough"), required=False)
    folge = forms.ChoiceField(label=_("Order"), required=False, choices=ORDERS)

    def __init__(self, data: QueryDict, finder: Finder) -> None:
        super().__init__(data, label_suffix="")
        self.parameters, self.finder = data, finder
        self.edition = Edition.PUBLIC if finder.is_public else Edition.FULL
        self._meant: dict[tuple[str, ...], Meant] = {}
        self.mode = data.get("modus", "") if data.get("modus") in MODES else ""
        self.roles = role_terms()
        offered = sorted(((key, term.shown) for key, term in self.roles.items()), key=lambda choice: choice[1])
        self.fields["rolle"].widget = forms.Select(choices=[ANY, *offered])
        self.full_clean()

    def varied(self, url: str) -> Self:
        """The search at another address, which need not look up again what this one has."""
        other = type(self)(QueryDict(url.removeprefix("?")), self.finder)
        other._meant = self._meant
        return other

    def clean(self) -> None:
        first, last = self.cleaned_data.get("von"), self.cleaned_data.get("bis")
        if first and last and last < first:
            self.add_error("bis", _("The period ends before it starts. Check both years."))
        if self.cleaned_data.get("rolle") and not self.cleaned_data.get("name"):
            self.add_error("name", _("A role belongs to a name. Type one, or choose any role."))

    def in_form(self) -> tuple[str, ...]:
        """The fields that the page shows. Any other that is filled in shows as a filter."""
        return MODES[self.mode][1]

    def shown_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.in_form()]

    def orders(self) -> Sequence[tuple[str, StrOrPromise]]:
        return ORDERS

    def value_shown(self, name: str) -> str:
        value = self.cleaned_data[name] if name in self.cleaned_data else self.data.get(name, "")
        match name:
            case "zweig":
                return str(self.branch or value)
            case "sprache":
                return language_name(value, get_language()[:2])
            case "rolle":
                return role_label(value, self.roles)
            case "jahrzehnt" if isinstance(value, int):
                return f"{value}–{value + 9}"
        if isinstance(value, list):
            return " › ".join(value)
        if isinstance(value, datetime.date):
            return date_format(value, "SHORT_DATE_FORMAT")
        choices = dict(getattr(self.fields[name].widget, "choices", ()))
        return "" if value is True else str(choices.get(str(value), value))

    @cached_property
    def branch(self) -> UnitInContext | None:
        if not (identifier := clean_line(self.cleaned_data.get("zweig", ""))):
            return None
        by = self.finder.by
        units = gate.public_units() if by is VISITOR else Unit.objects.readable_by(by)
        pks = units.filter(identifier=identifier).values_list("pk", flat=True)
        return next(iter(describe(pks, self.edition)), None)

    @cached_property
    def chosen(self) -> dict[str, list[Chosen]]:
        """The options apply to the records in `mit`. Those in `dazu` come from facets and only ever narrow."""
        asked = self.cleaned_data
        return {name: [Chosen.of(value, self.finder) for value in asked.get(name, ())] for name in ("mit", "dazu")}

    def kinds_of(self, field: str) -> list[str]:
        """The kinds of record that one of the `NAME_FIELDS` looks among."""
        if field == "name":
            return [kind] if (kind := self.cleaned_data.get("art")) else RecordKind.values
        return [RecordKind.GENRE] if field == "gattung" else list(ACTORS)

    def meant(self, field: str) -> Meant:
        text, kinds = self.cleaned_data[field], self.kinds_of(field)
        if (key := (text, *kinds)) not in self._meant:
            among = self.finder.known_records().filter(kind__in=kinds)
            self._meant[key] = records_meant(text, among, by=self.finder.by)
        return self._meant[key]

    def hits(self) -> Hits:
        asked = self.cleaned_data
        hits = self.ordered(AnyOf(()) if self.errors else self.condition(), asked.get("folge", ""))
        senders = [asked.get("absender"), asked.get("antworten") and asked.get("empfaenger")]
        names_both = asked.get("absender") and asked.get("empfaenger")
        if self.mode == "briefe" or asked.get("briefe") or (any(senders) and not names_both):  # not a writer's works
            hits.units = letters_among(hits.finder, hits.units)
        return hits

    def ordered(self, condition: Condition, order: str) -> Hits:
        return Hits(self.finder, condition, Order(order or Order.RELEVANCE))

    def further_conditions(self) -> list[Condition | None]:
        """Those of the fields that a subclass adds."""
        return []

    def condition(self) -> Condition:
        asked = self.cleaned_data
        if asked["zweig"] and not self.branch:
            return AnyOf(())
        return all_of(
            Within(self.branch.pk) if self.branch else None,
            *(Typed(asked[name], fields) for name, fields in self._word_fields().items() if asked[name]),
            self._shelfmark(),
            self._named("name", filter(None, [asked["rolle"]])),
            self._named("gattung", ()),
            self._exchanged(),
            self._chosen(),
            *(Linked(chosen.keys, chosen.roles) for chosen in self.chosen["dazu"]),
            _dated(asked["datiert"]) if asked["datiert"] else None,
            Period(asked["von"], asked["bis"]) if asked["von"] or asked["bis"] else None,
            Keyed(Key.DECADE, (f"{asked['jahrzehnt']:04}",)) if asked["jahrzehnt"] is not None else None,
            Keyed(Key.LEVEL, (asked["stufe"],)) if asked["stufe"] else None,
            Keyed(Key.LANGUAGE, (clean_line(asked["sprache"]),)) if asked["sprache"] else None,
            Keyed(Key.DIGITAL_COPY) if asked["digital"] else None,
            *self.further_conditions(),
        )

    def _word_fields(self) -> Mapping[str, tuple[SearchField, ...]]:
        """As a word, the `1*` of `SP 7/1*` would be too short to stand for `10`."""
        return {name: fields for name, fields in WORD_FIELDS.items() if name != "signatur" or not self._mark_start()}

    def _mark_start(self) -> str:
        """What stands before the closing `*` of a shelfmark of several parts."""
        text: str = self.cleaned_data["signatur"]
        start, star, rest = text.partition("*")
        return start if star and not rest and is_plain(text) and len(words(start)) > 1 else ""

    def _shelfmark(self) -> Condition | None:
        """`1/5.1` is not `1/1.5`. Operators and a `*` in its midst still make a search by words of it."""
        text = self.cleaned_data["signatur"]
        if start := self._mark_start():
            longer = self.finder.with_shelfmark_start(start) if start[-1].isalnum() else ()
            return AnyOf((Among(tuple(longer)), in_this_order(start)))
        if not text or "*" in text or not is_plain(text):
            return None
        return AnyOf((Among(tuple(self.finder.with_shelfmark(text))), in_this_order(text)))

    def _linked(self, records: Iterable[int], roles: Iterable[str]) -> Linked:
        asked = self.cleaned_data
        return Linked(tuple(records), tuple(roles), asked["unterbegriffe"], asked["darunter"])

    def _named(self, field: str, roles: Iterable[str]) -> Condition | None:
        return self._linked(self.meant(field).records, roles) if self.cleaned_data[field] else None

    def _exchanged(self) -> Condition | None:
        asked = self.cleaned_data
        if not (asked["absender"] or asked["empfaenger"]):
            return None
        there = self._sent("absender", "empfaenger")
        return AnyOf((there, self._sent("empfaenger", "absender"))) if asked["antworten"] else there

    def _sent(self, sender: str, addressee: str) -> Condition:
        return all_of(self._named(sender, WRITERS), self._named(addressee, ADDRESSEES))

    def _chosen(self) -> Condition | None:
        each = tuple(self._linked(chosen.keys, chosen.roles) for chosen in self.chosen["mit"])
        return (AnyOf if self.cleaned_data["eines"] else AllOf)(each) if each else None


def _dated(years: str) -> Condition:
    """By the year in which a unit's dates start, so that each unit belongs to one bar of a timeline."""
    bounds = [int(year) for year in years.split("-")]
    return Keyed(Key.FIRST_YEAR, tuple(f"{year:04}" for year in range(min(bounds), max(bounds) + 1)))
