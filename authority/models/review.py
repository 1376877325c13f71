"""The models for likely duplicates and decisions on them. Both outlast their records, so an undo finds them again."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from authority.models.record import Record


class DuplicateSearch(models.Model):
    """The latest search for duplicates. Each set of institutions has its own, since they read different things."""

    at = models.DateTimeField(default=timezone.now)
    records = models.IntegerField()
    scope = models.TextField(default="", help_text="The keys of its readers' institutions; empty for all.")

    def __str__(self) -> str:
        return self.at.isoformat()


class LikelyDuplicate(models.Model):
    """A pair that the latest search found. `first` is the older record."""

    first = models.ForeignKey(Record, models.DO_NOTHING, db_constraint=False, related_name="+")
    second = models.ForeignKey(Record, models.DO_NOTHING, db_constraint=False, related_name="+")
    score = models.IntegerField()
    reasons = models.TextField(help_text="Values of `Reason`, with blanks between.")
    scope = models.TextField(default="", help_text="That of its search.")

    class Meta:
        indexes = [models.Index(fields=["-score", "id"], name="duplicates_by_score")]

    def __str__(self) -> str:
        return f"{self.first} – {self.second}"


class Distinction(models.Model):
    """Someone has decided that two records are not the same. `first` is the older record."""

    first = models.BigIntegerField(_("Authority record"))
    second = models.BigIntegerField(_("Not the same as"))
    names = models.TextField(_("Names"))

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["first", "second"], name="one_distinction_per_pair")]

    def __str__(self) -> str:
        return self.names
