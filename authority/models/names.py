"""The models that index the names, identifiers and texts of records, and each user's recent picks."""

from django.conf import settings
from django.db import models

from authority.models.record import Record
from core.fields import KeyField


class Indexed(models.Model):
    """A row of an index of records, with who may find it. `readable_rows` asks these columns."""

    is_derived = True

    is_internal = models.BooleanField(default=False)
    keeper = models.BigIntegerField(null=True, help_text="The institution whose statement it is; none if shared.")

    class Meta:
        abstract = True


class Name(Indexed):
    """One of a record's names. Its kind and dates are repeated here, so that a search need not read the record."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="names")
    kind = models.CharField(max_length=10)
    dates = models.TextField()
    text = models.TextField()
    key = KeyField(help_text="Its place in the alphabet.")
    start = KeyField(help_text="Its first folded letters.")
    folded = KeyField(help_text="Its folded words, each after a space.")
    is_preferred = models.BooleanField()

    class Meta:
        indexes = [
            models.Index(fields=["key", "record"], name="names_by_key"),
            models.Index(fields=["start", "record", "kind"], name="names_by_start"),
        ]

    def __str__(self) -> str:
        return self.text


class NameWord(Indexed):
    """A folded word in any of a record's names. It is internal if only internal names have it."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10)
    word = KeyField()

    class Meta:
        indexes = [models.Index(fields=["word", "kind", "record", "is_internal"], name="name_words")]

    def __str__(self) -> str:
        return self.word


class Word(models.Model):
    """Each word that a name has had, once. Looking inside words reads this short list instead of all names."""

    word = KeyField(primary_key=True)

    def __str__(self) -> str:
        return self.word


class OtherIdentifier(Indexed):
    """A record's identifier in another file, such as VIAF."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    key = KeyField(db_index=True)

    def __str__(self) -> str:
        return self.key


class RecordText(Indexed):
    """What one element of a record says, folded for searching. Names have an index of their own."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    element = models.CharField(max_length=30)
    folded = KeyField()

    def __str__(self) -> str:
        return self.folded


class RecentPick(models.Model):
    is_derived = True

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    record = models.ForeignKey(Record, models.CASCADE, related_name="+")
    picked_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "record"], name="one_pick_per_record")]

    def __str__(self) -> str:
        return str(self.record)
