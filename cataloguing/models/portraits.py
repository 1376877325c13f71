"""The portraits of persons, families and corporate bodies."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models.files import Picture, StoredFile


class Portrait(models.Model):
    """The record is shared, but a portrait is one institution's, and that one's alone until it is released."""

    record = models.ForeignKey("authority.Record", models.PROTECT, related_name="+", verbose_name=_("Authority record"))
    institution = models.ForeignKey(
        "core.Institution", models.PROTECT, related_name="portraits", verbose_name=_("Institution")
    )
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("Checksum"))
    picture = models.ForeignKey(Picture, models.PROTECT, related_name="+", verbose_name=_("Page of the file"))
    name = models.TextField(_("File name"), help_text="The public never sees it.")
    credit = models.TextField(_("Credit"), blank=True)
    rights = models.TextField(_("Rights statement"), help_text="An address.")
    is_public = models.BooleanField(_("Public"), default=False, help_text="As far as its record is.")

    def __str__(self) -> str:
        return gettext("Portrait of %(name)s") % {"name": self.record.name}
