"""Change sets and the changes that they hold."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from core.fields import DocumentField


class ChangeSet(models.Model):
    """What one operation did. Its number is the one that `undo` takes."""

    at = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.TextField(blank=True)
    action = models.TextField(help_text="A message id, translated when it is shown.")
    subject = models.TextField(blank=True)
    size = models.IntegerField(default=0)
    right = models.CharField(max_length=20, help_text="The right that it took, and that undoing it takes.")
    # The key outlasts a deleted institution: without one, the change set would pass for everyone's.
    institution = models.ForeignKey(
        "core.Institution", models.DO_NOTHING, null=True, related_name="+", db_constraint=False
    )
    undoes = models.ForeignKey("self", models.PROTECT, null=True, related_name="undos")
    is_reversal = models.BooleanField(default=False, help_text="An undo, as against the first doing or a redo.")
    is_undone = models.BooleanField(default=False)
    is_pending = models.BooleanField(default=False, help_text="Still being written, batch by batch.")

    has_proposals = False
    """Whether some of its work awaits review. Only the instance that has written it knows."""

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["id"], condition=models.Q(is_pending=True), name="pending_change_sets")]

    def __str__(self) -> str:
        return f"{self.summary}: {self.subject}" if self.subject else self.summary

    @cached_property
    def cautions(self) -> dict[str, None]:
        """What its author may not have meant, each text once. Only the instance that has written it knows."""
        return {}

    @property
    def summary(self) -> str:
        if self.undoes_id is None:
            return _(self.action)
        pattern = _("Undo of “%(action)s”") if self.is_reversal else _("Redo of “%(action)s”")
        return pattern % {"action": _(self.action)}

    @property
    def maker(self) -> str:
        return self.user_name or _("Command line")


class Change(models.Model):
    """What a change set did to one object.

    An update holds the changed keys before and after, a deletion the whole state before, and a creation only a
    fingerprint of the state after, which keeps the history of an import small.
    """

    class Action(models.TextChoices):
        CREATE = "create"
        UPDATE = "update"
        DELETE = "delete"

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="changes", db_index=False)
    step = models.IntegerField(help_text="Changes written together share a step; undo takes the steps backwards.")
    kind = models.CharField(max_length=20)
    object_id = models.BigIntegerField()
    action = models.CharField(max_length=6, choices=Action)
    label = models.TextField()
    scope = models.BigIntegerField(null=True, help_text="The collection that the object lay in.")
    former_scope = models.BigIntegerField(null=True, help_text="The collection that it was moved out of.")
    owner = models.BigIntegerField(null=True, help_text="The institution whose members may read this change.")
    head = models.BigIntegerField(null=True, help_text="Of a deletion: the object that this one went with.")
    part_of = models.BigIntegerField(null=True, help_text="The object in whose own history it stands too.")
    former_part_of = models.BigIntegerField(null=True, help_text="The one that it was moved out of.")
    part_number = models.IntegerField(null=True, help_text="From 0, among that object's parts in this step.")
    before = DocumentField(null=True)
    after = DocumentField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["change_set", "step"], name="changes_by_step"),
            models.Index(fields=["object_id", "kind"], name="changes_by_object"),
            models.Index(fields=["scope", "change_set"], name="changes_by_scope"),
            models.Index(fields=["former_scope"], condition=models.Q(former_scope__isnull=False), name="moved_out"),
            models.Index(fields=["id"], condition=models.Q(head=models.F("object_id")), name="deleted_heads"),
            models.Index(fields=["part_of", "part_number"], condition=models.Q(part_of__isnull=False), name="parts"),
            models.Index(
                fields=["former_part_of", "part_number"],
                condition=models.Q(former_part_of__isnull=False),
                name="parts_moved_out",
            ),
        ]

    def __str__(self) -> str:
        return self.label


class Hold(models.Model):
    """Objects of one kind that a change set keeps to itself while it is written in turns."""

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="holds")
    kind = models.CharField(max_length=30)
    keys = models.BinaryField(help_text="A Roaring bitmap in its portable format.")

    def __str__(self) -> str:
        return self.kind


class FormerStamps(models.Model):
    """The versions and times of change that a step has overwritten, until its change set is sure to stay."""

    change_set = models.ForeignKey(ChangeSet, models.CASCADE, related_name="former_stamps")
    step = models.IntegerField()
    stamps = DocumentField(help_text="By each object's key, the values by column.")

    def __str__(self) -> str:
        return str(self.step)
