"""What a projection has yet to catch up on."""

from django.db import models


class Backlog(models.Model):
    projection = models.CharField(max_length=40, primary_key=True)
    units = models.BinaryField(help_text="A Roaring bitmap in its portable format.")

    def __str__(self) -> str:
        return self.projection
