"""The shelfmark pattern of a collection."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class ShelfmarkPattern(models.Model):
    """How a collection numbers its units. No foreign key: it waits here while the collection lies in the trash."""

    collection = models.BigIntegerField(_("Collection"), unique=True)
    pattern = models.TextField(_("Shelfmark pattern"))

    def __str__(self) -> str:
        return self.pattern
