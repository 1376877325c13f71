"""Finds the units that are letters: those of such a resource type, and those with an addressee whom the reader sees."""

from pyroaring import BitMap

from authority.description.kinds import ACTORS, RecordKind
from cataloguing.description.letter_types import is_letter_type
from cataloguing.models import Link
from cataloguing.search.conditions import Linked
from cataloguing.search.finder import Finder
from cataloguing.visibility import gate
from core.db.bulk import among
from core.vocabularies.actor_roles import ADDRESSEES

_FEW = 30_000
"""Beyond so many units it is quicker to ask the index about every actor than the links about every unit."""


def letters_among(finder: Finder, units: BitMap) -> BitMap:
    genres = finder.records().filter(kind=RecordKind.GENRE).values_list("pk", "name")
    typed = units & finder.matching(Linked(tuple(pk for pk, name in genres if is_letter_type(name))))
    if len(others := units - typed) > _FEW:
        actors = tuple(finder.records().filter(kind__in=ACTORS).values_list("pk", flat=True))
        return typed | (others & finder.matching(Linked(actors, tuple(ADDRESSEES))))
    links = gate.public_links() if finder.is_public else Link.objects.all()
    addressed = links.filter(unit__in=among(list(others)), role__in=ADDRESSEES, element="actors")
    return typed | BitMap(addressed.values_list("unit", flat=True))
