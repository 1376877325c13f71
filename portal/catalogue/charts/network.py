"""Draws who wrote to whom, with one party in the middle and the others on two arcs."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from django.utils.text import Truncator
from pyroaring import BitMap

from authority.description.headings import Heading
from authority.description.kinds import ACTORS
from cataloguing.search.conditions import Linked
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.search.query import EITHER, FROM, ROLE_MARK, TO
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS
from portal.addresses import search_url

WIDTH, MOST_PARTIES = 900, 25
_ROW, _REACH, _SMALLEST_HEIGHT = 34, 195, 280
_LONGEST_LABEL, _LONGEST_SHORT_LABEL = 30, 15


@dataclass
class Correspondent:
    heading: Heading
    sent: BitMap
    received: BitMap
    url: str
    x: int = 0
    y: int = 0
    radius: int = 0
    short_label: str = ""
    """For a phone."""

    @property
    def letters(self) -> int:
        return self.sent.union_cardinality(self.received)

    @property
    def label(self) -> str:
        return Truncator(self.heading.name).chars(_LONGEST_LABEL)

    @property
    def label_x(self) -> int:
        return self.x + (self.radius + 6) * ((self.x > 0) - (self.x < 0))

    def role(self, side: str) -> str:
        return self.heading.identifier + ROLE_MARK + side


class Exchange(NamedTuple):
    """The letters in one direction."""

    sender: Correspondent
    addressee: Correspondent
    letters: int
    url: str


class Edge(NamedTuple):
    exchange: Exchange
    path: str
    width: float


class Network(NamedTuple):
    parties: list[Correspondent]
    edges: list[Edge]
    height: int

    @property
    def view_box(self) -> str:
        return f"{-WIDTH // 2} {-self.height // 2} {WIDTH} {self.height}"


def network_of(
    finder: Finder, letters: BitMap, search: dict[str, str], centre: Heading | None = None
) -> Network | None:
    """`search` holds the parameters that find all these letters. Without a `centre` the busiest party is it."""
    parties = _parties(finder, letters, search, centre)
    if not parties:
        return None
    height = _place(parties)
    _shorten_names(parties)
    pairs = [pair for one, other in combinations(parties, 2) for pair in ((one, other), (other, one))]
    exchanges = [
        Exchange(a, b, count, _url(search, a.role(FROM), b.role(TO)))
        for a, b in pairs
        if (count := a.sent.intersection_cardinality(b.received))
    ]
    exchanges.sort(key=lambda exchange: -exchange.letters)
    edges = [Edge(e, _path(e), round(1 + 7 * math.sqrt(e.letters / exchanges[0].letters), 1)) for e in exchanges]
    return Network(parties, edges, height)


def _url(search: dict[str, str], *linked: str) -> str:
    return search_url(**{**search, "mit": list(dict.fromkeys(filter(None, (search.get("mit"), *linked))))})


def _parties(finder: Finder, letters: BitMap, search: dict[str, str], centre: Heading | None) -> list[Correspondent]:
    def party(heading: Heading) -> Correspondent:
        sent, received = (letters & finder.matching(Linked((heading.pk,), tuple(r))) for r in (WRITERS, ADDRESSEES))
        return Correspondent(heading, sent, received, _url(search, heading.identifier + ROLE_MARK + EITHER))

    named = Facets(finder, letters).records(ACTORS, MOST_PARTIES * 2)
    headings = [count.heading for count in named if count.by_role.keys() & (WRITERS | ADDRESSEES)]
    parties = [
        found for heading in dict.fromkeys([*filter(None, [centre]), *headings]) if (found := party(heading)).letters
    ]
    return sorted(parties, key=lambda one: (one.heading != centre, -one.letters, one.heading.name))[:MOST_PARTIES]


def _place(parties: list[Correspondent]) -> int:
    most = max(party.letters for party in parties)
    rows = max(len(parties) // 2, 1)
    pitch = max(_ROW, _SMALLEST_HEIGHT // (rows + 1))
    height = (rows + 1) * pitch
    for party in parties:
        party.radius = round(4 + 11 * math.sqrt(party.letters / most))
    for side, column in ((1, parties[1::2]), (-1, parties[2::2])):
        for row, party in enumerate(column):
            party.y = round((row - (len(column) - 1) / 2) * pitch)
            party.x = side * round(_REACH * math.sqrt(1 - (2 * party.y / (height + pitch)) ** 2))
    return height


def _shorten_names(parties: list[Correspondent]) -> None:
    """`Kubin, A.`, unless that would stand for two of them."""

    def with_initial(name: str) -> str:
        surname, _comma, forenames = name.partition(", ")
        return Truncator(f"{surname}, {forenames[0]}." if forenames else surname).chars(_LONGEST_SHORT_LABEL)

    bearers = Counter(with_initial(party.heading.name) for party in parties)
    for party in parties:
        short = with_initial(party.heading.name)
        party.short_label = short if bearers[short] == 1 else party.label


def _path(exchange: Exchange) -> str:
    """It bends to one side, so that the answers get a line of their own; within one arc it bends inwards."""
    a, b = exchange.sender, exchange.addressee
    inwards = 0.6 if a.x * b.x > 0 else 1
    x, y = (a.x + b.x) / 2 * inwards + (b.y - a.y) * 0.06, (a.y + b.y) / 2 - (b.x - a.x) * 0.06
    return f"M{a.x} {a.y}Q{x:.0f} {y:.0f} {b.x} {b.y}"
