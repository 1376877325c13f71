"""The record of each file that was delivered, of what became of it, and of what has changed since."""

import gzip
from pathlib import Path
from typing import Any

import orjson
from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.fields import DocumentField


class Delivery(models.Model):
    """A file as it left the house. It records a fact and changes no description, so there is nothing to undo."""

    target = models.CharField(max_length=40)
    institution = models.ForeignKey("core.Institution", models.CASCADE, null=True, related_name="deliveries")
    collection = models.BigIntegerField(null=True, help_text="Its key: the delivery outlasts a stay in the trash.")
    title = models.TextField(blank=True)
    made_at = models.DateTimeField(auto_now_add=True)
    maker = models.TextField(blank=True)
    file_name = models.TextField()
    size = models.BigIntegerField()
    checksum = models.CharField(max_length=64, help_text="SHA-256")
    unit_count = models.IntegerField()
    packed_manifest = models.BinaryField(help_text="JSON, compressed with gzip.")

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["collection", "target"], name="deliveries_by_collection")]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("exports:kept_delivery", args=[self.pk])

    @property
    def manifest(self) -> Any:
        """What it held; see `exports.deliveries.changes`."""
        return orjson.loads(gzip.decompress(self.packed_manifest))

    @property
    def path(self) -> Path:
        """Named for its content, so that equal files are kept once."""
        return Path(settings.KONVOLUT_HOME) / "deliveries" / f"{self.checksum}{Path(self.file_name).suffix}"


class Handover(models.Model):
    """When a delivery was sent, and when its recipient accepted it."""

    delivery = models.OneToOneField(Delivery, models.CASCADE, related_name="handover", verbose_name=_("Delivery"))
    sent_on = models.DateField(_("Sent on"), null=True)
    accepted_on = models.DateField(_("Accepted on"), null=True)
    note = models.TextField(_("Note on the delivery"), blank=True)

    def __str__(self) -> str:
        return f"{self.delivery.title} ({self.delivery})" if self.delivery.title else str(self.delivery)


class RecipientChoice(models.Model):
    """The recipients that an institution uses. See `exports.deliveries.recipients` for one that has not chosen."""

    institution = models.OneToOneField(
        "core.Institution", models.CASCADE, related_name="+", verbose_name=_("Institution")
    )
    names = DocumentField(_("Recipients"), default=list, blank=True)

    def __str__(self) -> str:
        return str(self.institution)


class CollectionRevision(models.Model):
    """Goes up with every write that may change what a collection delivers."""

    is_derived = True

    collection = models.BigIntegerField(primary_key=True)
    number = models.BigIntegerField()

    def __str__(self) -> str:
        return str(self.number)


class ChangeCount(models.Model):
    """How a collection differed from a delivery when the two were last compared."""

    is_derived = True

    delivery = models.OneToOneField(Delivery, models.CASCADE, primary_key=True, related_name="change_count")
    revision = models.BigIntegerField(null=True, help_text="The collection's at the time; none amid a long write.")
    valid_through = models.IntegerField(help_text="The day on which the next closure period ends, as YYYYMMDD.")
    settings = models.CharField(max_length=16, help_text="The fingerprint in the delivery's manifest.")
    added = models.IntegerField(default=0)
    changed = models.IntegerField(default=0)
    withdrawn = models.IntegerField(default=0)
    is_reordered = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.delivery)
