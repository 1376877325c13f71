"""The tables of the search index."""

from django.db import models

from cataloguing.models.unit import Unit
from core.fields import KeyField


class SearchEntry(models.Model):
    """A unit as the index sees it. Its terms and the positions of its words follow from this row."""

    # The index deletes the row itself, once it has read which terms a removed unit had.
    unit = models.OneToOneField(Unit, models.DO_NOTHING, primary_key=True, related_name="+", db_column="id")
    first_day = models.IntegerField(null=True, help_text="Of its public dates.")
    keys = models.TextField(help_text="Its terms other than words, a line each.")
    text = models.TextField(help_text="A line for each statement: the field's letter, then its folded words.")
    internal_text = models.TextField()

    def __str__(self) -> str:
        return self.text[:50]


class Posting(models.Model):
    """The units that have a term, among one block of primary keys."""

    term = KeyField()
    block = models.IntegerField()
    units = models.BinaryField(help_text="A Roaring bitmap in its portable format.")
    spots = models.BinaryField(null=True, help_text="Another, of where a word stands in them.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "block"], name="one_posting_per_block")]

    def __str__(self) -> str:
        return self.term
