"""The kinds of authority record, and which of them can stand for each other."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class RecordKind(models.TextChoices):
    PERSON = "person", _("Person")
    FAMILY = "family", _("Family")
    BODY = "body", _("Corporate body")
    PLACE = "place", _("Place")
    SUBJECT = "subject", _("Subject")
    GENRE = "genre", _("Genre or resource type")
    EVENT = "event", _("Event")
    WORK = "work", _("Work")
    FUNCTION = "function", _("Function")
    OBJECT = "object", _("Object")


ACTORS = (RecordKind.PERSON.value, RecordKind.FAMILY.value, RecordKind.BODY.value)
DATED = (*ACTORS, RecordKind.EVENT.value)
"""Those whose name is followed by its years."""
TERMS = tuple(kind for kind in RecordKind.values if kind not in ACTORS)
IN_THESAURUS = tuple(kind for kind in TERMS if kind != RecordKind.WORK)
"""Those that are offered a broader term and references. Actors and works have relations for that."""


def interchangeable(kind: str, other: str) -> bool:
    """Whether a link to a record of one kind may point at one of the other instead."""
    return kind == other or (kind in ACTORS and other in ACTORS)


def interchangeable_with(kind: str) -> list[str]:
    return [other for other in RecordKind.values if interchangeable(other, kind)]


def kinds_in(text: str) -> list[str]:
    """Those that a list with commas names, or else all."""
    named = dict.fromkeys(text.replace(" ", "").split(","))
    return [kind for kind in named if kind in RecordKind.values] or RecordKind.values
