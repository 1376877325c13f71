"""The models of old finding aids that are being worked on, and of the layouts that are kept for them."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.fields import DocumentField


class OldList(models.Model):
    """A document that has been read. It describes nothing until it is imported, and so has no history."""

    institution = models.ForeignKey("core.Institution", models.CASCADE, related_name="+")
    into = models.BigIntegerField(help_text="The unit, which may since have been deleted.")
    name = models.TextField(help_text="Of its file.")
    digest = models.CharField(max_length=64, help_text="Of `document`.")
    layout = DocumentField(default=dict, help_text="A copy, so that a layout that is changed later changes no list.")
    change_set = models.ForeignKey("core.ChangeSet", models.SET_NULL, null=True, related_name="+")
    changed_at = models.DateTimeField(default=timezone.now)
    changed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    document = DocumentField(default=dict, help_text="Its lines.")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("exports:old_list", args=[self.pk])

    @property
    def is_imported(self) -> bool:
        return self.change_set is not None and not self.change_set.is_undone


class ListCorrection(models.Model):
    """A row for each, so that two windows add to a list's corrections and neither overwrites the other's."""

    old_list = models.ForeignKey(OldList, models.CASCADE, related_name="corrections")
    content = DocumentField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.content)


class ListLayout(models.Model):
    """What the corrections of one list have taught, kept for the next of its kind."""

    institution = models.ForeignKey("core.Institution", models.CASCADE, related_name="+", verbose_name=_("Institution"))
    name = models.CharField(_("Name"), max_length=100)
    layout = DocumentField(_("Layout"), default=dict, blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["institution", "name"], name="one_list_layout_a_name")]

    def __str__(self) -> str:
        return self.name
