from django.db import models

from authority.models.indexed import Indexed
from authority.models.record import Record
from core.fields import KeyField


class RecordText(Indexed):
    """What one element of a record says, folded for searching. Names have an index of their own."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    element = models.CharField(max_length=30)
    folded = KeyField()

    def __str__(self) -> str:
        return self.folded
