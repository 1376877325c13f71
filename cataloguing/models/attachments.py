"""The pages and other files of a unit."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.models.unit import Unit
from core.models.files import Picture, StoredFile


class Attachment(models.Model):
    """One page of an image or a PDF, or a whole file of any other form. Its key is part of its lasting address."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="attachments", db_index=False, verbose_name=_("Unit"))
    position = models.BigIntegerField(_("Order"))
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("Checksum"))
    picture = models.ForeignKey(
        Picture, models.PROTECT, null=True, related_name="+", verbose_name=_("Page of the file")
    )
    name = models.TextField(_("File name"), help_text="It may name anyone, so the public never sees it.")
    label = models.TextField(_("Caption"), blank=True)
    is_public = models.BooleanField(_("Public"), default=False, help_text="As far as its unit is public and open.")
    rights = models.TextField(_("Rights statement"), blank=True, help_text="An address; else the institution's counts.")

    class Meta:
        indexes = [models.Index(fields=["unit", "position"], name="attachments_by_unit")]

    def __str__(self) -> str:
        if self.picture and self.file.page_count > 1:
            return gettext("%(name)s, page %(number)s") % {"name": self.name, "number": self.picture}
        return self.name
