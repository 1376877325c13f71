"""The models that remember earlier imports, and saved mappings of columns."""

from django.db import models

from core.fields import DocumentField


class ImportedFindingAid(models.Model):
    """One import or update of a collection. It counts while its change set is in force and the collection exists."""

    change_set = models.ForeignKey("core.ChangeSet", models.CASCADE, related_name="+")
    collection_pk = models.BigIntegerField(db_index=True, help_text="No foreign key: it outlasts a stay in the trash.")
    # What the file is recognised by
    top_id = models.TextField(blank=True)
    eadid = models.TextField(blank=True)
    title = models.TextField(blank=True)
    shelfmark = models.TextField(blank=True)

    is_placeholder = models.BooleanField(default=False, help_text="Made by a Tektonik, for a Findbuch to fill.")
    names = DocumentField(default=dict, help_text="The record of each name without a number.")
    units = DocumentField(default=dict, help_text="Checksums of what the file said of each unit; see `baseline`.")

    def __str__(self) -> str:
        return self.title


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
