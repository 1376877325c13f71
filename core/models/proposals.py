"""A change that awaits review."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from core.fields import DocumentField


class Proposal(models.Model):
    """All that one account, which may not publish, has changed in one object. It may outlast that object."""

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    kind = models.CharField(max_length=20, help_text="The name of a tracked kind.")
    object_id = models.BigIntegerField()
    label = models.TextField()
    scope = models.BigIntegerField(null=True, help_text="The collection that the object lay in.")
    owner = models.BigIntegerField(null=True, help_text="The institution whose members read and review it.")
    before = DocumentField(default=dict, help_text="The accepted value of each key when it was first changed.")
    after = DocumentField(default=dict, help_text="The proposed value of each.")
    is_new = models.BooleanField(default=False, help_text="The object was made internal, and is to be published.")
    is_removal = models.BooleanField(default=False)
    is_move = models.BooleanField(default=False, help_text="The object is to stand elsewhere.")
    edits = models.IntegerField(default=0, help_text="By how much its author's version is ahead of the accepted one.")
    changed_at = models.DateTimeField(default=timezone.now)
    returned_by = models.TextField(
        blank=True, help_text="The reviewer's name, until the author has worked on it again."
    )
    comment = models.TextField(blank=True, help_text="What it was last returned with.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["object_id", "kind", "author"], name="one_proposal_each")]
        indexes = [models.Index(fields=["author"], condition=models.Q(is_move=True), name="proposed_moves")]

    def __str__(self) -> str:
        return self.label

    @property
    def is_empty(self) -> bool:
        return not (self.after or self.is_new or self.is_removal)

    @property
    def changed_keys(self) -> set[str]:
        """A move holds both keys of the place, though one of them may stay as it is."""
        return {key for key, value in self.after.items() if value != self.before.get(key)}

    @property
    def is_reordering(self) -> bool:
        """It asks for nothing but another position among the same siblings."""
        return not self.is_new and self.changed_keys == {"position"}
