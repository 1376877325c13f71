"""The models of units, accessions and the search index."""

from cataloguing.models import accessions, matching, preferences, saved_searches, search, shelfmarks
from cataloguing.models.links import Enclosure, Link
from cataloguing.models.unit import Unit, UnitDraft
from cataloguing.models.veils import Veil

__all__ = [
    "Enclosure",
    "Link",
    "Unit",
    "UnitDraft",
    "Veil",
    "accessions",
    "matching",
    "preferences",
    "saved_searches",
    "search",
    "shelfmarks",
]
