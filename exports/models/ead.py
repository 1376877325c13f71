"""The record of each EAD import, with which a later update is compared."""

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
