"""The models for loaded dumps of the GND, and for each record's last comparison with it."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from authority.models.record import Record
from core.fields import DocumentField, KeyField


class Dump(models.Model):
    """A loaded file. Its entries count only once it is complete."""

    name = models.TextField()
    size = models.IntegerField(default=0)
    loaded_at = models.DateTimeField(auto_now_add=True)
    is_complete = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name


class DumpEntry(models.Model):
    dump = models.ForeignKey(Dump, models.DO_NOTHING, related_name="entries")
    number = KeyField(db_index=True)
    kinds = models.TextField(help_text="With blanks between.")
    start = KeyField(db_index=True, help_text="The first folded letters of the preferred name.")
    folded = KeyField(help_text="The folded words of all names, each after a space.")
    description = DocumentField()

    def __str__(self) -> str:
        return self.number


class DumpWord(models.Model):
    """Leads to an entry from a folded word of its names, or from a former number."""

    dump = models.ForeignKey(Dump, models.DO_NOTHING, related_name="+")
    word = KeyField()
    number = KeyField()

    class Meta:
        indexes = [models.Index(fields=["word", "number"], name="dump_words")]

    def __str__(self) -> str:
        return self.word


class NumberProblem(models.TextChoices):
    WITHDRAWN = "withdrawn", _("The GND does not know this number, or no longer. Check it and look for another.")
    DUPLICATE = "duplicate", _("The GND has merged this number into that of another record here. Merge the two.")
    MERE_NAME = "mere_name", _("The number stands for a mere name, which several people may share.")
    OTHER_KIND = "other_kind", _("The number stands for something of another kind. Check it.")
    CONTROLLED = "controlled", _("The GND has changed, but only an authority editor can refresh a controlled record.")
    NOT_IN_COPY = "not_in_copy", _("The loaded copy of the GND does not hold this number.")
    UNANSWERED = "unanswered", _("The GND gave no answer for this number.")
    UNCHECKED = "unchecked", _("The number is unchecked, as the GND did not answer. It is checked as soon as it does.")
    UNVERIFIED = "unverified", _("The number is unchecked. Konvolut will ask the GND whether it fits this record.")
    NEW = (
        "new",
        _("The number is unchecked: the GND service does not know it yet. A new one takes a day to arrive there."),
    )


AWAITING = (NumberProblem.UNCHECKED, NumberProblem.UNVERIFIED, NumberProblem.NEW)
"""The number was linked without a check, which Konvolut makes up for by itself."""


class Comparison(models.Model):
    """The last look at a record's number in the GND. It outlasts its record, so an undo finds it again."""

    record = models.OneToOneField(Record, models.DO_NOTHING, db_constraint=False, related_name="gnd_comparison")
    number = models.CharField(max_length=20)
    compared_at = models.DateTimeField()
    problem = models.CharField(max_length=20, blank=True, help_text="A value of `NumberProblem`.")
    successor = models.CharField(max_length=20, blank=True, help_text="The present number, if another record has it.")

    def __str__(self) -> str:
        return self.number
