"""Saved searches. They are the user's own and change no description, so they make no change set."""

from django.utils.translation import gettext as _

from cataloguing.models.saved_searches import SavedSearch
from core.accounts.rights import Right, require
from core.errors import Invalid, Problem, Refused
from core.models import User
from core.text.folding import clean_line, sort_key

LONGEST_NAME, MOST_SEARCHES, LONGEST_SEARCH = 100, 100, 4000


def saved_searches_of(user: User) -> list[SavedSearch]:
    """By name. Each shows as its name, and `get_absolute_url` runs it."""
    return sorted(SavedSearch.objects.filter(user=user), key=lambda search: (sort_key(search.name), search.pk))


def keep_search(name: str, parameters: str, *, by: User) -> SavedSearch:
    require(by, Right.READ)
    if not 0 < len(name := clean_line(name)) <= LONGEST_NAME:
        raise _wrong_name(_("Give the search a name of at most %(count)s characters.") % {"count": LONGEST_NAME})
    if len(parameters) > LONGEST_SEARCH:
        raise Refused(_("This search is too long to be saved. Leave out some words or filters."))
    if SavedSearch.objects.filter(user=by).exclude(name=name).count() >= MOST_SEARCHES:
        raise Refused(_("You can save at most %(count)s searches. Delete one first.") % {"count": MOST_SEARCHES})
    search, _is_new = SavedSearch.objects.get_or_create(user=by, name=name, defaults={"parameters": parameters})
    if search.parameters != parameters:
        raise _wrong_name(_("You have saved another search under this name. Choose a new name, or delete that one."))
    return search


def drop_search(pk: int, *, by: User) -> str:
    """Gives its name, or nothing if the user has no such search."""
    if search := SavedSearch.objects.filter(user=by, pk=pk).first():
        search.delete()
    return search.name if search else ""


def _wrong_name(message: str) -> Invalid:
    return Invalid([Problem(message, part="name")])
