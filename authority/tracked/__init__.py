"""The kinds of this package in the history."""

from authority.tracked.records import RECORDS
from authority.tracked.relations import DISTINCTIONS, REDIRECTS, RELATIONS

__all__ = ["DISTINCTIONS", "RECORDS", "REDIRECTS", "RELATIONS"]
