"""Saved mappings of columns, and the digests by which imported tables and names are known again."""

from django.db import models

from core.fields import DocumentField


class SavedMapping(models.Model):
    """The uses of a table's columns, kept for the next table of its kind."""

    institution = models.ForeignKey("core.Institution", models.CASCADE, related_name="+")
    name = models.CharField(max_length=100)
    targets = DocumentField(default=dict, help_text="By the folded name of the column.")

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["institution", "name"], name="one_mapping_a_name")]

    def __str__(self) -> str:
        return self.name


class ImportedTable(models.Model):
    """Lets an import notice that the same rows have come before."""

    digest = models.CharField(max_length=64, db_index=True)
    into = models.BigIntegerField(help_text="The unit, which may since have been deleted.")
    change_set = models.ForeignKey("core.ChangeSet", models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return self.digest


class ImportedName(models.Model):
    """The record that a row of a list of names became."""

    digest = models.CharField(max_length=64, unique=True)
    record = models.BigIntegerField(help_text="It may since have been merged or deleted.")

    def __str__(self) -> str:
        return self.digest
