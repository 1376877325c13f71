"""The record of each file that was delivered."""

import gzip
from pathlib import Path
from typing import Any

import orjson
from django.conf import settings
from django.db import models
from django.urls import reverse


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
