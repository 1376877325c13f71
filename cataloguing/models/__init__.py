"""The models of units, accessions and the search index."""

from cataloguing.models import accessions, layouts, matching, preferences, saved_searches, search, shelfmarks, stacks
from cataloguing.models.attachments import Attachment
from cataloguing.models.conservation import ConservationNote
from cataloguing.models.gnd_proposals import GndProposal
from cataloguing.models.links import Link, UnitReference
from cataloguing.models.portraits import Portrait
from cataloguing.models.teamwork import Comment, WorkState
from cataloguing.models.unit import Unit, UnitDraft
from cataloguing.models.veils import Veil

__all__ = [
    "Attachment",
    "Comment",
    "ConservationNote",
    "GndProposal",
    "Link",
    "Portrait",
    "Unit",
    "UnitDraft",
    "UnitReference",
    "Veil",
    "WorkState",
    "accessions",
    "layouts",
    "matching",
    "preferences",
    "saved_searches",
    "search",
    "shelfmarks",
    "stacks",
]
