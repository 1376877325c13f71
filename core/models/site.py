"""The settings of the whole installation."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.db.prepared import Prepared


class Site(models.Model):
    """What an administrator sets for the whole installation. There is at most one row."""

    is_public = models.BooleanField(_("Public catalogue and interfaces"), default=True)
    name = models.TextField(_("Name of the catalogue"), blank=True)
    introduction = models.TextField(_("Welcome text"), blank=True)
    imprint = models.TextField(_("Imprint"), blank=True)
    privacy = models.TextField(_("Privacy statement"), blank=True)
    logo = models.BinaryField(blank=True, default=b"")
    logo_type = models.CharField(max_length=40, blank=True)
    tile_url = models.TextField(_("Address of the map tiles"), blank=True)
    tile_credit = models.TextField(_("Credit for the map tiles"), blank=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Site":
        return _settings.first() or cls(pk=1)


@Prepared
def _settings() -> models.QuerySet[Site]:
    return Site.objects.defer("logo").filter(pk=1)
