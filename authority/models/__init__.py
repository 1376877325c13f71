"""The models of authority records. Django finds them through these imports."""

from authority.models import gnd, names, review
from authority.models.record import Record, RecordDraft, Redirect
from authority.models.relation import Relation

__all__ = ["Record", "RecordDraft", "Redirect", "Relation", "gnd", "names", "review"]
