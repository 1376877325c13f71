"""The named counters from which keys and identifiers are taken."""

from django.db import models


class Counter(models.Model):
    """A serial that never goes back, so that nothing numbered from it is ever numbered twice."""

    name = models.TextField(unique=True)
    value = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.name}: {self.value}"
