"""The models that remember earlier imports, and saved mappings of columns."""

from collections.abc import Iterator, Sequence
from typing import Self, TypeAlias, TypeVar

from django.db import models

from core.fields import DocumentField

RememberedRow: TypeAlias = tuple[int, int, dict[str, str]]
"""A unit, the parent that the table gave it, and the filled cells by the key of their column."""


_Import = TypeVar("_Import", bound=models.Model)


class _Imports(models.QuerySet[_Import]):
    def in_force(self) -> Self:
        return self.filter(change_set__is_undone=False, change_set__is_pending=False)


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

    objects = _Imports.as_manager()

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
    """What a table said, so that the next import can tell the file's corrections from those made here."""

    digest = models.CharField(max_length=64, db_index=True)
    into = models.BigIntegerField(help_text="The unit, which may since have been deleted.")
    change_set = models.ForeignKey("core.ChangeSet", models.CASCADE, related_name="+")
    stamp = models.BigIntegerField(default=0, help_text="Of the export that it was made from, if any.")
    content = DocumentField(default=dict, help_text="Its rows, and how they were read. The first release kept none.")

    objects = _Imports.as_manager()

    def __str__(self) -> str:
        return self.digest

    def remember(self, rows: Sequence[RememberedRow], uses: dict[str, str], choices: dict[str, object]) -> None:
        columns = list(dict.fromkeys(key for _pk, _parent, cells in rows for key in cells))
        listed = [[pk, parent, *(cells.get(key, "") for key in columns)] for pk, parent, cells in rows]
        self.content = {"columns": columns, "rows": listed, "uses": uses, "choices": choices}

    def remembered(self) -> Iterator[RememberedRow]:
        for pk, parent, *cells in self.content.get("rows", ()):
            yield pk, parent, {key: text for key, text in zip(self.content["columns"], cells, strict=True) if text}


class ImportedName(models.Model):
    """The record that a row of a list of names became."""

    digest = models.CharField(max_length=64, unique=True)
    record = models.BigIntegerField(help_text="It may since have been merged or deleted.")

    def __str__(self) -> str:
        return self.digest
