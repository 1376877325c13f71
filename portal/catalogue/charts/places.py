"""The places of a result, and a plan of them for browsers without scripts."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from authority.description.kinds import RecordKind
from authority.models import Record
from cataloguing.search.facets import Facets
from cataloguing.search.refinements import Refinements
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from core.db.bulk import chunks

MOST_LOCATED, MOST_OTHERS, WIDTH, HEIGHT = 500, 100, 900, 480
_MARGIN, _LETTER_WIDTH, _LINE_HEIGHT, _SMALLEST_REACH = 50, 7.5, 16, 0.5


@dataclass
class MapPlace:
    record: Record
    units: int
    position: tuple[float, float] | None
    """Latitude and longitude."""
    url: str = ""
    x: int = 0
    y: int = 0
    radius: int = 0
    label_x: int | None = None
    """None where its name would cover a more frequent one."""


class MapDrawing(NamedTuple):
    places: list[MapPlace]
    meridians: list[tuple[str, int]]
    parallels: list[tuple[str, int]]


def places_in(refinements: Refinements) -> tuple[list[MapPlace], bool]:
    """The most frequent first, those with coordinates before the others; and whether there are yet more."""
    counts, located, others = _counts(refinements.counted), list[MapPlace](), list[MapPlace]()
    for keys in chunks(sorted(counts, key=lambda key: (-counts[key], key)), MOST_LOCATED):
        for record in gate.linkable_in_public().filter(pk__in=keys):
            given = gate.public_record_description(record.combined).get("coordinates", [{}])[0]
            is_located = given.keys() >= {"latitude", "longitude"}
            position = (float(given["latitude"]), float(given["longitude"])) if is_located else None
            (located if is_located else others).append(MapPlace(record, counts[record.pk], position))
        if len(located) >= MOST_LOCATED:
            break
    places = [*_most(located, MOST_LOCATED), *_most(others, MOST_OTHERS)]
    for place in places:
        place.url = refinements.with_record(place.record.identifier)
    return places, len(places) < len(counts)


def _counts(facets: Facets) -> dict[int, int]:
    """The facets of many hits come from a sample, which would leave rare places off the map."""
    every_place = gate.linkable_in_public().filter(kind=RecordKind.PLACE, is_linkable=True)
    keys = every_place.values_list("pk", flat=True) if facets.is_sampled else facets.proposed([RecordKind.PLACE])
    return {key: units for key, units in facets.counts_for(Key.RECORD, keys).items() if units}


def _most(places: list[MapPlace], limit: int) -> list[MapPlace]:
    return sorted(places, key=lambda place: (-place.units, place.record.name_key))[:limit]


def plan_of(places: list[MapPlace]) -> MapDrawing | None:
    """An equirectangular projection that is true to scale at the middle latitude."""
    located = [(place, place.position) for place in places if place.position]
    if not located:
        return None
    latitudes, longitudes = zip(*(position for _place, position in located), strict=True)
    north, east = (min(latitudes) + max(latitudes)) / 2, (min(longitudes) + max(longitudes)) / 2
    squeeze = max(math.cos(math.radians(north)), 0.2)
    scale = min(
        (HEIGHT - 2 * _MARGIN) / max(max(latitudes) - min(latitudes), _SMALLEST_REACH),
        (WIDTH - 6 * _MARGIN) / max((max(longitudes) - min(longitudes)) * squeeze, _SMALLEST_REACH),
    )
    for place, (latitude, longitude) in located:
        place.x = round(WIDTH / 2 + (longitude - east) * scale * squeeze)
        place.y = round(HEIGHT / 2 - (latitude - north) * scale)
        place.radius = round(4 + 12 * math.sqrt(place.units / located[0][0].units))
    _label(drawn := [place for place, _position in located])
    return MapDrawing(drawn, _grid(east, scale * squeeze, WIDTH, 180), _grid(north, -scale, HEIGHT, 90))


def _label(places: list[MapPlace]) -> None:
    taken: list[tuple[float, float, int]] = []
    for place in places:
        left = place.x + place.radius + 4
        right = left + len(place.record.name) * _LETTER_WIDTH
        if not any(place.x < end and start < right and abs(y - place.y) < _LINE_HEIGHT for start, end, y in taken):
            place.label_x = left
            taken.append((place.x - place.radius, right, place.y))


def _grid(middle: float, scale: float, length: int, limit: int) -> list[tuple[str, int]]:
    reach = length / 2 / abs(scale)
    step = next((step for step in (0.25, 0.5, 1, 2, 5, 10, 30) if reach / step <= 5), 45)
    lines = (n * step for n in range(math.ceil((middle - reach) / step), math.floor((middle + reach) / step) + 1))
    return [(f"{line:g}°", round(length / 2 + (line - middle) * scale)) for line in lines if abs(line) <= limit]
