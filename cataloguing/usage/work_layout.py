"""Lays out the units of a work: its text stage by stage, then what else belongs to it, each by date."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from django.core.paginator import Page
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from cataloguing.description.letter_types import is_letter_type
from cataloguing.description.letters import has_addressee
from cataloguing.models import Link, Unit
from cataloguing.visibility import gate
from core.db.bulk import chunks
from core.elements.declaration import Description, first_text
from core.elements.parts import spans_of
from core.vocabularies.actor_roles import has_role, role_key
from core.vocabularies.lists import shown_term, terms_of
from core.web.http import page_of

SHOWN_AT_FIRST, UNITS_A_PAGE = 10, 50
GROUP = "gruppe"
"""The parameter that asks for all units of one group."""
VERSION, _LETTERS, _REVIEW = "Fassung", "Korrespondenz", "Rezension"
_ABOUT, _OTHER = "-about", "-other"
_READ = ("works", "subjects", "stage", "dates", "resource_types", "actors")
_UNDATED = 10**9


class Group(NamedTuple):
    key: str
    label: str
    units: list[int]


class Layout(NamedTuple):
    groups: list[Group]
    chosen: Group | None
    page: Page[int] | None
    """Of the chosen group."""

    @property
    def total(self) -> int:
        return sum(len(group.units) for group in self.groups)

    def shown(self) -> list[tuple[Group, Sequence[int]]]:
        if self.chosen and self.page:
            return [(self.chosen, list(self.page))]
        return [(group, group.units[:SHOWN_AT_FIRST]) for group in self.groups]


class _Place(NamedTuple):
    label: str
    is_stage: bool = False


def layout_of(request: HttpRequest, work: int, links: QuerySet[Link], *, is_public: bool) -> Layout:
    """`links` are those that the reader may know of. In public, nothing internal bears on a unit's place."""
    groups = _groups(work, _described(links.filter(record=work), is_public=is_public))
    chosen = next((group for group in groups if group.key == request.GET.get(GROUP)), None)
    return Layout(groups, chosen, page_of(request, chosen.units, UNITS_A_PAGE) if chosen else None)


def _described(links: QuerySet[Link], *, is_public: bool) -> Iterator[tuple[int, Description]]:
    for pks in chunks(set(links.values_list("unit", flat=True)), 1000):
        stored = dict(Unit.stored.filter(pk__in=pks).values_list("pk", "description"))
        read = [{name: found[name] for name in _READ if name in found} for found in stored.values()]
        yield from zip(stored, gate.public_descriptions(read) if is_public else read, strict=True)


def _groups(work: int, units: Iterable[tuple[int, Description]]) -> list[Group]:
    dated: dict[str, list[tuple[int, int]]] = defaultdict(list)
    places: dict[str, _Place] = {}
    types: dict[int, Heading] = {}
    for pk, description in units:
        if unknown := {link["record"] for link in description.get("resource_types", ())} - types.keys():
            types |= headings_of(unknown)
        place = _place_of(work, description, types)
        key = place.label if place.label in (_ABOUT, _OTHER) else role_key(place.label) or _OTHER
        places.setdefault(key, place)
        days = (span.first_day if span.start else span.last_day for span in spans_of(description.get("dates", ())))
        dated[key].append((min(days, default=_UNDATED), pk))
    return [Group(key, _label(key, places[key]), [pk for _day, pk in sorted(dated[key])]) for key in _in_order(places)]


def _place_of(work: int, description: Description, types: Mapping[int, Heading]) -> _Place:
    """What the link says comes first. The draft of a letter is a letter, and no draft of the work."""
    links = [link for link in description.get("works", ()) if link["record"] == work]
    roles = [role for link in links for role in link.get("roles", ())]
    stage = first_text(description, "stage")
    if has_role(roles, frozenset([role_key(VERSION)])):
        return _Place(stage or VERSION, is_stage=True)
    if roles:
        return _Place(roles[0])
    names = {types[s["record"]].name for s in description.get("resource_types", ()) if s["record"] in types}
    if has_addressee(description) or any(map(is_letter_type, names)):
        return _Place(_LETTERS)
    if _REVIEW in names:
        return _Place(_REVIEW)
    if not links:
        return _Place(_ABOUT)
    return _Place(stage, is_stage=True) if stage else _Place(_OTHER)


def _in_order(places: Mapping[str, _Place]) -> list[str]:
    """That of the vocabularies. What they do not list follows the stages or the roles."""
    stages, roles = ([role_key(term.label) for term in terms_of(name)] for name in ("stages", "work_roles"))
    own_stages = sorted(key for key, place in places.items() if place.is_stage)
    own_roles = sorted(places.keys() - {_ABOUT, _OTHER})
    return [key for key in dict.fromkeys([*stages, *own_stages, *roles, *own_roles, _ABOUT, _OTHER]) if key in places]


def _label(key: str, place: _Place) -> str:
    if key in (_ABOUT, _OTHER):
        return _("About the work") if key == _ABOUT else _("Further material")
    return shown_term("stages" if place.is_stage else "work_roles", place.label)
