"""Reads the addresses in which the editor's pages and bookmarks ask for a search by the keys of records and units."""

from django.http import QueryDict

from authority.description.headings import headings_of
from authority.sharing.access import known_among
from cataloguing.models import Unit
from cataloguing.search.query import ROLE_MARK
from core.accounts.rights import By
from core.web.http import whole_number

_RENAMED = {"level": "stufe", "first": "von", "last": "bis", "narrower": "unterbegriffe", "below": "darunter"}
_RENAMED |= {"order": "folge", "records": "eines"}
_UNKNOWN = "?"
"""No identifier, so it finds nothing."""


def with_identifiers(given: QueryDict, by: By) -> QueryDict:
    """The same search in the parameters of the form."""
    parameters = given.copy()
    for name, in_form in _RENAMED.items():
        if (value := given.get(name)) and value != "relevance":
            parameters[in_form] = value
    if within := given.get("within"):
        units = Unit.objects.readable_by(by).filter(pk=whole_number(within))
        parameters["zweig"] = units.values_list("identifier", flat=True).first() or _UNKNOWN
    if pks := [whole_number(pk) for pk in given.getlist("record") if pk]:
        known, role = headings_of(known_among(by, pks)), given.get("role")
        for pk in pks:
            identifier = known[pk].identifier if pk in known else _UNKNOWN
            parameters.appendlist("mit", identifier + ROLE_MARK + role if role else identifier)
    return parameters
