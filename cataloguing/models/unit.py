"""The unit of description, its draft and its query sets."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Self

from django.db import models
from django.db.models.expressions import RawSQL
from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience, Level
from cataloguing.tree.walking import TreeQuerySet, pks_on
from cataloguing.visibility.closure import today
from core.accounts.rights import By, Right, may, memberships_with
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description
from core.fields import DocumentField, KeyField
from core.web.addresses import address_of

if TYPE_CHECKING:
    from cataloguing.models.stacks import Shelving

HISTORY_KIND = "unit"
PENDING_CHANGE_SETS = "SELECT id FROM core_changeset WHERE is_pending"


@dataclass(slots=True)
class UnitDraft:
    """All that is entered for a unit, on its way to the store. Only a collection's root names its institution."""

    pk: int
    identifier: str
    level: str
    parent_id: int | None = None
    position: int = 0
    audience: str = Audience.EXTERNAL.value
    description: Description = field(default_factory=dict)
    institution_id: int | None = None
    created: str = field(default_factory=lambda: timezone.localdate().isoformat())
    awaits_review: bool = field(default=False, compare=False)
    """It was made from its author's own version, and not from the accepted one."""
    follows_box: bool = field(default=False, compare=False)
    """It was made from a unit that showed its box's present place instead of the stored `location`."""


class UnitQuerySet(TreeQuerySet):
    def readable_by(self, by: By) -> Self:
        if may(by, Right.MANAGE_INSTALLATION):
            return self
        return self.filter(institution__in=memberships_with(by, Right.READ))


_UnitManager = models.Manager.from_queryset(UnitQuerySet)


class FinishedUnits(_UnitManager["Unit"]):
    """Leaves out what a long import is still writing."""

    def get_queryset(self) -> UnitQuerySet:
        return UnitQuerySet(self.model, using=self._db).exclude(staged_in__in=RawSQL(PENDING_CHANGE_SETS, ()))


class Unit(models.Model):
    """A unit of description at any level. Written by `cataloguing.store` alone."""

    identifier = KeyField(unique=True)
    level = models.CharField(max_length=10, choices=Level)
    parent = models.ForeignKey("self", models.DO_NOTHING, null=True, related_name="children", db_index=False)
    position = models.BigIntegerField()
    audience = models.CharField(max_length=8, choices=Audience)
    created = models.CharField(max_length=10)
    version = models.IntegerField(default=1)
    changed_at = models.DateTimeField()
    public_changed_at = models.DateTimeField(
        null=True, help_text="The last edit that the public can see, if others came after it."
    )
    staged_in = models.BigIntegerField(default=0, help_text="The change set, if one wrote it in batches.")

    # Passed down the tree. Days are numbers of the form YYYYMMDD.
    path = KeyField(help_text="The keys of its ancestors and its own, in hexadecimal, each followed by a slash.")
    collection = models.ForeignKey("self", models.DO_NOTHING, related_name="+")
    institution = models.ForeignKey("core.Institution", models.PROTECT, related_name="units", db_index=False)
    hidden_until = models.IntegerField(help_text="The last day on which it is hidden from the public; 0 for none.")
    closed_until = models.IntegerField(help_text="The last day on which the papers are closed; 0 for none.")

    # Derived from the description, internal statements included: these are for the editor, not for the public.
    own_hidden_until = models.IntegerField()
    own_closed_until = models.IntegerField()
    title = models.TextField(blank=True)
    shelfmark = models.TextField(blank=True)
    shelfmark_key = KeyField(blank=True)
    date_text = models.TextField(blank=True)
    first_day = models.IntegerField(null=True)
    last_day = models.IntegerField(null=True)
    missing = models.TextField(
        blank=True, help_text="The names of the core elements that it lacks, with blanks between."
    )

    # Last, so that SQLite reads the columns above without stepping over it.
    description = DocumentField(default=dict)

    # Of an instance that shows an account's own version.
    awaits_review = False
    proposed_edits = 0
    # Of one whose `location` has followed its box.
    follows_box = False
    known_shelvings: "list[Shelving] | None" = None

    objects: ClassVar[FinishedUnits] = FinishedUnits()
    stored = UnitQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["parent", "position", "id", "hidden_until", "staged_in"], name="units_by_parent"),
            models.Index(fields=["path"], name="units_by_path"),
            models.Index(fields=["shelfmark_key"], name="units_by_shelfmark"),
            models.Index(fields=["own_closed_until"], condition=models.Q(own_closed_until__gt=0), name="closures"),
        ]

    def __str__(self) -> str:
        return self.title or self.shelfmark or _("[untitled]")

    def get_absolute_url(self) -> str:
        return address_of("cataloguing:unit", self.pk)

    @property
    def depth(self) -> int:
        return self.path.count("/") - 1

    @property
    def is_closed(self) -> bool:
        return self.closed_until >= today()

    def is_within(self, other: "Unit") -> bool:
        return self.path.startswith(other.path)

    def ancestors(self) -> list["Unit"]:
        """From the collection down to the parent."""
        return _without_descriptions(pks_on(self.path)[:-1])

    def draft(self) -> UnitDraft:
        """Replace its elements; do not change their lists or statements in place, which are this unit's own."""
        return UnitDraft(
            self.pk,
            self.identifier,
            self.level,
            self.parent_id,
            self.position,
            self.audience,
            dict(self.description),
            None if self.parent_id else self.institution_id,
            self.created,
            self.awaits_review,
            self.follows_box,
        )


@Prepared
def _without_descriptions(pks: Slot) -> models.QuerySet[Unit]:
    return Unit.stored.filter(pk__in=pks).order_by("path").defer("description")
