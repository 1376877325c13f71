"""The levels of description and the audiences of a unit."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Level(models.TextChoices):
    """In order: a unit may hold units of its own level or any later one."""

    COLLECTION = "collection", pgettext_lazy("level", "Collection")
    FONDS = "fonds", pgettext_lazy("level", "Sub-collection")
    CLASS = "class", pgettext_lazy("level", "Heading")
    FILE = "file", pgettext_lazy("level", "File")
    ITEM = "item", pgettext_lazy("level", "Item")


class Audience(models.TextChoices):
    EXTERNAL = "external", _("public")
    INTERNAL = "internal", _("internal")


DOCUMENT_LEVELS = (Level.FILE, Level.ITEM)
"""Those that describe papers themselves, while the others arrange them."""
RANK = {level: rank for rank, level in enumerate(Level.values)}


def levels_within(level: str) -> list[Level]:
    return [other for other in Level if RANK[other] >= RANK[level]]
