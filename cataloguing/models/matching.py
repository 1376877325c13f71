"""Decisions in the matching workbench."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Rejection(models.Model):
    """This entity of the GND is not that record; without a number, none is.

    The record is named by its key alone, so that the decision is still there when it returns from the trash.
    """

    record_pk = models.BigIntegerField(_("Authority record"))
    number = models.CharField(_("GND number"), max_length=20, blank=True)
    name = models.TextField(_("Name"))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_pk", "number"], name="one_rejection_per_pair")]

    def __str__(self) -> str:
        return f"{self.name} ≠ GND {self.number}".strip()
