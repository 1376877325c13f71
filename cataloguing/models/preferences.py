"""Pinned elements and templates. What is one archivist's own has no history."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from cataloguing.description.levels import Level
from core.fields import DocumentField


class Pins(models.Model):
    """The elements that a form carries over to the next unit."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    form = models.CharField(max_length=10)
    elements = models.TextField(blank=True, help_text="Their names, with blanks between.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "form"], name="pins_once_per_form")]

    def __str__(self) -> str:
        return self.elements


class UnitTemplate(models.Model):
    """Either a user's own, or shared within an institution."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    institution = models.ForeignKey(
        "core.Institution", models.CASCADE, null=True, related_name="+", verbose_name=_("Institution")
    )
    name = models.CharField(_("Name"), max_length=100)
    level = models.CharField(_("Level"), max_length=10, choices=Level)
    description = DocumentField(_("Elements"), default=dict)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["user", "name"], name="one_template_per_name"),
            models.UniqueConstraint(fields=["institution", "name"], name="one_shared_template_per_name"),
        ]

    def __str__(self) -> str:
        return self.name
