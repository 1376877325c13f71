"""The table of elements in the words that fit each kind of record. Its own words are those for persons."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from authority.description.elements import ELEMENTS
from authority.description.kinds import ACTORS, RecordKind
from core.elements.declaration import Element, ElementTable, Part, Value, table


class _Words(NamedTuple):
    help: StrOrPromise
    label: StrOrPromise = ""
    kinds: str = ""
    """The vocabulary for the part `kind`, which is otherwise free text."""


_NOT_A_PERSON = {
    "name": _Words(_("The preferred name or term. Left empty, the one from the GND applies.")),
    "variant_names": _Words(_("Earlier names, abbreviations, synonyms. The search finds the record under each.")),
    "existence": _Words(_("From when to when it existed or took place: 1911-1958, ab 1950.")),
    "history": _Words(_("How it came about and has changed."), pgettext_lazy("of a body or place", "History")),
    "places": _Words(_("Where it is or was. To link a place's record, add a relation.")),
}
_WORK = {
    "name": _Words(_("The title by which the work is known, without its author."), _("Title")),
    "parallel_names": _Words(_("The titles of translations."), _("Titles in other languages")),
    "variant_names": _Words(
        _("Working titles and other titles. The search finds the work under each."), _("Further titles"), "title_kinds"
    ),
    "existence": _Words(
        _("When it was written, or first appeared: 1921-1925, 1926."), _("Dates of origin"), "date_kinds"
    ),
    "history": _Words(_("How the work came about, and how it was published."), _("History of the work")),
    "scope_note": _Words(_("What the work is about, and what tells it from others."), _("About the work")),
}
_FIRST_IN_A_WORK = ("name", "work_forms", "existence", "work_languages")


@cache
def elements_for(kind: str) -> ElementTable:
    """All of them, since a record may hold what does not apply to its kind."""
    words = {} if kind == RecordKind.PERSON else _WORK if kind == RecordKind.WORK else _NOT_A_PERSON
    names = dict.fromkeys([*_FIRST_IN_A_WORK, *ELEMENTS]) if kind == RecordKind.WORK else ELEMENTS
    return table(_reworded(ELEMENTS[name], words.get(name), kind) for name in names)


def _reworded(element: Element, words: _Words | None, kind: str) -> Element:
    if words:
        parts = tuple(_part(part, words, kind) for part in element.parts)
        element = replace(element, label=words.label or element.label, help=words.help, parts=parts)
    return element if kind in ACTORS else replace(element, number="")  # ISAAR(CPF) describes actors alone


def _part(part: Part, words: _Words, kind: str) -> Part:
    if part.name == "kind" and kind not in ACTORS:
        return replace(part, vocabulary=words.kinds, value=Value.TERM if words.kinds else Value.TEXT)
    return replace(part, label=_("Title")) if kind == RecordKind.WORK and part.label == _("Name") else part
