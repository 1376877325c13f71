"""The institutions that hold collections."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.fields import DocumentField


class Institution(models.Model):
    """An archive or library that holds collections."""

    isil = models.CharField(_("ISIL"), max_length=32, unique=True)
    name = models.TextField(_("Name"))
    gnd_id = models.CharField(_("GND number"), max_length=20, blank=True)
    email = models.EmailField(_("E-mail address"), blank=True)
    url = models.URLField(_("Website"), max_length=500, blank=True)
    address = models.TextField(_("Postal address"), blank=True)
    sector = models.TextField(_("Sector"), blank=True)
    state = models.TextField(_("Federal state"), blank=True)
    metadata_licence = models.URLField(_("Licence of the descriptions"), max_length=500, blank=True)
    copy_licence = models.URLField(_("Rights in digital copies"), max_length=500, blank=True)
    hidden_record_elements = DocumentField(_("Hidden fields of authority records"), default=list, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def country(self) -> str:
        """The ISO 3166 code that the ISIL starts with, or nothing where its prefix is no country."""
        prefix = self.isil.partition("-")[0].upper()
        return prefix if len(prefix) == 2 and prefix.isalpha() else ""
