"""The form of the public search for units. It holds every field, and each mode shows some of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import ACTORS, RecordKind
from authority.models import Record
from authority.search.by_name import search_names
from cataloguing.description.levels import Level
from cataloguing.search.conditions import AllOf, AnyOf, Condition, Keyed, Linked, Period, Typed, Within, all_of
from cataloguing.search.finder import Finder
from cataloguing.search.forms import ANY, BY_DATE, check_period, year_field
from cataloguing.search.ranking import Hits, Order
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext
from core.accounts.rights import VISITOR
from core.elements.declaration import SearchField
from core.models import Term
from core.text.folding import clean_line
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, role_terms
from portal.catalogue.frame import public_record, public_unit
from portal.catalogue.search.letters import letters_among
from portal.catalogue.units.holdings import tectonics

MOST_RECORDS = 20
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
ORDERS = [("", _("Relevance")), *BY_DATE]
_WORDS = {
    "q": tuple(SearchField),
    "titel": (SearchField.TITLE,),
    "inhalt": (SearchField.CONTENTS,),
    "signatur": (SearchField.SHELFMARK,),
}


@dataclass(frozen=True)
class Chosen:
    """A record named in the address. One that is not public is treated like one that never existed."""

    value: str
    record: Record | None
    role: str

    @classmethod
    def of(cls, value: str) -> "Chosen":
        identifier, _mark, role = value.partition(ROLE_MARK)
        return cls(value, public_record(identifier), role)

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


class _Path(forms.Field):
    widget = forms.MultipleHiddenInput

    def has_changed(self, initial: object, data: object) -> bool:
        return bool(self.to_python(data))


class _Several(_Path):
    def to_python(self, value: Iterable[str] | None) -> list[str]:
        return list(dict.fromkeys(filter(None, map(clean_line, value or ()))))[:MOST_RECORDS]


class Query(forms.Form):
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
    von = year_field(_("From year"))
    bis = year_field(_("To year"))
    stufe = forms.ChoiceField(label=_("Level of description"), required=False, choices=[ANY, *Level.choices])
    digital = forms.BooleanField(label=_("With a digital copy"), required=False)
    unterbegriffe = forms.BooleanField(label=_("Include narrower terms"), required=False)
    darunter = forms.BooleanField(label=_("Include the units below"), required=False)
    jahrzehnt = forms.IntegerField(label=_("Decade"), required=False, min_value=0, max_value=9990)
    datiert = forms.RegexField(r"^[0-9]{1,4}(-[0-9]{1,4})?$", label=_("Dated"), required=False)
    briefe = forms.BooleanField(label=_("Letters only"), required=False)
    gruppe = _Path(label=_("Within"), required=False)
    sprache = forms.CharField(label=_("Language"), required=False)
    zweig = forms.CharField(label=_("Within"), required=False)
    mit = _Several(label=_("Linked to"), required=False)
    dazu = _Several(label=_("Linked to"), required=False)
    eines = forms.BooleanField(label=_("Any of these records is enough"), required=False)
    folge = forms.ChoiceField(label=_("Order"), required=False, choices=ORDERS)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, label_suffix="")
        self.mode = data.get("modus", "") if data.get("modus") in MODES else ""
        self.roles = role_terms()
        offered = sorted(((key, term.shown) for key, term in self.roles.items()), key=lambda choice: choice[1])
        self.fields["rolle"].widget = forms.Select(choices=[ANY, *offered])
        self.full_clean()

    def clean(self) -> None:
        check_period(self, "von", "bis")

    def shown_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in MODES[self.mode][1]]

    @cached_property
    def branch(self) -> UnitInContext | None:
        return public_unit(self.cleaned_data.get("zweig", ""))

    @cached_property
    def chosen(self) -> dict[str, list[Chosen]]:
        """The options apply to the records in `mit`. Those in `dazu` come from facets and only ever narrow."""
        return {name: [Chosen.of(value) for value in self.cleaned_data.get(name, ())] for name in ("mit", "dazu")}

    def hits(self) -> Hits:
        hits = Hits(Finder(VISITOR), self.condition(), Order(self.cleaned_data.get("folge") or Order.RELEVANCE))
        asked = self.cleaned_data
        senders = [asked.get("absender"), asked.get("antworten") and asked.get("empfaenger")]
        names_both = asked.get("absender") and asked.get("empfaenger")
        if asked.get("briefe") or (any(senders) and not names_both):  # not a writer's works
            hits.units = letters_among(hits.finder, hits.units)
        return hits

    def condition(self) -> Condition:
        asked = self.cleaned_data
        if self.errors or (asked["zweig"] and not self.branch):
            return AnyOf(())
        return all_of(
            Within(self.branch.pk) if self.branch else None,
            *(Typed(asked[name], fields) for name, fields in _WORDS.items() if asked[name]),
            self._named("name", [asked["art"]] if asked["art"] else RecordKind.values, filter(None, [asked["rolle"]])),
            self._named("gattung", [RecordKind.GENRE], ()),
            self._exchanged(),
            self._chosen(),
            *(Linked(chosen.keys, chosen.roles) for chosen in self.chosen["dazu"]),
            _in_group(asked["gruppe"]) if asked["gruppe"] else None,
            _dated(asked["datiert"]) if asked["datiert"] else None,
            Period(asked["von"], asked["bis"]) if asked["von"] or asked["bis"] else None,
            Keyed(Key.DECADE, (f"{asked['jahrzehnt']:04}",)) if asked["jahrzehnt"] is not None else None,
            Keyed(Key.LEVEL, (asked["stufe"],)) if asked["stufe"] else None,
            Keyed(Key.LANGUAGE, (clean_line(asked["sprache"]),)) if asked["sprache"] else None,
            Keyed(Key.DIGITAL_COPY) if asked["digital"] else None,
        )

    def _linked(self, records: Iterable[int], roles: Iterable[str]) -> Linked:
        asked = self.cleaned_data
        return Linked(tuple(records), tuple(roles), asked["unterbegriffe"], asked["darunter"])

    def _named(self, field: str, kinds: Iterable[str], roles: Iterable[str]) -> Condition | None:
        if not (text := self.cleaned_data[field]):
            return None
        among = gate.linkable_in_public().filter(kind__in=kinds)
        if numbered := public_record(text):
            return self._linked([numbered.pk], roles)
        return self._linked(search_names(text, among, by=VISITOR).values_list("pk", flat=True), roles)

    def _exchanged(self) -> Condition | None:
        asked = self.cleaned_data
        if not (asked["absender"] or asked["empfaenger"]):
            return None
        there = self._sent("absender", "empfaenger")
        return AnyOf((there, self._sent("empfaenger", "absender"))) if asked["antworten"] else there

    def _sent(self, sender: str, addressee: str) -> Condition:
        return all_of(self._named(sender, ACTORS, WRITERS), self._named(addressee, ACTORS, ADDRESSEES))

    def _chosen(self) -> Condition | None:
        each = tuple(self._linked(chosen.keys, chosen.roles) for chosen in self.chosen["mit"])
        return (AnyOf if self.cleaned_data["eines"] else AllOf)(each) if each else None


def _in_group(path: list[str]) -> Condition:
    group = tectonics().below(path)
    keys = tuple(str(collection.pk) for collection in group.all_collections()) if group else ()
    return Keyed(Key.COLLECTION, keys) if keys else AnyOf(())


def _dated(years: str) -> Condition:
    """By the year in which a unit's dates start, so that each unit belongs to one bar of a timeline."""
    bounds = [int(year) for year in years.split("-")]
    return Keyed(Key.FIRST_YEAR, tuple(f"{year:04}" for year in range(min(bounds), max(bounds) + 1)))
