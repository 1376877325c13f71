"""The authority record, its draft, and the redirect from one that is gone."""

from dataclasses import dataclass, field
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone

from authority.description.elements import ELEMENTS
from authority.description.kinds import ACTORS, RecordKind
from authority.description.life_dates import completed
from authority.description.status import RecordStatus, status_of
from authority.gnd.repetitions import joined
from core.elements.declaration import Description, first_text
from core.fields import DocumentField, KeyField

HISTORY_KIND = "record"


@dataclass(slots=True)
class RecordDraft:
    """All that is entered for a record, on its way to the store."""

    pk: int
    identifier: str
    kind: str
    description: Description = field(default_factory=dict)
    gnd_id: str | None = None
    from_gnd: Description = field(default_factory=dict)
    parent_id: int | None = None
    institution_id: int | None = None
    is_linkable: bool = True
    is_publishable: bool = True
    withdrawn_by_id: int | None = None
    is_controlled: bool = False
    is_incidental: bool = False
    created: str = field(default_factory=lambda: timezone.localdate().isoformat())
    awaits_review: bool = field(default=False, compare=False)
    """It was made from its author's own version, and not from the accepted one."""

    @property
    def name(self) -> str:
        return first_text(combined(self.description, self.from_gnd), "name")


def combined(local: Description, from_gnd: Description) -> Description:
    """What was written here, then what the GND adds.

    A local name or position takes the place of the GND's, and so do dates that differ.
    """
    both = dict(local)
    for name, statements in from_gnd.items():
        if name not in ELEMENTS:
            continue
        if name not in local:
            both[name] = statements
        elif name == "existence":
            both[name] = completed(local[name], statements)
        elif ELEMENTS[name].repeatable:
            both[name] = joined(name, local[name], statements)
    return both


def heading(name: str, dates: str) -> str:
    return f"{name} ({dates})" if dates else name


class Record(models.Model):
    """An authority record of any kind. All institutions of an installation share them. Only the store writes them."""

    identifier = models.TextField(unique=True)
    kind = models.CharField(max_length=10, choices=RecordKind)
    description = DocumentField(default=dict, help_text="What was written here.")
    gnd_id = models.CharField(max_length=20, unique=True, null=True)  # noqa: DJ001
    from_gnd = DocumentField(default=dict, help_text="What the GND said, under the same element names.")
    parent = models.ForeignKey("self", models.DO_NOTHING, null=True, related_name="children", db_index=False)
    institution = models.ForeignKey("core.Institution", models.PROTECT, null=True, related_name="records")
    is_linkable = models.BooleanField(default=True)
    is_publishable = models.BooleanField(default=True)
    withdrawn_by = models.ForeignKey(
        "core.Institution",
        models.PROTECT,
        null=True,
        related_name="withdrawn_records",
        help_text="Who made it unpublishable, if that was not its own institution.",
    )
    is_controlled = models.BooleanField(default=False)
    is_incidental = models.BooleanField(
        default=False, help_text="Made in passing, for a link. It is public only while a public unit links to it."
    )
    created = models.CharField(max_length=10)

    # Derived by the store
    name = models.TextField()
    name_key = KeyField()
    dates = models.TextField(blank=True, help_text="The years that follow the name, such as 1877-1959.")
    first_day = models.IntegerField(null=True)
    last_day = models.IntegerField(null=True)
    version = models.IntegerField(default=1)
    changed_at = models.DateTimeField()

    # Of an instance that shows an account's own version.
    awaits_review = False
    proposed_edits = 0

    class Meta:
        indexes = [
            models.Index(fields=["name_key"], name="records_by_name"),
            models.Index(fields=["kind", "name_key"], name="records_by_kind"),
            models.Index(fields=["parent", "kind", "name_key"], name="records_by_parent"),
        ]

    def __str__(self) -> str:
        return heading(self.name, self.dates)

    def get_absolute_url(self) -> str:
        return reverse("authority:record", args=[self.pk])

    @property
    def is_actor(self) -> bool:
        return self.kind in ACTORS

    @property
    def status(self) -> RecordStatus:
        return status_of(self)

    @cached_property
    def combined(self) -> Description:
        return combined(self.description, self.from_gnd)

    def draft(self) -> RecordDraft:
        """Replace its elements; do not change their lists or statements in place, which are this record's own."""
        draft = RecordDraft(**{name: getattr(self, name) for name in RecordDraft.__slots__})
        draft.description, draft.from_gnd = dict(self.description), dict(self.from_gnd)
        return draft


class Redirect(models.Model):
    """Leads from a record that is gone to the one that took its place.

    After a merge it has the former identifier. Without one, the record was deleted and only its links lead on.
    """

    former_pk = models.BigIntegerField(unique=True)
    former_identifier = models.TextField(blank=True, db_index=True)
    former_gnd_id = models.CharField(max_length=20, blank=True, db_index=True)
    record = models.ForeignKey(Record, models.PROTECT, related_name="redirects")

    def __str__(self) -> str:
        return self.former_identifier or str(self.record)
